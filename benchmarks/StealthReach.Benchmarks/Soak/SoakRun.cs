using StealthReach.Analysis;
using StealthReach.Analysis.Attacks;
using StealthReach.Analysis.Attacks.Switching;
using StealthReach.Proof.Claims;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Wiring;

namespace StealthReach.Benchmarks.Soak;

/// <summary>
/// One random loop's analysis, with all that it is checked against. Reaches are shares of the way to the limit.
/// </summary>
/// <param name="Loop">The loop.</param>
/// <param name="Result">Its analysis.</param>
/// <param name="Proved">The proved reach.</param>
/// <param name="Attained">The reach of the furthest replayed attack.</param>
/// <param name="Second">The reach of a <see cref="ShortAttack"/> in plain units. Null without a bound to check.</param>
internal sealed record SoakRun(ISoakLoop Loop, AttackSetResult Result, double Proved, double? Attained, double? Second)
{
    // The SDP solver's points are feasible only to its tolerance.
    private const double SolverError = 1e-5;

    // The analysis seeks no switching attack on a safe loop. The soak does, for one seed in so many.
    private const int SwitchingEvery = 31;

    public bool IsUnsound =>
        Result.Limits[0].ProofRefuted || Attained > Proved || Second > Proved + (SolverError * Math.Max(Proved, 0.01));

    /// <summary>Why there is no verdict. Null when there is one.</summary>
    public string? UndecidedCause =>
        IsUnsound || Result.Verdict != Verdict.Undecided ? null
        : Result.AssumptionFails ? "no bound on the commands or the states closes"
        : double.IsFinite(Proved) ? $"the limit lies between the attack and the bound, {Kind}"
        : Result.Status == BoundStatus.Unbounded ? "unbounded, but no attack crosses"
        : $"no bound, {Kind}";

    /// <summary>The share of a finite bound that its attack falls short by.</summary>
    public double? Gap => double.IsFinite(Proved) && Proved > 1e-9 ? 1 - ((Attained ?? 0) / Proved) : null;

    /// <summary>What, if anything, keeps the bound and the attack from meeting in theory.</summary>
    public string Kind =>
        Loop.Traits.HasFlag(Traits.Uncertainty) ? "uncertain"
        : Result.NeverSaturates == false ? "clipping"
        : Loop.Traits.HasFlag(Traits.Response) ? "response"
        : Loop.Traits.HasFlag(Traits.Risk) ? "risk"
        : "linear";

    /// <summary>The most that the loop's model has, whatever its analysis finds.</summary>
    public string Family =>
        Loop.Traits.HasFlag(Traits.Uncertainty) ? "a model error"
        : Loop.Traits.HasFlag(Traits.Response) ? "a response"
        : Loop.Model.Plant.HasRanges ? "ranges"
        : "none of those";

    /// <summary>The run of a <see cref="SoakLoop"/>. Every other seed is in odd units.</summary>
    public static SoakRun Of(int seed)
    {
        var loop = new SoakLoop(seed, inOddUnits: seed % 2 == 1);
        return Of(loop, seed, () => ShortAttack.Reach(new SoakLoop(seed).Model, loop.Attacked, new Random(seed)));
    }

    /// <summary>The run of a <see cref="WholeLoop"/>. It needs <see cref="Glpk"/>.</summary>
    public static SoakRun OfWhole(int seed)
    {
        var loop = new WholeLoop(seed);
        return Of(loop, seed, () => ShortAttack.ClippedReach(loop.Model, loop.Attacked, new Random(seed)));
    }

    /// <summary>The least distance of a result's own attack and of a switching one that starts from it.</summary>
    public static double? Switching(LoopModel model, AttackSet attacked, LimitResult result)
    {
        ReplayedAttack? own = result.Worst is null
            ? null
            : new(result.Worst, new AttackRun(result.AttainedDistance!.Value, null, 1, EndsStopped: false, null));
        if (model.Plant.Uncertainty is null && !model.Plant.HasRanges)
        {
            return own?.Distance;
        }

        var loop = new AttackedLoop(WiredLoop.Of(model), attacked.ToThreat(model.Plant));
        ReplayedAttack? other = SwitchingSearch.Improve(loop, loop.Loop.Target(result.Limit), own, new Effort());
        return ReplayedAttack.Nearer(own, other)?.Distance;
    }

    public override string ToString() =>
        $"{Result.Status}, proved {Proved:G7}, attained {Attained:G7}, second {Second:G7}: {Loop}";

    private static SoakRun Of(ISoakLoop loop, int seed, Func<double?> second)
    {
        var options = new AnalysisOptions { Metrics = Metrics.Distance, FindsMargins = false, KeepEvidence = true };
        AttackSetResult result = new SecurityAnalyzer(loop.Model, options).AnalyzeSet(loop.Attacked);
        LimitResult limit = result.Limits[0];
        bool switches = seed % SwitchingEvery == 0 && limit.Verdict == Verdict.Safe;
        double? attained = switches ? Switching(loop.Model, loop.Attacked, limit) : limit.AttainedDistance;
        return new SoakRun(
            loop,
            result,
            limit.MarginUsed,
            (limit.Room - attained) / limit.Room,
            double.IsFinite(limit.MarginUsed) ? second() : null
        );
    }
}
