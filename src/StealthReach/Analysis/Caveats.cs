using StealthReach.Findings;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// Every finding that qualifies a verdict. Whatever shows a verdict takes its warnings from here, so a new caveat is
/// added once: to <see cref="OfLoop"/> or <see cref="OfSets"/>, by what it depends on. A sign that the model is not
/// what its user meant is added to <see cref="Slips"/>.
/// </summary>
internal static class Caveats
{
    /// <summary>The caveats of some results, which may be those of several designs for one model.</summary>
    /// <param name="model">The model, as it was analysed.</param>
    /// <param name="results">Every result that is shown.</param>
    /// <param name="monitor">The check of the monitor. Null for one that was designed to be valid.</param>
    /// <param name="method">The method of the bounds.</param>
    /// <param name="isHurried">Whether a time limit can have left a set with no bound.</param>
    public static IReadOnlyList<Finding> Of(
        LoopModel model,
        IReadOnlyList<AttackSetResult> results,
        MonitorCheck? monitor = null,
        BoundMethod method = BoundMethod.Tight,
        bool isHurried = false
    ) =>
        [
            .. Where(SetTrouble.ProofRefuted, model, results, set => set.Limits.Any(limit => limit.ProofRefuted)),
            .. Slips.In(model, [.. results.Select(result => result.Attacked)], AlarmInterval(model, monitor)),
            .. OfLoop(model, monitor),
            .. OfSets(model, results, method, isHurried),
        ];

    public static IReadOnlyList<Finding> Of(AnalysisResult analysis)
    {
        AnalysisOptions options = analysis.Options;
        AttackSetResult[] results = [analysis.AttackFree, .. analysis.Results];
        bool isHurried = options.TimeLimit is not null && analysis.Model.Plant.StateCount > TimeBudget.PromptStates;
        bool lacksVolume = analysis is { Reduced: not null, Options.States: null };
        return
        [
            .. Of(analysis.Judged, results, analysis.Monitor, options.Method, isHurried),
            .. If(lacksVolume && options.Metrics.HasFlag(Metrics.Volume), new VolumeLeftOut(options.ReducesAbove)),
        ];
    }

    public static IReadOnlyList<Finding> Of(WorstAttack attack, MonitorCheck? monitor)
    {
        TroubledSets Having(SetTrouble trouble) => new(trouble, [attack.Attacked], attack.Model);
        return
        [
            .. If(attack.Result.ProofRefuted, Having(SetTrouble.ProofRefuted)),
            .. OfClaims(attack.Model, [attack.Attacked], monitor),
            .. If(attack.Result.RestsOnCancellation, Having(SetTrouble.RestsOnCancellation)),
        ];
    }

    /// <summary>The caveats of verdicts on some attack sets whose results are not at hand.</summary>
    public static Finding[] OfClaims(LoopModel model, IReadOnlyList<AttackSet> sets, MonitorCheck? monitor) =>
        [.. Slips.In(model, sets, monitor?.FalseAlarms?.Interval), .. OfLoop(model, monitor)];

    // The monitors of a design are not checked again: they were tuned to the interval that they name.
    private static double? AlarmInterval(LoopModel model, MonitorCheck? monitor) =>
        monitor is not null ? monitor.FalseAlarms?.Interval
        : model.IsRandom || ModelTraits.HasConfidence(model) ? model.Monitors?.Min(one => one.FalseAlarmInterval)
        : null;

    private static IEnumerable<Finding> OfLoop(LoopModel model, MonitorCheck? monitor)
    {
        Plant plant = model.Plant;
        string[] halfWatched = UnboundedReason.Names(plant, UnboundedReason.HalfWatched(model));
        IEnumerable<Limit> crossed = model.Limits.Where(limit => limit.DistanceFrom(plant.OperatingPoint) <= 0);
        bool hasRisk = ModelTraits.RiskOf(model) is not null;
        return
        [
            .. monitor?.Trip is { } trip ? [trip] : Array.Empty<Finding>(),
            .. monitor?.Findings ?? [],
            .. If(ModelTraits.HasConfidence(model), new BoundedByConfidence()),
            .. If(hasRisk && !ModelTraits.RiskHoldsAtAnyTime(plant), new NominalSteadyState()),
            .. If(halfWatched is not [], new HalfWatched(halfWatched)),
            .. crossed.Select(limit => new CrossedAtRest(limit)),
        ];
    }

    private static IEnumerable<Finding> OfSets(
        LoopModel model,
        IReadOnlyList<AttackSetResult> results,
        BoundMethod method,
        bool isHurried
    )
    {
        static bool Cancels(AttackSetResult set) => set.Limits.Any(limit => limit.RestsOnCancellation);
        bool hasVolumes = results.Any(result => result is { Set: not null, Attacked.Count: > 0 });
        AttackSetResult[] open = [.. results.Where(result => result.Status == BoundStatus.NoBound)];
        SetTrouble noBound =
            isHurried ? SetTrouble.NoBoundInTime
            : method == BoundMethod.Invariant ? SetTrouble.NoInvariantBound
            : SetTrouble.NoBoundAfterRounding;
        return
        [
            .. Where(SetTrouble.RestsOnCancellation, model, results, Cancels),
            .. Where(SetTrouble.Flat, model, results, set => set.Set is { IsFlat: true }),
            .. If(method == BoundMethod.Invariant && ModelTraits.HasSummingMonitor(model), new UnusedMemory()),
            .. If(model.Response is { Steps: > 0 } && hasVolumes, new VolumesEndAtAlarm()),
            .. Where(SetTrouble.AssumptionFails, model, open, set => set.AssumptionFails),
            .. Where(noBound, model, open, set => !set.AssumptionFails),
        ];
    }

    private static Finding[] Where(
        SetTrouble trouble,
        LoopModel model,
        IEnumerable<AttackSetResult> results,
        Func<AttackSetResult, bool> test
    )
    {
        AttackSet[] sets = [.. results.Where(test).Select(result => result.Attacked)];
        return If(sets is not [], new TroubledSets(trouble, sets, model));
    }

    private static Finding[] If(bool holds, Finding finding) => holds ? [finding] : [];
}
