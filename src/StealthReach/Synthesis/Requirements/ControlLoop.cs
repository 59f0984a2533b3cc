using StealthReach.Synthesis.Gains;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Requirements;

/// <summary>
/// The nominal linear loop of the plant and its controller, without an attack, in the model's units. Its state is
/// (x, xc). It need not be stable.
/// </summary>
internal sealed class ControlLoop
{
    /// <summary>A mode has settled when this share of it is left.</summary>
    public const double Settled = 0.02;

    private readonly Plant plant;
    private readonly PlantMatrices matrices;
    private readonly StateSpace controller;

    /// <summary>The model needs its controller, and for u = K x̂ its observer.</summary>
    public ControlLoop(LoopModel model)
    {
        plant = model.Plant;
        matrices = plant.Matrices;
        controller = ClosedLoop.EffectiveController(model);
        var identity = Dense.Identity(plant.SensorCount);
        var none = new Dense(plant.StateCount, plant.SensorCount);
        Sensitivity = Close(new SignalPath(none, identity, matrices.C, matrices.D, identity));
        SpectralRadius = Spectrum.Radius(Sensitivity.A);
    }

    public double SpectralRadius { get; }

    /// <summary>The steps in which the slowest mode settles, and at least 1. Infinite for an unstable loop.</summary>
    public double SettlingSteps =>
        SpectralRadius < 1 ? Math.Max(1, Math.Log(Settled) / Math.Log(SpectralRadius)) : double.PositiveInfinity;

    public double SettlingTime => SettlingSteps * (plant.SampleTime ?? 1);

    /// <summary>S, from an offset on the readings to the readings.</summary>
    public StateSpace Sensitivity { get; }

    /// <summary>From the set points to the true outputs, for a controller that acts on the error.</summary>
    public StateSpace SetPoint =>
        Close(
            new SignalPath(
                OnState: new Dense(plant.StateCount, plant.SensorCount),
                OnReading: -Dense.Identity(plant.SensorCount),
                plant.OutputC,
                plant.OutputD,
                Direct: new Dense(plant.SensorCount, plant.SensorCount)
            )
        );

    /// <summary>From a load that adds to the inputs to the true outputs.</summary>
    public StateSpace Load =>
        Close(new SignalPath(matrices.B, matrices.D, plant.OutputC, plant.OutputD, plant.OutputD));

    /// <summary>The loop, if the model has all that it needs and is stable.</summary>
    public static ControlLoop? TryStable(LoopModel model) =>
        model is { Controller: OutputFeedback } or { Controller: StateFeedback, Observer: not null }
        && new ControlLoop(model) is var loop
        && Stability.IsStable(loop.SpectralRadius)
            ? loop
            : null;

    /// <summary>The H2 norm. Infinite for an unstable system.</summary>
    public static double H2(StateSpace system) =>
        Lyapunov.TrySolve(system.A, system.B.Gram()) is { } gramian
            ? Math.Sqrt(Math.Max(0, system.C.Congruence(gramian).Trace()) + system.D.Dot(system.D))
            : double.PositiveInfinity;

    /// <summary>From (η, v) to s.</summary>
    public StateSpace Noise(Performance performance) =>
        Close(SignalPath.Noise(matrices.E, matrices.F, performance.Matrices(plant)));

    private StateSpace Close(SignalPath path) =>
        new FeedbackLoop(matrices.A, matrices.B, matrices.C, path, controller.A.Rows).Close(
            LoopGains.ThetaOf(controller)
        );
}
