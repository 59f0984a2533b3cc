using System.Text.Json;
using StealthReach.Formats.Models;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Cli.Commands;

public sealed class ConditionCommandTests : IDisposable
{
    private const string FourPumps = """
        plant:
          time: discrete
          A: 0.5
          B: [[0.1, 0.4, 0.2, 0.3]]
          C: [[1], [1]]
          inputs:
            - {name: a, min: -1, max: 1}
            - {name: b, min: -1, max: 1}
            - {name: c, min: -1, max: 1}
            - {name: d, min: -1, max: 1}
        noise: {process: {norm: 0}, sensor: {norm: 0}}
        controller: {D: "zeros(4, 2)"}
        monitor: none
        critical: [{name: full, state: 1, max: 0.7}]
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_risk_and_a_response_are_said_in_the_table_and_on_the_page()
    {
        string page = scratch.Path("page.html");
        CommandRun run = Run("analyze", RealPlants.WithEverything, "--actuators", "--report", page);
        const string Claim =
            "the chance that a limit is crossed within the first 100 steps (200 s) from steady operation, before the "
            + "plant is stopped 2 steps (4 s) after the first alarm, is at most 0.001, whatever the attacker does";

        Assert.Contains(Claim, run.Output);
        Assert.Contains("before an alarm can stop it", run.Output);
        Assert.Contains("only up to the first alarm", run.Error);
        Assert.Contains("nominal linear loop", run.Error);
        Assert.DoesNotContain("confidence", run.Error);
        Assert.All([Claim, "pump, attacked, against its range", "commanded", "errors A(1,1)"], (string words) =>
            Assert.Contains(words, File.ReadAllText(page))
        );
    }

    [Fact]
    public void The_least_chance_is_never_above_the_risk_that_is_proved()
    {
        string yaml = RealPlants.WithEverything.Replace("state: 1,", "state: 1, min: -1.2,");
        JsonElement result = Run("analyze", yaml, "--json").Json.GetProperty("results")[0];
        Assert.InRange(result.GetProperty("leastProbability").GetDouble(), 0, 1e-3);
    }

    [Fact]
    public void The_export_holds_the_conditions()
    {
        var arrays = ModelArrays.Of(ModelFile.Load(scratch.Write("m.yaml", RealPlants.WithEverything))).ToDictionary();
        Assert.Equal((1e-3, 100.0, 2.0), (arrays["riskProbability"], arrays["riskSteps"], arrays["responseSteps"]));
        Assert.Equal(0.009, ((Dense)arrays["errorA"])[0, 0], 1e-9);
        Assert.Equal(0, CommandRun.Of("export", scratch.Path("m.yaml"), "-o", scratch.Path("m.npz")).ExitCode);
    }

    [Fact]
    public void An_error_that_can_destabilise_the_loop_is_named()
    {
        CommandRun run = Run("analyze", RealPlants.Tank(plant: "uncertainty: {A: {absolute: 0.5} }"), "--bounds-only");
        Assert.Contains("Undecided for {level}: the model error may destabilise the loop", run.Output);
    }

    [Fact]
    public void Actuators_join_the_families()
    {
        Assert.Equal(
            6,
            Run("analyze", FourPumps, "--up-to", "1", "--actuators", "--json")
                .Json.GetProperty("results")
                .GetArrayLength()
        );
        Assert.Equal(2, Run("analyze", FourPumps, "--attack", "a", "--actuators").ExitCode);
        Assert.Contains("has no range", Run("protect", RealPlants.Tank(range: ""), "--actuators").Error);
    }

    // Each input that is left open adds twice its entry of B to the reach.
    [Theory]
    [InlineData("[2, 4]")]
    [InlineData("[2, 3, 4]", "--budget", "3", "--objective", "distance")]
    [InlineData("[2, 3, 4]", "--budget", "3", "--objective", "distance", "--exhaustive")]
    public void Protect_secures_the_strongest_actuators_also_in_shards(string secured, params string[] options)
    {
        JsonElement whole = Run("protect", FourPumps, ["--actuators", "--json", .. options]).Json;
        string Shard(int index) =>
            scratch.Write(
                $"{index}.json",
                Run("protect", FourPumps, ["--actuators", "--shard", $"{index}/2", .. options]).Output
            );

        Assert.Equal(secured, whole.GetProperty("securedInputs").GetRawText());
        Assert.Equal(0, whole.GetProperty("secured").GetArrayLength());
        Assert.Equal(whole.GetRawText(), CommandRun.Of("merge", Shard(1), Shard(2), "--json").Json.GetRawText());
    }

    private CommandRun Run(string command, string yaml, params string[] options) =>
        CommandRun.Of([command, scratch.Write("model.yaml", yaml), .. options]);
}
