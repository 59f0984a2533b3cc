using System.CommandLine;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Formats.Tables;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class TradeoffCommand : Subcommand
{
    private readonly Option<int?> points = CommonOptions.Count(
        "--points",
        $"The most values of γ. The default is {Tradeoff.DefaultPoints}.",
        least: 2
    );

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly AttackSetOptions attackSets;
    private readonly DesignArguments arguments;

    public TradeoffCommand()
        : base("tradeoff", "Show the best security found for each value of γ, beside the present loop.")
    {
        model = new ModelArgument(this);
        attackSets = new AttackSetOptions(this);
        Add(points);
        arguments = new DesignArguments(this, writes: null);
        reports = new ReportOptions(this, drawsStates: false);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        DesignOptions options = arguments.Options(parsed);
        LoopModel loop = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        IReadOnlyList<AttackSet> family = attackSets.Family(parsed, loop.Plant);
        int count = parsed.GetValue(points) ?? Tradeoff.DefaultPoints;
        TradeoffResult result = terminal.WithProgress(progress =>
            Tradeoff.Trace(loop, family, options, count, progress, terminal.Cancellation)
        );
        terminal.WarnOf(result.Warnings);
        arguments.Deliver(
            parsed,
            terminal,
            () => DesignJson.Write(result, terminal.Warnings),
            () => Show(terminal, result, Formats.Reports.Labels.Unit(loop)),
            path => WriteCsv(path, result),
            design: null
        );
        report?.Write(settings => Report.ForTradeoff(loop, result, settings));
        return ExitCode.Done;
    }

    // The present loop stands among the designs, at its own gain.
    private static IEnumerable<(double? Gamma, double Gain, double? Worst, string Remark)> Rows(TradeoffResult result)
    {
        List<(double? Gamma, double Gain, double? Worst, string Remark)> rows =
        [
            .. result.Points.Select(point => ((double?)point.Gamma, point.Gain, (double?)point.Worst, point.Remark)),
        ];
        if (result.Present is { } present)
        {
            rows.Add((null, present.Gain, result.PresentWorst, "the present loop"));
        }

        return rows.OrderBy(row => row.Gamma ?? row.Gain);
    }

    private static void WriteCsv(string path, TradeoffResult result) =>
        CsvWriter.Write(
            path,
            ["gamma", "gain", DesignText.Column(result.Objective), "remark"],
            Rows(result).Select(row => new object?[] { row.Gamma, row.Gain, row.Worst, row.Remark })
        );

    private static void Show(Terminal terminal, TradeoffResult result, string? unit)
    {
        terminal.Table(
            [">γ", ">Gain", $">Worst {result.Objective.Noun()}", ""],
            Rows(result)
                .Select(row =>
                    new[]
                    {
                        row.Gamma is { } gamma ? Text.Number(gamma, 6) : "",
                        Text.Number(row.Gain, 6),
                        DesignText.Metric(result.Objective, row.Worst, unit),
                        row.Remark,
                    }
                )
        );
        terminal.Say(
            $"The least gain found is {Text.Number(result.LeastGain, 6)}. Security stops improving at γ = "
                + $"{Text.Number(result.Points[^1].Gamma, 6)}."
        );
        DesignText.ShowNotes(terminal, result.Notes);
    }
}
