using StealthReach.Synthesis.Gains;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// A smooth stand-in for Π⁻¹: the ellipsoid R = C Q Cᵀ + Σ Yᵢ/wᵢ of the attack-free residual, where Q bounds
/// e⁺ = A e + E v − L (C e + F η), and the Yᵢ are the shapes of the present F η.
/// </summary>
internal sealed class ResidualShape : ShapeRecursion
{
    // Keeps R definite when some sensor has no noise.
    private const double Floor = 1e-12;

    private readonly Dense l;

    private ResidualShape(BalancedPlant plant, Dense l, DecayWeights weights, DecayHorizon horizon)
        : base(plant, weights, horizon, null, Timeless(plant))
    {
        this.l = l;
        Guarded = plant.ObserverError(l);
    }

    public Dense R =>
        Plant
            .C.Congruence(Q)
            .Add(1, Weights.Sum(Plant.Sensors, Plant.SensorShapes, 0, 1))
            .Add(Floor, Dense.Identity(Plant.Sensors));

    protected override Dense Dynamics => Plant.A;

    protected override Dense Input => new(l.Rows, l.Columns);

    protected override Dense Guarded { get; }

    /// <summary>The weights of the present η.</summary>
    public static int Timeless(BalancedPlant plant) => plant.SensorShapes.Length;

    /// <summary>
    /// The weights of a stationary ellipsoid: one for each part of the present η, of the past v and of the past η.
    /// </summary>
    public static int WeightCount(BalancedPlant plant) => plant.ProcessShapes.Length + (2 * plant.SensorShapes.Length);

    /// <summary>Null when the observer is slower than the rate.</summary>
    public static ResidualShape? TryCreate(BalancedPlant plant, Dense l, DecayWeights weights, DecayHorizon horizon) =>
        new ResidualShape(plant, l, weights, horizon) is var shape && shape.TryRun() ? shape : null;

    /// <summary>
    /// From a function's gradient in R and its factor on the rate barrier, its gradients in L and in the weights'
    /// variables.
    /// </summary>
    public (Dense ByL, double[] ByWeights) Gradient(Dense byR, double rateBarrier)
    {
        Slopes slopes = Backward(
            Plant.C.TransposedTimes(byR * Plant.C),
            Array.ConvertAll(Plant.SensorShapes, byR.Dot),
            rateBarrier
        );
        return (slopes.Gain - slopes.Dynamics.TimesTransposed(Plant.C), slopes.Variables);
    }

    protected override Dense TryStationaryGain(Shapes shapes) => l;

    protected override Dense TryGain(Shapes shapes) => l;
}
