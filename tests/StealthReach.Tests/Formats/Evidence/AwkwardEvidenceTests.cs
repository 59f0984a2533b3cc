using System.Text.Json;
using System.Text.Json.Nodes;
using StealthReach.Benchmarks.Soak;
using StealthReach.Formats.Models;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.Evidence;

/// <summary>Random loops that no linear loop decides. Each verdict goes through its files and is verified.</summary>
public sealed class AwkwardEvidenceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(10714, "safe", "\"cases\"")]
    [InlineData(2394, "safe", "\"commandsAfterAlarm\"")]
    [InlineData(16442, "safe", "\"statesAfterAlarm\"")]
    [InlineData(16804, "safe", "\"ignoresMonitors\": true")]
    [InlineData(3878, "safe", "\"attacks\"")]
    [InlineData(266, "unsafe", "\"plantVaries\": true")]
    [InlineData(4240, "unsafe", "\"plantVaries\": true")]
    [InlineData(7036, "unsafe", "\"plantVaries\": false")]
    [InlineData(15858, "unsafe", "\"unbounded\"")]
    public void The_verdict_is_verified(int seed, string verdict, string part)
    {
        JsonElement result = Analyse(seed);

        Assert.Equal(verdict, result.GetProperty("verdict").GetString());
        Assert.Contains(
            Directory.GetFiles(scratch.Path("proof"), "*.json", SearchOption.AllDirectories),
            file => File.ReadAllText(file).Contains(part)
        );
        CommandRun run = Verify();
        Assert.True(run.ExitCode == 0, run.Output);
    }

    [Fact]
    public void A_plant_that_varies_cannot_be_said_not_to()
    {
        Analyse(266);
        string path = scratch.Path("proof/claims.json");
        File.WriteAllText(path, File.ReadAllText(path).Replace("Varies\": true", "Varies\": false"));

        Assert.Contains("another plant", Verify().Output);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_list_of_cases_must_be_one_whole_tree(bool loses)
    {
        Analyse(10714);
        string path = Directory
            .GetFiles(scratch.Path("proof"), "limit-1-bound.json", SearchOption.AllDirectories)
            .Single(file => !file.Contains("noise-alone"));
        JsonNode certificate = JsonNode.Parse(File.ReadAllText(path))!;
        JsonArray cases = certificate["cases"]!.AsArray();
        certificate["cases"] = new JsonArray([
            .. (loses ? cases.SkipLast(1) : cases.Append(cases[^1])).Select(node => node!.DeepClone()),
        ]);
        File.WriteAllText(path, certificate.ToJsonString());

        CommandRun run = Verify();

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(
            "three parts",
            string.Join(' ', run.Output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        );
    }

    private JsonElement Analyse(int seed)
    {
        var loop = new SoakLoop(seed);
        ModelFile.Save(loop.Model, scratch.Path("model.json"));
        return CommandRun
            .Of(
                "analyze",
                scratch.Path("model.json"),
                "--attack",
                $"{loop.Attacked}",
                "--evidence",
                scratch.Path("proof"),
                "--json"
            )
            .Json.GetProperty("results")[0];
    }

    private CommandRun Verify() => CommandRun.Of("verify", scratch.Path("model.json"), scratch.Path("proof"));
}
