using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis.Gains;

namespace StealthReach.Synthesis.Gradients;

/// <summary>One minimisation of the <see cref="WorstCase"/> plus μ times the <see cref="Barriers"/>.</summary>
/// <param name="Barrier">μ.</param>
/// <param name="Softness">The τ of the soft maximum.</param>
/// <param name="Polishes">
/// Whether the recent steps have weights of their own, and the monitor's weights stay at its least volume. Otherwise
/// the ellipsoids are stationary and the monitor's weights move along, which is rougher but lets the gains go far.
/// </param>
internal sealed record Stage(double Barrier, double Softness, bool Polishes)
{
    /// <summary>Each has a sharper maximum and weaker barriers than the one before.</summary>
    public static Stage[] All { get; } =
    [
        new(0.05, 0.05, Polishes: false),
        new(0.01, 0.02, Polishes: false),
        new(0.005, 0.01, Polishes: true),
        new(0.002, 0.005, Polishes: true),
        new(0.0005, 0.002, Polishes: true),
        new(0.0002, 0.001, Polishes: true),
    ];

    // The factor on the barrier that keeps the rates above the modes.
    private double RateFactor => 0.2 * Softness;

    /// <summary>The function to minimise. Its variables are the coordinates, then the metric's parameters.</summary>
    public SmoothFunction Objective(
        SmoothMetric metric,
        WorstCase worst,
        Barriers barriers,
        GainCoordinates coordinates
    ) =>
        (x, gradient) =>
        {
            LoopGains gains = coordinates.At(x);
            if (
                barriers.TryEvaluate(gains) is not var (barrier, byBarrier)
                || metric.TryEvaluate(gains, x.AsSpan(coordinates.Count)) is not var (logSizes, rateBarrier, pullback)
            )
            {
                return double.PositiveInfinity;
            }

            (double value, double[] slopes) = worst.Combine(logSizes);
            (LoopGains byGains, double[] byParameters) = pullback(slopes, RateFactor);
            byGains.Theta.Add(Barrier, byBarrier.Theta);
            byGains.L.Add(Barrier, byBarrier.L);
            coordinates.Gradient(byGains).CopyTo(gradient, 0);
            Moving(metric, byParameters).CopyTo(gradient, coordinates.Count);
            return value + (Barrier * barrier) + (RateFactor * rateBarrier);
        };

    /// <summary>
    /// The mean log size as a function of the parameters. The worst case says little about those of the other terms.
    /// </summary>
    public SmoothFunction Settling(SmoothMetric metric, LoopGains gains) =>
        (x, gradient) =>
        {
            if (metric.TryEvaluate(gains, x) is not var (logSizes, rateBarrier, pullback))
            {
                return double.PositiveInfinity;
            }

            Moving(metric, pullback([.. logSizes.Select(_ => 1.0 / logSizes.Length)], RateFactor).ByParameters)
                .CopyTo(gradient, 0);
            return logSizes.Average() + (RateFactor * rateBarrier);
        };

    private double[] Moving(SmoothMetric metric, double[] byParameters)
    {
        byParameters.AsSpan(0, Polishes ? metric.MonitorLength : 0).Clear();
        return byParameters;
    }
}
