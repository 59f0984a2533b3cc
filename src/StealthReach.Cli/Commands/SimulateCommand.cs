using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Analysis.Simulation;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Exhibits;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Reports.Pages;
using StealthReach.Formats.Results;
using StealthReach.Formats.Scenarios;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class SimulateCommand : Subcommand
{
    private const int DefaultSteps = 1000;

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly Option<string> signals = new("--signals")
    {
        Description = "The scenario to replay. Without it, the noise is random and there is no attack.",
        HelpName = "FILE.csv",
    };
    private readonly Option<int?> steps = CommonOptions.Count(
        "--steps",
        $"Steps of random noise (default {DefaultSteps}).",
        least: 1
    );
    private readonly Option<int?> seed = CommonOptions.Count(
        "--seed",
        "The seed of the random noise (default 0).",
        least: 0
    );
    private readonly Option<int?> runs = CommonOptions.Count(
        "--runs",
        "Make N runs under fresh noise, each following the scenario's residuals, and count crossings and alarms.",
        least: 1
    );
    private readonly Option<string> output = CommonOptions.Output(
        "Write the signals and the trajectory as CSV.",
        "FILE.csv"
    );

    public SimulateCommand()
        : base("simulate", "Run a scenario, or seeded random noise, through the plain equations of the loop.")
    {
        model = new ModelArgument(this);
        AddAll(signals, steps, seed, runs, output, Json);
        reports = new ReportOptions(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string? scenario = parsed.GetValue(signals);
        if (parsed.GetValue(runs) is { } count)
        {
            return Repeat(parsed, terminal, scenario, count);
        }

        if (scenario is not null && (parsed.GetValue(steps) ?? parsed.GetValue(seed)) is not null)
        {
            throw new ModelException("", "--steps and --seed are for random noise. Leave them out with --signals.");
        }

        LoopModel given = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, given, scenario);

        // The analyzer checks that the loop is stable, and designs the monitor if there is none.
        LoopModel loop = SecurityAnalyzer.Create(given, null, terminal.Cancellation).Model;
        IEnumerable<ScenarioStep> source = scenario is null
            ? RandomNoise.Steps(loop, parsed.GetValue(steps) ?? DefaultSteps, parsed.GetValue(seed) ?? 0)
            : ScenarioFile.Read(scenario, loop, terminal.Note);

        Recording? recording = report is null ? null : Recording.Prepare(loop, report.Settings.StatePairs);
        SimulationSummary summary = recording?.Summary ?? new SimulationSummary(loop);
        IEnumerable<SimulationSample> samples = summary.Watch(new Simulator(loop).Run(source), terminal.Cancellation);
        samples = recording?.Watch(samples) ?? samples;
        string? path = parsed.GetValue(output);
        if (path is null)
        {
            _ = samples.Count();
        }
        else
        {
            ScenarioFile.Write(path, loop, samples);
        }

        Print(parsed, terminal, () => AnalysisJson.Simulation(summary, terminal.Warnings), () =>
        {
            SimulationTables.Show(terminal, loop.Plant, summary);
            terminal.Say(path is null ? "Add -o FILE.csv to save the trajectory." : $"Wrote {path}.");
        });

        report?.Write(settings => new Report(SimulationPage.Of(recording!, settings)));
        return ExitCode.Done;
    }

    private int Repeat(ParseResult parsed, Terminal terminal, string? scenario, int count)
    {
        DesignArguments.Refuse(
            parsed,
            Options.Where(option => option.Name is "--output" or "--report" or "--svg" or "--plot"),
            "is for the trajectory of one run. Leave it out with --runs, whose counts --json saves."
        );
        DesignArguments.Refuse(
            parsed,
            scenario is null ? [] : [steps],
            "is set by the scenario. Leave it out with --signals."
        );
        LoopModel loop = model.Load(parsed, terminal);
        IEnumerable<ScenarioStep> plan = scenario is null
            ? RandomNoise.Steps(loop, parsed.GetValue(steps) ?? DefaultSteps, 0)
            : ScenarioFile.Read(scenario, loop, terminal.Note);
        MonteCarlo result = terminal.WithProgress(progress =>
            MonteCarlo.Run(loop, plan, count, parsed.GetValue(seed) ?? 0, progress, terminal.Cancellation)
        );
        Print(
            parsed,
            terminal,
            () => MonteCarloJson.Write(result, terminal.Warnings),
            () => SimulationTables.Show(terminal, loop, result)
        );

        return ExitCode.Done;
    }
}
