using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Defence;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class MarginCommand : Subcommand
{
    private readonly ModelArgument model;
    private readonly AttackSetOptions sets;
    private readonly ReportOptions reports;
    private readonly Option<double?> effort = CommonOptions.Effort();

    public MarginCommand()
        : base("margin", "Find how many times its uncertainty a model can bear, and from where an attack breaks it.")
    {
        model = new ModelArgument(this);
        sets = new AttackSetOptions(this);
        AddAll(effort, Json);
        reports = new ReportOptions(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoopModel loop = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        IReadOnlyList<AttackSet> family = sets.Family(parsed, loop.Plant);
        var options = new AnalysisOptions { Effort = parsed.GetValue(effort) ?? 1 };
        ErrorMargin result = terminal.WithProgress(progress =>
            ErrorMargin.Find(loop, family, options, progress, terminal.Cancellation)
        );
        AnalysisResult analysis = result.Analysis;
        terminal.WarnOf(analysis.Warnings);
        Print(parsed, terminal, () => DefenceJson.Write(result, terminal.Warnings), () =>
        {
            terminal.Say($"{loop.Name ?? "Analysis"}, at {Text.Number(result.SafeUpTo ?? 0)} times its uncertainty");
            ResultTable.Show(terminal, analysis.Model, [analysis.AttackFree, .. analysis.Results]);
            terminal.Say(analysis.Summary);
            terminal.Say(result.Summary);
        });

        report?.Write(settings => Report.ForMargin(result, settings, terminal.Cancellation));
        return ExitCode.Done;
    }
}
