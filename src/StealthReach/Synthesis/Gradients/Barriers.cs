using StealthReach.Synthesis.Gains;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The requirements as logarithmic barriers: on the strain for the L2 gain, and on a Gramian for the observer's disk.
/// </summary>
internal sealed class Barriers(BalancedPlant plant, FeedbackLoop feedback, double gamma, ObserverDisk? disk)
{
    // The barriers stand this far inside the requirements, which leaves the final check room for its rounding.
    private const double Clearance = 1 - 1e-5;
    private const double DiskShare = 0.1;

    /// <summary>The value and the gradient. Null on or beyond a barrier.</summary>
    public (double Value, LoopGains Gradient)? TryEvaluate(LoopGains gains)
    {
        if (feedback.TryGainBarrier(gains.Theta, Clearance * gamma) is not var (value, byTheta))
        {
            return null;
        }

        LoopGains gradient = gains.Zero() with { Theta = byTheta };
        if (disk is null)
        {
            return (value, gradient);
        }

        var identity = Dense.Identity(plant.States);
        Dense centred = plant.ObserverError(gains.L).Add(-disk.Center, identity);
        if (DampedGramian.TrySolve(centred, Clearance * disk.Radius * disk.Radius, identity) is not { } gramian)
        {
            return null;
        }

        double size = gramian.Q.Trace();
        gradient.L.Add(-DiskShare / size, gramian.Gradient(identity).ByF.TimesTransposed(plant.C));
        return (value + (DiskShare * Math.Log(size)), gradient);
    }
}
