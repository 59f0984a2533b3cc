using System.Runtime.InteropServices;
using System.Text;

namespace StealthReach.Cli.Display;

/// <summary>
/// A writer that a full disk, a closed descriptor or a closed pipe cannot make throw. It keeps the first failure, and
/// drops everything from then on, so that the command can finish its files.
/// </summary>
/// <param name="open">Gives the writer behind it, at each write.</param>
internal sealed class GuardedWriter(Func<TextWriter> open) : TextWriter
{
    private const int OutputDescriptor = 1;
    private const int ErrorDescriptor = 2;

    // F_GETFD
    private const int GetDescriptorFlags = 1;

    // ERROR_BROKEN_PIPE and ERROR_NO_DATA, or EPIPE.
    private static readonly int[] BrokenPipe = OperatingSystem.IsWindows() ? [109, 232] : [32];

    /// <summary>Why some text was lost. Null while none was.</summary>
    public string? Failure { get; private set; }

    public override Encoding Encoding => Encoding.UTF8;

    public static GuardedWriter StandardOutput() => Standard(OutputDescriptor, () => Console.Out);

    public static GuardedWriter StandardError() => Standard(ErrorDescriptor, () => Console.Error);

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        if (Failure is not null || string.IsNullOrEmpty(value))
        {
            return;
        }

        try
        {
            // The console passes over a closed pipe in silence. Only the system's error code tells of it.
            Marshal.SetLastPInvokeError(0);
            open().Write(value);
            int code = Marshal.GetLastPInvokeError();
            if (Array.IndexOf(BrokenPipe, code) >= 0)
            {
                Failure = Marshal.GetPInvokeErrorMessage(code);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Failure = error.GetBaseException().Message;
        }
    }

    // The runtime takes the number of a closed descriptor for a pipe or a file of its own, into which a write may well
    // succeed. Those are marked close-on-exec, and an inherited one never is.
    private static GuardedWriter Standard(int descriptor, Func<TextWriter> console) =>
        OperatingSystem.IsWindows() || Control(descriptor, GetDescriptorFlags) == 0
            ? new(console)
            : new(() => throw new IOException("It is closed"));

    [DllImport("libc", EntryPoint = "fcntl")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Control(int descriptor, int command);
}
