using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requests;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// Lowers a controller's L2 gain at its own order, by the method of centres: minimise the barrier at a level just above
/// the present gain, lower the level, and repeat.
/// </summary>
internal static class GainDescent
{
    private const int MaxLevels = 40;

    // The first level is this multiple of the gain. Each later one keeps this share of its distance above the gain.
    private const double FirstLevel = 1.2;
    private const double KeptShare = 0.1;
    private const double LeastGap = 2e-5;
    private const double CentreTolerance = 1e-5;

    /// <summary>
    /// Stops once the gain is below the target, or no longer falls. An unstable start has an infinite gain.
    /// </summary>
    public static (LoopGains Gains, double Gain) Lower(
        BalancedPlant plant,
        LoopGains start,
        double target,
        double effort,
        CancellationToken cancellation
    )
    {
        var feedback = new FeedbackLoop(plant, start.Order);
        int evaluations = WorkBudget.Evaluations(feedback.Size, 1, 0, effort) / 3;
        (LoopGains Gains, double Gain) best = (start, feedback.Gain(start.Theta));
        LoopGains current = feedback.Tidied(start);
        double level = FirstLevel * best.Gain;
        for (int round = 0; round < MaxLevels && best.Gain > target && double.IsFinite(best.Gain); round++)
        {
            current = feedback.Tidied(Centre(plant, feedback, current, level, evaluations, cancellation));
            double gain = feedback.Gain(current.Theta);
            best = gain < best.Gain ? (current, gain) : best;
            if (!(level > gain * (1 + LeastGap)))
            {
                break;
            }

            level = gain + (KeptShare * (level - gain));
        }

        return best;
    }

    private static LoopGains Centre(
        BalancedPlant plant,
        FeedbackLoop feedback,
        LoopGains start,
        double level,
        int evaluations,
        CancellationToken cancellation
    )
    {
        var coordinates = new GainCoordinates(plant, feedback, start);
        double Barrier(double[] x, double[] gradient)
        {
            if (feedback.TryGainBarrier(coordinates.At(x).Theta, level) is not var (value, byTheta))
            {
                return double.PositiveInfinity;
            }

            coordinates.Gradient(start.Zero() with { Theta = byTheta }).CopyTo(gradient, 0);
            return value;
        }

        var search = new QuasiNewton(Barrier, evaluations, cancellation) { Tolerance = CentreTolerance };
        return coordinates.At(search.Minimize(new double[coordinates.Count]).X);
    }
}
