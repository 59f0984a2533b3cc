using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Gradients;
using StealthReach.Synthesis.Lmi;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Search;

/// <summary>What only the paper's own problem allows: its LMIs, and descents with gradients.</summary>
internal sealed class PaperMethods(
    DesignProblem problem,
    IProgress<WorkProgress>? progress,
    CancellationToken cancellation
)
{
    // A start is taken this far inside γ when it can be, because a descent leaves a barrier slowly.
    private const double Inside = 0.999;

    /// <summary>The best of the LMI design and, for the refined method, the open loop and the descents.</summary>
    public (CheckedDesign? Design, LmiOutcome Lmi) Run()
    {
        var lmi = LmiOutcome.Of(problem, progress, cancellation);
        if (problem.Options.Method == DesignMethod.Lmi || Starts(lmi.Design) is not [var first, ..] starts)
        {
            return (lmi.Design, lmi);
        }

        LoopGains opened = StartingLoops.Opened(first.Gains);
        CheckedDesign? open = DesignCheck.Try(problem, opened, DesignOrigin.OpenLoop, cancellation);
        return (CheckedDesign.Best([open, .. Descend(starts), lmi.Design]), lmi);
    }

    /// <exception cref="NoDesignException">They give no design.</exception>
    public CheckedDesign RunOrThrow()
    {
        (CheckedDesign? design, LmiOutcome lmi) = Run();
        return design ?? throw Failure(0, lmi);
    }

    /// <summary>The best design on the way down from each loop that can be brought below γ.</summary>
    public CheckedDesign?[] From(IEnumerable<Start> starts) =>
        Descend([.. starts.SelectMany(start => BelowGamma(GainsOf(start.Model), start.Origin))]);

    /// <summary>The loop of least gain that is found, with no monitor yet. Null when no stable loop is found.</summary>
    public (LoopModel Model, double Gain)? LeastGain() =>
        Lowest(0) is var (gains, gain) && Attempt.OrNull(() => DesignCheck.InModelUnits(problem, gains)) is { } model
            ? (model, gain)
            : null;

    /// <summary>Why there is no design, given a gain that no controller gets below.</summary>
    public NoDesignException Failure(double floor, LmiOutcome lmi)
    {
        double? least = Lowest(Inside * problem.Gamma)?.Gain;
        double? metGamma = least is null ? null : problem.Gamma;
        return least >= problem.Gamma || floor > problem.Gamma ? Failures.LowGamma(problem.Gamma, least, floor)
            : problem.Options.Method == DesignMethod.Refined ? Failures.NoBoundedLoop()
            : Failures.NoLmi(lmi.Obstacle!, problem.Options, !problem.Performance.IsPapers, metGamma);
    }

    private LoopGains GainsOf(LoopModel model) =>
        problem.Plant.Gains(ClosedLoop.EffectiveController(model), model.Observer!.L);

    private GainStart[] Starts(CheckedDesign? lmi)
    {
        Dense observer = lmi is not null && problem.Present is null ? lmi.Gains.L : StartingLoops.Observer(problem);
        bool wantsLqg =
            problem.Present is null || (lmi is null && problem.Present.Controller.A.Rows == problem.Plant.States);
        GainStart[] starts =
        [
            .. BelowGamma(StartingLoops.Present(problem, observer), DesignOrigin.PresentLoop),
            .. BelowGamma(lmi?.Gains, DesignOrigin.Lmi),
            .. BelowGamma(wantsLqg ? StartingLoops.Lqg(problem.Plant, observer) : null, DesignOrigin.Scratch),
        ];
        return starts is [] ? BelowGamma(Lowest(Inside * problem.Gamma)?.Gains, DesignOrigin.Scratch) : starts;
    }

    // The loop as a start, with its gain lowered where needed. Empty when that fails.
    private GainStart[] BelowGamma(LoopGains? loop, DesignOrigin origin) =>
        loop is not null && Lower(loop, Inside * problem.Gamma) is var (gains, gain) && gain < problem.Gamma
            ? [new(gains, origin)]
            : [];

    private CheckedDesign?[] Descend(GainStart[] starts)
    {
        int done = 0;
        int stages = starts.Length * Stage.All.Length;
        void Report() => progress?.Report(new WorkProgress("Refining", Interlocked.Increment(ref done), stages));
        CheckedDesign? Down(GainStart start) =>
            GradientDescent.Run(problem, start.Gains, start.Origin, Report, cancellation);

        return Workers.Map(starts, problem.Options.Threads, Down, cancellation);
    }

    // The controller of least gain that is found, with that gain. The search ends early at the target.
    private (LoopGains Gains, double Gain)? Lowest(double target)
    {
        (LoopGains Gains, double Gain)? best = null;
        progress?.Report(new WorkProgress("Lowering the gain", 0, 1));
        foreach (LoopGains start in StableLoops().OfType<LoopGains>())
        {
            (LoopGains Gains, double Gain) lowered = Lower(start, target);
            best = lowered.Gain < (best?.Gain ?? double.PositiveInfinity) ? lowered : best;
            if (lowered.Gain <= target)
            {
                break;
            }
        }

        return best;
    }

    // The cheapest first, because the later ones are often not needed.
    private IEnumerable<LoopGains?> StableLoops()
    {
        Dense observer = StartingLoops.Observer(problem);
        yield return StartingLoops.Present(problem, observer);
        if (problem.Options.KeepOrder)
        {
            yield break;
        }

        yield return StartingLoops.Lqg(problem.Plant, observer);
        bool isQuick = LmiSynthesis.IsQuick(problem.Plant, 1);
        if (isQuick && LmiSynthesis.LeastGain(problem.Model, cancellation) is var (_, law))
        {
            yield return problem.Plant.Gains(law, new Dense(observer.Rows, observer.Columns)) with { L = observer };
        }
    }

    private (LoopGains Gains, double Gain) Lower(LoopGains start, double target) =>
        GainDescent.Lower(problem.Plant, start, target, problem.Options.Effort, cancellation);

    private sealed record GainStart(LoopGains Gains, DesignOrigin Origin);
}
