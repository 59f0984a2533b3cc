using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Findings;

/// <summary>Looks for the places where a model probably says something else than its user meant.</summary>
internal static class Slips
{
    private const int FewestRiskSteps = 10;

    // The three-sigma chart, which rings every 370 steps, passes.
    private const double ShortestInterval = 300;

    private const double MostAlarmsInRisk = 20;

    /// <param name="model">The model.</param>
    /// <param name="sets">The attack sets that are judged.</param>
    /// <param name="interval">The mean number of steps between false alarms. Null where there is none.</param>
    public static IEnumerable<Finding> In(LoopModel model, IReadOnlyList<AttackSet> sets, double? interval) =>
        [
            .. OfSensorErrors(model),
            .. OfPids(model),
            .. SensorPaths.Idle(model, sets),
            .. OfRisk(ModelTraits.RiskOf(model), interval),
            .. ObserverReading.Doubts(model),
        ];

    private static IEnumerable<Finding> OfSensorErrors(LoopModel model)
    {
        Plant plant = model.Plant;
        IEnumerable<string> uncertain =
            from entry in plant.Uncertainty?.Entries(plant) ?? []
            where entry.Matrix == 'C'
            select plant.Sensors[entry.Row - 1].Name;
        return from limit in model.Limits
               where limit.Bound is { IsInput: false } && double.IsFinite(limit.B)
               group limit by limit.Bound!.Signal into limits
               where uncertain.Contains(limits.Key)
               select new UncountedSensorError(limits.Key, [.. limits]);
    }

    private static IEnumerable<Finding> OfPids(LoopModel model) =>
        from pid in (model.Controller as OutputFeedback)?.Pids ?? []
        where pid.IntegralGain != 0
        group pid by pid.Input into pids
        where pids.Count() > 1
        select new SummedIntegrators(pids.Key, [.. pids]);

    private static IEnumerable<Finding> OfRisk(Risk? risk, double? interval)
    {
        if (risk is { Steps: < FewestRiskSteps })
        {
            yield return new ShortRisk(risk);
        }

        if (interval is { } steps && (steps < ShortestInterval || risk?.Steps > MostAlarmsInRisk * steps))
        {
            yield return new FrequentAlarms(steps, risk);
        }
    }
}
