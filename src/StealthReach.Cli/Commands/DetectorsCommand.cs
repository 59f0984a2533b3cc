using System.CommandLine;
using StealthReach.Analysis.Detectors;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class DetectorsCommand : Subcommand
{
    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly AttackSetOptions attackSets;
    private readonly Option<double?> interval = CommonOptions.FalseAlarmInterval(
        "The mean steps between false alarms. The default is that of the model's monitors, or 10000."
    );
    private readonly Option<int?> threads = CommonOptions.Count("--threads", "Use at most N threads.", least: 1);
    private readonly Option<string> output = CommonOptions.Output("Write the model with the best monitor.", "MODEL");

    public DetectorsCommand()
        : base("detectors", "Tune every type of monitor alike, and rank them by how far an attacker gets.")
    {
        model = new ModelArgument(this);
        attackSets = new AttackSetOptions(this);
        AddAll(interval, threads, output, Json);
        reports = new ReportOptions(this, drawsStates: false);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoopModel loop = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        string? path = CommonOptions.ModelPath(parsed, output);
        IReadOnlyList<AttackSet> family = attackSets.Family(parsed, loop.Plant);
        var options = new DetectorOptions
        {
            FalseAlarmInterval = parsed.GetValue(interval),
            TracesCurves = report is not null,
            Threads = parsed.GetValue(threads),
        };
        DetectorRanking ranking = terminal.WithProgress(progress =>
            DetectorRanking.Of(loop, family, options, progress, terminal.Cancellation)
        );
        terminal.WarnOf(ranking.Warnings);
        if (path is not null)
        {
            ModelFile.Save(ranking.Best, path);
            if (loop.Monitors is { Count: > 1 })
            {
                terminal.Warn($"In {path}, the best monitor replaces all {loop.Monitors.Count} of the model's own.");
            }
        }

        Print(parsed, terminal, () => DetectorJson.Write(ranking, terminal.Warnings), () =>
        {
            terminal.Table(DetectorWording.Columns, ranking.Ranking);
            terminal.Say($"{DetectorWording.Headline(ranking)}. {string.Join(' ', DetectorWording.Summary(ranking))}");
            terminal.Say(DetectorWording.Faults(ranking));
            terminal.Say(path is null ? "Add -o MODEL to save the model with the best." : $"Wrote {path}.");
        });

        report?.Write(settings => Report.ForDetectors(ranking, settings));
        return ExitCode.Done;
    }
}
