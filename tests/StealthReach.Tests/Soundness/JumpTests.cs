using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// Two valves follow one false reading that nothing watches, the first twice as far. An alarm on their net flow keeps
/// them near zero while neither clips. But a bold lie opens both fully, the net flow is zero again, and the level
/// x⁺ = 0.9 x + 0.1 s₁ rises to 1.
/// </summary>
public class JumpTests
{
    private static readonly Plant Valves = new(Scalar(0.9), Rows([0.1, 0]), Rows([1], [0]), Rows([0, 0], [1, -1]))
    {
        Inputs = [new Signal("u1") { Min = -1, Max = 1 }, new Signal("u2") { Min = -1, Max = 1 }],
    };

    [Theory]
    [InlineData("range")]
    [InlineData("rate and range")]
    [InlineData("error")]
    [InlineData("response")]
    [InlineData("risk")]
    public void A_command_can_jump_past_the_band_of_an_alarm(string kind)
    {
        LoopModel plain = Loop(Valves);
        LoopModel model = kind switch
        {
            "rate and range" => plain with
            {
                Monitors = [.. plain.Monitors!, new RateMonitor([0.05]) { Sensors = [2] }],
            },
            "error" => Loop(Valves with { Uncertainty = new Uncertainty(ErrorBound.Share(0.01)) }),
            "response" => plain with { Response = new Response(1) },
            "risk" => plain with { ProcessNoise = NoiseBound.Gaussian(Scalar(1e-8)), Risk = new Risk(1e-6, 100) },
            _ => plain,
        };

        AttackSetResult result = Analyze(model);

        Assert.Equal((Verdict.Unsafe, false), (result.Verdict, result.NeverSaturates));
        Assert.InRange(result.Limits[0].MarginUsed, 1 / 0.5, double.PositiveInfinity);
    }

    // The first valve stops at 1, and the second, which goes on to 2, is put at 1 too.
    [Fact]
    public void A_jump_may_saturate_only_one_of_the_commands()
    {
        Plant unequal = Valves with { Inputs = [Valves.Inputs[0], new Signal("u2") { Min = -2, Max = 2 }] };

        Assert.Equal(Verdict.Unsafe, Analyze(Loop(unequal)).Verdict);
    }

    // The first valve is always twice as far as the second, so the net flow rings wherever they are open.
    [Fact]
    public void An_alarm_that_does_see_the_saturation_still_counts()
    {
        Plant unequal = Valves with { Inputs = [new Signal("u1") { Min = -2, Max = 2 }, Valves.Inputs[1]] };

        Assert.NotEqual(Verdict.Unsafe, Analyze(Loop(unequal)).Verdict);
    }

    private static AttackSetResult Analyze(LoopModel model) =>
        new SecurityAnalyzer(model, new AnalysisOptions { Metrics = Metrics.Distance }).AnalyzeSet(new AttackSet(1));

    private static LoopModel Loop(Plant plant) =>
        new(plant, NoiseBound.Peak(0.001), NoiseBound.Peak(0.001, 0.001))
        {
            Controller = new OutputFeedback(Scalar(0), Rows([-0.5, 0]), Rows([2], [1]), null),
            Monitors = [new RangeMonitor([-0.1], [0.1]) { Sensors = [2] }],
            Limits = [new Limit("overflow", [1], 0.5)],
        };
}
