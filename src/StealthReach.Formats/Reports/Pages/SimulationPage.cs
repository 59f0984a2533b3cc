using StealthReach.Analysis;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of one simulation.</summary>
internal static class SimulationPage
{
    public static Page Of(Recording run, ReportSettings settings)
    {
        LoopModel model = run.Model;
        SimulationSummary summary = run.Summary;
        long? crossing = summary.Limits.Min(limit => limit.FirstCrossing);
        bool isUnseen = crossing is not null && !(summary.FirstAlarm < crossing);

        // One run proves nothing safe, so the answer is never set in that colour.
        var page = new Page("Simulation", Labels.Title(model));
        page.Answer(
            crossing is null ? null : Verdict.Unsafe,
            isUnseen ? "A limit was crossed before any alarm"
                : crossing is not null ? "A limit was crossed, after an alarm"
                : summary.Alarms > 0 ? "The alarm rang, and no limit was crossed in this run"
                : "No alarm rang, and no limit was crossed in this run",
            [AnalysisWording.Simulation(model.Plant, summary)],
            Steps(summary, isUnseen),
            settings.Warnings
        );

        page.Heading("The run over time");
        TimePlots.Add(page, "run", run, run.NearestStates);
        AddPaths(page, run, new Panel("The path of the run") { Run = run, PathLabel = "path" });
        AddTables(page, run);
        Appendix.Assumptions(
            page,
            model,
            [
                Appendix.OfPlant(model),
                "The figures are those of this one run, at the sampling instants. They bound no other.",
                .. Monitor(settings),
            ]
        );
        Appendix.Provenance(page, settings, model);
        return page;
    }

    /// <summary>The assumption to state when the monitor was not the model's own.</summary>
    public static IEnumerable<string> Monitor(ReportSettings settings) =>
        settings.Given is { Monitors: null } ? [Appendix.DesignedMonitor] : [];

    public static void AddPaths(Page page, Recording run, Panel panel)
    {
        if (run.Paths.Count > 0)
        {
            page.Heading("The path of the plant");
            Projections.Add(page, run.Model, [.. run.Paths.Select(path => path.Plane)], [panel]);
        }
    }

    public static void AddTables(Page page, Recording run)
    {
        Plant plant = run.Model.Plant;
        SimulationSummary summary = run.Summary;
        page.Heading("What the run reached");
        if (summary.Limits.Count > 0)
        {
            page.Table<LimitApproach>(
                [
                    ("Limit", limit => limit.Limit.Name),
                    (">Least distance", limit =>
                        Labels.WithUnit(AnalysisWording.AtMost(limit.Distance), limit.Limit.Unit(plant))
                    ),
                    (">At step", limit => $"{limit.NearestStep}"),
                    ("Crossed", limit => limit.FirstCrossing is null ? "no" : new Cell("crossed", Verdict.Unsafe)),
                    (">After", limit => limit.FirstCrossing is { } steps ? AnalysisWording.Duration(steps, plant) : ""),
                ],
                [.. summary.Limits.OrderBy(limit => limit.Distance)]
            );
        }

        page.Table<int>(
            [
                (plant.Transfer is null ? "State" : "Output", i => Labels.Label(summary.Shown[i].Signal)),
                (">Lowest", i => Text.Number(summary.Shown[i].Lowest, 5)),
                (">Highest", i => Text.Number(summary.Shown[i].Highest, 5)),
                (">Final", i => Text.Number(summary.Shown[i].Final, 5)),
            ],
            [.. Plane.LimitedFirst(run.Model)]
        );
    }

    private static IEnumerable<string> Steps(SimulationSummary summary, bool isUnseen)
    {
        if (isUnseen && summary.Attacked.Count > 0)
        {
            yield return "Keep the attacker from holding all the sensors of this attack. "
                + "'stealthreach protect' finds the fewest to secure.";
        }

        if (summary.Alarms > 0 && summary.Attacked.Count == 0)
        {
            yield return "These alarms are false, as there was no attack. 'stealthreach monitor' designs a monitor "
                + "that noise within its bounds cannot trip.";
        }

        yield return "Do not judge safety by one run. 'stealthreach analyze' bounds every stealthy attack and all "
            + "noise within its bounds.";
    }
}
