using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Gains;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Changes;

/// <summary>Which sensors a controller really acts on.</summary>
internal static class SensorUse
{
    private const double Negligible = 0.01;
    private const double NoiseFloor = 1e-12;

    /// <summary>
    /// The numbers of the sensors whose loss would not show: running the loop without one changes every plant state by
    /// less than 1 % of what the noise moves it (root mean squares, for white noise of the bounds' shapes).
    /// </summary>
    public static int[] Ignored(BalancedPlant plant, LoopGains gains)
    {
        var feedback = new FeedbackLoop(plant, gains.Order);
        (Dense process, Dense sensor) = plant.NoiseShapes(NoiseFloor);
        Dense disturbance = Dense.Blocks([Dense.Identity(plant.States)], [new Dense(gains.Order, plant.States)]);
        bool IsIgnored(int column)
        {
            Dense cut = gains.Theta.Clone();
            cut.SetBlock(0, column, new Dense(cut.Rows, 1));
            Dense both = Dense.Blocks([feedback.Close(gains.Theta).A, null], [null, feedback.Close(cut).A]);
            Dense inputs = Dense.Stack(feedback.SensorInput(gains), feedback.SensorInput(gains with { Theta = cut }));
            Dense drive = Dense.Stack(disturbance, disturbance).Congruence(process) + inputs.Congruence(sensor);
            int other = feedback.Size;
            return Lyapunov.TrySolve(both, drive) is { } x
                && Enumerable
                    .Range(0, plant.States)
                    .All(i =>
                        x[i, i] - (2 * x[i, other + i]) + x[other + i, other + i] <= Negligible * Negligible * x[i, i]
                    );
        }

        return [.. Enumerable.Range(1, plant.Sensors).Where(number => IsIgnored(number - 1))];
    }

    /// <summary>The ignored sensors as a note. None when every sensor is used.</summary>
    public static DesignNote.IgnoredSensors[] Notes(IReadOnlyList<int> ignored, Plant plant) =>
        ignored.Count == 0 && plant.SensorCount > 0
            ? []
            : [new([.. ignored.Select(number => plant.Sensors[number - 1].Name)], ignored.Count == plant.SensorCount)];
}
