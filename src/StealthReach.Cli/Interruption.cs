using System.Runtime.InteropServices;
using StealthReach.Cli.Display;
using StealthReach.Formats;

namespace StealthReach.Cli;

/// <summary>
/// Ctrl-C and SIGTERM. They ask the work to stop, and end the process if it has not within a second, as in a large
/// factorisation or while it waits for a pipe.
/// </summary>
internal sealed class Interruption : IDisposable
{
    public const string Message = "Interrupted. No file is left half written.";

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TimeToSay = TimeSpan.FromSeconds(0.2);

    private readonly CancellationTokenSource stop = new();
    private readonly PosixSignalRegistration[] signals;
    private readonly TextWriter error;

    public Interruption(TextWriter error)
    {
        this.error = error;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle),
        ];
    }

    public CancellationToken Token => stop.Token;

    public void Dispose() => Array.ForEach(signals, signal => signal.Dispose());

    private void Handle(PosixSignalContext signal)
    {
        signal.Cancel = true;

        // The pool's threads may all be at work.
        new Thread(EndAfterGrace) { IsBackground = true }.Start();
        stop.Cancel();
    }

    private void EndAfterGrace()
    {
        Thread.Sleep(Grace);
        AtomicFile.Abandon();

        // The console may be held by a write to a pipe that nobody reads.
        var say = new Thread(() => error.WriteLine($"error: {Message}")) { IsBackground = true };
        say.Start();
        say.Join(TimeToSay);
        Environment.Exit(ExitCode.Interrupted);
    }
}
