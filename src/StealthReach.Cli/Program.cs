using System.Text;
using StealthReach.Cli;
using StealthReach.Cli.Display;

WarmUp.Start(args);

using var output = GuardedWriter.StandardOutput();
using var diagnostics = GuardedWriter.StandardError();
using var interruption = new Interruption(diagnostics);
Console.OutputEncoding = new UTF8Encoding(false);

// A program that calls the command reads the messages from a file, and passes standard error on to its user.
TextWriter? log = null;
if (Environment.GetEnvironmentVariable("STEALTHREACH_MESSAGES") is { Length: > 0 } path)
{
    try
    {
        var file = TextWriter.Synchronized(new StreamWriter(path, append: true) { AutoFlush = true });
        log = new GuardedWriter(() => file);
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException)
    {
        diagnostics.WriteLine($"error: STEALTHREACH_MESSAGES must name a file that can be written. {error.Message}");
        return ExitCode.BadInput;
    }
}

var terminal = new Terminal(output, log ?? diagnostics)
{
    ShowsColour = !Console.IsOutputRedirected,
    Progress = log is not null || !Console.IsErrorRedirected ? diagnostics : null,
    IndentsMessages = log is not null,
    Cancellation = interruption.Token,
};
int code = CommandLine.Run(args, terminal);
if (output.Failure is not { } failure)
{
    return code;
}

terminal.Fail($"The result could not be written to standard output. {failure.TrimEnd('.')}.");
return code == ExitCode.Done ? ExitCode.BadInput : code;
