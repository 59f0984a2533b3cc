using StealthReach.Analysis;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Changes;
using StealthReach.Systems;
using Change = (StealthReach.Analysis.AttackSetResult? Before, StealthReach.Analysis.AttackSetResult After);

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of a design, before and after.</summary>
internal static class DesignPage
{
    /// <summary>What is assumed of every search for a design.</summary>
    public const string LocalSearch =
        "A design is the best that was found. Its figures are checked on its own matrices, but a better one may exist.";

    public static Page Of(DesignResult result, Exhibit exhibit, ReportSettings settings)
    {
        AnalysisResult after = result.After.Analysis;
        Change[] changes =
        [
            .. after
                .Results.Select((now, i) => (result.Before?.Analysis.Results[i], now))
                .OrderBy(change => Severity.Of(change.now)),
        ];

        var page = new Page("Design of the controller, observer and monitor", Labels.Title(result.Model));
        string headline = Advice.Headline(after);
        bool isRefused = result.Objections.Count > 0;
        page.Answer(
            isRefused && Advice.Overall(after) != Verdict.Unsafe ? Verdict.Undecided : Advice.Overall(after),
            isRefused ? Objections.Opening.TrimEnd('.')
                : Advice.Overall(after) is null ? "The design passed its checks. The model has no limits to judge"
                : $"The design is {char.ToLowerInvariant(headline[0])}{headline[1..]}",
            [.. result.Objections.Select(Objections.Reason), Comparison(result), after.Summary],
            isRefused ? [] : Steps(result),
            [
                .. settings
                    .Warnings.Concat(result.Warnings)
                    .ExceptBy(result.Objections.Select(CommandTerms.In), CommandTerms.In),
            ]
        );
        page.List("Notes on the design", result.OtherNotes);
        Retuning.AddSettings(page, result);
        AddResults(page, result, changes);
        Retuning.AddChecks(page, result);
        Retuning.AddSteps(page, result);
        AddSets(page, result, changes[0], exhibit);
        IEnumerable<string> former = result.Before is null ? [] : SimulationPage.Monitor(settings);
        former = former.Select(text => $"{text} This is about the loop before the design.");
        Appendix.Assumptions(page, result.Model, [.. Appendix.OfBounds(result.Model), LocalSearch, .. former]);
        Appendix.Provenance(page, settings, result.Before?.Model ?? result.Model, result.Model);
        return page;
    }

    private static string Comparison(DesignResult result)
    {
        string? unit = result.Objective == DesignObjective.Distance ? Labels.Unit(result.Model) : null;
        string Worst(double value) =>
            Labels.WithUnit(result.Objective.Describe(value), double.IsFinite(value) ? unit : null);
        string gain = $"The L2 gain is {Text.Number(result.After.Gain)}, within γ = {Text.Number(result.Gamma)}.";
        if (result.WorstBefore is not { } before)
        {
            return $"The worst {result.Objective.Noun()} is {Worst(result.WorstAfter)}. {gain} The model has no stable "
                + "loop to compare it with.";
        }

        string fair =
            result.WorstWithTightMonitor is { } tight && Worst(tight) != Worst(before)
                ? $" Tuning the monitor alone would give {Worst(tight)}."
                : "";
        string change = $"from {Worst(before)} to {Worst(result.WorstAfter)}";
        return $"The worst {result.Objective.Noun()} goes {change}.{fair} {gain}";
    }

    private static IEnumerable<string> Steps(DesignResult result)
    {
        AnalysisResult after = result.After.Analysis;
        if (Advice.Overall(after) is Verdict.Unsafe or Verdict.Undecided)
        {
            yield return "Do not rely on this design alone. Secure sensors as well: 'stealthreach protect --redesign' "
                + "chooses them together with a design."
                + (
                    result.Objective == DesignObjective.Volume
                        ? " Or aim at the limits, with --objective margin."
                        : ""
                );
        }

        if (!after.Results.Any(set => set.Attacked.Count == result.Model.Plant.SensorCount))
        {
            yield return "Run 'stealthreach analyze' on the saved design. Only the attack sets in the table, and their "
                + "subsets, are covered here.";
        }

        if (!result.Settings.Any(setting => setting.IsChanged))
        {
            yield return "Keep the present settings: no better ones were found.";
            yield break;
        }

        yield return "Install all the changed settings together. The figures hold for them as one.";
        yield return "First compare the step responses below, and check what the requirements do not cover, such as "
            + "the actuators' effort.";
    }

    private static void AddResults(Page page, DesignResult result, Change[] changes)
    {
        Plant plant = result.Model.Plant;
        bool byMargin = result.Objective == DesignObjective.Margin;
        string Margin(AttackSetResult? set) =>
            byMargin && set is not null ? result.Objective.Describe(Score.MarginUsed(set)) : "";
        string Volume(AttackSetResult? set) => byMargin || set is null ? "" : AnalysisWording.Volume(set);

        page.Heading("Before and after, worst first");
        page.Table<Change>(
            [
                ("Attacked", change => Labels.Name(change.After.Attacked, plant)),
                ("Verdict before", change => change.Before?.Verdict),
                (">Distance before", change => Labels.Proved(change.Before?.LeastDistant, plant)),
                (">Volume before", change => Volume(change.Before)),
                (">Margin used before", change => Margin(change.Before)),
                ("Verdict after", change => change.After.Verdict),
                (">Distance after", change => Labels.Proved(change.After.LeastDistant, plant)),
                (">Volume after", change => Volume(change.After)),
                (">Margin used after", change => Margin(change.After)),
            ],
            changes
        );
        page.Note(
            "A distance is proved: no stealthy attack comes nearer to a limit. A negative one is past it. "
                + (
                    byMargin
                        ? "The margin used is the share of the way to a limit that an attack can take."
                        : "Distances are rounded down, and volumes up."
                )
        );

        IEnumerable<Ranked> Bars(Change change)
        {
            string name = Labels.Name(change.After.Attacked, plant);
            return change.Before is null
                ? [new(name, change.After)]
                : [new($"before: {name}", change.Before, IsReplaced: true), new($"after: {name}", change.After)];
        }

        Ranked[] bars = [.. changes.SelectMany(Bars)];
        if (result.Objective == DesignObjective.Margin)
        {
            MarginChart.Add(page, "Margin used, before and after", bars);
        }
        else
        {
            Rankings.Distances(page, "Distance to the nearest limit, before and after", result.Model, bars);
        }

        if (result.Objective == DesignObjective.Volume)
        {
            Rankings.Volumes(page, "Volume, before and after", bars);
        }

        if (plant.ShownCount == 1)
        {
            Rankings.Ranges(page, result.Model, 0, bars);
        }
    }

    private static void AddSets(Page page, DesignResult result, Change worst, Exhibit exhibit)
    {
        LoopModel model = result.Model;
        if (exhibit.Planes.Count > 0)
        {
            string name = Labels.Name(worst.After.Attacked, model.Plant);
            var now = Panel.Of($"After, for {name}", exhibit);
            page.Heading("Where the plant can be pushed");
            page.Paragraph($"The attack set drawn is the design's worst, {{{name}}}.");
            Projections.Add(
                page,
                model,
                exhibit.Planes,
                worst.Before is { } was
                    ? [Panel.Of($"Before, for {name}", was, result.Before!.Analysis.AttackFree), now]
                    : [now]
            );
        }

        TimePlots.AddAttack(page, "The worst attack on the design", exhibit.Attack);
    }
}
