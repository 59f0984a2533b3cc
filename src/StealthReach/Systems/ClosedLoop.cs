using StealthReach.Systems.Large;

namespace StealthReach.Systems;

/// <summary>
/// A model's matrices in the form that the method uses: no feedthrough, and a controller (Ac, Bc, Cc, Dc) on
/// C x + F η + δ. Without an attack, the loop and the observer are stable.
/// </summary>
internal sealed class ClosedLoop
{
    private const double Extreme = 1e100;

    private static readonly StateSpace NoController = new(new(0, 0), new(0, 0), new(0, 0), new(0, 0));

    /// <param name="model">The model.</param>
    /// <param name="reduced">Its reduction, if it has one. <see cref="Controller"/> is then empty.</param>
    /// <exception cref="ModelException">The controller or the observer is missing, or the loop is unstable.</exception>
    public ClosedLoop(LoopModel model, ReducedPlant? reduced = null)
        : this(model, reduced is null ? EffectiveController(model) : NoController, reduced)
    {
        RequireConditions(model);
        RequireNoClippedAlgebraicLoop(model);
        Controller controller = model.Controller ?? throw MissingController();
        if (model.NeedsObserver)
        {
            Stability.RequireObserver(model.Plant, L, reduced);
        }

        Stability.RequireLoop(model.Plant, controller, reduced);
    }

    private ClosedLoop(LoopModel model, StateSpace controller, ReducedPlant? reduced)
    {
        Model = model;
        Reduced = reduced;
        (A, B, C, _, E, F) = model.Plant.Matrices;
        L =
            model.Observer is { } observer ? observer.L
            : model.NeedsObserver ? throw Missing("observer", "L or kalman")
            : new Dense(A.Rows, C.Rows);
        Controller = controller;
        RequireOrdinary("noise.process", [.. model.ProcessNoise.UnitInputs(model.ProcessNoise.ChannelCount ?? 1)]);
        RequireOrdinary("noise.sensor", [.. model.SensorNoise.UnitInputs(F.Columns)]);
        RequireOrdinary("monitor.Pi", model.Monitor is null ? [] : [model.Monitor.UnitInput()]);
        foreach (
            (string key, Dense matrix) in new[]
            {
                ("plant.A", A),
                ("plant.B", B),
                ("plant.C", C),
                ("plant.E", E),
                ("plant.F", F),
                ("observer.L", L),
            }
        )
        {
            RequireOrdinary(key, matrix.MaxAbs() > 1 ? [matrix] : []);
        }
    }

    public LoopModel Model { get; }

    public Dense A { get; }

    public Dense B { get; }

    public Dense C { get; }

    public Dense E { get; }

    public Dense F { get; }

    public Dense L { get; }

    public StateSpace Controller { get; }

    /// <summary>The stand-in for a large plant. Null for a plant that is analysed as it is.</summary>
    public ReducedPlant? Reduced { get; }

    /// <summary>Throws if an input that clips acts on its own command within one step.</summary>
    public static void RequireNoClippedAlgebraicLoop(LoopModel model)
    {
        Plant plant = model.Plant;
        foreach (
            (int i, Signal input) in plant.Inputs.Index().Where(pair => (pair.Item.Min ?? pair.Item.Max) is not null)
        )
        {
            if (
                model.Controller is OutputFeedback law
                && ((Dense)law.D).MaxAbs() > 0
                && plant.Matrices.D.SelectColumns([i]).MaxAbs() > 0
            )
            {
                throw new ModelException(
                    "plant.inputs",
                    $"The input '{input.Name}' has a range and moves a sensor at once (plant.D), and the "
                        + "controller also acts at once. Clipping inside such an algebraic loop cannot be analysed. "
                        + "Give the input a delay, or the plant a short lag."
                );
            }
        }
    }

    /// <summary>Throws unless the model has a controller under which its plant is stable.</summary>
    public static void RequireStableController(LoopModel model, ReducedPlant? reduced)
    {
        Controller controller = model.Controller ?? throw MissingController();
        if (reduced is null)
        {
            Capacity.RequireDense(model.Plant, "This command", Capacity.OtherCommands);
        }

        Stability.RequireLoop(model.Plant, controller, reduced);
    }

    /// <summary>The model's controller as a system on C x + F η + δ. For u = K x̂ its state is x̂.</summary>
    public static StateSpace EffectiveController(LoopModel model)
    {
        Plant plant = model.Plant;
        Capacity.RequireDense(plant, "This command", Capacity.OtherCommands);
        if (model.Controller is not StateFeedback feedback)
        {
            return (model.Controller as OutputFeedback ?? throw MissingController()).Effective(plant);
        }

        Dense k = feedback.K;
        Dense l = (model.Observer ?? throw Missing("observer", "L or kalman")).L;
        return new StateSpace(plant.A + (plant.B * k) - (l * plant.C), l, k, new Dense(k.Rows, l.Columns));
    }

    /// <summary>
    /// The plant and its stable observer with no controller, which is all that the residual depends on.
    /// </summary>
    public static ClosedLoop OfObserver(LoopModel model, ReducedPlant? reduced = null)
    {
        int m = model.Plant.SensorCount;
        int l = model.Plant.InputCount;
        var loop = new ClosedLoop(
            model,
            new StateSpace(new Dense(0, 0), new Dense(0, m), new Dense(l, 0), new Dense(l, m)),
            reduced
        );
        if (reduced is null)
        {
            Capacity.RequireDense(model.Plant, "This command", Capacity.OtherCommands);
        }

        Stability.RequireObserver(model.Plant, loop.L, reduced);
        return loop;
    }

    /// <summary>The same loop for a model that differs only in its noise, monitor or limits.</summary>
    public ClosedLoop With(LoopModel model) => new(model, Controller, Reduced);

    /// <summary>[A + B Dc C, B Cc; Bc C, Ac]: the attack-free dynamics of (x, xc).</summary>
    public Dense Feedback() => Stability.Feedback(A, B, C, Controller);

    /// <summary>Throws if the model lacks a risk or a range that its other parts need.</summary>
    public static void RequireConditions(LoopModel model)
    {
        if (model.IsRandom && model.Risk is null)
        {
            throw new ModelException(
                "noise",
                "Gaussian noise has no bound, so say what is safe enough: add a risk, such as "
                    + "risk: {probability: 1e-6, steps: 100000}. Or give the noise a confidence, to bound each sample."
            );
        }

        if (
            model.Response is { Steps: > 0 }
            && model.Plant.Inputs.FirstOrDefault(input => input.Min is null || input.Max is null) is { } open
        )
        {
            throw new ModelException(
                "response",
                $"After the alarm the attacker can drive any input to its ends, but '{open.Name}' has no range. "
                    + "Give it a min and a max under plant.inputs."
            );
        }
    }

    private static ModelException MissingController() => Missing("controller", "pid, transfer, K, D, A to D, or lqr");

    private static ModelException Missing(string key, string forms) =>
        new(key, $"The model has no {key}. Add one ({forms}), or have LoopDesigner.Design make one.");

    private static void RequireOrdinary(string key, Dense[] matrices)
    {
        foreach (
            double size in matrices
                .Select(matrix => matrix.MaxAbs())
                .Where(size => size is not (0 or (>= 1 / Extreme and <= Extreme)))
        )
        {
            throw new ModelException(
                key,
                $"{key} has a scale of {Text.Number(size)}, whose square is too near the limits of floating "
                    + "point. Choose other units."
            );
        }
    }
}
