using StealthReach.Analysis;
using StealthReach.Formats.Results;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Soundness;

/// <summary>What happens when a replay beats a proof. No known loop does that, so the results are made up.</summary>
public class RefutationTests
{
    private static readonly LoopModel Model = SmallLoops.OneState(0.5, -0.5, 0.5, b: 10);
    private static readonly Limit Limit = Model.Limits[0];

    [Fact]
    public void It_fails_any_test() =>
        Assert.Throws<InvalidOperationException>(() =>
            Stages.Better(new LimitResult(Limit, 10, 5), new LimitResult(Limit, 10, 1, attainedDistance: 4))
        );

    [Fact]
    public void The_last_bit_of_a_replay_only_lowers_the_distance()
    {
        double attained = Math.BitDecrement(5);

        LimitResult result = Stages.Better(new LimitResult(Limit, 10, 5), new LimitResult(Limit, 10, 1, attained));

        Assert.Equal((attained, false), (result.Distance, result.ProofRefuted));
    }

    [Fact]
    public void A_later_proof_does_not_hide_it()
    {
        LimitResult result = Stages.Better(Refuted(), new LimitResult(Limit, 10, 3));

        Assert.Equal((Verdict.Undecided, true), (result.Verdict, result.ProofRefuted));
    }

    [Fact]
    public void It_is_said_in_a_warning_and_in_the_json()
    {
        AnalysisResult real = new SecurityAnalyzer(Model).Analyze(null, null, TestContext.Current.CancellationToken);
        var set = new AttackSetResult(new AttackSet(1), BoundStatus.NoBound, null, [Refuted()], []);
        var analysis = new AnalysisResult(Model, real.Options, real.Monitor, real.AttackFree, [set]);

        Assert.Contains("fault of this program", analysis.Warnings[0]);
        Assert.Contains("\"proofRefuted\": true", AnalysisJson.Analysis(analysis, analysis.Warnings));
        Assert.DoesNotContain("\"proofRefuted\": true", AnalysisJson.Analysis(real, real.Warnings));
    }

    private static LimitResult Refuted() =>
        new(Limit, 10, double.NegativeInfinity, attainedDistance: 4) { ProofRefuted = true };
}
