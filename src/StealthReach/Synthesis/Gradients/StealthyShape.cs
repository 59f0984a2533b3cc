using StealthReach.Synthesis.Gains;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The ellipsoid of the plant state for one attack set, with its gradient. The honest rows give 0 = C e + F η − r,
/// which is subtracted from the <see cref="StealthyLoop"/> with the Kalman gain K. That gain is the best one for every
/// measure of size, so its own change adds nothing to a gradient. Its columns for attacked sensors are zero.
/// </summary>
internal sealed class StealthyShape : ShapeRecursion
{
    private const int MaxDoublings = 48;
    private const double Vanished = 1e-13;
    private const double Diverged = 1e100;
    private const double NoiseFloor = 1e-14;

    private readonly StealthyLoop loop;
    private readonly Dense pick;
    private readonly Dense honestRows;

    private StealthyShape(StealthyLoop loop, int[] honest, Dense monitor, DecayWeights weights, DecayHorizon horizon)
        : base(loop.Plant, weights, horizon, monitor, 0)
    {
        this.loop = loop;
        pick = Dense.Generate(honest.Length, Plant.Sensors, (i, j) => honest[i] == j ? 1 : 0);
        honestRows = Dense.Join(new Dense(honest.Length, loop.Known.Rows), pick * Plant.C);
    }

    /// <summary>The shape of x = x̂ + e.</summary>
    public Dense Shape
    {
        get
        {
            int n = Plant.States;
            int at = loop.Known.Rows;
            return Dense.Generate(n, n, (i, j) => Q[i, j] + Q[at + i, at + j] + (Q[i, at + j] + Q[at + i, j]));
        }
    }

    protected override Dense Dynamics => loop.Dynamics;

    protected override Dense Input => loop.Input;

    protected override Dense Guarded => loop.Known;

    /// <summary>
    /// The weights of a stationary ellipsoid: one for each part of v and of η, and one for the residual.
    /// </summary>
    public static int WeightCount(BalancedPlant plant) => plant.ProcessShapes.Length + plant.SensorShapes.Length + 1;

    /// <summary>
    /// The ellipsoid for residuals of shape <paramref name="monitor"/>. Null when the rate is too low for one.
    /// </summary>
    public static StealthyShape? TryCreate(
        StealthyLoop loop,
        int[] honest,
        Dense monitor,
        DecayWeights weights,
        DecayHorizon horizon
    ) => new StealthyShape(loop, honest, monitor, weights, horizon) is var shape && shape.TryRun() ? shape : null;

    /// <summary>
    /// From a function's gradient in <see cref="Shape"/> and its factor on the rate barrier: adds its gradients in
    /// the gains and in the monitor's shape, and returns that in the weights' variables.
    /// </summary>
    public double[] AddGradient(Dense byShape, double rateBarrier, LoopGains byGains, Dense byMonitor)
    {
        int order = loop.Known.Rows - Plant.States;
        Dense byQ = Dense.Blocks(
            [byShape, null, byShape],
            [null, new Dense(order, order), null],
            [byShape, null, byShape]
        );
        Slopes slopes = Backward(byQ, [], rateBarrier);
        loop.AddGradient(slopes.Dynamics, slopes.Input, byGains);
        byMonitor.Add(1, slopes.Monitor);
        return slopes.Variables;
    }

    protected override Dense? TryGain(Shapes shapes)
    {
        Dense seen = honestRows * Q;
        Dense picked = pick * shapes.Residual;
        Dense innovation = seen.TimesTransposed(honestRows)
            .Add(1, (pick * shapes.Sensor).Add(1, picked).TimesTransposed(pick));
        return Cholesky
            .TryFactorInPlace(innovation)
            ?.Solve(seen.TimesTransposed(Dynamics).Add(-1, picked.TimesTransposed(Input)))
            .TransposedTimes(pick);
    }

    // Only e is measured, so the Riccati equation is n × n. The gain on z follows from the covariance of z and e.
    protected override Dense? TryStationaryGain(Shapes shapes)
    {
        if (pick.Rows == 0)
        {
            return new Dense(Input.Rows, Input.Columns);
        }

        int n = Plant.States;
        int at = loop.Known.Rows;
        double root = Math.Sqrt(Weights.Rate);
        Dense a = 1 / root * Plant.A;
        Dense c = 1 / root * (pick * Plant.C);
        Dense toKnown = Input.Block(0, 0, at, pick.Columns);
        Dense toError = Input.Block(at, 0, n, pick.Columns);
        Dense noise = pick.Congruence(shapes.Sensor + shapes.Residual);
        Dense shared = -shapes.Residual.TimesTransposed(pick);

        // The floor makes the gain stabilise also a mode that nothing excites.
        Dense process = (shapes.Process + toError.Congruence(shapes.Residual)).Add(NoiseFloor, Dense.Identity(n));
        if (
            Riccati.TrySolvePredictor(a, c, process, noise, toError * shared) is not var (covariance, errorGain)
            || Cholesky.TryFactor(c.Congruence(covariance) + noise) is not { } innovation
        )
        {
            return null;
        }

        Dense known = 1 / root * loop.Known;
        Dense together = (toKnown * shapes.Residual).TimesTransposed(toError + (errorGain * pick));
        if (TrySylvester(known, a - (errorGain * c), together) is not { } cross)
        {
            return null;
        }

        Dense knownGain = innovation.Solve(((known * cross.TimesTransposed(c)) + (toKnown * shared)).Transposed());
        return Dense.Stack(knownGain.Transposed(), errorGain) * pick;
    }

    // X = A X Bᵀ + W, by doubling.
    private static Dense? TrySylvester(Dense a, Dense b, Dense x)
    {
        for (int round = 0; round < MaxDoublings; round++)
        {
            double size = a.MaxAbs() * b.MaxAbs();
            if (!(size is > Vanished and < Diverged))
            {
                return size < 1 ? x : null;
            }

            x.Add(1, (a * x).TimesTransposed(b));
            b = b * b;
            a = a * a;
        }

        return null;
    }
}
