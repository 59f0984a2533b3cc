using StealthReach.Analysis;
using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using StealthReach.Systems.Forms;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Tuning;

/// <summary>
/// Designs for any loop, by moving its settings and asking the tight analysis itself each time. What it returns has
/// passed the <see cref="DesignCheck"/>.
/// </summary>
internal sealed class Tuner(DesignProblem problem, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    // A repair goes this far inside the requirements, because a descent leaves a bound slowly.
    private const double Inside = -2e-3;

    // A change of the controller that brings less than this share of the whole gain is not worth making.
    private const double Trifle = 0.01;

    private readonly Feasibility feasibility = new(problem, problem.Requirements);

    // An attacker who holds more can do all that one with less can, so only the largest sets guide the search.
    private readonly AttackSet[] largest =
    [
        .. problem.Family.Where(set => !problem.Family.Any(other => other.Count > set.Count && set.IsSubsetOf(other))),
    ];

    private Trial? nearest;
    private int roundsDone;

    /// <summary>Why <see cref="Run"/> found nothing.</summary>
    public NoDesignException Failure()
    {
        Shortfall[] missed = nearest is null ? [] : [.. feasibility.Shortfalls(nearest.Model, cancellation)];
        AttackSet unwatched = new(
            largest.SelectMany(set => set.Sensors).Distinct().Where(sensor => problem.Given.IsUnwatched(sensor - 1))
        );
        return missed is [] && unwatched.Count > 0
            ? Failures.Unwatched(unwatched.Describe(problem.Given.Plant))
            : Failures.NoTuning(missed, problem.Options.Tune, problem.KeepsPids || problem.KeepsIntegrators);
    }

    /// <summary>
    /// The best design reached from the best of the starts. Null when none can be made to meet the requirements.
    /// </summary>
    public CheckedDesign? Run(IReadOnlyList<Start> starts)
    {
        Start[] inside = [.. starts.SelectMany((start, place) => Variants(start, scans: place == 0))];
        Trial?[] trials = Workers.Map(
            inside,
            problem.Options.Threads,
            start => Attempt.OrNull(() => Measure(start.Model, null)),
            progress,
            "Trying observers",
            cancellation
        );
        if (trials.OfType<Trial>().MinBy(trial => trial.Cost) is not { } best)
        {
            return null;
        }

        DesignOrigin origin = inside[Array.IndexOf(trials, best)].Origin;
        int rounds = TuningBudget.Rounds(problem, best, largest.Length);
        List<Trial> ends = [best];
        foreach ((Func<LoopModel, TuningVariables> variablesAt, double share) in Stages())
        {
            Trial from = ends[^1];
            TuningVariables variables = variablesAt(from.Model);
            var descent = new Descent(Measure, problem.Options.Threads, cancellation)
            {
                Missed = model => feasibility.Missed(model, from.Model),
                AfterRound = () => progress?.Report(new WorkProgress("Tuning", Math.Min(++roundsDone, rounds), rounds)),
            };
            ends.Add(descent.Run(from, variables, TuningBudget.Stage(problem, share * rounds, variables.Count)));
        }

        ends.Add(Undone(ends[^1], inside[0].Model, Trifle * ((trials[0]?.Cost ?? best.Cost) - ends[^1].Cost)));
        return Enumerable
            .Reverse(ends)
            .Distinct()
            .Select(end => DesignCheck.Try(problem, end.Model, origin, cancellation))
            .FirstOrDefault(design => design is not null);
    }

    /// <summary>The loop of least L2 gain that is found among those that meet the other requirements.</summary>
    public (LoopModel Model, double Gain)? LeastGain(IEnumerable<LoopModel> starts)
    {
        Requirement gain = problem.Requirements[^1];
        var others = new Feasibility(problem, problem.Requirements[..^1]);
        Trial Gain(LoopModel model) => new(model, gain.Excess(new ControlLoop(model)));

        Trial? least = starts
            .Select(start => Repair(start, others))
            .OfType<LoopModel>()
            .Select(start =>
                Cheaply(
                    Gain(start),
                    new Descent((model, _) => Gain(model), 1, cancellation)
                    {
                        Missed = model => others.Missed(model, start),
                    }
                )
            )
            .MinBy(trial => trial.Cost);
        return least is null ? null : (least.Model, gain.Checked(new ControlLoop(least.Model), cancellation));
    }

    // The few variables first. The many are set up twice, because their scales hold only near where they were made.
    private (Func<LoopModel, TuningVariables> VariablesAt, double Share)[] Stages()
    {
        TuningVariables Coarse(LoopModel model) =>
            ControllerVariables.Coarse(problem, model).And(ObserverVariables.Coarse(problem, model));
        TuningVariables Fine(LoopModel model) =>
            ControllerVariables.Fine(problem, model).And(ObserverVariables.Fine(problem, model));

        return [(Coarse, 0.3), (Fine, 0.3), (Fine, 0.4)];
    }

    // A search moves even those settings that hardly matter. Each PID, or the whole controller, goes back to what it
    // was where that costs next to nothing.
    private Trial Undone(Trial end, LoopModel start, double allowance)
    {
        Trial bar = end with { Cost = end.Cost + (double.IsFinite(allowance) ? allowance : 0) };
        Trial? With(Controller? controller) =>
            end.Model with { Controller = controller } is var model && feasibility.Missed(model, start) is null
                ? Attempt.OrNull(() => Measure(model, bar))
                : null;

        if (end.Model.Controller == start.Controller)
        {
            return end;
        }

        if (With(start.Controller) is { } whole)
        {
            return whole;
        }

        IReadOnlyList<Pid> first = (start.Controller as OutputFeedback)?.Pids ?? [];
        for (int i = 0; i < first.Count && end.Model.Controller is OutputFeedback { Pids.Count: > 1 } law; i++)
        {
            end = With(law.Retuned(start.Plant, law.Pids.Select((pid, j) => j == i ? first[j] : pid))) ?? end;
        }

        return end;
    }

    // A start that meets the requirements, and the same with each Kalman predictor that leaves it so.
    private IEnumerable<Start> Variants(Start start, bool scans)
    {
        if (Repair(start.Model, feasibility) is not { } model)
        {
            return [];
        }

        return (scans && problem.TunesObserver ? ObserverVariables.Scan(model) : [])
            .Select(observer => model with { Observer = observer })
            .Where(other => feasibility.Missed(other, model) is null)
            .Prepend(model)
            .Select(each => start with { Model = each });
    }

    private LoopModel? Repair(LoopModel start, Feasibility around)
    {
        if (around.Missed(start) is null || !around.Shortfalls(start, cancellation).Any())
        {
            return start;
        }

        Trial Excess(LoopModel model) => new(model, around.Excess(model));

        Trial end = Cheaply(
            Excess(start),
            new Descent((model, _) => Excess(model), 1, cancellation) { Enough = Inside }
        );
        nearest = end.Cost < (nearest?.Cost ?? double.PositiveInfinity) ? end : nearest;
        return around.Shortfalls(end.Model, cancellation).Any() ? null : end.Model;
    }

    // A search on the control loop's own figures. The observer is part of that loop only under u = K x̂.
    private Trial Cheaply(Trial start, Descent descent)
    {
        int rounds = TuningBudget.CheapRounds(problem, start.Model);
        foreach ((Func<LoopModel, TuningVariables> variablesAt, double share) in Stages())
        {
            TuningVariables variables =
                start.Model.Controller is StateFeedback ? variablesAt(start.Model)
                : ControlLoop.TryStable(start.Model) is null ? ControllerVariables.Coarse(problem, start.Model)
                : ControllerVariables.Fine(problem, start.Model);
            start = descent.Run(start, variables, (int)Math.Ceiling(share * rounds));
        }

        return start;
    }

    private Trial? Measure(LoopModel proposal, Trial? best)
    {
        LoopModel model = problem.Monitors.Fit(proposal, best?.Model, cancellation);
        DesignObjective objective = problem.Options.Objective;
        var analyzer = SecurityAnalyzer.Create(model, objective.BoundsOnly(), cancellation);
        var worst = new Trial(model, double.NegativeInfinity);
        foreach (int place in Enumerable.Range(0, largest.Length).OrderBy(place => place != best?.Worst))
        {
            AttackSetResult result = analyzer.AnalyzeSet(largest[place], cancellation);
            double cost = objective.Cost(result);
            if (cost >= best?.Cost)
            {
                return null;
            }

            worst =
                cost > worst.Cost ? new Trial(model, cost, place) { Clips = result.NeverSaturates == false } : worst;
        }

        return problem.Monitors.AreAsQuiet(model, cancellation) ? worst : null;
    }
}
