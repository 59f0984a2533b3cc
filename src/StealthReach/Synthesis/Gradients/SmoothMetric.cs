using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requests;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The logarithms of the sizes of the terms, as smooth functions of the gains and of the ellipsoids' own parameters.
/// The parameters are the variables of the monitor's <see cref="DecayWeights"/>, then those of each term.
/// </summary>
internal sealed class SmoothMetric(
    BalancedPlant plant,
    FeedbackLoop feedback,
    IReadOnlyList<MetricTerm> terms,
    DecayHorizon horizon
)
{
    private const int MonitorEvaluations = 80;
    private const double MonitorBarrier = 1e-3;

    private readonly int termLength = 1 + ((1 + horizon.Lengths.Count) * StealthyShape.WeightCount(plant));

    /// <summary>
    /// From a function's slope in each log size and in the rate barrier, its gradient in the gains and the parameters.
    /// </summary>
    public delegate (LoopGains ByGains, double[] ByParameters) Pullback(double[] slopes, double rateBarrier);

    /// <summary>How many of the parameters are the monitor's.</summary>
    public int MonitorLength { get; } =
        1 + ResidualShape.WeightCount(plant) + (horizon.Lengths.Count * (StealthyShape.WeightCount(plant) - 1));

    /// <summary>
    /// For a stationary metric: equal weights, and the best of a range of rates. Null when no rate will do.
    /// </summary>
    public double[]? TryGuess(LoopGains gains)
    {
        if (Best(MonitorLength, guess => Monitor(gains.L, guess)?.R.Trace()) is not { } first)
        {
            return null;
        }

        Dense monitor = Monitor(gains.L, first)!.R;
        var loop = new StealthyLoop(plant, feedback, gains);
        double[]?[] rest =
        [
            .. terms.Select(term => Best(termLength, guess => Measure(loop, term, monitor, guess)?.Value)),
        ];
        return rest.Contains(null) ? null : [.. first, .. rest.SelectMany(guess => guess!)];
    }

    /// <summary>For a stationary metric: its parameters, as those of a metric with a longer horizon.</summary>
    public double[] Extend(double[] parameters, DecayHorizon longer) =>
        [
            .. longer.Extend(parameters[..MonitorLength], ResidualShape.Timeless(plant)),
            .. parameters[MonitorLength..].Chunk(termLength).SelectMany(own => longer.Extend(own, 0)),
        ];

    /// <summary>The same parameters, but with the monitor's at its least volume, as the real monitor will be.</summary>
    public double[] WithLeastMonitor(Dense l, double[] parameters, CancellationToken cancellation)
    {
        double LogVolume(double[] x, double[] gradient)
        {
            if (Monitor(l, x) is not { } monitor || Cholesky.TryFactor(monitor.R) is not { } factor)
            {
                return double.PositiveInfinity;
            }

            monitor.Gradient(factor.Inverse(), MonitorBarrier).ByWeights.CopyTo(gradient, 0);
            return factor.LogDeterminant + (MonitorBarrier * monitor.RateBarrier);
        }

        double[] least = new QuasiNewton(LogVolume, MonitorEvaluations, cancellation)
            .Minimize(parameters[..MonitorLength])
            .X;
        return [.. least, .. parameters[MonitorLength..]];
    }

    /// <summary>
    /// The log size of each term, the mean of the rate barriers, and the way to a gradient. Null where one does not
    /// exist.
    /// </summary>
    public (double[] LogSizes, double RateBarrier, Pullback Gradient)? TryEvaluate(
        LoopGains gains,
        ReadOnlySpan<double> parameters
    )
    {
        if (Monitor(gains.L, parameters[..MonitorLength]) is not { R: var shape } monitor)
        {
            return null;
        }

        var loop = new StealthyLoop(plant, feedback, gains);
        var measured = new Measured[terms.Count];
        for (int j = 0; j < terms.Count; j++)
        {
            if (
                Measure(loop, terms[j], shape, parameters.Slice(MonitorLength + (j * termLength), termLength))
                is not { } one
            )
            {
                return null;
            }

            measured[j] = one;
        }

        (LoopGains, double[]) Gradient(double[] slopes, double rateBarrier)
        {
            LoopGains byGains = gains.Zero();
            var byMonitor = new Dense(plant.Sensors, plant.Sensors);
            double share = rateBarrier / (terms.Count + 1);
            double[] byTerms =
            [
                .. measured.SelectMany(
                    (one, j) => one.Reach.AddGradient(slopes[j] * one.ByShape, share, byGains, byMonitor)
                ),
            ];
            (Dense byL, double[] byWeights) = monitor.Gradient(byMonitor, share);
            byGains.L.Add(1, byL);
            return (byGains, [.. byWeights, .. byTerms]);
        }

        double rateBarriers = measured.Select(one => one.Reach.RateBarrier).Append(monitor.RateBarrier).Average();
        return (Array.ConvertAll(measured, one => one.Value), rateBarriers, Gradient);
    }

    // The size falls and then rises with the rate, so the scan ends at the first rise.
    private static double[]? Best(int length, Func<double[], double?> size)
    {
        double[]? best = null;
        double least = double.PositiveInfinity;
        foreach (double[] guess in DecayWeights.Guesses(length - 1))
        {
            if (size(guess) is double value && value < least)
            {
                best = guess;
                least = value;
            }
            else if (best is not null)
            {
                break;
            }
        }

        return best;
    }

    private ResidualShape? Monitor(Dense l, ReadOnlySpan<double> variables) =>
        ResidualShape.TryCreate(plant, l, new DecayWeights(variables), horizon);

    private Measured? Measure(StealthyLoop loop, MetricTerm term, Dense monitor, ReadOnlySpan<double> variables) =>
        StealthyShape.TryCreate(loop, term.Honest, monitor, new DecayWeights(variables), horizon) is { } reach
        && term.TryLogSize(reach.Shape) is var (value, gradient)
            ? new Measured(reach, value, gradient)
            : null;

    private sealed record Measured(StealthyShape Reach, double Value, Dense ByShape);
}
