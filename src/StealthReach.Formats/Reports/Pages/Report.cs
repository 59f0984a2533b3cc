using StealthReach.Analysis;
using StealthReach.Analysis.Detectors;
using StealthReach.Analysis.Monitoring;
using StealthReach.Defence;
using StealthReach.Formats.Reports.Pages;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports;

/// <summary>
/// A result as one HTML page with its plots. The page has no script, asks for no other file and holds no date, so the
/// same result gives the same bytes.
/// </summary>
public sealed class Report
{
    internal Report(Page page)
    {
        Html = page.ToHtml();
        Plots = page.Plots;
    }

    /// <summary>The page.</summary>
    public string Html { get; }

    /// <summary>The page's plots, in its order.</summary>
    public IReadOnlyList<ReportPlot> Plots { get; }

    /// <summary>
    /// Reports an analysis. Its worst attack is drawn, and is found again for that unless it was kept.
    /// </summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForAnalysis(
        AnalysisResult analysis,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    ) => OfAnalysis(analysis, settings ?? new(), null, cancellation);

    /// <summary>
    /// Reports an attack, with its quickest crossing in place of its furthest push if asked and if it has one.
    /// </summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForAttack(
        WorstAttack attack,
        bool quickest = false,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    ) => OfAttack(attack, attack.CheckMonitor?.Invoke(cancellation), quickest, settings ?? new(), cancellation);

    /// <summary>
    /// Runs the steps through a <see cref="Simulator"/> once, in bounded memory, and reports what happened.
    /// </summary>
    /// <exception cref="ModelException">
    /// The model cannot be simulated, or a pair in the settings does not fit it.
    /// </exception>
    public static Report ForSimulation(
        LoopModel model,
        IEnumerable<ScenarioStep> steps,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        var recording = Recording.Prepare(model, settings.StatePairs);
        recording.Run(steps, cancellation);
        return new(SimulationPage.Of(recording, settings));
    }

    /// <summary>Reports a designed monitor, beside the check of the model's own if it has one.</summary>
    public static Report ForMonitor(
        LoopModel model,
        MonitorDesign design,
        MonitorCheck? given,
        ReportSettings? settings = null
    ) =>
        given is { Quadratic: null }
            ? throw new ModelException("monitor", "The model's monitors are not one quadratic one. Use ForMonitors.")
            : new(MonitorPage.Of(model, design, given, (settings ?? new()).With(Caveats.Of(model, []))));

    /// <summary>Reports the check and the tuning of monitors of any type.</summary>
    public static Report ForMonitors(
        MonitorReview review,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    ) => new(MonitorReviewPage.Of(review, Recording.OfNoise(review, cancellation), settings ?? new()));

    /// <summary>Reports a ranking of the types of monitor.</summary>
    public static Report ForDetectors(DetectorRanking ranking, ReportSettings? settings = null) =>
        new(DetectorPage.Of(ranking, settings ?? new()));

    /// <summary>
    /// Reports a design beside the loop that it replaces. Its worst attack is drawn, as for an analysis.
    /// </summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForDesign(
        DesignResult result,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        var exhibit = Exhibit.Of(result.After.Analysis, settings.StatePairs, cancellation);
        return new(DesignPage.Of(result, exhibit, settings));
    }

    /// <summary>Reports the curve of security against γ that was traced for the model.</summary>
    public static Report ForTradeoff(LoopModel model, TradeoffResult result, ReportSettings? settings = null) =>
        new(TradeoffPage.Of(model, result, settings ?? new()));

    /// <summary>Reports which of the model's sensors to secure.</summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForProtection(
        LoopModel model,
        ProtectionResult result,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        settings ??= new();
        var exhibit = Exhibit.Of(model, result, settings.StatePairs, cancellation);
        return new(ProtectionPage.Of(model, result, exhibit, settings));
    }

    /// <summary>Reports the analysis of a model with its widest safe ranges.</summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForRestriction(
        RangeRestriction result,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        string phrase = result.IsNarrowed ? "once the ranges are narrowed" : "with the model's own ranges";
        return OfAnalysis(result.After, settings ?? new(), (phrase, result.Summary), cancellation);
    }

    /// <summary>Reports the analysis of a model with the most error that it is proved to bear.</summary>
    /// <exception cref="ModelException">A pair in the settings is not two different states of the plant.</exception>
    public static Report ForMargin(
        ErrorMargin result,
        ReportSettings? settings = null,
        CancellationToken cancellation = default
    )
    {
        string phrase = $"at {Text.Number(result.SafeUpTo ?? 0)} times the model's uncertainty";
        return OfAnalysis(result.Analysis, settings ?? new(), (phrase, result.Summary), cancellation);
    }

    /// <summary>Reports the game of designs that was played on the model.</summary>
    public static Report ForGame(LoopModel model, GameResult result, ReportSettings? settings = null) =>
        new(new GamePage(result.Solution, result, model).Build(settings ?? new()));

    /// <summary>Reports a game that was given as a table of costs.</summary>
    public static Report ForMatrixGame(GameSolution solution, ReportSettings? settings = null) =>
        new(new GamePage(solution, null, null).Build(settings ?? new()));

    /// <summary>Writes the page. The file is replaced in one step.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Save(string path) => AtomicFile.WriteText(path, writer => writer.Write(Html));

    /// <summary>
    /// Writes each plot as NAME.svg in a folder, which is made if need be. Other files there are left alone.
    /// </summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public void SavePlots(string folder)
    {
        foreach (ReportPlot plot in Plots)
        {
            AtomicFile.WriteText(Path.Join(folder, $"{plot.Name}.svg"), writer => writer.Write(plot.Svg));
        }
    }

    /// <summary><see cref="ForAttack"/>, where the monitors are checked already.</summary>
    internal static Report OfAttack(
        WorstAttack attack,
        MonitorCheck? monitor,
        bool quickest,
        ReportSettings settings,
        CancellationToken cancellation
    )
    {
        LoopModel model = attack.Model;
        Limit[] limits = [attack.Result.Limit, .. model.Limits];
        List<Plane> planes = Plane.Choose(model.Plant, limits, Plane.LimitedFirst(model), settings.StatePairs);
        Scenario? quick = quickest ? attack.Quickest : null;
        var run = Recording.Of(attack, quick ?? attack.Scenario, planes, cancellation);
        return new(AttackPage.Of(attack, run, quick is not null, settings.With(Caveats.Of(attack, monitor))));
    }

    private static Report OfAnalysis(
        AnalysisResult analysis,
        ReportSettings settings,
        (string Phrase, string Paragraph)? change,
        CancellationToken cancellation
    ) => new(AnalysisPage.Of(Exhibit.Of(analysis, settings.StatePairs, cancellation), settings, change));
}
