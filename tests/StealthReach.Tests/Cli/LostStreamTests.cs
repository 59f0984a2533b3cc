using System.Diagnostics;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Cli;

public sealed class LostStreamTests : IDisposable
{
    private const string Lost = "error: The result could not be written to standard output.";

    // It is unsafe, and its bound of -1e30 gets a warning.
    private const string Model = """
        plant: {time: discrete, A: 0.5, B: 1, C: 1}
        noise: {process: {norm: 0.1}, sensor: {norm: 0.1}}
        controller: {K: -0.25}
        observer: {L: 0.25}
        critical: {state: 1, max: 0.01, min: -1e30}
        """;

    private const string Analyze = "run analyze m.yaml --csv out.csv";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData($"{Analyze} 2>/dev/full", 0)]
    [InlineData($"{Analyze} 2>&-", 0)]
    [InlineData($"{Analyze} --fail-on unsafe 2>/dev/full", 1)]
    [InlineData($"export STEALTHREACH_MESSAGES=/dev/full; {Analyze}", 0)]
    public async Task Lost_messages_change_neither_the_exit_code_nor_the_results(string line, int code)
    {
        CommandRun run = await Shell(line);

        Assert.Equal(code, run.ExitCode);
        Assert.Contains("Unsafe for", run.Output, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch.Path("out.csv")));
    }

    [Theory]
    [InlineData($"{Analyze} >/dev/full", 2)]
    [InlineData($"{Analyze} --json >&-", 2)]
    [InlineData($"{Analyze} <&- >&-", 2)]
    [InlineData($"{Analyze} --fail-on unsafe >/dev/full", 1)]
    [InlineData($"mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; {Analyze} >&4", 2)]
    public async Task A_lost_result_is_no_success_and_the_files_are_still_written(string line, int code)
    {
        CommandRun run = await Shell(line);

        Assert.Equal(code, run.ExitCode);
        Assert.Contains(Lost, run.Error, StringComparison.Ordinal);
        Assert.True(File.Exists(scratch.Path("out.csv")));
    }

    [Theory]
    [InlineData("run --help >/dev/full", 2)]
    [InlineData("run analyze --wrong 2>/dev/full", 2)]
    [InlineData("run analyze absent.yaml 2>&-", 2)]
    [InlineData($"{Analyze} >&- 2>&-", 2)]
    [InlineData($"{Analyze} >/dev/full 2>&1", 2)]
    public async Task Nothing_aborts_the_command(string line, int code) =>
        Assert.Equal(code, (await Shell(line)).ExitCode);

    private async Task<CommandRun> Shell(string line)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "There is no /dev/full.");
        scratch.Write("m.yaml", Model);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        string program = Path.Join(AppContext.BaseDirectory, "StealthReach.Cli.dll");
        using Process shell = Process.Start(
            new ProcessStartInfo("sh", ["-c", $"run() {{ dotnet \"$0\" \"$@\"; }}; {line}", program])
            {
                WorkingDirectory = scratch.Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        Task<string> output = shell.StandardOutput.ReadToEndAsync(patience.Token);
        Task<string> error = shell.StandardError.ReadToEndAsync(patience.Token);
        await shell.WaitForExitAsync(patience.Token);
        return new CommandRun(shell.ExitCode, await output, await error);
    }
}
