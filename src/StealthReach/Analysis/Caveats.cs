using StealthReach.Findings;
using StealthReach.Systems;
using StealthReach.Systems.Large;
using StealthReach.Wording;

namespace StealthReach.Analysis;

/// <summary>
/// Every warning that qualifies a verdict. Whatever shows a verdict takes its warnings from here, so a new caveat is
/// added once: to <see cref="OfLoop"/>, <see cref="OfCancelling"/> or <see cref="OfSets"/>, by what it depends on.
/// A sign that the model is not what its user meant is a <see cref="Finding"/>, and is added to <see cref="Slips"/>.
/// </summary>
internal static class Caveats
{
    /// <summary>The caveats of some results, which may be those of several designs for one model.</summary>
    /// <param name="model">The model, as it was analysed.</param>
    /// <param name="results">Every result that is shown.</param>
    /// <param name="monitor">The check of the monitor. Null for one that was designed to be valid.</param>
    /// <param name="method">The method of the bounds.</param>
    /// <param name="isHurried">Whether a time limit can have left a set with no bound.</param>
    public static IReadOnlyList<string> Of(
        LoopModel model,
        IReadOnlyList<AttackSetResult> results,
        MonitorCheck? monitor = null,
        BoundMethod method = BoundMethod.Tight,
        bool isHurried = false
    ) =>
        [
            .. OfRefuted(model, from set in results where set.Limits.Any(one => one.ProofRefuted) select set.Attacked),
            .. OfSlips(model, [.. results.Select(result => result.Attacked)], AlarmInterval(model, monitor)),
            .. OfLoop(model, monitor),
            .. OfCancelling(
                model,
                from set in results
                where set.Limits.Any(limit => limit.RestsOnCancellation)
                select set.Attacked
            ),
            .. OfSets(model, results, method, isHurried),
        ];

    public static IReadOnlyList<string> Of(AnalysisResult analysis) =>
        [
            .. Of(
                analysis.Judged,
                [analysis.AttackFree, .. analysis.Results],
                analysis.Monitor,
                analysis.Options.Method,
                isHurried: analysis.Options.TimeLimit is not null
                    && analysis.Model.Plant.StateCount > TimeBudget.PromptStates
            ),
            .. OfReduction(analysis),
        ];

    public static IReadOnlyList<string> Of(WorstAttack attack, MonitorCheck? monitor = null) =>
        [
            .. OfRefuted(attack.Model, attack.Result.ProofRefuted ? [attack.Attacked] : []),
            .. OfSlips(attack.Model, [attack.Attacked], monitor?.FalseAlarms?.Interval),
            .. OfLoop(attack.Model, monitor),
            .. OfCancelling(attack.Model, attack.Result.RestsOnCancellation ? [attack.Attacked] : []),
        ];

    /// <summary>The caveats of verdicts on some attack sets whose results are not at hand.</summary>
    public static IEnumerable<string> OfClaims(LoopModel model, IReadOnlyList<AttackSet> sets, MonitorCheck monitor) =>
        [.. OfSlips(model, sets, monitor.FalseAlarms?.Interval), .. OfLoop(model, monitor)];

    /// <summary>The caveats of the present loop, shown beside a design, that have not been said already.</summary>
    public static IEnumerable<string> OfPresentLoop(AnalysisResult? present, IEnumerable<string?> said) =>
        present is null ? [] : Of(present).Except(said).Select(caveat => $"For the present loop: {caveat}");

    private static IEnumerable<string> OfReduction(AnalysisResult analysis)
    {
        if (analysis is { Reduced: not null, Options.States: null } && analysis.Options.Metrics.HasFlag(Metrics.Volume))
        {
            yield return $"The plant has more than {analysis.Options.ReducesAbove} states, so the ellipsoid of all of "
                + "them is left out, and there is no volume. Distances are proved for the whole plant. For an "
                + $"ellipsoid, choose up to {Capacity.EllipsoidStates} states (analyze --states).";
        }
    }

    private static IEnumerable<string> OfSlips(LoopModel model, IReadOnlyList<AttackSet> sets, double? interval) =>
        Slips.In(model, sets, interval).Select(FindingWording.Warning);

    // The monitors of a design are not checked again: they were tuned to the interval that they name.
    private static double? AlarmInterval(LoopModel model, MonitorCheck? monitor) =>
        monitor is not null ? monitor.FalseAlarms?.Interval
        : model.IsRandom || ConditionWording.HasConfidence(model) ? model.Monitors?.Min(one => one.FalseAlarmInterval)
        : null;

    private static IEnumerable<string> OfLoop(LoopModel model, MonitorCheck? monitor)
    {
        if (monitor?.Warning is { } falseAlarms)
        {
            yield return falseAlarms;
        }

        foreach (string remark in monitor?.Remarks ?? [])
        {
            yield return remark;
        }

        if (ConditionWording.HasConfidence(model))
        {
            yield return "The noise is Gaussian, so the bounds hold only while every noise sample stays inside its "
                + "confidence ellipsoid. Over a long run some samples will not. For a real probability, leave out "
                + "the confidence and give a risk, such as risk: {probability: 1e-6, steps: 100000}.";
        }

        if (
            ConditionWording.RiskOf(model) is not null
            && (model.Plant.HasRanges || model.Plant.Uncertainty is not null)
        )
        {
            yield return "Steady operation, from which the risk is counted, is taken as the spread of the nominal "
                + "linear loop. Saturation and model error count only from then on.";
        }

        if (UnboundedReason.HalfWatched(model) is [_, ..] halfWatched)
        {
            yield return "A range alarm with only one end bounds nothing, so "
                + $"{UnboundedReason.Names(model.Plant, halfWatched)} is taken as unwatched. Give it a min and a max.";
        }

        foreach (Limit limit in model.Limits.Where(limit => limit.DistanceFrom(model.Plant.OperatingPoint) <= 0))
        {
            yield return $"The operating point is already past the limit '{limit.Name}'. Check its sign, and "
                + "plant.operatingPoint.";
        }
    }

    private static IEnumerable<string> OfRefuted(LoopModel model, IEnumerable<AttackSet> refuted)
    {
        if (AnalysisWording.Names(refuted, model.Plant) is { } names)
        {
            yield return $"For {names}, a replayed attack goes further than a proof allowed. That is a fault of this "
                + "program. The proof is dropped, and the attack is real. Trust no 'safe' for this model, and please "
                + "report the fault with the model.";
        }
    }

    private static IEnumerable<string> OfCancelling(LoopModel model, IEnumerable<AttackSet> cancelling)
    {
        if (AnalysisWording.Names(cancelling, model.Plant) is { } cancelled)
        {
            yield return $"For {cancelled}, a distance is finite only because an unbounded mode cancels out of the "
                + "limit, to within rounding. It holds only if the real plant has that symmetry exactly.";
        }
    }

    private static IEnumerable<string> OfSets(
        LoopModel model,
        IReadOnlyList<AttackSetResult> results,
        BoundMethod method,
        bool isHurried
    )
    {
        if (AnalysisWording.Where(results, result => result.Set is { IsFlat: true }, model) is { } flat)
        {
            yield return $"The reachable set is flat for {flat}: some combination of states hardly moves, so "
                + "rounding margins decide the volume. Distances are not affected. For a volume that means "
                + "something, choose fewer states (analyze --states).";
        }

        if (method == BoundMethod.Invariant && ConditionWording.HasSummingMonitor(model))
        {
            yield return "The invariant method uses only what a window or a CUSUM allows in one step, and not its "
                + "memory. The bounds are sound, but the tight method's may be much closer.";
        }

        if (model.Response is { Steps: > 0 } && results.Any(result => result is { Set: not null, Attacked.Count: > 0 }))
        {
            yield return "The ellipsoids and their volumes hold only up to the first alarm. The distances and the "
                + "verdicts include the response.";
        }

        IEnumerable<AttackSetResult> open = results.Where(result => result.Status == BoundStatus.NoBound);
        if (AnalysisWording.Where(open, result => result.AssumptionFails, model) is { } failing)
        {
            yield return $"No bound was found for {failing}: {ConditionWording.AssumptionFailure(model)}. Unless an "
                + "attack crosses a limit, that is undecided."
                + (model.Plant.Uncertainty is null ? "" : " 'stealthreach margin' finds how much error is safe.");
        }

        if (AnalysisWording.Where(open, result => !result.AssumptionFails, model) is { } none)
        {
            yield return $"No bound was found for {none}. That does not mean that the set is unbounded. "
                + (
                    isHurried ? "The time limit may have passed first. Allow more time, or analyse fewer sets."
                    : method == BoundMethod.Invariant
                        ? "The invariant method needs the paper's relaxed loop to be stable. Try the tight method."
                    : "The loop is too near to losing its bound for a certificate to survive rounding."
                );
        }
    }
}
