using StealthReach.Analysis;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of one simulation.</summary>
internal static class SimulationPage
{
    private const int MostStatePlots = 4;

    /// <summary>
    /// The recording for a run that is yet to be made. It follows every limit, as any may turn out the nearest.
    /// </summary>
    public static Recording Prepare(LoopModel model, ReportSettings settings)
    {
        Plant plant = model.Plant;
        Limit[] limits = [.. model.Limits.Where(limit => double.IsFinite(limit.B))];
        IEnumerable<Quantity> quantities =
            limits.Length > 0
                ? limits.Select(limit => Quantity.Along(limit, plant))
                : Enumerable
                    .Range(0, Math.Min(plant.ShownCount, MostStatePlots))
                    .Select(state => Quantity.OfState(plant, state));
        return new Recording(
            model,
            Quantity.Distinct(quantities),
            Plane.Choose(plant, limits, Watched(model), settings.StatePairs)
        );
    }

    public static Page Of(Recording run, ReportSettings settings)
    {
        (LoopModel model, SimulationSummary summary) = (run.Model, run.Summary);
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

        double Nearness(Quantity quantity) =>
            summary
                .Limits.Where(limit => quantity.Resolve(limit.Limit) is not null)
                .Select(limit => limit.Distance)
                .DefaultIfEmpty(0)
                .Min();
        page.Heading("The run over time");
        TimePlots.Add(page, "run", run, run.States.OrderBy(state => Nearness(state.Quantity)).Take(MostStatePlots));
        AddPaths(page, run, new Scene("The path of the run") { Run = run, PathLabel = "path" });
        AddTables(page, run);
        Basis.Assumptions(
            page,
            model,
            [
                Basis.OfPlant(model),
                "The figures are those of this one run, at the sampling instants. They bound no other.",
                .. Monitor(settings),
            ]
        );
        Basis.Provenance(page, settings, model);
        return page;
    }

    /// <summary>The states, first those that have a limit.</summary>
    public static IEnumerable<int> Watched(LoopModel model) =>
        model
            .Limits.Select(limit => Labels.ShownIn(limit, model.Plant))
            .Where(states => states.Length == 1)
            .Select(states => states[0])
            .Union(Enumerable.Range(0, model.Plant.ShownCount));

    /// <summary>The assumption to state when the monitor was not the model's own.</summary>
    public static IEnumerable<string> Monitor(ReportSettings settings) =>
        settings.Given is { Monitors: null } ? [Basis.DesignedMonitor] : [];

    public static void AddPaths(Page page, Recording run, Scene scene)
    {
        if (run.Paths.Count > 0)
        {
            page.Heading("The path of the plant");
            Projections.Add(page, run.Model, [.. run.Paths.Select(path => path.Plane)], [scene]);
        }
    }

    public static void AddTables(Page page, Recording run)
    {
        (Plant plant, SimulationSummary summary) = (run.Model.Plant, run.Summary);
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
            [.. Watched(run.Model)]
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
