using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>
/// The ways to change an observer: by the weights of a Kalman predictor, or by the entries of its gain.
/// </summary>
internal static class ObserverVariables
{
    // A Kalman gain moves with about the root of a weight, and near its ends by less.
    private const double Reach = 3;

    // With more channels than this, a noise has one weight for all.
    private const int MostWeights = 6;

    /// <summary>
    /// Kalman predictors for the model's noise, from one that trusts the model to one that trusts the sensors.
    /// </summary>
    public static IEnumerable<Observer> Scan(LoopModel model)
    {
        Plant plant = model.Plant;
        (Dense q, Dense r) = Weights(model) ?? (
            model.ProcessNoise.AssumedCovariance(plant.ProcessNoiseCount),
            model.SensorNoise.AssumedCovariance(plant.SensorNoiseCount)
        );
        Observer? Try(double factor) =>
            Attempt.OrNull(() => Lqg.KalmanPredictor(plant, Scaled(q, [factor]).ToMatrix(), Scaled(r, [1]).ToMatrix()));

        return Enumerable.Range(-4, 7).Select(power => Try(Math.Pow(10, power))).OfType<Observer>();
    }

    /// <summary>The weight of each channel, for a Kalman predictor. Another observer has no such variables.</summary>
    public static TuningVariables Coarse(DesignProblem problem, LoopModel start)
    {
        if (!problem.TunesObserver || Weights(start) is not var (q, r))
        {
            return TuningVariables.None;
        }

        static int Count(Dense weight) => weight.Rows <= MostWeights ? weight.Rows : 1;
        static double[] Factors(double[] x) => Array.ConvertAll(x, value => Math.Exp(Reach * value));

        int split = Count(q);
        return new TuningVariables(split + Count(r), (model, x) =>
            model with
            {
                Observer = Lqg.KalmanPredictor(
                    model.Plant,
                    Scaled(q, Factors(x[..split])).ToMatrix(),
                    Scaled(r, Factors(x[split..])).ToMatrix()
                ),
            }
        );
    }

    /// <summary>
    /// The entries of L. On a plant with internal states a Kalman predictor stays one: a gain over those states would
    /// mean nothing to whoever installs it.
    /// </summary>
    public static TuningVariables Fine(DesignProblem problem, LoopModel start)
    {
        if (!problem.TunesObserver || (start.Plant.Form is not null && Weights(start) is not null))
        {
            return Coarse(problem, start);
        }

        BalancedPlant plant = problem.Plant;
        LoopGains origin = plant.Gains(ClosedLoop.EffectiveController(start), start.Observer!.L);
        var coordinates = new GainCoordinates(plant, new FeedbackLoop(plant, origin.Order), origin);
        return new TuningVariables(origin.L.Data.Length, (model, x) =>
            model with
            {
                Observer = Observer.Designed(plant.ObserverInModelUnits(origin.L + coordinates.ObserverStep(x))),
            }
        );
    }

    private static (Dense Q, Dense R)? Weights(LoopModel model) =>
        model.Observer?.Kalman is var (madeFor, q, r) && madeFor == model.Plant.Matrices ? (q, r) : null;

    // The variances are multiplied, each by its factor or all by one, and the correlations stay.
    private static Dense Scaled(Dense covariance, double[] factors)
    {
        double Root(double size, int i) =>
            size > 0 ? Math.Sqrt(TuningVariables.Typed(size * factors[i % factors.Length]) / size) : 1;

        double[] roots = [.. covariance.Diagonal().Select(Root)];
        return Dense.Generate(covariance.Rows, covariance.Rows, (i, j) =>
            roots[i] * roots[j] * covariance[i, j] is var entry && i == j ? TuningVariables.Typed(entry) : entry
        );
    }
}
