using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports;

/// <summary>The names and figures that the pages share. Figures are rounded to the safe side.</summary>
internal static class Labels
{
    private const int MostSensorsNamed = 4;

    public static string Title(LoopModel model) => string.IsNullOrWhiteSpace(model.Name) ? "Unnamed model" : model.Name;

    /// <summary>"h1 (cm)".</summary>
    public static string Label(Signal signal) =>
        string.IsNullOrEmpty(signal.Unit) ? signal.Name : $"{signal.Name} ({signal.Unit})";

    public static string WithUnit(string number, string? unit) =>
        string.IsNullOrEmpty(unit) ? number : $"{number}\u00A0{unit}";

    /// <summary>The attacked sensors, in few words when they are nearly all.</summary>
    public static string Name(AttackSet attacked, Plant plant)
    {
        AttackSet honest = attacked.Complement(plant.SensorCount);
        return attacked.Count == 0 ? "noise alone"
            : attacked.Count <= MostSensorsNamed || honest.Count >= attacked.Count || attacked.Inputs.Count > 0
                ? attacked.Describe(plant)
            : honest.Count == 0 ? $"all {attacked.Count} sensors"
            : $"all but {honest.Describe(plant)}";
    }

    /// <summary>The same in braces, for a sentence.</summary>
    public static string Braced(AttackSet attacked, Plant plant) => $"{{{Name(attacked, plant)}}}";

    /// <summary>The unit of the distance to every limit, if there is one.</summary>
    public static string? Unit(LoopModel model) => Common(model.Limits.Select(limit => limit.Unit(model.Plant)));

    public static string? Common(IEnumerable<string?> units) => units.Distinct().ToArray() is [var only] ? only : null;

    public static string Proved(LimitResult? result, Plant plant) =>
        result is null ? ""
        : double.IsNegativeInfinity(result.Distance) ? "no bound"
        : WithUnit(AnalysisWording.Proved(result.Distance), result.Limit.Unit(plant));

    public static string Attained(LimitResult? result, Plant plant) =>
        result?.AttainedDistance is { } distance
            ? WithUnit(AnalysisWording.AtMost(distance), result.Limit.Unit(plant))
            : "";
}
