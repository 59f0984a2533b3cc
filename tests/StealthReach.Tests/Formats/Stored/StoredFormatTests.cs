using System.Text.Json;
using StealthReach.Formats.Models;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.Stored;

/// <summary>
/// Files as a release wrote them, one folder for each format version. They must open in every later release, so they
/// are never edited or written again.
/// </summary>
public class StoredFormatTests
{
    private static readonly JsonElement Claims = JsonElement.Parse(File.ReadAllText(Stored("evidence/claims.json")));

    [Theory]
    [InlineData("model.yaml")]
    [InlineData("saved.json")]
    public void A_stored_model_opens_whole_and_its_evidence_still_holds(string model)
    {
        JsonElement verification = CommandRun.Of("verify", Stored(model), Stored("evidence"), "--json").Json;

        Assert.Equal(13, verification.GetProperty("claims").GetArrayLength());
        Assert.Equal("cm", ModelFile.Load(Stored(model)).Plant.States[1].Unit);
        Assert.NotNull(ModelFile.Load(Stored(model)).Performance);
    }

    [Theory]
    [InlineData("pid.yaml", 11)]
    [InlineData("risk.yaml", 13)]
    [InlineData("response.json", 11)]
    [InlineData("ranges.json", 9)]
    [InlineData("cases.json", 10)]
    [InlineData("varying.json", 11)]
    public void Stored_evidence_on_a_real_plants_conditions_still_holds(string model, int claims)
    {
        string path = Stored($"conditions/{model}");

        JsonElement verification = CommandRun.Of("verify", path, Path.ChangeExtension(path, null), "--json").Json;

        Assert.Equal(claims, verification.GetProperty("claims").GetArrayLength());
    }

    [Fact]
    public void A_stored_scenario_still_crosses_with_no_alarm()
    {
        JsonElement run = CommandRun
            .Of("simulate", Stored("model.yaml"), "--signals", Stored("scenario.csv"), "--json")
            .Json;

        Assert.Equal(0, run.GetProperty("alarms").GetInt32());
        Assert.Equal(
            run.GetProperty("steps").GetInt32(),
            run.GetProperty("limits")[0].GetProperty("firstCrossing").GetInt32()
        );
    }

    [Fact]
    public void Stored_shards_merge_to_the_stored_result()
    {
        JsonElement merged = CommandRun.Of("merge", Stored("shard-1.json"), Stored("shard-2.json"), "--json").Json;

        AssertHasAll(Claims, merged);
    }

    [Fact]
    public void A_fresh_analysis_has_every_stored_field() =>
        AssertHasAll(
            Claims,
            CommandRun.Of("analyze", Stored("model.yaml"), "--attack", "2", "--attack", "all", "--json").Json
        );

    internal static string Stored(string name) =>
        Path.Join(SharedData.Repository, "tests/StealthReach.Tests/Formats/Stored/version-1", name);

    // A later release may add fields, reword its sentences and tighten its numbers a little.
    private static void AssertHasAll(JsonElement stored, JsonElement now)
    {
        Assert.Equal(stored.ValueKind, now.ValueKind);
        if (stored.ValueKind == JsonValueKind.Object)
        {
            Assert.All(stored.EnumerateObject(), field => AssertHasAll(field.Value, now.GetProperty(field.Name)));
        }
        else if (stored.ValueKind == JsonValueKind.Array)
        {
            Assert.All(stored.EnumerateArray().Index(), pair => AssertHasAll(pair.Item, now[pair.Index]));
        }
        else if (stored.ValueKind == JsonValueKind.Number)
        {
            Matrices.AssertClose(stored.GetDouble(), now.GetDouble(), 1e-2);
        }
        else if (stored.GetRawText() is var word && !word.Contains(' ', StringComparison.Ordinal))
        {
            Assert.Equal(word, now.GetRawText());
        }
    }
}
