using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>
/// The page of a game, which is between designs and attack sets when there is a model, and else a bare table of costs.
/// </summary>
internal sealed class GamePage(GameSolution solution, GameResult? result, LoopModel? model)
{
    private const int MostDrawn = 24;
    private const int MostNamed = 6;

    private readonly MatrixGame game = solution.Game;
    private readonly Dense costs = solution.Game.Costs;
    private readonly int chosen = solution.ChosenRow - 1;
    private readonly string noun = result?.Objective.Noun() ?? "cost";

    public Page Build(ReportSettings settings)
    {
        var page = new Page(
            "Choice of a design when the attack is unknown",
            model is null ? "A table of costs" : Labels.Title(model)
        );
        Verdict? verdict = result?.Chosen.Results.MinBy(Severity.Of)?.Verdict;
        page.Answer(
            verdict,
            $"Choose {Row(chosen)}"
                + verdict switch
                {
                    null => "",
                    Verdict.Safe => ": it is safe for every attack set played",
                    _ => ", but it is not proved safe",
                },
            Strategies(),
            Steps(verdict),
            [.. settings.Warnings, .. result?.Warnings ?? []]
        );
        page.List("Notes on the game", result?.Notes ?? []);

        // The chosen row comes first, so that no cut loses it.
        int[] rows = [.. Enumerable.Range(0, costs.Rows).OrderBy(i => i != chosen).ThenBy(Worst)];
        int[] columns = [.. Enumerable.Range(0, costs.Columns).OrderByDescending(j => costs[chosen, j])];
        AddMap(page, rows, columns);
        AddTables(page, rows, columns);
        if (model is null)
        {
            page.List(
                "Assumptions",
                ["The costs are taken as given, and less is better. The attacker gains what the defender pays."]
            );
        }
        else
        {
            Appendix.Assumptions(
                page,
                model,
                [Appendix.Family(result!.AttackSets, model.Plant), .. Appendix.OfBounds(model), DesignPage.LocalSearch]
            );
        }

        Appendix.Provenance(page, settings, model, result?.Chosen.Model);
        return page;
    }

    // A random choice is worth showing only where it does better than the best single row.
    private bool ChanceHelps() =>
        double.IsFinite(solution.Mixed.Value) && Value(solution.Mixed.Value) != Value(solution.Security.Value);

    private string Share(double probability) => ChanceHelps() && probability > 0 ? Text.Number(probability, 3) : "";

    private double Worst(int row) => Enumerable.Range(0, costs.Columns).Max(j => costs[row, j]);

    private string Row(int row) =>
        game.RowLabels[row] == $"{row + 1}" ? $"row {row + 1}" : $"row {row + 1} ({game.RowLabels[row]})";

    private string Value(double cost) =>
        double.IsInfinity(cost) ? "no bound"
        : result is null ? Text.Number(cost, 8)
        : result.Objective.Describe(result.Objective == DesignObjective.Distance ? -cost : cost);

    private string WithUnit(double cost) =>
        Labels.WithUnit(
            Value(cost),
            double.IsFinite(cost) && result?.Objective == DesignObjective.Distance ? Labels.Unit(model!) : null
        );

    private IEnumerable<string> Strategies()
    {
        static string Ties(PureStrategy strategy) =>
            strategy.Ties.Count switch
            {
                0 => "",
                > MostNamed => $" It ties with {strategy.Ties.Count} other rows.",
                _ => $" It ties with {Text.List(strategy.Ties.Select(row => $"row {row}"))}.",
            };

        if (solution.Expected is { } expected)
        {
            yield return $"With the probabilities given, {Row(expected.Row - 1)} has the best expected {noun}: "
                + $"{WithUnit(expected.Value)}.{Ties(expected)}";
        }

        PureStrategy security = solution.Security;
        yield return double.IsFinite(security.Value)
            ? $"Against an attacker who knows the choice, {Row(security.Row - 1)} is best: "
                + $"its worst {noun} is {WithUnit(security.Value)}.{Ties(security)}"
            : $"No row bounds every attack. The one that bounds the most is {Row(security.Row - 1)}.";
        if (ChanceHelps())
        {
            yield return $"A defender who chooses at random and in secret can hold the expected {noun} to "
                + $"{WithUnit(solution.Mixed.Value)}. That is an average, and no guarantee.";
        }
    }

    private IEnumerable<string> Steps(Verdict? verdict)
    {
        yield return result is null
            ? $"Take {Row(chosen)}. The choice is only as good as the costs in the table."
            : "Save the chosen design with the command's -o, and run 'stealthreach analyze' on it for its verdicts and "
                + "its worst attack.";
        if (verdict is Verdict.Unsafe or Verdict.Undecided || (result is not null && !double.IsFinite(Worst(chosen))))
        {
            yield return "Do not rely on the design alone. Secure sensors as well: 'stealthreach protect --redesign' "
                + "chooses them together with a design.";
        }

        if (Worst(chosen) > solution.Security.Value)
        {
            yield return $"If the probabilities are in doubt, take {Row(solution.Security.Row - 1)}: "
                + $"the worst {noun} of the chosen row is {WithUnit(Worst(chosen))}.";
        }
    }

    private void AddMap(Page page, int[] rows, int[] columns)
    {
        static HeatMap.Heading[] Headings(int[] places, IReadOnlyList<string> labels) =>
            [.. places.Take(MostDrawn).Order().Select(i => new HeatMap.Heading(i, labels[i]))];
        string title = result is null
            ? "The cost of each row against each column"
            : $"The {noun} for each design (row) and attack set (column)";
        page.Heading("The game");
        page.Figure(
            "The defender picks a row and the attacker a column. Darker is worse for the defender, by rank. "
                + (model?.Limits.Count > 0 ? "A cell with a mark in its corner is not proved safe. " : "")
                + "The tables below name the numbered rows and columns."
                + (
                    Math.Max(rows.Length, columns.Length) > MostDrawn
                        ? $" Of {rows.Length} rows and {columns.Length} columns, at most {MostDrawn} are drawn: "
                            + "the best rows, and the columns that are worst for the chosen one."
                        : ""
                ),
            new HeatMap(
                title,
                Headings(rows, game.RowLabels),
                Headings(columns, game.ColumnLabels),
                (i, j) => costs[i, j],
                Value,
                (i, j) => result?.Designs[i].Results.ElementAtOrDefault(j)?.Verdict
            )
            {
                Chosen = chosen,
            }
        );
    }

    private void AddTables(Page page, int[] rows, int[] columns)
    {
        page.Heading("The rows, from the chosen one down");
        page.Table<int>(
            [
                ("Row", i => new HeatMap.Heading(i, game.RowLabels[i]).Numbered),
                ($">Worst {noun}", i => WithUnit(Worst(i))),
                (">L2 gain", i => result?.Designs[i].Gain is { } gain ? Text.Number(gain, 6) : ""),
                (">Share in a random choice", i => Share(solution.Mixed.Defender[i])),
            ],
            rows,
            i => i == chosen
        );
        page.Heading("The columns, worst first for the chosen row");
        page.Table<int>(
            [
                ("Column", j => new HeatMap.Heading(j, game.ColumnLabels[j]).Numbered),
                ("Verdict", j => result?.Chosen.Results.ElementAtOrDefault(j)?.Verdict),
                ($">{char.ToUpperInvariant(noun[0])}{noun[1..]}", j => WithUnit(costs[chosen, j])),
                (">Probability given", j => solution.Probabilities is { } given ? Text.Number(given[j]) : ""),
                (">Share in the attacker's random choice", j => Share(solution.Mixed.Attacker[j])),
            ],
            columns
        );
    }
}
