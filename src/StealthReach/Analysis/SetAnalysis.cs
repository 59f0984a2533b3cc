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

    private readonly WiredModel loop;
    private readonly AttackSet attacked;
    private readonly Threat threat;
    private readonly AnalysisOptions options;
    private readonly Effort effort;
    private readonly SetBounds bounds;
    private readonly Attacker attacker;
    private SetAnalysis? harder;

    /// <summary>Prepares a loop whose monitors are complete.</summary>
    public SetAnalysis(WiredModel loop, AttackSet attacked, AnalysisOptions options, Effort effort)
    {
        this.loop = loop;
        this.attacked = attacked;
        this.options = options;
        this.effort = effort;
        threat = attacked.ToThreat(loop.Model.Plant);
        var small = new AttackedLoop(loop.Small, threat, options.Method == BoundMethod.Invariant);
        bounds = new SetBounds(small, effort);
        attacker = new Attacker(small, bounds, effort);
    }

    public AttackSetResult Run(IReadOnlyList<int> states)
    {
        IReadOnlyList<Limit> asked = options.Metrics.HasFlag(Metrics.Distance) ? loop.Model.Limits : [];
        LimitResult[] limits = Measure(asked);
        bool wantsSet = options.Metrics.HasFlag(Metrics.Volume) && (loop.Reduced is null || options.States is not null);
        ProvedSet? set = wantsSet ? bounds.Shape(loop.ShownRows(states)) : null;
        bool holdsPlant = bounds.Prover?.BoundsPlant(effort) == true;
        bool complete =
            holdsPlant
            && (set is not null || !wantsSet)
            && !limits.Any(limit => double.IsNegativeInfinity(limit.Distance));

        // Attacks and hidden modes belong to the true loop, whichever method gives the bound.
        HiddenMode[] modes =
        [
            .. from mode in holdsPlant || loop.Reduced is not null ? [] : attacker.Modes
            select new HiddenMode(mode.Eigenvalue, loop.Model.Plant.ShownFrom([.. mode.States])),
        ];
        BoundStatus status =
            complete ? BoundStatus.Bounded
            : modes.Length > 0 || (!holdsPlant && attacker.HasFreeStates) ? BoundStatus.Unbounded
            : BoundStatus.NoBound;
        bool asksResponse =
            options.FindsMargins && loop.Model.Response is not null && attacked.Count > 0 && limits.Length > 0;
        ProvedResponse? response = asksResponse && !bounds.PremiseFails ? bounds.LongestResponse() : null;
        return new AttackSetResult(attacked, status, set?.Set, limits, modes)
        {
            Cause = status == BoundStatus.Unbounded ? UnboundedReason.Of(loop.Model, attacked, modes) : null,
            AllowedProbability = loop.Model.Risk?.Probability ?? 1,
            NeverSaturates = bounds.NeverClips,
            AssumptionFails = bounds.PremiseFails,
            LongestSafeResponse = response?.Steps,
            Certificate = options.KeepEvidence ? set?.Certificate : null,
            ResponseCertificates = options.KeepEvidence ? response?.Certificates : null,
        };
    }

    /// <summary>
    /// The results for some limits. The searches beyond linear loops cost far more than the rest, so they are kept for
    /// where they may change the set's verdict: the undecided limits, the nearest first, until one is not proved safe.
    /// </summary>
    public LimitResult[] Measure(IReadOnlyList<Limit> limits)
    {
        // A single limit need not wait for the verdicts of others.
        LimitResult[] results = [.. limits.Select(limit => Measure(limit, goesBeyond: limits.Count == 1))];
        if (limits.Count == 1 || results.Any(result => result.Verdict == Verdict.Unsafe))
        {
            return results;
        }

        foreach (
            (int i, LimitResult first) in results
                .Index()
                .Where(pair => pair.Item.Verdict == Verdict.Undecided)
                .OrderByDescending(pair => (pair.Item.MarginAttained, pair.Item.MarginUsed))
                .TakeWhile(_ => !effort.Expired)
        )
        {
            results[i] = Stages.Better(first, MeasureOnce(first.Limit, goesBeyond: true));
            if (results[i].Verdict != Verdict.Safe)
            {
                break;
            }
        }

        return results;
    }

    // Where the budget has left a limit undecided, it gets one more try with a larger one.
    private LimitResult Measure(Limit limit, bool goesBeyond)
    {
        LimitResult first = MeasureOnce(limit, goesBeyond);
        if (
            first.Verdict != Verdict.Undecided
            || options.BoundsOnly
            || bounds.Prover is not { WasCutShort: true }
            || effort.Expired
        )
        {
            return first;
        }

        harder ??= new SetAnalysis(loop, attacked, options, effort with { Factor = SecondEffort * effort.Factor });
        return Stages.Better(first, harder.MeasureOnce(limit, goesBeyond: false));
    }

    private LimitResult MeasureOnce(Limit limit, bool goesBeyond)
    {
        double room = limit.DistanceFrom(loop.Model.Plant.OperatingPoint);
        if (double.IsPositiveInfinity(limit.B))
        {
            return new LimitResult(limit, room, limit.B) { LeastProbability = loop.Model.IsRandom ? 0 : null };
        }

        HalfSpace target = loop.Small.Target(limit);
        ProvedDistance? proved = bounds.Distance(target);
        (ReplayedAttack? worst, ReplayedAttack? quickest) = options.BoundsOnly
            ? default
            : Attacks(limit, proved?.Distance > 0, goesBeyond);
        if (goesBeyond && quickest is null && proved?.Distance <= 0)
        {
            proved = bounds.DistanceByCases(target) ?? proved;
        }

        bool isRefuted = Refutation.Is(worst?.Distance, proved?.Distance, limit, room);
        proved = isRefuted ? null : proved;
        ProvedChance? chance =
            options.FindsMargins && loop.Model.IsRandom && proved?.Distance > 0
                ? bounds.Chance(target, proved.Certificate)
                : null;
        return new LimitResult(
            limit,
            room,
            Math.Min(proved?.Distance ?? double.NegativeInfinity, worst?.Distance ?? double.PositiveInfinity),
            worst?.Distance,
            quickest?.Scenario.Count
        )
        {
            ProofRefuted = isRefuted,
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

    private (ReplayedAttack? Worst, ReplayedAttack? Quickest) Attacks(Limit limit, bool isSafe, bool goesBeyond)
    {
        HalfSpace small = loop.Small.Target(limit);
        (ReplayedAttack? Worst, ReplayedAttack? Quickest) found = attacker.Toward(small, isSafe);
        if (goesBeyond && !isSafe && found.Quickest is null && !effort.Expired)
        {
            (ReplayedAttack? further, ReplayedAttack? crossing) = attacker.Beyond(small, found.Worst);
            found = (ReplayedAttack.Nearer(ReplayedAttack.Nearer(found.Worst, further), crossing), crossing);
        }

        return loop.Reduced is null
            ? found
            : new FullReplay(loop, threat, limit, effort.Cancellation).Of(found);
    }
}
