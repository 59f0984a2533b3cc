using System.CommandLine;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats;
using StealthReach.Formats.Models;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

/// <summary>Lists the built-in models, or writes one out. It also hands out the model file's JSON Schema.</summary>
internal sealed class ExampleCommand : Subcommand
{
    private readonly Argument<string?> example = new("NAME")
    {
        Description = "The example to print or write.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<string> output = CommonOptions.Output(
        "Write it to a file: .yaml with its comments, or .json."
    );
    private readonly Option<bool> schema = new("--schema")
    {
        Description = "Print or write the JSON Schema of the model file.",
    };

    public ExampleCommand()
        : base("example", "List the built-in models, or write one out to start from.")
    {
        Arguments.Add(example);
        AddAll(output, schema, Json);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        string? name = parsed.GetValue(example);
        string? path = parsed.GetValue(output);
        if (parsed.GetValue(schema))
        {
            if (name is not null)
            {
                throw new ModelException("", "Give the name of an example or --schema, not both.");
            }

            Deliver(ModelFile.Schema, path, terminal);
        }
        else if (name is not null)
        {
            bool asJson = path is null ? parsed.GetValue(Json) : ModelFile.IsJson(path);
            Deliver(asJson ? ModelFile.ToJson(ExampleModels.Load(name)) : ExampleModels.Yaml(name), path, terminal);
        }
        else if (path is not null)
        {
            throw new ModelException("", $"Name the example to write: {Text.List(ExampleModels.Names, "or")}.");
        }
        else
        {
            List(terminal, parsed.GetValue(Json));
        }

        return ExitCode.Done;
    }

    private static void Deliver(string text, string? path, Terminal terminal)
    {
        if (path is null)
        {
            terminal.Out.Write(text);
            return;
        }

        AtomicFile.WriteText(path, writer => writer.Write(text));
        terminal.Say($"Wrote {path}.");
    }

    private static void List(Terminal terminal, bool asJson)
    {
        (string Name, LoopModel Model)[] examples =
        [
            .. ExampleModels.Names.Select(name => (name, ExampleModels.Load(name))),
        ];
        if (asJson)
        {
            terminal.Out.WriteLine(JsonOutput.Document(writer => writer.WriteObjects("examples", examples, item =>
                    {
                        writer.WriteString("name", item.Name);
                        writer.WriteString("description", item.Model.Description);
                    })));
            return;
        }

        terminal.Table(
            [
                ("Example", item => item.Name),
                (">States", item => $"{item.Model.Plant.StateCount}"),
                (">Sensors", item => $"{item.Model.Plant.SensorCount}"),
                ("What it is", item => item.Model.Description ?? ""),
            ],
            examples
        );
        terminal.Say(
            "Analyse one with 'stealthreach analyze example:NAME', or copy it with 'stealthreach example NAME "
                + "-o model.yaml'."
        );
    }
}
