using StealthReach.Analysis.Attacks;
using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// The work on one attack set: bounds from above, attacks from below, and the reason when there is no bound.
/// </summary>
internal sealed class SetAnalysis
{
    private const double SecondEffort = 6;

    private readonly ClosedLoop loop;
    private readonly AttackSet attacked;
    private readonly AnalysisOptions options;
    private readonly Effort effort;
    private readonly SetBounds bounds;
    private readonly Attacker attacker;
    private SetAnalysis? harder;

    /// <summary>Prepares a loop whose monitors are complete.</summary>
    public SetAnalysis(ClosedLoop loop, AttackSet attacked, AnalysisOptions options, Effort effort)
    {
        (this.loop, this.attacked, this.options, this.effort) = (loop, attacked, options, effort);
        bounds = new SetBounds(
            loop.Small.Numbers,
            attacked.ToThreat(loop.Model.Plant),
            options.Method == BoundMethod.Invariant,
            effort
        );
        attacker = new Attacker(loop.Small, attacked, bounds, effort);
    }

    // A second try repeats only the linear part of the work.
    private bool IsSecond { get; init; }

    public AttackSetResult Run(IReadOnlyList<int> states)
    {
        IReadOnlyList<Limit> asked = options.Metrics.HasFlag(Metrics.Distance) ? loop.Model.Limits : [];
        LimitResult[] limits = [.. asked.Select(Measure)];
        bool wantsSet = options.Metrics.HasFlag(Metrics.Volume) && (loop.Reduced is null || options.States is not null);
        ProvedSet? set = wantsSet ? bounds.Shape(loop.ShownRows(states)) : null;
        bool holdsPlant = bounds.Prover?.BoundsPlant(effort) == true;
        bool complete =
            holdsPlant
            && (set is not null || !wantsSet)
            && !limits.Any(limit => double.IsNegativeInfinity(limit.Distance));

        // Attacks and hidden modes belong to the true loop, whichever method gives the bound.
        HiddenMode[] modes = holdsPlant || loop.Reduced is not null ? [] : attacker.Modes;
        BoundStatus status =
            complete ? BoundStatus.Bounded
            : modes.Length > 0 || (!holdsPlant && attacker.HasFreeStates) ? BoundStatus.Unbounded
            : BoundStatus.NoBound;
        bool asksResponse =
            options.FindsMargins && loop.Model.Response is not null && attacked.Count > 0 && limits.Length > 0;
        ProvedResponse? response = asksResponse && !bounds.PremiseFails ? bounds.LongestResponse() : null;
        return new AttackSetResult(attacked, status, set?.Set, limits, modes)
        {
            Reason = status == BoundStatus.Unbounded ? UnboundedReason.Of(loop.Model, attacked, modes) : null,
            AllowedProbability = loop.Model.Risk?.Probability ?? 1,
            NeverSaturates = bounds.NeverClips,
            AssumptionFails = bounds.PremiseFails,
            LongestSafeResponse = response?.Steps,
            Certificate = options.KeepEvidence ? set?.Certificate : null,
            ResponseCertificates = options.KeepEvidence ? response?.Certificates : null,
        };
    }

    /// <summary>
    /// The result for one limit. Where the budget has left it undecided, it gets one more try with a larger one.
    /// </summary>
    public LimitResult Measure(Limit limit)
    {
        LimitResult first = MeasureOnce(limit);
        if (
            first.Verdict != Verdict.Undecided
            || options.BoundsOnly
            || bounds.Prover is not { WasCutShort: true }
            || effort.Expired
        )
        {
            return first;
        }

        harder ??= new SetAnalysis(loop, attacked, options, effort with { Factor = SecondEffort * effort.Factor })
        {
            IsSecond = true,
        };
        return Stages.Better(first, harder.MeasureOnce(limit));
    }

    private LimitResult MeasureOnce(Limit limit)
    {
        double room = limit.DistanceFrom(loop.Model.Plant.OperatingPoint);
        if (double.IsPositiveInfinity(limit.B))
        {
            return new LimitResult(limit, room, limit.B) { LeastProbability = loop.Numbers.IsRandom ? 0 : null };
        }

        ProvedDistance? proved = bounds.Distance(loop.OnSmall(limit).HalfSpace);
        (ReplayedAttack? worst, ReplayedAttack? quickest) = options.BoundsOnly
            ? default
            : Attacks(limit, proved?.Distance > 0);
        if (quickest is null && proved?.Distance <= 0 && !IsSecond)
        {
            proved = bounds.DistanceByCases(loop.OnSmall(limit).HalfSpace) ?? proved;
        }

        // A replay that beats a proof would be a fault of this program. The replay is the one to believe.
        proved = worst?.Distance < proved?.Distance ? null : proved;
        ProvedChance? chance =
            options.FindsMargins && loop.Numbers.IsRandom && proved?.Distance > 0
                ? bounds.Chance(limit.HalfSpace, proved.Certificate)
                : null;
        return new LimitResult(
            limit,
            room,
            proved?.Distance ?? double.NegativeInfinity,
            worst?.Distance,
            quickest?.Scenario.Count
        )
        {
            LeastProbability = chance?.Chance,
            PlantError = worst?.Scenario.PlantError ?? [],
            PlantVaries = worst?.Scenario.PlantVaries == true,
            RestsOnCancellation = proved?.Certificate.RestsOnCancellation == true,
            Certificate = options.KeepEvidence ? proved?.Certificate : null,
            ChanceCertificate = options.KeepEvidence ? chance?.Certificate : null,
            Worst = options.KeepEvidence ? worst?.Scenario : null,
            Quickest = options.KeepEvidence ? quickest?.Scenario : null,
        };
    }

    // The search beyond linear loops costs far more, so it is kept for where it may change the verdict.
    private (ReplayedAttack? Worst, ReplayedAttack? Quickest) Attacks(Limit limit, bool isSafe)
    {
        Limit small = loop.OnSmall(limit);
        (ReplayedAttack? Worst, ReplayedAttack? Quickest) found = attacker.Toward(small);
        if (!isSafe && found.Quickest is null && !IsSecond && !effort.Expired)
        {
            (ReplayedAttack? further, ReplayedAttack? crossing) = attacker.Beyond(small, found.Worst);
            found = (ReplayedAttack.Nearer(ReplayedAttack.Nearer(found.Worst, further), crossing), crossing);
        }

        return loop.Reduced is null
            ? found
            : new FullReplay(loop, attacked.ToThreat(loop.Model.Plant), limit, effort.Cancellation).Of(found);
    }
}
