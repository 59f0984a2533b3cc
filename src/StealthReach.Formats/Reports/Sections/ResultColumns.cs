using StealthReach.Analysis;
using StealthReach.Findings;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>The columns that describe the result for one attack set.</summary>
internal static class ResultColumns
{
    /// <summary>How to read them.</summary>
    public static string Key(LoopModel model) =>
        "A limit's margin is its distance from the operating point. The nearest limit is the one with the largest "
        + "share of its margin used. "
        + (model.Response is { Steps: > 0 } ? "Until the plant is stopped, no" : "No stealthy")
        + " attack comes nearer to the limit than the proved distance"
        + (ModelTraits.RiskOf(model) is null ? "" : ", but for the risk")
        + ", and a replayed one reached the "
        + "attained distance. A negative distance is past the limit. Safe means that every proved distance is "
        + "above 0, and unsafe that a replayed attack crosses a limit. Anything else is undecided. "
        + "Proved distances are rounded down, and attained ones, margins and volumes up.";

    public static (string Heading, Func<T, Cell> Cell)[] Of<T>(Plant plant, Func<T, AttackSetResult> result) =>
        [
            ("Verdict", row => result(row).Verdict),
            ("Nearest limit", row => result(row).DecisiveLimit?.Limit.Name ?? ""),
            (">Margin used", row => AnalysisWording.MarginUsed(result(row).DecisiveLimit)),
            (">Proved distance", row => Labels.Proved(result(row).DecisiveLimit, plant)),
            (">Attained distance", row => Labels.Attained(result(row).DecisiveLimit, plant)),
            (">Crossed in", row => Crossing(result(row).DecisiveLimit, plant)),
        ];

    /// <summary>Adds the table of the sets' sizes, and of what a risk, a response and ranges add to them.</summary>
    public static void AddDetails(
        Page page,
        Plant plant,
        IReadOnlyList<AttackSetResult> results,
        IReadOnlyList<int>? states
    )
    {
        (string Heading, Func<AttackSetResult, Cell> Cell)[] columns =
        [
            .. Cell.Columns(ReachWording.Columns(plant, results, states)),
            (">Least chance proved", result => ConditionWording.LeastChance(result)),
            (">Longest safe response", result => ConditionWording.LongestResponse(result, plant)),
            ("Saturation before an alarm", result => ConditionWording.Saturation(result)),
        ];
        page.Table([("Attacked", result => Labels.Name(result.Attacked, plant)), .. columns], results);
    }

    /// <summary>The time to cross, whose line may break only before the bracket.</summary>
    public static string Crossing(LimitResult? limit, Plant plant) =>
        limit?.StepsToCross is { } steps
            ? string.Join(" (", AnalysisWording.Duration(steps, plant).Split(" (").Select(Unbroken))
            : "";

    private static string Unbroken(string words) => words.Replace(' ', '\u00A0');
}
