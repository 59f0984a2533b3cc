using StealthReach.Formats.Results;
using StealthReach.Systems;
using StealthReach.Systems.Numbers;

namespace StealthReach.Formats.Evidence;

/// <summary>Compares the monitors that claims.json records with the model's.</summary>
internal static class ClaimedMonitors
{
    // Another processor may round a computed monitor differently, and the last of a tuned setting's six digits.
    private const double Rounding = 1e-9;
    private const double TunedRounding = 5e-5;

    /// <summary>
    /// The model's tuned monitors, each replaced by its record where only the tuning's last digit differs, because
    /// the certificates were made for that.
    /// </summary>
    public static IReadOnlyList<Detector> Reconciled(JsonInput claims, LoopModel given, IReadOnlyList<Detector> tuned)
    {
        Detector[] recorded = Listed(claims, given.Plant) ?? [];
        return
        [
            .. tuned.Select((monitor, i) =>
                given.Monitors?[i] is { IsComplete: false } own
                && recorded.ElementAtOrDefault(i) is { } record
                && Agrees(record, monitor, TunedRounding)
                && Agrees(record, own, 0)
                    ? record.With(record.Settings with { FalseAlarmInterval = monitor.FalseAlarmInterval })
                    : monitor
            ),
        ];
    }

    /// <summary>Whether two lists of monitors are the same to the last bit.</summary>
    public static bool AreSame(IReadOnlyList<Detector> first, IReadOnlyList<Detector> second) =>
        first.Count == second.Count && first.Zip(second).All(pair => Agrees(pair.First, pair.Second, 0));

    /// <summary>Whether every record of the monitors is these. The first release wrote only Π.</summary>
    public static bool Are(JsonInput claims, Plant plant, IReadOnlyList<Detector> monitors)
    {
        Dense? pi = claims["monitor"].Optional("Pi")?.Matrix();
        bool isPi =
            monitors is [ResidualMonitor { Sensors: null } only]
                ? pi is not null && Agrees(pi, only.Settings.Weight!, Rounding, isWeight: true)
                : pi is null;
        return isPi
            && (
                Listed(claims, plant) is { } listed
                    ? listed.Length == monitors.Count
                        && listed.Zip(monitors).All(pair => Agrees(pair.First, pair.Second, Rounding))
                    : pi is not null
            );
    }

    private static Detector[]? Listed(JsonInput claims, Plant plant) =>
        claims.Optional("monitors")?.Items().Select(item => MonitorJson.Read(item, plant)).ToArray();

    // Settings that the model's own monitor lacks are passed over.
    private static bool Agrees(Detector record, Detector own, double share) =>
        record.Type == own.Type
        && (record.Sensors ?? []).SequenceEqual(own.Sensors ?? [])
        && own.Keys.All(key =>
            key.Of(own.Settings) is not { } value
            || Agrees(key.Of(record.Settings)!, value, share, key.Shape == MonitorKeyShape.Matrix)
        );

    // Entries that nearly agree can still make weights that are far apart, so weights are compared as forms.
    private static bool Agrees(Dense record, Dense own, double share, bool isWeight)
    {
        if ((record.Rows, record.Columns) != (own.Rows, own.Columns))
        {
            return false;
        }

        bool IsNear(double first, double second) =>
            first == second || (double.IsFinite(second) && Math.Abs(first - second) <= share * Math.Abs(second));
        bool IsBelow(Dense first, Dense second) => Cholesky.TryFactor(((1 + share) * second) - first) is not null;
        return record.Data.SequenceEqual(own.Data)
            || (
                isWeight
                    ? IsBelow(record, own) && IsBelow(own, record)
                    : record.Data.Zip(own.Data).All(pair => IsNear(pair.First, pair.Second))
            );
    }
}
