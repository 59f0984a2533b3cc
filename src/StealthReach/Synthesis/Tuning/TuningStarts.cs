using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>The loops from which a tuning can start. They need not meet the requirements.</summary>
internal static class TuningStarts
{
    // Gaussian noise stands in the paper's loop as a bound that holds this share of its samples.
    private const double Confidence = 0.999;

    /// <summary>
    /// The model's own loop, and the best design for the nearest of the paper's loops where that suits.
    /// </summary>
    /// <exception cref="NoDesignException">There is neither.</exception>
    public static List<(LoopModel Model, DesignOrigin Origin)> All(
        DesignProblem problem,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        List<(LoopModel, DesignOrigin)> starts = Present(problem) is { } own ? [(own, DesignOrigin.PresentLoop)] : [];
        if (SuitsPapers(problem))
        {
            CheckedDesign Refined() => new DesignSearch(Papers(problem, cancellation), progress, cancellation).Run([]);

            if ((starts is [] ? Refined() : Descent.Attempt(Refined)) is { } design)
            {
                starts.Add((problem.With(design.Model), design.Origin));
            }
        }

        if (
            starts is [var first, ..]
            && Descent.Attempt(() => Unclipped(problem, first.Item1, cancellation)) is { } linear
        )
        {
            starts.Add((problem.With(linear), first.Item2));
        }

        return starts;
    }

    /// <summary>The model's own loop, with an observer if it needs one. Null without a controller.</summary>
    /// <exception cref="NoDesignException">No observer has its eigenvalues in the disk.</exception>
    public static LoopModel? Present(DesignProblem problem)
    {
        LoopModel model = problem.Model;
        if (model.Controller is null)
        {
            return null;
        }

        if (problem.SeparatesObserver)
        {
            model = model with
            {
                Controller = OutputFeedback.FromEffective(ClosedLoop.EffectiveController(model), model.Plant),
            };
        }

        var walls = new Walls(problem, []);
        bool Fits(Observer? observer) =>
            observer is not null
            && walls.Missed(model with { Observer = observer }, model with { Observer = null }) != 0;

        return !problem.TunesObserver || Fits(model.Observer)
            ? model
            : model with
            {
                Observer = ObserverKnobs.Scan(model).LastOrDefault(Fits)
                    ?? Observer.Designed(problem.Plant.ObserverInModelUnits(StartingLoops.Observer(problem))),
            };
    }

    /// <summary>
    /// Whether the refinement of the paper's loop can propose a start. It may change the controller's form, and it
    /// knows only γ and the disk, so it seldom stays near the present loop's behaviour.
    /// </summary>
    public static bool SuitsPapers(DesignProblem problem) =>
        (problem.Tunes(TunedParts.Controller | TunedParts.Observer) || problem.Given.Controller is null)
        && !problem.KeepsPids
        && !problem.KeepsIntegrators
        && (problem.Given.Performance is not null || problem.Options.Free || problem.Present is null);

    /// <summary>
    /// The request for the nearest of the paper's loops: one quadratic monitor, and only sensors attacked.
    /// </summary>
    public static DesignProblem Papers(DesignProblem problem, CancellationToken cancellation)
    {
        static NoiseBound Bounded(NoiseBound noise) =>
            noise.IsUnbounded ? NoiseBound.Gaussian(noise.Matrix!, Confidence) : noise;

        LoopModel model = problem.Model;
        Plant plant = model.Plant.WithoutRanges() with { Uncertainty = null };
        Limit[] limits = [.. model.Limits.Where(limit => !limit.ReadsInputs && double.IsFinite(limit.B))];
        LoopModel papers = model.On(plant) with
        {
            ProcessNoise = Bounded(model.ProcessNoise),
            SensorNoise = Bounded(model.SensorNoise),
            Monitors = null,
            Risk = null,
            Response = null,
            Limits = limits,
            Performance = new Performance(problem.Performance)
            {
                H2 = null,
                SettlingTime = null,
                PoleRadius = null,
                SensitivityPeak = null,
            },
        };
        return new DesignProblem(
            papers,
            [.. problem.Family.Select(set => new AttackSet(set.Sensors))],
            problem.Options with
            {
                Gamma = problem.Gamma,
                Tune = TunedParts.All,
                Free = true,
                Objective = limits.Length > 0 ? problem.Options.Objective : DesignObjective.Volume,
            },
            cancellation
        );
    }

    /// <summary>The problem's model with another's controller, and with its observer if that may change.</summary>
    public static LoopModel With(this DesignProblem problem, LoopModel gains) =>
        problem.Model with
        {
            Controller = gains.Controller,
            Observer = problem.TunesObserver ? gains.Observer : problem.Model.Observer,
        };

    // The start, tuned as if no input had a range, which is many times quicker. Null where the attack needs the ranges.
    private static LoopModel? Unclipped(DesignProblem problem, LoopModel start, CancellationToken cancellation)
    {
        if (
            !start.Plant.HasRanges
            || start.Response is not null
            || (start.Controller is StateFeedback && !problem.Tunes(TunedParts.Controller))
            || problem.Family.Any(set => set.Inputs.Count > 0)
        )
        {
            return null;
        }

        Plant linear = start.Plant.WithoutRanges();
        var easier = new DesignProblem(problem.Model.On(linear), problem.Family, problem.Options, cancellation);
        return new Tuner(easier, null, cancellation).Run([(start.On(linear), DesignOrigin.PresentLoop)])?.Model;
    }
}
