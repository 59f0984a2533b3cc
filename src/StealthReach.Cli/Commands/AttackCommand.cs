using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Formats.Scenarios;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class AttackCommand : Subcommand
{
    // Past this many steps times states, the trajectory would dwarf the signals, and is left to simulate.
    private const long LargestTrajectory = 2_000_000;

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly AnalysisFlags flags;
    private readonly Option<string> attack = new("--attack")
    {
        Description = "The attacked sensors, by name or number, as in 1,3, or all, and inputs by name.",
        HelpName = "SET",
        Required = true,
    };

    private readonly Option<string> limit = new("--limit")
    {
        Description = "The limit to go for. By default, the one with the largest share of its margin used.",
        HelpName = "NAME",
    };
    private readonly Option<bool> quickest = new("--quickest")
    {
        Description = "Give the shortest scenario that crosses the limit, if one does.",
    };
    private readonly Option<string> output = CommonOptions.Output("Write the scenario as CSV.", "FILE.csv");

    public AttackCommand()
        : base("attack", "Find the worst stealthy scenario: the injected signal, and the noise that helps it most.")
    {
        model = new ModelArgument(this);
        AddAll(attack, limit, quickest);
        flags = new AnalysisFlags(this);
        AddAll(output, Json);
        reports = new ReportOptions(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoopModel loop = flags.Reading(parsed, terminal, () => model.Load(parsed, terminal));
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        AttackSet attacked = AttackSetOptions.ParseSet(parsed.GetRequiredValue(attack), loop.Plant);
        Limit? target = parsed.GetValue(limit) is { } name ? Named(loop, name) : null;
        SecurityAnalyzer analyzer = AnalysisFlags.Analyzer(loop, flags.Options(parsed), terminal);
        (WorstAttack worst, MonitorCheck? monitor) = terminal.WithProgress(_ =>
            (
                analyzer.FindAttack(attacked, target, terminal.Cancellation),
                loop.Monitors is null ? null : analyzer.CheckMonitor(terminal.Cancellation)
            )
        );
        terminal.WarnOf(Caveats.Of(worst, monitor).InWords());
        bool isQuickest = parsed.GetValue(quickest);
        if (isQuickest && worst.Quickest is null)
        {
            terminal.Warn("No scenario that was found crosses the limit, so this is the one that comes nearest.");
        }

        Scenario scenario = isQuickest ? worst.Quickest ?? worst.Scenario : worst.Scenario;
        var simulator = new Simulator(worst.Model);
        SimulationSummary replay = simulator.Summarize(scenario, terminal.Cancellation);
        string? path = parsed.GetValue(output);
        if (path is not null && (long)scenario.Count * loop.Plant.ShownCount > LargestTrajectory)
        {
            ScenarioFile.WriteSignals(path, loop.Plant, scenario);
        }
        else if (path is not null)
        {
            ScenarioFile.Write(path, worst.Model, simulator.Run(scenario));
        }

        Print(parsed, terminal, () => AnalysisJson.Attack(worst, replay, terminal.Warnings), () =>
        {
            terminal.Say(AnalysisWording.Attack(worst));
            SimulationTables.Show(terminal, loop.Plant, replay);
            terminal.Say(path is null ? "Add -o FILE.csv to save the scenario." : $"Wrote {path}.");
        });

        report?.Write(settings => Report.OfAttack(worst, monitor, isQuickest, settings, terminal.Cancellation));
        return ExitCode.Done;
    }

    private static Limit Named(LoopModel loop, string name) =>
        loop.Limits.FirstOrDefault(limit => limit.Name == name)
        ?? throw new ModelException(
            "",
            loop.Limits.Count == 0
                ? "--limit: the model has no limits. Add one under 'critical'."
                : $"--limit: the model has no limit '{name}'. It has "
                    + $"{Spelling.Some(loop.Limits.Select(limit => limit.Name))}."
        );
}
