using System.CommandLine;
using System.Globalization;
using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class MonitorCommand : Subcommand
{
    private const int MostSensorsShown = 12;

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly Option<BoundMethod?> method = CommonOptions.Choice<BoundMethod>(
        "--method",
        "The tight bound (default), or the paper's appendix."
    );
    private readonly Option<double?> epsilon = CommonOptions.Number(
        "--epsilon",
        "The room left for an initial estimation error (default 0.1).",
        value => value >= 0,
        "a number, 0 or above"
    );

    private readonly Option<string> initialError = new("--initial-error")
    {
        Description = "x − x̂ at step 1, for the settling step k*.",
        HelpName = "e1,e2",
    };
    private readonly Option<double?> interval = CommonOptions.FalseAlarmInterval(
        "Under Gaussian noise, tune each monitor to this mean number of steps between false alarms."
    );
    private readonly Option<string> output = CommonOptions.Output(
        "Write the model with the designed or tuned monitors.",
        "MODEL"
    );

    public MonitorCommand()
        : base("monitor", "Check the model's monitors against its noise, and tune them.")
    {
        model = new ModelArgument(this);
        AddAll(method, epsilon, initialError, interval, output, Json);
        reports = new ReportOptions(this, drawsStates: false);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoopModel loop = model.Load(parsed, terminal);
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        string? path = CommonOptions.ModelPath(parsed, output);
        bool isOnePi = (loop.Monitors is null || loop.Monitor is { FalseAlarmInterval: null }) && !loop.IsRandom;
        if (isOnePi && parsed.GetValue(interval) is null)
        {
            Design(parsed, terminal, loop, path, report);
        }
        else
        {
            Review(parsed, terminal, loop, path, report);
        }

        return ExitCode.Done;
    }

    private void Review(
        ParseResult parsed,
        Terminal terminal,
        LoopModel loop,
        string? path,
        ReportOptions.Request? report
    )
    {
        if (
            parsed.GetValue(method) == BoundMethod.Invariant
            || parsed.GetValue(epsilon) is not null
            || parsed.GetValue(initialError) is not null
        )
        {
            throw new ModelException(
                "",
                "--method invariant, --epsilon and --initial-error design one quadratic monitor under bounded noise. "
                    + "Leave them out to check and tune these monitors."
            );
        }

        MonitorReview review = terminal.WithProgress(_ =>
            MonitorReview.Of(loop, parsed.GetValue(interval), terminal.Cancellation)
        );
        terminal.WarnOf(review.Warnings);
        if (path is not null)
        {
            ModelFile.Save(loop with { Monitors = review.Tuned.Monitors }, path);
        }

        Print(parsed, terminal, () => AnalysisJson.Monitor(review, terminal.Warnings), () =>
        {
            Show(terminal, loop, review.Present, "Monitor");
            if (review.Differs)
            {
                terminal.Say();
                Show(terminal, loop, review.Tuned, "Tuned");
            }

            terminal.Say(path is null ? "Add -o MODEL to save the model with the tuned settings." : $"Wrote {path}.");
        });

        report?.Write(settings => Report.ForMonitors(review, settings, terminal.Cancellation));
    }

    private void Design(
        ParseResult parsed,
        Terminal terminal,
        LoopModel loop,
        string? path,
        ReportOptions.Request? report
    )
    {
        var options = new MonitorOptions
        {
            Method = parsed.GetValue(method) ?? BoundMethod.Tight,
            InitialError = Numbers(parsed.GetValue(initialError)),
        };
        options = options with { Epsilon = parsed.GetValue(epsilon) ?? options.Epsilon };
        (MonitorDesign design, MonitorCheck? given) = terminal.WithProgress(_ =>
            (
                MonitorDesigner.Design(loop, options, terminal.Cancellation),
                MonitorDesigner.Check(loop, terminal.Cancellation)
            )
        );
        terminal.WarnOf(Caveats.Of(loop, [], given).InWords());
        if (path is not null)
        {
            ModelFile.Save(loop with { Monitor = design.Monitor }, path);
        }

        string Document() => AnalysisJson.Monitor(options.Method, design, given, loop.Plant, terminal.Warnings);
        Print(parsed, terminal, Document, () =>
        {
            Show(terminal, loop.Plant, design, given);
            terminal.Say(path is null ? "Add -o MODEL to save the model with it." : $"Wrote {path}.");
        });

        report?.Write(settings => Report.ForMonitor(loop, design, given, settings));
    }

    private static void Show(Terminal terminal, LoopModel loop, MonitorCheck check, string title)
    {
        var columns = MonitorWording.Columns(loop.Plant, !loop.IsRandom);
        if (check.Each.Count > 0)
        {
            terminal.Table([(title, columns[0].Cell), .. columns[1..]], check.Each);
        }

        terminal.Say(MonitorWording.Summary(check, loop.Plant));
    }

    private static double[]? Numbers(string? text) =>
        text
            ?.Split(',')
            .Select(word =>
                double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    ? value
                    : throw new ModelException(
                        "",
                        $"--initial-error takes numbers with commas between, but '{word}' is not a number."
                    )
            )
            .ToArray();

    private static void Show(Terminal terminal, Plant plant, MonitorDesign design, MonitorCheck? given)
    {
        string[] designed = ["designed", AnalysisWording.Volume(design.Log10Volume), "at most 1", "never"];
        terminal.Table(
            ["Monitor", ">Volume of the quiet set", "Largest rᵀΠr from noise", "False alarms"],
            given is null ? [designed] : [MonitorWording.Row("given", given), designed]
        );
        if (given?.FalseAlarms is not null)
        {
            terminal.Say($"As it is given: {MonitorWording.Summary(given, plant)}");
        }

        if (plant.SensorCount <= MostSensorsShown)
        {
            terminal.Table(
                ["Designed Π", .. plant.Sensors.Select(sensor => $">{sensor.Name}")],
                design
                    .Monitor.Pi.EnumerateRows()
                    .Select((row, i) => row.Select(entry => Text.Number(entry, 6)).Prepend(plant.Sensors[i].Name))
            );
        }

        terminal.Say(
            design.SettlingStep is { } step
                ? $"Noise within its bounds cannot trip the designed monitor, from step k* = {step} on."
                : "No step is proved from which the designed monitor is valid after this initial error. "
                    + "Raise --epsilon, or use the tight method."
        );
    }
}
