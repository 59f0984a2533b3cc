using StealthReach.Tests.Support;

namespace StealthReach.Tests.Cli;

public sealed class WarningTests : IDisposable
{
    private const string Gaussian = "stays inside its confidence ellipsoid";
    private const string NoLimit = "taken to mean no limit";
    private const string Prefix = "warning: ";

    private const string Doubtful = """
        plant: {time: discrete, sampleTime: 1, A: 0.5, B: 1, C: [[1], [1]], sensors: [level, spare]}
        noise: {process: {std: 0.1}, sensor: {std: 0.05}}
        risk: {probability: 0.001}
        controller: {pid: [{sensor: level, Kp: 0.1, Ti: 5}]}
        observer: {kalman: {}}
        monitor: {falseAlarmRate: 0.05}
        critical: {state: 1, max: 9}
        """;

    private readonly Scratch scratch = new();
    private readonly string model;

    public WarningTests() =>
        model = scratch.Write(
            "m.yaml",
            """
            plant: {time: discrete, A: [[0.5]], B: [[1]], C: [[1]]}
            noise: {process: {norm: 0.1}, sensor: {covariance: 0.001, confidence: 0.99}}
            controller: {K: [[-0.25]]}
            observer: {L: [[0.25]]}
            critical: [{name: high, state: x1, max: 9, min: -1e30}]
            performance: {Cs: [[1]]}
            """
        );

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("analyze --attack 2")]
    [InlineData("monitor")]
    [InlineData("attack --attack 2")]
    [InlineData("design --attack 2 --effort 0.02")]
    [InlineData("tradeoff --attack 2 --points 2 --effort 0.02")]
    [InlineData("game --attack 2 --effort 0.02")]
    [InlineData("protect")]
    public void Every_command_with_a_bound_says_what_Gaussian_noise_means_for_it(string line)
    {
        var run = CommandRun.Of([.. line.Split(' '), "example:inverted-pendulum"]);

        Assert.Equal(0, run.ExitCode);
        Assert.Contains(Gaussian, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("monitor")]
    [InlineData("attack --attack 1")]
    [InlineData("design --effort 0.02")]
    [InlineData("tradeoff --points 2 --effort 0.02")]
    [InlineData("game --effort 0.02")]
    [InlineData("protect")]
    [InlineData("protect --redesign --effort 0.02")]
    [InlineData("protect --budget 1 --redesign --effort 0.02")]
    public void The_warnings_of_the_reader_and_the_noise_stand_once_in_every_output(string line)
    {
        string page = scratch.Path("r.html");
        string[] warnings = Warnings(CommandRun.Of([.. line.Split(' '), model, "--json", "--report", page]));

        Assert.All([Gaussian, NoLimit], text =>
        {
            Assert.Single(warnings, warning => warning.Contains(text, StringComparison.Ordinal));
            Assert.Equal(2, File.ReadAllText(page).Split(text).Length);
        });
    }

    // The sum of the two states is unbounded under an attack on the one sensor, and cancels out of their difference.
    [Theory]
    [InlineData("analyze")]
    [InlineData("attack --attack 1")]
    [InlineData("protect")]
    [InlineData("protect --budget 0")]
    [InlineData("game --objective distance --attack 1 --attack all --effort 0.02")]
    [InlineData("design --objective distance --attack all --effort 0.02")]
    public void A_verdict_that_rests_on_cancelling_terms_says_so_in_every_command(string line)
    {
        string path = scratch.Write(
            "twin.yaml",
            """
            plant: {time: discrete, A: [[0.75, 0.25], [0.25, 0.75]], B: [[1], [1]], C: [[1, 1], [1, -1]]}
            noise: {process: {norm: 0.1}, sensor: {norm: 0.1}}
            controller: {K: [[-0.25, -0.25]]}
            observer: {L: [[0.25, 0.1], [0.25, -0.1]]}
            critical: [{name: gap, c: [1, -1], b: 50}]
            performance: {Cs: [[1, 0]]}
            """
        );
        string page = scratch.Path("r.html");

        string[] warnings = Warnings(CommandRun.Of([.. line.Split(' '), path, "--json", "--report", page]));

        Assert.Contains(warnings, warning => warning.Contains("cancels out", StringComparison.Ordinal));
        Assert.Contains("cancels out", File.ReadAllText(page), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("attack --attack 1")]
    [InlineData("design --effort 0.02")]
    [InlineData("tradeoff --points 2 --effort 0.02")]
    [InlineData("game --effort 0.02")]
    [InlineData("protect --budget 1")]
    [InlineData("protect --budget 1 --redesign --effort 0.02")]
    public void A_limit_that_is_crossed_at_rest_is_named_once_by_every_command(string line)
    {
        File.WriteAllText(model, File.ReadAllText(model).Replace("max: 9", "max: -9", StringComparison.Ordinal));

        Assert.Single(
            Warnings(CommandRun.Of([.. line.Split(' '), model, "--json"])),
            warning => warning.Contains("already past the limit", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("analyze")]
    [InlineData("attack --attack spare")]
    [InlineData("protect --budget 0")]
    [InlineData("protect --budget 0 --redesign --effort 0.02")]
    [InlineData("detectors --attack all")]
    [InlineData("design --attack all --effort 0.02")]
    [InlineData("tradeoff --attack all --points 2 --effort 0.02")]
    [InlineData("game --attack all --effort 0.02")]
    public void What_was_probably_not_meant_is_said_in_every_output(string line)
    {
        File.WriteAllText(model, Doubtful);
        string page = scratch.Path("r.html");

        string[] warnings = Warnings(CommandRun.Of([.. line.Split(' '), model, "--json", "--report", page]));

        Assert.All(["counts only one step", "rings no more often"], text =>
        {
            Assert.Contains(warnings, warning => warning.Contains(text, StringComparison.Ordinal));
            Assert.Contains(text, File.ReadAllText(page), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_verification_repeats_what_was_probably_not_meant()
    {
        File.WriteAllText(model, Doubtful);
        string proof = scratch.Path("proof");
        string[] said = Warnings(CommandRun.Of("analyze", model, "--attack", "spare", "--evidence", proof, "--json"));

        Assert.Contains(said, warning => warning.Contains("'spare' feeds nothing", StringComparison.Ordinal));
        Assert.Equal(said, Warnings(CommandRun.Of("verify", model, proof, "--json")));
    }

    [Fact]
    public void A_simulation_and_a_verification_list_the_warnings_of_the_reader()
    {
        string proof = scratch.Path("proof");
        Assert.Equal(0, CommandRun.Of("analyze", model, "--evidence", proof).ExitCode);
        Assert.Contains(NoLimit, File.ReadAllText(Path.Join(proof, "claims.json")), StringComparison.Ordinal);

        Assert.All(
            [CommandRun.Of("simulate", model, "--json"), CommandRun.Of("verify", model, proof, "--json")],
            run => Assert.Contains(NoLimit, Warnings(run)[0], StringComparison.Ordinal)
        );
    }

    // The JSON's warnings, which must be those of standard error.
    private static string[] Warnings(CommandRun run)
    {
        string[] listed = [.. run.Json.GetProperty("warnings").EnumerateArray().Select(item => item.GetString()!)];
        string[] lines = run.Error.ReplaceLineEndings("\n").Split('\n');
        Assert.Equal(
            lines.Where(line => line.StartsWith(Prefix, StringComparison.Ordinal)),
            listed.Select(warning => Prefix + warning)
        );
        return listed;
    }
}
