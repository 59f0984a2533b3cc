using System.CommandLine;
using StealthReach.Cli.Display;

namespace StealthReach.Cli.Arguments;

/// <summary>One command: it declares its options, then parses, calls the library and shows the result.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>A word that starts with @ is a word, and not the name of a file of more words.</summary>
    public static ParserConfiguration Parsing { get; } = new() { ResponseFileTokenReplacer = null };

    /// <summary>--json, for a command that adds it.</summary>
    protected Option<bool> Json { get; } = CommonOptions.Json();

    /// <summary>Runs the command and returns its <see cref="ExitCode"/>. Errors are thrown, not printed.</summary>
    public abstract int Run(ParseResult parsed, Terminal terminal);

    /// <summary>Adds options, in the order of the help.</summary>
    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    /// <summary>Prints the result: as a document under --json, and otherwise for people.</summary>
    protected void Print(ParseResult parsed, Terminal terminal, Func<string> document, Action show)
    {
        if (parsed.GetValue(Json))
        {
            terminal.Out.WriteLine(document());
        }
        else
        {
            show();
        }
    }
}
