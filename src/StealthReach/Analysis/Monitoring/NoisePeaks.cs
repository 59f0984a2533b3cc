using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// h(j): the most that bounded noise can add to one statistic of a monitor in j steps in a row. Upper bounds come from
/// the checker, and lower bounds from noise that attains them.
/// </summary>
/// <param name="loop">The loop, with its bounded noise alone.</param>
/// <param name="monitor">A complete monitor. Its bias and thresholds are not looked at.</param>
/// <param name="watcher">Its alarm, for the filter.</param>
/// <param name="channel">The statistic, for a monitor that has one a sensor.</param>
/// <param name="effort">How hard to try.</param>
internal sealed class NoisePeaks(WiredLoop loop, Detector monitor, Watcher watcher, int channel, Effort effort)
{
    /// <summary>The longest run of signed values that is bounded as a whole.</summary>
    public const int LongestRun = 64;

    // A window is bounded as a whole while it holds no more numbers than this.
    private const int LargestWindow = 32;
    private const int MostTerms = 2_000_000;

    private (double AtLeast, double AtMost)? one;
    private (DrivenSystem System, Dense Terms)? response;
    private double[] sums = [];

    /// <summary>h(1).</summary>
    public (double AtLeast, double AtMost) OneStep => one ??= IsSquare ? Square(1) : (AtLeast(1), Sums(1)[0]);

    private bool IsSquare => monitor.Increment == Increment.Square;

    /// <summary>h(j).</summary>
    public (double AtLeast, double AtMost) Run(int steps)
    {
        if (steps == 1)
        {
            return OneStep;
        }

        (double least, double most) =
            IsSquare && steps * watcher.Sensors.Length <= LargestWindow ? Square(steps) : (0, double.PositiveInfinity);
        return (
            Math.Max(Math.Max(least, OneStep.AtLeast), AtLeast(steps)),
            Math.Min(most, (1 + Headroom.Share) * steps * OneStep.AtMost)
        );
    }

    /// <summary>Attained by noise that pushes one direction of the signal, steadily or with alternating sign.</summary>
    public double AtLeast(int steps)
    {
        (DrivenSystem system, Dense terms) = response ??= Response();
        double best = 0;
        foreach (int sign in monitor.Increment == Increment.EachSign || steps == 1 ? [1] : new[] { 1, -1 })
        {
            for (int row = 0; row < terms.Rows; row++)
            {
                // The terms of Σ signⁱ r(k − i) over i < j are a moving sum of those of r.
                int width = system.Width;
                int lag = steps * system.Width;
                double[] moving = [.. terms.Row(row), .. new double[lag - width]];
                double oldest = steps % 2 == 0 ? 1 : sign;
                for (int k = width; k < moving.Length && steps > 1; k++)
                {
                    moving[k] += (sign * moving[k - width]) - (k < lag ? 0 : oldest * terms[row, k - lag]);
                }

                best = Math.Max(best, ImpulseResponse.Sizes(system, moving).Sum());
            }
        }

        return (1 - Headroom.Share) * (IsSquare ? best * best / steps : best);
    }

    /// <summary>Upper bounds on the sums of 1, 2, … so many signed values in a row.</summary>
    public double[] Sums(int steps)
    {
        if (sums.Length >= steps)
        {
            return sums[..steps];
        }

        QuietSystem held = QuietSystem.Filtered(loop, watcher, [channel], steps);
        Dense rows = Dense.Generate(steps, steps, (i, j) => j <= i ? 1 : 0) * held.Output;
        if (held.System.Width == 0)
        {
            return new double[steps];
        }

        Tail? tail = TailSearch.TryFind(held.System, rows.SelectRows([steps - 1]), capWeights: false, effort);
        double Bound(int place)
        {
            Dense row = rows.SelectRows([place]);
            var search = new SupportSearch(held.System, row, tail.Gain.ToDense(), tail.Weights, effort);
            Certificate certificate = search.Bound(tail, search.Survey(tail)).Certificate;
            Reach? reach = SetProver.Checked(() =>
                SupportCheck.Support(held.System.Checked, row.ToProof(), certificate, cancellation: effort.Cancellation)
            );
            return (1 + Headroom.Share) * reach?.At(0) ?? double.PositiveInfinity;
        }

        return sums = [.. Enumerable.Range(0, steps).Select(i => tail is null ? double.PositiveInfinity : Bound(i))];
    }

    private (double AtLeast, double AtMost) Square(int steps)
    {
        (QuietSystem held, Dense rows) = Whitened(steps);
        return QuadraticPeak.Of(held, rows, effort);
    }

    // With these rows, the sum of rᵀ W r over the steps is ‖R ζ‖².
    private (QuietSystem Held, Dense Rows) Whitened(int steps)
    {
        int m = IsSquare ? watcher.Sensors.Length : 1;
        QuietSystem held = QuietSystem.Filtered(
            loop,
            watcher,
            IsSquare ? [.. Enumerable.Range(0, m)] : [channel],
            steps
        );
        Dense root = IsSquare ? Cholesky.TryFactor(monitor.Settings.Weight!)!.Lower : Dense.Identity(1);
        Dense Block(int step) => root.TransposedTimes(held.Output.Block(step * m, 0, m, held.Output.Columns));
        return (held, Dense.Stack([.. Enumerable.Range(0, steps).Select(Block)]));
    }

    private (DrivenSystem System, Dense Terms) Response()
    {
        (QuietSystem held, Dense rows) = Whitened(1);
        var impulse = new ImpulseResponse(held.System, rows);
        for (double largest = 0; held.System.Width > 0 && impulse.Steps * held.System.Width * rows.Rows < MostTerms;)
        {
            double size = impulse.Advance().MaxAbs();
            largest = Math.Max(largest, size);
            if (impulse.Steps > held.System.Order && impulse.Rows.MaxAbs() * held.System.B.MaxAbs() <= 1e-9 * largest)
            {
                break;
            }
        }

        return (held.System, impulse.Terms(impulse.Steps));
    }
}
