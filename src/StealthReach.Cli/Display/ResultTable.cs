using StealthReach.Analysis;
using StealthReach.Formats.Results;
using StealthReach.Systems;
using Column = (string Heading, System.Func<StealthReach.Analysis.AttackSetResult, string> Cell);

namespace StealthReach.Cli.Display;

/// <summary>
/// The tables of results, with one row for each attack set: the verdicts, and then the details. Their numbers are
/// rounded to the safe side.
/// </summary>
internal static class ResultTable
{
    public static void Show(
        Terminal terminal,
        LoopModel model,
        IEnumerable<AttackSetResult> results,
        IReadOnlyList<int>? states = null
    )
    {
        Plant plant = model.Plant;
        AttackSetResult[] rows = [.. results];
        Column attacked = ("Attacked", result => Name(result.Attacked, plant));
        void Table(IEnumerable<Column> wanted) =>
            terminal.Table([attacked, .. wanted.Where(column => rows.Any(row => column.Cell(row) != ""))], rows);

        if (rows.Any(result => result.Limits.Count > 0))
        {
            Table(Verdicts(plant));
        }

        Table([
            (">Crosses in", result => Crossing(result, plant)),
            .. ReachWording.Columns(plant, rows, states),
            (">Least chance", ConditionWording.LeastChance),
            (">Safe response", result => ConditionWording.LongestResponse(result, plant)),
            ("Saturates", ConditionWording.Saturation),
        ]);
    }

    /// <summary>A proved distance with its unit.</summary>
    public static string Proved(LimitResult limit, Plant plant) =>
        double.IsNegativeInfinity(limit.Distance)
            ? "none"
            : AnalysisWording.WithUnit(AnalysisWording.Proved(limit.Distance), limit.Limit, plant);

    private static Column[] Verdicts(Plant plant) =>
        [
            ("Verdict", result => JsonOutput.Word(result.Verdict.GetValueOrDefault(Verdict.Undecided))),
            ("Nearest limit", result => result.DecisiveLimit.Limit.Name),
            (">Margin used", result => AnalysisWording.MarginUsed(result.DecisiveLimit)),
            (">Distance", result => Proved(result.DecisiveLimit, plant)),
            (">Attained", result => Attained(result.DecisiveLimit, plant)),
        ];

    private static string Name(AttackSet attacked, Plant plant) =>
        attacked.Count == 0 ? "noise alone" : attacked.AsAll(plant) ?? attacked.Describe(plant);

    private static string Attained(LimitResult limit, Plant plant) =>
        limit.AttainedDistance is { } attained
            ? AnalysisWording.WithUnit(AnalysisWording.AtMost(attained), limit.Limit, plant)
            : "";

    private static string Crossing(AttackSetResult result, Plant plant) =>
        result.DecisiveLimit?.StepsToCross is { } steps ? AnalysisWording.Duration(steps, plant) : "";
}
