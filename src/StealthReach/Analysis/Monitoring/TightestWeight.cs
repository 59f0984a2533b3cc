using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Ellipsoids;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// The weight W of the least ellipsoid zᵀ W z ≤ 1 that is proved to hold some signals, one for each sensor.
/// </summary>
internal static class TightestWeight
{
    public static Dense Of(QuietSystem signals, IReadOnlyList<Signal> sensors, Effort effort)
    {
        Dense proved = signals.Shape(Certificate(signals, effort), effort.Cancellation);
        Dense shape = Semidefinite.Inflate(proved, Headroom.Share);
        int silent = Array.IndexOf(shape.Diagonal(), 0);
        if (silent >= 0)
        {
            throw new ModelException(
                "noise",
                $"No noise reaches the residual of sensor {sensors[silent].Name}, so there is no tightest "
                    + "monitor: any threshold above 0 would do. Give that sensor some noise, or give monitor.Pi."
            );
        }

        Dense weight = (Cholesky.TryFactor(shape) ?? throw NoBound()).Inverse();
        return 1 / (1 + (2 * ResidualMonitor.Rounding(weight, shape))) * weight;
    }

    /// <summary>The certificate from which it is made.</summary>
    public static Certificate Certificate(QuietSystem signals, Effort effort) =>
        EllipsoidSearch.LeastVolume(
            signals.System,
            signals.Output,
            TailSearch.TryFind(signals.System, signals.Output, capWeights: false, effort) ?? throw NoBound(),
            effort
        );

    public static NoAnswerException NoBound() =>
        new(
            "The residual could not be bounded, because the observer is too near to instability. Make the "
                + "observer faster, or give monitor.Pi."
        );
}
