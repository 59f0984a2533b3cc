using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// A random attacker who pushes one way for a while, as hard as the monitors allow, with the noise at its bounds and
/// the plant jumping between the corners of its uncertainty. It uses nothing of the bounds or their searches.
/// </summary>
internal static class QuietAttack
{
    private const int Sizes = 27;

    /// <summary>The steps until no quiet one is found, and then those of the response.</summary>
    public static List<ScenarioStep> Make(LoopModel model, AttackSet attacked, Random random, int length)
    {
        Plant plant = model.Plant;
        var replay = new PlainReplay(model);
        double[] Signs(int size) => [.. Enumerable.Range(0, size).Select(_ => (2.0 * random.Next(2)) - 1)];
        double[] Extreme(NoiseBound bound, int size)
        {
            double[] sample =
            [
                .. Signs(size)
                    .Select((sign, i) => sign * (bound.Peaks.Count > 0 ? bound.Peaks[i] : random.NextDouble())),
            ];
            double level = (1 + 1e-12) * bound.Level(sample);
            return [.. sample.Select(value => value / level)];
        }

        ScenarioStep Draw() =>
            new(
                Signs(plant.SensorCount)
                    .Select((sign, i) => attacked.Contains(i + 1) ? sign * (0.1 + random.NextDouble()) : 0),
                Extreme(model.ProcessNoise, plant.ProcessNoiseCount),
                Extreme(model.SensorNoise, plant.SensorNoiseCount)
            )
            {
                Actuators =
                [
                    .. Signs(plant.InputCount)
                        .Select((sign, i) => attacked.Inputs.Contains(i + 1) ? sign : (double?)null),
                ],
                PlantError = Signs(plant.Uncertainty?.Entries(plant).Count ?? 0),
            };

        // Measured from the attack that leaves no residual on its sensors, and leaves its inputs as commanded.
        ScenarioStep Scaled(ScenarioStep aim, PlainMoment calm, double size) =>
            new(
                aim.Attack.Select((way, i) => way == 0 ? 0 : (size * way) - calm.Residual[i]),
                aim.ProcessNoise,
                aim.SensorNoise
            )
            {
                Actuators = [.. aim.Actuators.Select((way, i) => calm.Applied[i] + (size * way))],
                PlantError = aim.PlantError,
            };

        var steps = new List<ScenarioStep>();
        (ScenarioStep aim, int patience) = (Draw(), 1 << random.Next(1, 6));
        while (steps.Count < length)
        {
            aim = random.Next(patience) == 0 ? Draw() : aim;
            PlainMoment calm = replay.Peek(
                new ScenarioStep(new double[plant.SensorCount], aim.ProcessNoise, aim.SensorNoise)
                {
                    PlantError = aim.PlantError,
                }
            );
            ScenarioStep? quiet = Enumerable
                .Range(1, Sizes)
                .Select(tries => Scaled(aim, calm, 20 * Math.Pow(0.75, tries)))
                .FirstOrDefault(step => replay.Peek(step).Level <= 1);
            if (quiet is null)
            {
                break;
            }

            steps.Add(quiet);
            replay.Step(quiet);
        }

        ScenarioStep open = Scaled(aim, replay.Peek(aim), 1e6);
        return [.. steps, .. Enumerable.Repeat(open, model.Response?.Steps ?? 0)];
    }
}
