using System.CommandLine;
using System.CommandLine.Parsing;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Commands;
using StealthReach.Cli.Display;
using StealthReach.Formats;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Cli;

/// <summary>Parses the arguments, runs the command, and turns errors into messages and exit codes.</summary>
internal static class CommandLine
{
    // In the order in which a user meets them, which is that of the help.
    private static readonly Entry[] Commands =
    [
        new("example", () => new ExampleCommand()),
        new("analyze", () => new AnalyzeCommand()),
        new("monitor", () => new MonitorCommand()),
        new("detectors", () => new DetectorsCommand()),
        new("attack", () => new AttackCommand()),
        new("simulate", () => new SimulateCommand()),
        new("verify", () => new VerifyCommand()),
        new("design", () => new DesignCommand()),
        new("tradeoff", () => new TradeoffCommand()),
        new("protect", () => new ProtectCommand()),
        new("game", () => new GameCommand()),
        new("restrict", () => new RestrictCommand()),
        new("margin", () => new MarginCommand()),
        new("merge", () => new MergeCommand()),
        new("export", () => new ExportCommand()),
        new("sdp", () => new SdpCommand()),
        new("paper", () => new PaperCommand()),
    ];

    public static int Run(string[] args, Terminal terminal)
    {
        terminal.Arguments = args;
        var root = new Command("stealthreach", "How far can a stealthy sensor attack push a control loop?");

        // Building everything would slow the start, so only the named command is built, and the help if wanted.
        Entry? named = Array.Find(Commands, entry => args.Length > 0 && entry.Name == args[0]);
        if (named is null || Array.Exists(args, MayAskForHelp))
        {
            root.Options.Add(new System.CommandLine.Help.HelpOption { Recursive = true });
            root.Options.Add(new VersionOption());
        }

        foreach (Entry entry in named is null ? Commands : [named])
        {
            Subcommand command = entry.Create();
            command.SetAction(parsed => Guarded(command, parsed, terminal));
            root.Subcommands.Add(command);
        }

        ParseResult result = root.Parse(args.Length == 0 ? ["--help"] : args, Subcommand.Parsing);
        if (result.Errors.Count > 0)
        {
            foreach (ParseError error in result.Errors)
            {
                terminal.Fail(error.Message);
            }

            string name = result.CommandResult.Command is Subcommand chosen ? $" {chosen.Name}" : "";
            terminal.Error.WriteLine($"Run 'stealthreach{name} --help' to see what it takes.");
            return ExitCode.BadInput;
        }

        return result.Invoke(
            new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            }
        );
    }

    // --help, -h, -?, /h and /?, also in a bundle of short options.
    private static bool MayAskForHelp(string word) =>
        word.StartsWith("--help", StringComparison.Ordinal)
        || word is ['-', not '-', ..] or ['/', 'h' or '?'] or ['/', 'h' or '?', ':' or '=', ..];

    private static int Guarded(Subcommand command, ParseResult parsed, Terminal terminal)
    {
        try
        {
            using var scope = new Cancellable(terminal.Cancellation);
            using InputGuard guard = OutputGuard.Start(command, parsed);
            return command.Run(parsed, terminal);
        }
        catch (Exception thrown) when (Environment.GetEnvironmentVariable("STEALTHREACH_TRACE") is null)
        {
            Exception error = thrown is AggregateException many ? many.Flatten().InnerExceptions[0] : thrown;
            (string message, int code) = error switch
            {
                ModelException { Key: not "" } wrong when terminal.Locate is { } locate => (
                    locate(wrong).Message,
                    ExitCode.BadInput
                ),
                ModelException or InputException => (error.Message, ExitCode.BadInput),
                NoAnswerException => (error.Message, ExitCode.NoAnswer),
                OperationCanceledException => (Interruption.Message, ExitCode.Interrupted),
                IOException => ($"Reading or writing failed: {error.Message}", ExitCode.BadInput),
                OutOfMemoryException => (
                    "The job needs more memory than there is. Ask for fewer attack sets.",
                    ExitCode.NoAnswer
                ),
                _ => (
                    $"StealthReach failed, which is a fault of its own: {error.Message} Set "
                        + "STEALTHREACH_TRACE=1 to see where.",
                    ExitCode.NoAnswer
                ),
            };
            terminal.Fail(message);
            return code;
        }
    }

    private sealed record Entry(string Name, Func<Subcommand> Create);
}
