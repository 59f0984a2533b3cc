using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of an analysis.</summary>
internal static class AnalysisPage
{
    private const int MostPanels = 4;

    /// <param name="exhibit">The analysis, with its worst attack set.</param>
    /// <param name="settings">What to draw, and where it came from.</param>
    /// <param name="change">How the analysed model differs from the given one: a phrase, and a paragraph.</param>
    public static Page Of(Exhibit exhibit, ReportSettings settings, (string Phrase, string Paragraph)? change = null)
    {
        AnalysisResult analysis = exhibit.Analysis;
        LoopModel model = analysis.Model;
        Plant plant = model.Plant;
        AttackSetResult[] ranked = analysis.Results.WorstFirst();
        AttackSetResult worst = exhibit.Result;
        IReadOnlyList<int>? states = analysis.Options.States;

        var page = new Page("Analysis of stealthy attacks", Labels.Title(model));
        (Verdict? tone, string headline, string[] paragraphs) = exhibit.Attack is { Overturns: true }
            ? Overturned(analysis, exhibit.Attack.Worst)
            : (Advice.Overall(analysis), Advice.Headline(analysis), AnalysisWording.Paragraphs(analysis));

        // Safe without noise is no verdict on the real loop, so it is not set in that colour.
        page.Answer(
            analysis.Options.NoNoise && tone == Verdict.Safe ? null : tone,
            change is null ? headline : $"{headline}, {change.Value.Phrase}",
            [change?.Paragraph ?? "", .. paragraphs],
            Advice.Steps(analysis),
            [.. settings.Warnings, .. analysis.Warnings]
        );

        // Noise alone is the yardstick, so it is shown however long the list is.
        page.Heading("Results, worst first");
        if (model.Limits.Count > 0)
        {
            page.Table(
                [
                    ("Attacked", result => Labels.Name(result.Attacked, plant)),
                    .. ResultColumns.Of<AttackSetResult>(plant, result => result),
                ],
                WithNoise(Page.MostRows)
            );
            page.Note(ResultColumns.Key(analysis.Judged));
        }

        ResultColumns.AddDetails(page, plant, WithNoise(Page.MostRows), states);
        Ranked[] bars =
        [
            .. WithNoise(BarChart.MostBars).Select(result => new Ranked(Labels.Name(result.Attacked, plant), result)),
        ];
        MarginChart.Add(page, "Attack sets by the margin that they use", bars);
        if (worst.Limits.Count == 0)
        {
            Rankings.Volumes(page, "Attack sets by volume", bars);
        }

        AddLimits(page, plant, worst);
        page.Heading("Where the plant can be pushed");
        if ((states?.Count ?? plant.ShownCount) == 1)
        {
            Rankings.Ranges(page, model, states?[0] ?? 0, bars);
        }

        AttackSetResult[] drawn = Drawn(ranked.Length > 0 ? ranked : [worst]);
        if (drawn.Length < ranked.Length && exhibit.Planes.Count > 0)
        {
            page.Paragraph(
                $"{drawn.Length} of the {ranked.Length} attack sets are drawn: the worst ones, with at least one of "
                    + "each verdict in the table."
            );
        }

        string Title(AttackSet set) => set.Count == 0 ? "No attack" : $"Attack on {Labels.Name(set, plant)}";
        Panel PanelOf(AttackSetResult result) =>
            Panel.Of(Title(result.Attacked), result, analysis.AttackFree, result == worst ? exhibit.Attack?.Run : null);
        Projections.Add(page, model, exhibit.Planes, [.. drawn.Select(PanelOf)], states);
        TimePlots.AddAttack(page, "The worst attack over time", exhibit.Attack);
        Appendix.Assumptions(page, model, [.. Appendix.OfBounds(analysis.Judged), .. Choices(analysis)]);
        Appendix.Provenance(page, settings, model);
        return page;

        AttackSetResult[] WithNoise(int most) =>
            [.. ranked.Take(most - 1), analysis.AttackFree, .. ranked.Skip(most - 1)];
    }

    private static (Verdict?, string, string[]) Overturned(AnalysisResult analysis, WorstAttack attack)
    {
        string set = Labels.Braced(attack.Attacked, analysis.Model.Plant);
        string second = $"A second search, made for this page, settles it. {AnalysisWording.Attack(attack)}";
        string first = $"Before that search: {analysis.Summary}";
        return (Verdict.Unsafe, $"Unsafe for {set}, which the analysis left undecided", [second, first]);
    }

    private static AttackSetResult[] Drawn(AttackSetResult[] ranked) =>
        [
            .. ranked
                .DistinctBy(result => result.Verdict)
                .Union(ranked)
                .Take(MostPanels)
                .OrderBy(result => Array.IndexOf(ranked, result)),
        ];

    private static void AddLimits(Page page, Plant plant, AttackSetResult worst)
    {
        if (worst.Limits.Count > 1)
        {
            page.Heading($"Every limit, for {Labels.Braced(worst.Attacked, plant)}");
            page.Table<LimitResult>(
                [
                    ("Limit", limit => limit.Limit.Name),
                    ("Verdict", limit => (Verdict?)limit.Verdict),
                    (">Margin used", limit => AnalysisWording.MarginUsed(limit)),
                    (">Proved distance", limit => Labels.Proved(limit, plant)),
                    (">Attained distance", limit => Labels.Attained(limit, plant)),
                    (">Crossed in", limit => ResultColumns.Crossing(limit, plant)),
                ],
                [.. worst.Limits.OrderBy(limit => (limit.Verdict != Verdict.Unsafe, -limit.MarginUsed))]
            );
        }
    }

    private static IEnumerable<string> Choices(AnalysisResult analysis)
    {
        AnalysisOptions options = analysis.Options;
        yield return analysis.Monitor.Designed ? Appendix.DesignedMonitor
        : analysis.Monitor.Each is [] ? "No monitor watches the loop."
        : analysis.Model.Monitors!.All(monitor => monitor.IsComplete) ? "The monitor is the model's own."
        : "The monitor is the model's own, with the settings that it lacks tuned to the noise: "
            + $"{Appendix.Describe(analysis.Monitor.Monitors, analysis.Model.Plant)}.";
        if (analysis.Monitor.FalseAlarms is not null)
        {
            yield return MonitorWording.Summary(analysis.Monitor, analysis.Model.Plant);
        }

        yield return options.Method == BoundMethod.Tight
            ? "The bounds are by the tight method, in which the residuals of the honest sensors must stay quiet too."
            : "The bounds are by the invariant ellipsoid of Murguia, Shames, Ruths and Nešić, which is sound but may "
                + "be wide.";
        if (options.NoNoise)
        {
            yield return "Both noises were taken as zero, whatever the model says. The monitor is still that of the "
                + "noisy loop.";
        }

        if (options.States is { } states)
        {
            yield return "The ellipsoids and volumes are over "
                + $"{Text.List(states.Select(state => analysis.Model.Plant.Shown[state].Name))} only.";
        }

        if (options.TimeLimit is not null)
        {
            yield return "The work had a time limit. The bounds are sound, but another run may give other figures.";
        }
    }
}
