using System.CommandLine;
using StealthReach.Cli.Display;
using StealthReach.Formats;
using StealthReach.Formats.Reports;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Cli.Arguments;

/// <summary>--report, --svg and --plot.</summary>
internal sealed class ReportOptions
{
    private readonly Option<string> page = new("--report")
    {
        Description = "Write one self-contained page for a review.",
        HelpName = "FILE.html",
    };
    private readonly Option<string> folder = new("--svg")
    {
        Description = "Save the report's plots as SVG files.",
        HelpName = "DIR",
    };
    private readonly Option<string[]> pairs = new("--plot")
    {
        Description = "Also plot this pair of states, by name or number. May be repeated.",
        HelpName = "a,b",
    };

    /// <summary>Adds the options, with --plot only where the page draws states.</summary>
    public ReportOptions(Command command, bool drawsStates = true)
    {
        command.Add(page);
        command.Add(folder);
        if (drawsStates)
        {
            command.Add(pairs);
        }
    }

    /// <summary>
    /// Checks the options before the long work. Null when neither the page nor its plots are asked for.
    /// </summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Has its words, and is told what was written.</param>
    /// <param name="model">The model as it was read.</param>
    /// <param name="dataFile">The file of signals or costs, if one is read.</param>
    public Request? Read(ParseResult parsed, Terminal terminal, LoopModel? model, string? dataFile = null)
    {
        string? path = parsed.GetValue(page);
        string? plots = parsed.GetValue(folder);
        if (path is null && plots is null)
        {
            DesignArguments.Refuse(
                parsed,
                [pairs],
                "chooses what a report draws. Add --report FILE.html or --svg DIR."
            );
            return null;
        }

        if (model is not null)
        {
            Capacity.RequireDense(model.Plant, "A report", "Use --json or --csv.");
        }

        // The extension keeps a slip of the hand from writing the page over a model.
        if (
            path is not null
            && (Path.GetExtension(path).ToUpperInvariant() is not (".HTML" or ".HTM") || Directory.Exists(path))
        )
        {
            throw new InputException(path, null, "--report writes one page. Give it a file whose name ends in .html.");
        }

        if (plots is not null && (string.IsNullOrWhiteSpace(plots) || File.Exists(plots)))
        {
            throw new InputException(plots, null, "--svg writes several files. Give it a folder.");
        }

        return new Request(
            terminal,
            path,
            plots,
            new ReportSettings
            {
                Command = ["stealthreach", .. terminal.Arguments],
                StatePairs = model is null
                    ? []
                    : [.. (parsed.GetValue(pairs) ?? []).Select(text => Pair(text, model.Plant))],
                Given = model,
                Matrices = terminal.Matrices,
                DataFile = dataFile,
            }
        );
    }

    private static (int, int) Pair(string text, Plant plant) =>
        SignalNames.Parse("--plot", text, plant.Shown, plant.ShownNoun) is [int across, int up] && across != up
            ? (across, up)
            : throw new ModelException(
                "",
                $"--plot {text}: give two different states with a comma between, as in --plot 1,2."
            );

    /// <summary>The report that was asked for.</summary>
    internal sealed class Request(Terminal terminal, string? path, string? folder, ReportSettings settings)
    {
        public ReportSettings Settings => settings;

        public void Write(Func<ReportSettings, Report> make)
        {
            Report report = terminal.WithProgress(_ => make(settings with { Warnings = terminal.Warnings }));
            if (path is not null)
            {
                AtomicFile.WriteText(path, writer => writer.Write(report.Html));
                terminal.Error.WriteLine(Terminal.Printable($"Wrote the report to {path}."));
            }

            if (folder is not null)
            {
                report.SavePlots(folder);
                terminal.Error.WriteLine(
                    Terminal.Printable($"Wrote {Text.Count(report.Plots.Count, "plot")} to {folder}.")
                );
            }
        }
    }
}
