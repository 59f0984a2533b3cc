using StealthReach.Analysis.Bounds;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// Checks and tunes a monitor under bounded noise. A monitor stays quiet while h(j) ≤ τ for the j steps of its window,
/// and a cumulative sum while h(j) ≤ τ + b j for every j. Since h(i + j) ≤ h(i) + h(j), the runs beyond a J with
/// h(J) ≤ b J add nothing.
/// </summary>
internal static class BoundedTuning
{
    /// <summary>A two-sided sum whose bias is left out gets the most that noise can average over this run.</summary>
    public const int UsualRun = 8;

    private const int LongestPush = 4096;

    /// <summary>The largest share of what the monitor allows that noise can use. Above 1, it rings.</summary>
    public static (double AtLeast, double AtMost) Level(NoiseAlone noise, Detector monitor)
    {
        double[] thresholds = monitor.Thresholds(noise.Plant)!;
        (double AtLeast, double AtMost)[] levels =
        [
            .. noise
                .Peaks(noise.Whole, monitor)
                .Select(
                    (peaks, i) =>
                        monitor.Settings.Bias is { } bias ? SumLevel(monitor, peaks, bias[i], thresholds[i])
                        : peaks.Run(monitor.Settings.Steps ?? 1) is var (least, most)
                            ? (least / thresholds[i], most / thresholds[i])
                        : default
                ),
        ];
        return (levels.Max(level => level.AtLeast), levels.Max(level => level.AtMost));
    }

    /// <summary>Fills in the tightest settings that are proved to give no false alarm.</summary>
    public static Detector Tune(NoiseAlone noise, Detector monitor, int run = UsualRun)
    {
        Plant plant = noise.Plant;
        if (monitor.Increment == Increment.Square && monitor.Settings.Weight is null)
        {
            monitor = monitor.With(monitor.Settings with { Weight = Weight(noise, monitor) });
        }

        NoisePeaks[] peaks = noise.Peaks(noise.Whole, monitor);
        double Needed(double value, int channel) =>
            !double.IsFinite(value)
                ? throw new NoAnswerException(
                    $"What the {monitor.Type} monitor watches could not be bounded, because the loop is too near to "
                        + "instability. Give its settings."
                )
            : value > 1e-100 ? Digits.Up(value)
            : throw MonitorTuner.NoNoise(plant, monitor, channel);
        if (!monitor.HasBias)
        {
            return monitor.WithThresholds(
                plant,
                [.. peaks.Select((each, i) => Needed(each.Run(monitor.Settings.Steps ?? 1).AtMost, i))]
            );
        }

        double[]? given = monitor.Settings.Threshold;
        double[] bias = monitor.Settings.Bias
            ?? [.. peaks.Select((each, i) => Needed(Bias(monitor, each, run, given?[i]), i))];
        return monitor.With(
            monitor.Settings with
            {
                Bias = bias,
                Threshold = given ?? [.. peaks.Select((each, i) => Threshold(monitor, each, bias[i]))],
            }
        );
    }

    private static Dense Weight(NoiseAlone noise, Detector monitor)
    {
        if ((monitor.Settings.Threshold ?? monitor.Settings.Bias) is not null)
        {
            throw new ModelException(
                "monitor.weight",
                $"The {monitor.Type} monitor's threshold and bias mean nothing without its weight, which has a default "
                    + "only under Gaussian noise. Give weight too, or leave them all out to have them tuned."
            );
        }

        Watcher watcher = noise.Filled(monitor).ToWatcher(noise.Plant);
        var held = QuietSystem.Filtered(noise.Whole, watcher, [.. Enumerable.Range(0, watcher.Sensors.Length)], 1);
        Signal[] sensors = Array.ConvertAll(watcher.Sensors, row => noise.Plant.Sensors[row]);
        return held.System.Width == 0
            ? throw MonitorTuner.NoNoise(noise.Plant, monitor, 0)
            : Digits.Nearest(TightestWeight.Of(held, sensors, noise.Effort).Symmetrize());
    }

    // The headroom covers the other tail with which a shorter run is bounded when the monitor is checked.
    private static double Bias(Detector monitor, NoisePeaks peaks, int run, double? threshold)
    {
        if (monitor.Increment != Increment.EachSign)
        {
            return peaks.OneStep.AtMost;
        }

        double[] sums = peaks.Sums(run);
        return (1 + 1e-5) * sums.Select((sum, j) => (sum - (j + 1 == run ? 0 : threshold ?? sum)) / (j + 1)).Max();
    }

    private static double Threshold(Detector monitor, NoisePeaks peaks, double bias)
    {
        double[] sums = SumsOfRuns(monitor, peaks, bias);
        if (sums[^1] > bias * sums.Length)
        {
            double least =
                monitor.Increment == Increment.EachSign
                    ? (1 + 1e-4) * peaks.AtLeast(NoisePeaks.LongestRun) / NoisePeaks.LongestRun
                    : sums[0];
            throw new ModelException(
                "monitor.bias",
                $"With a bias of {Text.Number(bias)}, no threshold is proved to keep the {monitor.Type} monitor "
                    + $"free of false alarms. Raise the bias to {Text.Number(Digits.Up(least), 6)}, leave it out, or "
                    + "give the threshold."
            );
        }

        double excess = sums.Select((sum, j) => ((1 + Headroom.Share) * sum) - (bias * (j + 1)))
            .SkipLast(1)
            .Append(0)
            .Max();
        return excess > 0 ? Digits.Up(excess) : 0;
    }

    // Bounds on h(1), …, h(J), for the first J that the bias covers. Without one, only on h(1).
    private static double[] SumsOfRuns(Detector monitor, NoisePeaks peaks, double bias)
    {
        int steps =
            monitor.Increment == Increment.EachSign
                ? Enumerable
                    .Range(1, NoisePeaks.LongestRun)
                    .FirstOrDefault(j => (1 + 5e-6) * peaks.AtLeast(j) <= bias * j)
                : 1;
        return steps > 1 ? peaks.Sums(steps) : [peaks.OneStep.AtMost];
    }

    private static (double AtLeast, double AtMost) SumLevel(Detector monitor, NoisePeaks peaks, double b, double tau)
    {
        double[] sums = SumsOfRuns(monitor, peaks, b);
        double least = peaks.OneStep.AtLeast / (tau + b);
        for (int steps = 2; steps <= LongestPush; steps += Math.Max(1, steps / 2))
        {
            least = Math.Max(least, peaks.AtLeast(steps) / (tau + (b * steps)));
        }

        double most = sums.Select((sum, j) => sum / ((j + 1 == sums.Length ? 0 : tau) + (b * (j + 1)))).Max();
        return (least, most);
    }
}
