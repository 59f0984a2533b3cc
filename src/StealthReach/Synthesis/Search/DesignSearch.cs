using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Tuning;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Search;

/// <summary>
/// The driver of every design. It gathers starts from the present loop and from the <see cref="PaperMethods"/>, tunes
/// the best, and keeps what the tight analysis likes most. None of them calls back.
/// </summary>
internal sealed class DesignSearch(
    DesignProblem problem,
    IProgress<WorkProgress>? progress,
    CancellationToken cancellation
)
{
    // A tuning from a neighbour that is nearly right needs only this share of a design's effort.
    private const double NeighbourShare = 0.3;

    /// <summary>The present loop as a design, if it meets the requirements, with each choice of monitors.</summary>
    public IReadOnlyList<CheckedDesign> PresentDesigns => field ??= [.. Present(problem)];

    // Where the paper's methods solve the request itself, tuning their result gains next to nothing.
    private bool NeedsTuning => !problem.IsPapers && problem.Options.Method == DesignMethod.Refined;

    /// <summary>The best design. The present loop wins a tie.</summary>
    /// <exception cref="NoDesignException">There is none.</exception>
    public SearchResult Run()
    {
        var methods = new PaperMethods(problem, progress, cancellation);
        double floor = problem.PresentGain <= problem.Gamma ? 0 : Obstacles.GainFloor(problem.Plant, cancellation);
        if (floor > problem.Gamma)
        {
            throw methods.Failure(floor, LmiOutcome.NotTried);
        }

        if (NeedsTuning)
        {
            return new SearchResult(Tune(Starts()), LmiOutcome.NotTried);
        }

        (CheckedDesign? proposed, LmiOutcome lmi) = methods.Run();
        CheckedDesign? best =
            problem.Options.Method == DesignMethod.Lmi ? proposed : CheckedDesign.Best([.. PresentDesigns, proposed]);
        return new SearchResult(best ?? throw methods.Failure(floor, lmi), lmi);
    }

    /// <summary>The designs that are reached from loops which are nearly right, with no other start.</summary>
    public IEnumerable<CheckedDesign> From(IReadOnlyList<Start> neighbours)
    {
        CheckedDesign?[] found = NeedsTuning
            ? [new Tuner(problem.At(problem.Gamma, NeighbourShare), progress, cancellation).Run(neighbours)]
            : new PaperMethods(problem, progress, cancellation).From(neighbours);
        return found.OfType<CheckedDesign>();
    }

    /// <summary>The loop of least gain that is found, whatever γ is. Null when no stable loop is found.</summary>
    public (LoopModel Model, double Gain)? LeastGain()
    {
        if (!NeedsTuning)
        {
            return new PaperMethods(problem, progress, cancellation).LeastGain();
        }

        List<LoopModel> starts = OwnLoop() is { } own ? [own] : [];
        if (NearestPaperProblem.Suits(problem) && NearestMethods().LeastGain() is var (least, _))
        {
            starts.Add(WithGainsOf(least));
        }

        return new Tuner(problem, progress, cancellation).LeastGain(starts);
    }

    private IEnumerable<CheckedDesign> Present(DesignProblem request) =>
        request.PresentGain <= request.Gamma
            ? request
                .Monitors.ForPresent(request.Model, cancellation)
                .Select(model => DesignCheck.Try(request, model, DesignOrigin.PresentLoop, cancellation))
                .OfType<CheckedDesign>()
            : [];

    // The model's own loop, the design for the nearest of the paper's problems, and the first of these tuned unclipped.
    private List<Start> Starts()
    {
        List<Start> starts = OwnLoop() is { } own ? [new(own, DesignOrigin.PresentLoop)] : [];
        if (NearestPaperProblem.Suits(problem))
        {
            CheckedDesign? design = starts is []
                ? NearestMethods().RunOrThrow()
                : Attempt.OrNull(() => NearestMethods().Run().Design);
            starts.AddRange(design is null ? [] : [new Start(WithGainsOf(design.Model), design.Origin)]);
        }

        if (starts is [var first, ..] && Attempt.OrNull(() => Unclipped(first.Model)) is { } linear)
        {
            starts.Add(first with { Model = WithGainsOf(linear) });
        }

        return starts;
    }

    // Monitors that noise can trip leave the attacker less room than valid ones. Where no design makes up for that,
    // they stay, and the design is one that trips them no sooner.
    private CheckedDesign Tune(List<Start> starts)
    {
        var tuner = new Tuner(problem, progress, cancellation);
        CheckedDesign? best = CheckedDesign.Best([.. PresentDesigns, tuner.Run(starts)]);
        if (problem.Monitors is { Tunes: true, AreTripped: true })
        {
            DesignProblem keeping = problem.KeepingMonitors();
            CheckedDesign? present = CheckedDesign.Best(Present(keeping));
            if (present is not null && !(best?.Cost <= present.Cost))
            {
                best = CheckedDesign.Best([present, new Tuner(keeping, progress, cancellation).Run(starts)]);
            }
        }

        return best ?? throw tuner.Failure();
    }

    private PaperMethods NearestMethods() => new(NearestPaperProblem.Of(problem, cancellation), progress, cancellation);

    // The model's own loop, with an observer inside the disk if it needs one. Null without a controller.
    private LoopModel? OwnLoop()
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

        var feasibility = new Feasibility(problem, []);
        bool Fits(Observer? observer) =>
            observer is not null && feasibility.HasObserverInside(model with { Observer = observer });

        return !problem.TunesObserver || Fits(model.Observer)
            ? model
            : model with
            {
                Observer = ObserverVariables.Scan(model).LastOrDefault(Fits)
                    ?? Observer.Designed(problem.Plant.ObserverInModelUnits(StartingLoops.Observer(problem))),
            };
    }

    // The start, tuned as if no input had a range, which is many times quicker. Null where the attack needs the ranges.
    private LoopModel? Unclipped(LoopModel start)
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
        return new Tuner(easier, null, cancellation).Run([new(start.On(linear), DesignOrigin.PresentLoop)])?.Model;
    }

    // The problem's model with another's controller, and with its observer if that may change.
    private LoopModel WithGainsOf(LoopModel other) =>
        problem.Model with
        {
            Controller = other.Controller,
            Observer = problem.TunesObserver ? other.Observer : problem.Model.Observer,
        };
}

/// <summary>The best design, and what came of the LMIs on the way.</summary>
internal sealed record SearchResult(CheckedDesign Design, LmiOutcome Lmi);
