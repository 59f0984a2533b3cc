using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Defence;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class RestrictCommand : Subcommand
{
    private readonly ModelArgument model;
    private readonly AttackSetOptions sets;
    private readonly ReportOptions reports;
    private readonly Option<double?> effort = CommonOptions.Effort();
    private readonly Option<string> output = CommonOptions.Output(
        "Write the model with the safe ranges (.yaml or .json).",
        "MODEL"
    );

    public RestrictCommand()
        : base("restrict", "Find the widest input ranges that are safe, by default with everything attacked.")
    {
        model = new ModelArgument(this);
        sets = new AttackSetOptions(this);
        AddAll(effort, output, Json);
        reports = new ReportOptions(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string? path = CommonOptions.ModelPath(parsed, output);
        LoopModel loop = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        IReadOnlyList<AttackSet>? family = sets.Typed(parsed, loop.Plant) is [_, ..] typed ? typed : null;
        var options = new AnalysisOptions { Effort = parsed.GetValue(effort) ?? 1 };
        RangeRestriction result = terminal.WithProgress(progress =>
            RangeRestriction.Find(loop, family, options, progress, terminal.Cancellation)
        );
        terminal.WarnOf(result.After.Warnings);
        Print(parsed, terminal, () => DefenceJson.Write(result, terminal.Warnings), () => Show(terminal, result));

        if (path is not null)
        {
            ModelFile.Save(result.Model, path);
            terminal.Error.WriteLine(Terminal.Printable($"Wrote the model to {path}."));
        }
        else if (result.IsNarrowed && !parsed.GetValue(Json))
        {
            terminal.Error.WriteLine("The ranges were not saved. Add -o FILE.yaml to keep them.");
        }

        report?.Write(settings => Report.ForRestriction(result, settings, terminal.Cancellation));
        return ExitCode.Done;
    }

    private static void Show(Terminal terminal, RangeRestriction result)
    {
        static string[] Ends(Signal input) =>
            [.. new[] { input.Min, input.Max }.Select(end => end is { } value ? Text.Number(value, 15) : "-")];

        terminal.Table(
            ["Input", ">Given min", ">Given max", ">Safe min", ">Safe max"],
            result.Given.Plant.Inputs.Zip(
                result.Model.Plant.Inputs,
                (given, safe) => (string[])[Formats.Reports.Labels.Label(given), .. Ends(given), .. Ends(safe)]
            )
        );
        terminal.Say(result.Summary);
        ResultTable.Show(terminal, result.Model, [result.After.AttackFree, .. result.After.Results]);
        terminal.Say(result.After.Summary);
    }
}
