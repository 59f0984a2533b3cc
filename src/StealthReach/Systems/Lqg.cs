using MathNet.Numerics.LinearAlgebra;
using StealthReach.Numerics.Kernels;
using StealthReach.Systems.Large;

namespace StealthReach.Systems;

/// <summary>
/// The textbook controller, observer and monitor of a discrete plant, so that a plant is enough to start.
/// </summary>
public static class Lqg
{
    /// <summary>
    /// The stabilising u = K x̂ that minimises Σ xᵀ Q x + uᵀ R u. K is minus the gain of MATLAB's dlqr.
    /// </summary>
    /// <param name="plant">The discrete plant.</param>
    /// <param name="q">
    /// Positive semidefinite, over the states that the user gave, or over the outputs of a plant of transfer functions.
    /// </param>
    /// <param name="r">Positive definite, inputs × inputs.</param>
    /// <exception cref="ModelException">A weight is wrong, or no such controller exists.</exception>
    public static StateFeedback Regulator(Plant plant, Matrix<double> q, Matrix<double> r)
    {
        Capacity.RequireDense(plant, "controller.lqr", "Give K, or another controller.");
        Dense weight = Semidefinite("controller.lqr.Q", q, plant.ShownCount, $"{plant.ShownNoun}s");
        Dense stateWeight = plant.Form is null ? weight : plant.ShownRows().Transposed().Congruence(weight);
        Require.Size("controller.lqr.R", r, plant.InputCount, plant.InputCount, "inputs × inputs");
        Dense inputWeight = Require.PositiveDefinite("controller.lqr.R", r);

        // The regulator is the predictor of the dual plant (Aᵀ, Bᵀ).
        Dense a = plant.A.Transpose();
        Dense b = plant.B.Transpose();
        Dense gain = StabilisingGain.TryFind(a, b, stateWeight, inputWeight)
            ?? throw new ModelException(
                "controller.lqr",
                StabilisingGain.TryAny(a, b) is null
                    ? "No controller can stabilise this plant: the inputs do not reach one of its unstable modes. "
                        + $"Check plant.{(plant.Transfer is null ? "B" : "transfer")} and plant.time."
                    : "No LQR gain stabilises this plant: Q gives no weight to a mode on the unit circle, such as an "
                        + "integrator. Give every state some weight."
            );
        return new StateFeedback((-gain.Transposed()).ToMatrix());
    }

    /// <summary>
    /// The steady Kalman predictor, L = A P Cᵀ (C P Cᵀ + F R Fᵀ)⁻¹, for process noise of covariance E Q Eᵀ.
    /// </summary>
    /// <param name="plant">The discrete plant.</param>
    /// <param name="q">The covariance of v. Where only that size fits, the covariance of E v.</param>
    /// <param name="r">The covariance of η. Where only that size fits, the covariance of F η.</param>
    /// <exception cref="ModelException">A covariance is wrong, or no stable predictor exists.</exception>
    public static Observer KalmanPredictor(Plant plant, Matrix<double> q, Matrix<double> r) =>
        KalmanPredictor(plant, (Dense)q, (Dense)r);

    /// <summary>The same from matrices that nobody will change, which are not copied.</summary>
    internal static Observer KalmanPredictor(Plant plant, Dense q, Dense r)
    {
        const string Key = "observer.kalman.Q";
        const string Channels = "process noise channels";
        Dense sensor = Through(plant.F, plant.SensorCount, "observer.kalman.R", r, "sensor noise channels");
        (Dense a, _, Dense c, _, Dense e, _) = plant.Matrices;
        if (
            plant.StateCount > Capacity.Unreduced
            && q.Rows == e.Columns
            && DecayingMatrix.TryOf(a, Cancellable.Token) is { } sparse
            && SparseGain.TryFind(sparse, c, e, Semidefinite(Key, q, e.Columns, Channels), sensor) is { } found
        )
        {
            return new Observer(found.ToMatrix()) { Kalman = (plant.Matrices, q, r) };
        }

        Capacity.RequireDense(
            plant,
            "Unless A is stable with every entry made positive, and each sensor has noise, observer.kalman",
            "Give L."
        );
        Dense process = Through(e, plant.GivenStateCount, Key, q, Channels);
        Dense gain = StabilisingGain.TryFind(plant.A, plant.C, process, sensor)
            ?? throw new ModelException(
                "observer.kalman",
                StabilisingGain.TryAny(plant.A, plant.C) is null
                    ? "No observer is stable on this plant: the sensors do not see one of its unstable modes. "
                        + $"Check plant.{(plant.Transfer is null ? "C" : "transfer")} and plant.time."
                    : "There is no stable Kalman predictor: "
                        + "no noise drives a mode on the unit circle, such as an integrator, or a "
                        + "combination of sensors has no noise at all. "
                        + "Give every state some noise in Q, and every sensor some in R."
            );
        return new Observer(gain.ToMatrix()) { Kalman = (plant.Matrices, q, r) };
    }

    /// <summary>
    /// The steady Kalman predictor for a model's own noise. Bounded noise counts as spread evenly over its set, so a
    /// peak p has the variance p²/3. The observer tells which covariances were taken.
    /// </summary>
    /// <exception cref="ModelException">No stable predictor exists.</exception>
    public static Observer KalmanPredictor(LoopModel model) =>
        KalmanPredictor(
            model.Plant,
            model.ProcessNoise.AssumedCovariance(model.Plant.ProcessNoiseCount),
            model.SensorNoise.AssumedCovariance(model.Plant.SensorNoiseCount)
        );

    /// <summary>
    /// The chi-squared monitor Π = Σ⁻¹ / α, where Σ is the steady covariance of the residual without an attack, and
    /// α is the quantile that Gaussian noise exceeds at the given share of steps. The observer need not be Kalman's.
    /// </summary>
    /// <param name="model">A model with an observer, whose noises are each Gaussian or zero.</param>
    /// <param name="falseAlarmRate">The probability of an alarm at one step, between 0 and 1.</param>
    /// <exception cref="ModelException">A covariance or a stable observer is lacking, or Σ is singular.</exception>
    public static ResidualMonitor ChiSquaredMonitor(LoopModel model, double falseAlarmRate)
    {
        const string Key = "monitor.falseAlarmRate";
        Require.Probability(Key, falseAlarmRate);
        Plant plant = model.Plant;
        Capacity.RequireDense(plant, Key, "Give monitor.Pi, or leave the monitor out to have one designed.");
        static Dense Covariance(NoiseBound noise, string name, Dense input) =>
            input.Congruence(
                noise.Covariance(input.Columns)
                    ?? throw new ModelException(
                        Key,
                        $"{Key} needs the covariance of each noise. Give noise.{name} a std or a covariance, or "
                            + "leave the monitor out to have one designed."
                    )
            );

        Dense process = Covariance(model.ProcessNoise, "process", plant.E);
        Dense sensor = Covariance(model.SensorNoise, "sensor", plant.F);
        Dense l = (
            model.Observer ?? throw new ModelException(Key, $"{Key} needs an observer. Add one (L or kalman).")
        ).L;
        Dense c = plant.C;
        Dense error = Lyapunov.TrySolve(plant.A - (l * c), process + l.Congruence(sensor))
            ?? throw new ModelException(
                "observer",
                "The observer is unstable without any attack, so its residual has no steady covariance. "
                    + "Check L and plant.time."
            );

        Dense residual = c.Congruence(error) + sensor;
        if (Cholesky.TryFactor(residual - (1e-13 * Dense.Diagonal(residual.Diagonal()))) is null)
        {
            throw new ModelException(
                Key,
                "No noise reaches some combination of the sensors, so there is no chi-squared monitor. "
                    + "Give every sensor some noise."
            );
        }

        double threshold = ChiSquaredQuantile.Above(plant.SensorCount, falseAlarmRate);
        return new ResidualMonitor((1 / threshold * Cholesky.TryFactor(residual)!.Inverse()).ToMatrix());
    }

    private static Dense Through(Dense input, int givenRows, string key, Dense covariance, string channels) =>
        covariance.Rows == givenRows && covariance.Rows != input.Columns
            ? Semidefinite(key, covariance, givenRows, channels).Padded(input.Rows, input.Rows)
            : input.Congruence(Semidefinite(key, covariance, input.Columns, channels));

    private static Dense Semidefinite(string key, Dense matrix, int size, string meaning)
    {
        Require.Size(key, matrix, size, size, $"{meaning} × {meaning}");
        if (matrix.IsDiagonal && matrix.Diagonal().All(entry => entry >= 0))
        {
            return matrix;
        }

        Dense symmetric = Require.Symmetric(key, matrix);

        // The margin, relative to each diagonal entry, lets through a singular matrix that was rounded when printed.
        var margin = Dense.Diagonal(Array.ConvertAll(symmetric.Diagonal(), entry => (1e-6 * Math.Abs(entry)) + 1e-200));
        return Cholesky.TryFactor(symmetric + margin) is not null
            ? symmetric
            : throw new ModelException(key, $"{key} has a negative eigenvalue. It must be positive semidefinite.");
    }
}
