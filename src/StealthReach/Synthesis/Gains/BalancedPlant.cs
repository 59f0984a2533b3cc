using StealthReach.Numerics.Kernels;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Gains;

/// <summary>
/// A plant in the <see cref="PlantUnits"/> in which a design is computed. They move no optimum, only the rounding and
/// the margins. The noises and the performance output keep their units, because the L2 gain is stated in them.
/// </summary>
internal sealed class BalancedPlant
{
    private readonly Dense inverse;
    private readonly double[] perSensor;

    /// <summary>The model needs its performance output.</summary>
    public BalancedPlant(LoopModel model, PlantUnits units)
    {
        Plant plant = model.Plant;
        Units = units;
        perSensor = Balancing.Reciprocals(units.Sensors);
        inverse = Dense.Identity(plant.StateCount);
        Triangular.SolveLower(T.View, inverse.View);
        A = inverse * plant.A * T;
        B = (inverse * plant.B).Scaled([], units.Inputs);
        C = (plant.C * T).Scaled(perSensor, []);
        E = inverse * plant.E;
        F = ((Dense)plant.F).Scaled(perSensor, []);
        (Dense cs, Dense ds, D1, D2) = model.Performance!.Matrices(plant);
        Cs = cs * T;
        Ds = ds.Scaled([], units.Inputs);
        SensorInputs = UnitInputs(model.SensorNoise, plant.SensorNoiseCount);
        ProcessInputs = UnitInputs(model.ProcessNoise, plant.ProcessNoiseCount);
        SensorShapes = [.. Parts(plant.F, SensorInputs).Select(part => part.Scaled(perSensor, []).Gram())];
        ProcessShapes = [.. Parts(plant.E, ProcessInputs).Select(part => (inverse * part).Gram())];
    }

    public PlantUnits Units { get; }

    /// <summary>The model's state is this times the balanced state.</summary>
    public Dense T => Units.T;

    public Dense A { get; }

    public Dense B { get; }

    public Dense C { get; }

    public Dense E { get; }

    public Dense F { get; }

    public Dense Cs { get; }

    public Dense Ds { get; }

    public Dense D1 { get; }

    public Dense D2 { get; }

    /// <summary>The Nᵢ with η = Σ Nᵢ uᵢ and ‖uᵢ‖ ≤ 1. There is at least one, which may have no columns.</summary>
    public Dense[] SensorInputs { get; }

    /// <summary>The same for v.</summary>
    public Dense[] ProcessInputs { get; }

    /// <summary>The shape of each bounded part of E v. Parts that are zero are left out.</summary>
    public Dense[] ProcessShapes { get; }

    /// <summary>The shape of each bounded part of F η. Parts that are zero are left out.</summary>
    public Dense[] SensorShapes { get; }

    /// <summary>From (η, v) to s.</summary>
    public SignalPath Noise => SignalPath.Noise(E, F, (Cs, Ds, D1, D2));

    public int States => A.Rows;

    public int Sensors => C.Rows;

    /// <summary>The number of bounded inputs of the attacked loop, the residual included: the paper's 3.</summary>
    public int BoundedInputCount => SensorInputs.Length + ProcessInputs.Length + 1;

    /// <summary>
    /// One size for η and v: the geometric mean of those radii that are not zero, or 1 without noise.
    /// </summary>
    public double NoiseSize =>
        Math.Exp(
            new[] { SensorInputs.Max(Radius), ProcessInputs.Max(Radius) }
                .Where(radius => radius > 0)
                .Select(radius => Math.Log(radius))
                .DefaultIfEmpty()
                .Average()
        );

    /// <summary>The length of the longest column, which for a ball or a peak is its radius.</summary>
    public static double Radius(Dense input) => Math.Sqrt(Vectors.MaxAbs(input.TransposedTimes(input).Diagonal()));

    /// <summary>An effective controller and an observer gain in the model's units, as gains for this plant.</summary>
    public LoopGains Gains(StateSpace controller, Dense l) =>
        LoopGains.From(Rescaled(controller, Balancing.Reciprocals(Units.Inputs), Units.Sensors), ObserverGain(l));

    /// <summary>A − L C, which moves the observer's error.</summary>
    public Dense ObserverError(Dense l) => A - (l * C);

    /// <summary>An observer gain in the model's units, as one for this plant.</summary>
    public Dense ObserverGain(Dense l) => (inverse * l).Scaled([], Units.Sensors);

    /// <summary>An effective controller in the model's units. Its own state keeps these units.</summary>
    public StateSpace ControllerInModelUnits(StateSpace controller) => Rescaled(controller, Units.Inputs, perSensor);

    public Dense ObserverInModelUnits(Dense l) => (T * l).Scaled([], perSensor);

    /// <summary>
    /// The shape of E v and of F η when each part counts once, plus <paramref name="floor"/> times I.
    /// </summary>
    public (Dense Process, Dense Sensor) NoiseShapes(double floor) =>
        (
            ProcessShapes.Aggregate(floor * Dense.Identity(States), (sum, shape) => sum + shape),
            SensorShapes.Aggregate(floor * Dense.Identity(Sensors), (sum, shape) => sum + shape)
        );

    private static StateSpace Rescaled(StateSpace k, double[] outputs, double[] inputs) =>
        new(k.A, k.B.Scaled([], inputs), k.C.Scaled(outputs, []), k.D.Scaled(outputs, inputs));

    private static Dense[] UnitInputs(NoiseBound noise, int channels) =>
        noise.UnitInputs(channels) is [_, ..] inputs ? inputs : [new Dense(channels, 0)];

    private static IEnumerable<Dense> Parts(Dense matrix, Dense[] inputs) =>
        inputs.Select(unit => matrix * unit).Where(part => part.MaxAbs() > 0);
}
