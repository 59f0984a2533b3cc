using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Formats.Evidence;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Formats.Evidence;

/// <summary>Folders whose certificates are true, but of other monitors than the model's.</summary>
public sealed class ForgedFolderTests : IDisposable
{
    private static readonly AttackSet Both = new(1, 2);

    // Two nearly exact sensors of one state, whose residuals nearly agree. So the tuned weight is nearly singular.
    private static readonly LoopModel Twins = new(
        new Plant(Scalar(0.9), Scalar(0.1), Rows([1], [1])),
        NoiseBound.Peak(0.05),
        NoiseBound.Peak(1e-4, 1e-4)
    )
    {
        Controller = new StateFeedback(Scalar(-4)),
        Observer = new Observer(Rows([0.4, 0.4])),
        Monitors = [new WindowMonitor(1)],
        Limits = [new Limit("high", [1], 5)],
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_weight_that_agrees_entry_by_entry_can_be_far_tighter()
    {
        var tuned = (WindowMonitor)new SecurityAnalyzer(Twins).Model.Monitors![0];
        Matrix<double> forged = tuned.Weight! + (2e-5 * tuned.Weight![0, 0]);

        Save(Twins with { Monitors = [new WindowMonitor(1, forged, tuned.Threshold)] });

        Assert.Contains(Verify(Twins).Claims, claim => claim is { Claim: "the monitors are these", Failure: not null });
    }

    [Theory]
    [InlineData(-5e-6, false)]
    [InlineData(1e-2, true)]
    public void A_threshold_that_differs_in_its_last_digit_cannot_decide_the_verdict(double spare, bool passes)
    {
        var tuned = (WindowMonitor)new SecurityAnalyzer(Twins).Model.Monitors![0];
        LoopModel model = Twins with { Limits = [new Limit("high", [1], (1 + spare) * Reach(Twins))] };

        Save(model with { Monitors = [new WindowMonitor(1, tuned.Weight, (1 - 4e-5) * tuned.Threshold)] });

        Verification verification = Verify(model);
        Assert.Equal(passes, verification.Passed);
        Assert.Equal(2, verification.Claims.Count(claim => claim is { Claim: "the verdict is safe", Failure: null }));
        Assert.Contains(verification.Notes, note => note.Contains("proved again"));
    }

    // No process noise drives the forged reduction.
    [Fact]
    public void A_monitor_is_not_proved_valid_on_the_reduction_of_the_folder()
    {
        LoopModel open = Twins with { Monitors = null };
        var reducing = new AnalysisOptions { KeepEvidence = true, Metrics = Metrics.Distance, ReducesAbove = 0 };
        Save(open with { ProcessNoise = NoiseBound.Peak(1e-4) }, reducing);
        string path = scratch.Path("reduction.json");
        JsonNode reduction = JsonNode.Parse(File.ReadAllText(path))!;
        foreach (JsonNode? row in reduction["inputs"]!.AsArray())
        {
            row!.AsArray()[^1] = 0;
        }

        File.WriteAllText(path, reduction.ToJsonString());

        Assert.Contains(Verify(open).Claims, claim => claim.Claim.Contains("never trips") && claim.Failure is not null);
    }

    [Fact]
    public void A_bound_that_lacks_the_step_that_rings_is_judged_with_it()
    {
        var plant = new Plant(Scalar(0.5), Scalar(1), Scalar(1), Scalar(1e-9))
        {
            Inputs = [new Signal("u1") { Min = -10, Max = 10 }],
        };
        var model = new LoopModel(plant, NoiseBound.Peak(0.001), NoiseBound.Peak(0.001))
        {
            Controller = new OutputFeedback(Scalar(0)),
            Monitors = [new RangeMonitor([-1], [1])],
            Limits = [Limit.SensorMax(plant, "y1", 20)],
        };
        Save(model, attacked: AttackSet.None.WithInputs(1));
        Edit("sensors-u1/limit-1-bound.json", bound => Assert.True(bound.AsObject().Remove("atStop")));
        Assert.True(Verify(model).Passed);

        Edit("claims.json", claims => claims["results"]![0]!["limits"]![0]!["distance"] = 18);

        Assert.Contains(Verify(model).Claims, claim => claim.Failure?.Contains("only 9.49") == true);
    }

    [Theory]
    [Trait("Category", "Shared")]
    [InlineData("near-singular-weight", "all")]
    [InlineData("false-reduction", "1")]
    public void The_false_claims_of_the_reference_data_are_refused(string name, string attacked)
    {
        string folder = SharedData.Path($"wrong-safe/{name}");

        var run = CommandRun.Of("verify", $"{folder}.yaml", folder, "--attack", attacked, "--fail-on", "undecided");

        Assert.Equal(1, run.ExitCode);
    }

    private static double Reach(LoopModel model) =>
        5 - new SecurityAnalyzer(model).AnalyzeSet(Both, TestContext.Current.CancellationToken).Limits[0].Distance;

    private void Edit(string file, Action<JsonNode> change)
    {
        JsonNode document = JsonNode.Parse(File.ReadAllText(scratch.Path(file)))!;
        change(document);
        File.WriteAllText(scratch.Path(file), document.ToJsonString());
    }

    private void Save(LoopModel model, AnalysisOptions? options = null, AttackSet? attacked = null) =>
        EvidenceFolder.Write(
            scratch.Folder,
            new SecurityAnalyzer(model, options ?? new AnalysisOptions { KeepEvidence = true }).Analyze(
                [attacked ?? Both],
                null,
                TestContext.Current.CancellationToken
            )
        );

    private Verification Verify(LoopModel model) =>
        EvidenceFolder.Verify(scratch.Folder, model, null, TestContext.Current.CancellationToken);
}
