using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Wording;

/// <summary>
/// The size of a reachable set, for a table: its volume, or where that says little, the proved ranges of the signals
/// that have limits.
/// </summary>
internal static class ReachWording
{
    private const int MostStatesForVolume = 8;
    private const int MostSignals = 6;
    private const double FinestShare = 1e-9;

    /// <summary>The columns. Each heading starts with &gt;, which aligns it to the right.</summary>
    /// <param name="plant">The plant.</param>
    /// <param name="results">The rows of the table.</param>
    /// <param name="states">The shown signals over which the volumes are taken. Null for all.</param>
    public static IEnumerable<(string Heading, Func<AttackSetResult, string> Cell)> Columns(
        Plant plant,
        IReadOnlyList<AttackSetResult> results,
        IReadOnlyList<int>? states = null
    )
    {
        if (!ShowsRanges(results))
        {
            IEnumerable<Signal> signals = states?.Select(state => plant.Shown[state]) ?? plant.Shown;
            return [(VolumeUnit(signals) is { } unit ? $">Volume ({unit})" : ">Volume", AnalysisWording.Volume)];
        }

        return results
            .SelectMany(result => result.Limits)
            .Where(limit => double.IsFinite(limit.Limit.B))
            .OrderByDescending(limit => limit.MarginUsed)
            .Select(limit => SideOf(limit.Limit, plant).Subject)
            .Distinct()
            .Take(MostSignals)
            .Select(subject =>
                ($">{subject.Heading}", (Func<AttackSetResult, string>)(result => Range(result, subject, plant)))
            );
    }

    /// <summary>Whether the volumes say little: of one signal, of a flat set, or of many states.</summary>
    public static bool ShowsRanges(IReadOnlyList<AttackSetResult> results) =>
        results.Any(result => result.Limits.Any(limit => double.IsFinite(limit.Limit.B)))
        && results
            .Where(result => result.Attacked.Count > 0 || results.Count == 1)
            .Any(result => result.Set is { Dimension: 1 or > MostStatesForVolume } or { IsFlat: true });

    // The product of the units, as in "cm⁴" or "A·(rad/s)²".
    private static string? VolumeUnit(IEnumerable<Signal> signals)
    {
        string?[] units = [.. signals.Select(signal => signal.Unit)];
        if (units.Length > MostStatesForVolume || units.Any(string.IsNullOrEmpty))
        {
            return null;
        }

        IEnumerable<string> factors =
            from unit in units.OfType<string>().CountBy(unit => unit)
            let name = unit.Key.Length == 1 || unit.Key.All(char.IsLetter) ? unit.Key : $"({unit.Key})"
            orderby unit.Key.Contains('/')
            select unit.Value == 1 ? unit.Key : name + "⁰¹²³⁴⁵⁶⁷⁸"[unit.Value];
        return string.Join('·', factors);
    }

    private static string Range(AttackSetResult result, Subject subject, Plant plant)
    {
        string? End(int sign) =>
            result
                .Limits.Where(limit => double.IsFinite(limit.Distance))
                .Select(limit => (Side: SideOf(limit.Limit, plant), Reach: limit.Room - limit.Distance))
                .Where(end => end.Side.Subject == subject && end.Side.Sign == sign)
                .OrderBy(end => end.Reach)
                .Select(end => Outward(subject.Rest, sign, end.Reach))
                .FirstOrDefault();

        string unit = string.IsNullOrEmpty(subject.Unit) ? "" : $" {subject.Unit}";
        return (End(-1), End(1)) switch
        {
            ({ } low, { } high) => $"{low} to {high}{unit}",
            ({ } low, null) => $"≥ {low}{unit}",
            (null, { } high) => $"≤ {high}{unit}",
            _ => result.Status == BoundStatus.Unbounded ? "unbounded" : "no bound",
        };
    }

    // The end of a range keeps three digits of the reach, however far the operating point is from zero.
    private static string Outward(double rest, int sign, double reach)
    {
        double end = rest + (sign * reach);
        double size = Math.Max(Math.Abs(reach), FinestShare * Math.Abs(rest));
        double step = Math.Pow(10, Math.Floor(Math.Log10(size)) - 2);
        return Text.Number(step > 0 ? (sign * Math.Ceiling(sign * end / step) * step) + 0.0 : end, 13);
    }

    private static (Subject Subject, int Sign) SideOf(Limit limit, Plant plant)
    {
        if (limit.Bound is { } bound)
        {
            Signal signal = bound.In(plant);
            return (new Subject($"Range of {signal.Name}", signal.Unit, signal.OperatingPoint), bound.Sign);
        }

        return Enumerable.Range(0, limit.C.Count).Where(i => limit.C[i] != 0).ToArray() is [int state]
            ? (
                new Subject($"Range of {plant.States[state].Name}", limit.Unit(plant), plant.OperatingPoint[state]),
                Math.Sign(limit.C[state])
            )
            : (new Subject($"Move toward {limit.Name}", limit.Unit(plant), 0), 1);
    }

    private sealed record Subject(string Heading, string? Unit, double Rest);
}
