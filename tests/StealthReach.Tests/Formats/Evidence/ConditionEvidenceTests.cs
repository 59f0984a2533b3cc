using System.Text.Json.Nodes;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.Evidence;

public sealed class ConditionEvidenceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_condition_is_proved_and_no_better_claim_passes()
    {
        string model = Analyse(RealPlants.WithEverything, "--actuators");
        CommandRun run = Verify(model, "--actuators");
        Assert.True(run.ExitCode == 0, run.Output);
        Assert.All(
            [
                "chance of crossing 'full'",
                "a response within",
                "no command saturates",
                "0.001 within the first 100 steps (200 s)",
            ],
            (string claim) => Assert.Contains(claim, run.Output)
        );

        string path = scratch.Path("proof/claims.json");
        string claims = File.ReadAllText(path);
        void Fails(string failure, Action<JsonNode> edit)
        {
            JsonNode edited = JsonNode.Parse(claims)!;
            edit(edited);
            File.WriteAllText(path, edited.ToJsonString());
            CommandRun failed = Verify(model, "--json");
            Assert.Equal(1, failed.ExitCode);
            Assert.Contains(JsonNode.Parse(failed.Output)!["claims"]!.AsArray(), claim =>
                claim!["failure"] is not null && $"{claim["claim"]}: {claim["failure"]}".Contains(failure)
            );
        }

        static JsonNode Set(JsonNode root) => root["results"]![0]!;
        static JsonNode Limit(JsonNode root) => Set(root)["limits"]![0]!;
        static void Reword(JsonNode root, string from, string to) =>
            root["summary"] = ((string)root["summary"]!).Replace(from, to);
        Fails("probability of only", root => Limit(root)["leastProbability"] = 1e-30);
        Fails("add up to", root => Set(root)["leastProbability"] = 1e-30);
        Fails("a response within", root =>
            Set(root)["longestSafeResponse"] = (int)Set(root)["longestSafeResponse"]! + 1
        );
        Fails("its distance makes that", root => Limit(root)["marginUsed"] = 0.01);
        Fails("another plant", root => Limit(root)["plantError"] = new JsonArray(-1));
        Fails("the risk is the model's", root => root["risk"]!["probability"] = 1e-9);
        Fails("the response is the model's", root => root["response"]!["steps"] = 50);
        Fails("said to be bounded", root => Set(root)["assumptionFails"] = true);
        Fails("the model has only", root => Set(root)["attackedInputs"] = new JsonArray(2));
        Fails("better probability", root => Reword(root, "at most 0.001", "at most 1e-9"));
        Fails("better probability", root => Reword(root, "the first 100 steps", "the first 101 steps"));
        Fails("better probability", root => Reword(root, "the first 100 steps", "any 100 steps"));
        Fails("better probability", root => Reword(root, "proved is ", "proved is 1e-99. "));
        Fails("better probability", root => Reword(root, "proved safe is ", "proved safe is 9"));
    }

    [Fact]
    public void A_loop_that_saturates_cannot_be_said_not_to()
    {
        string model = Analyse(RealPlants.Tank(range: ", min: 4.9, max: 5.1"));
        Assert.Equal(0, Verify(model).ExitCode);

        string path = scratch.Path("proof/claims.json");
        File.WriteAllText(path, File.ReadAllText(path).Replace("Saturates\": false", "Saturates\": true"));
        Assert.Equal(1, Verify(model).ExitCode);
    }

    [Theory]
    [InlineData("none", "there is no monitor")]
    [InlineData("{type: rate, threshold: [0.1]}", "a rate alarm can be outwaited")]
    [InlineData("{type: range, max: [1]}", "only one end")]
    [InlineData("{type: range, min: [-1], max: [1]}", "the controller integrates")]
    public void An_unbounded_set_has_its_reason(string monitor, string reason)
    {
        string gains = monitor.Contains("min") ? "Kp: 1, Ti: 20" : "Kp: 1";
        Analyse(RealPlants.Tank(range: "", monitor: monitor).Replace("K: -2", $"pid: {{{gains}}}"));
        JsonNode claims = JsonNode.Parse(File.ReadAllText(scratch.Path("proof/claims.json")))!;

        Assert.Contains(reason, (string)claims["results"]![0]!["reason"]!);
        Assert.Contains(reason, (string)claims["summary"]!);
    }

    private string Analyse(string yaml, params string[] options)
    {
        string model = scratch.Write("model.yaml", yaml);
        _ = CommandRun.Of(["analyze", model, "--evidence", scratch.Path("proof"), "--json", .. options]).Json;
        return model;
    }

    private CommandRun Verify(string model, params string[] options) =>
        CommandRun.Of(["verify", model, scratch.Path("proof"), .. options]);
}
