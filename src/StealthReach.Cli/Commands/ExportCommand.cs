using System.CommandLine;
using StealthReach.Analysis.Monitoring;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Models;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

/// <summary>Writes a model's matrices for MATLAB or Python, or the whole model with everything computed.</summary>
internal sealed class ExportCommand : Subcommand
{
    private readonly ModelArgument model;
    private readonly Option<string> output = CommonOptions.Output(
        "A .mat or .npz file for the matrices, or .yaml or .json for the whole model."
    );

    public ExportCommand()
        : base("export", "Write a model's discrete matrices for MATLAB or Python.")
    {
        model = new ModelArgument(this);
        output.Required = true;
        Add(output);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string path = parsed.GetRequiredValue(output);
        LoopModel loop = MonitorTuner.Tune(model.Load(parsed, terminal), terminal.Cancellation);
        if (ModelFile.IsModelName(path))
        {
            ModelFile.Save(loop, path);
        }
        else
        {
            ModelFile.Export(loop, path);
        }

        terminal.Table(MatrixOrigin.Table, terminal.Matrices);
        terminal.Say($"Wrote {path}.");
        if (loop is { Monitors: null, Observer: not null })
        {
            terminal.Say(
                "The model has no monitor, so there is no Pi. "
                    + "'stealthreach monitor MODEL -o FILE.yaml' adds the tightest one."
            );
        }

        return ExitCode.Done;
    }
}
