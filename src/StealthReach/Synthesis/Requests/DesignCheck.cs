using StealthReach.Analysis;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Requests;

/// <summary>
/// The only way from a proposal to a design. It works on the matrices that will be written, in the model's units, and
/// trusts nothing that an optimiser says.
/// </summary>
internal static class DesignCheck
{
    /// <summary>A checked upper bound on the L2 gain from (η, v) to s. The model needs its performance.</summary>
    public static double Gain(LoopModel model, CancellationToken cancellation) =>
        HInfinityNorm.UpperBound(new ControlLoop(model).Noise(model.Performance!), cancellation);

    /// <summary>A − L C, which moves the observer's error. A model without an observer has L = 0.</summary>
    public static Dense ObserverError(LoopModel model)
    {
        PlantMatrices plant = model.Plant.Matrices;
        return model.Observer is { } observer ? plant.A - ((Dense)observer.L * plant.C) : plant.A;
    }

    /// <summary>The largest |λ − center| over the eigenvalues of A − L C, by the larger of two algorithms.</summary>
    public static double ObserverRadius(Dense error, ObserverDisk? disk)
    {
        Dense centred = error.Clone().Add(-(disk?.Center ?? 0), Dense.Identity(error.Rows));
        return Math.Max(Spectrum.Radius(centred), Spectrum.Eigenvalues(centred).Max(value => value.Magnitude));
    }

    /// <summary>
    /// The design with these gains and the tightest valid monitor. Null when it misses a requirement.
    /// </summary>
    public static CheckedDesign? Try(
        DesignProblem problem,
        LoopGains gains,
        DesignOrigin origin,
        CancellationToken cancellation
    ) =>
        Attempt.OrNull(() => InModelUnits(problem, gains)) is { } model
            ? Try(problem, model, origin, cancellation)
            : null;

    /// <summary>The problem's model with these gains, and no monitor yet.</summary>
    /// <exception cref="ModelException">They are not finite, or are ill-posed on a plant with feedthrough.</exception>
    public static LoopModel InModelUnits(DesignProblem problem, LoopGains gains) =>
        problem.Model with
        {
            Controller = OutputFeedback.FromEffective(
                problem.Plant.ControllerInModelUnits(gains.Controller),
                problem.Model.Plant
            ),
            Observer = Observer.Designed(problem.Plant.ObserverInModelUnits(gains.L)),
            Monitor = null,
        };

    /// <summary>
    /// The same for a whole loop. A monitor that it has is kept, and the caller vouches that it is valid.
    /// </summary>
    public static CheckedDesign? Try(
        DesignProblem problem,
        LoopModel model,
        DesignOrigin origin,
        CancellationToken cancellation
    )
    {
        if (
            TryClose(model) is not { } loop
            || (model.NeedsObserver && ObserverRadius(ObserverError(model), problem.Disk) > problem.Disk?.Radius)
        )
        {
            return null;
        }

        var control = new ControlLoop(model);
        double[] figures = Array.ConvertAll(problem.Requirements, each => each.Checked(control, cancellation));
        if (!figures.Zip(problem.Requirements).All(pair => pair.First <= pair.Second.Allowed))
        {
            return null;
        }

        if (problem.KeepsIntegrators && !KeepsIntegralAction(problem, control))
        {
            return null;
        }

        try
        {
            model = model with
            {
                Monitors = model.Monitors ?? [MonitorRule.Tightest(model, cancellation)],
                Performance = problem.Performance,
            };
            IReadOnlyList<AttackSetResult> results = problem.Bounds(model, cancellation);
            LoopGains gains = problem.Plant.Gains(loop.Controller, loop.L);
            double cost = problem.Options.Objective.Worst(results);
            return new CheckedDesign(model, gains, figures[^1], results, cost, origin);
        }
        catch (NoAnswerException)
        {
            return null;
        }
    }

    /// <summary>Whether a stable loop rejects each constant disturbance that the present one does.</summary>
    public static bool KeepsIntegralAction(DesignProblem problem, ControlLoop loop) =>
        ControlLoop.TryStable(problem.Given) is not { } present
        || IntegralAction.IsKept(present, loop, problem.Plant.Units);

    /// <summary>Null when the model lacks a controller or an observer that it needs, or is unstable.</summary>
    public static ClosedLoop? TryClose(LoopModel model) =>
        model.Controller is not null && (model.Observer is not null || !model.NeedsObserver)
            ? Attempt.OrNull(() => new ClosedLoop(model))
            : null;
}
