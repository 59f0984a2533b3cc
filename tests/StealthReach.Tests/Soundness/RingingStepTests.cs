using MathNet.Numerics.Distributions;
using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Proof.Networks;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Wiring;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// A limit with feedthrough at the step that rings, by hand. In most, x⁺ = u and y = x + u, under a controller that
/// answers a change of the false reading, which stays within 1: u = −0.2 (ȳ⁻ − ȳ⁻⁻). At a quiet step y = u⁻ + u is at
/// most 0.4. With u still held it is 2 u, which reaches 0.8.
/// </summary>
public class RingingStepTests
{
    private static readonly AttackSet Sensor = new(1);
    private static readonly Plant Doubling = new(Scalar(0), Scalar(1), Scalar(1), Scalar(1));
    private static readonly Plant Ranged = Doubling with { Inputs = [new Signal("u1") { Min = -1, Max = 1 }] };

    [Fact]
    public void An_honest_input_is_still_held() => AssertReach(0.8, Loop(Doubling), Sensor);

    [Fact]
    public void A_model_error_acts_on_the_step_before() =>
        AssertReach(0.84, Loop(Doubling with { Uncertainty = new Uncertainty(null, ErrorBound.Share(0.1)) }), Sensor);

    // The first open lie moves the command of the second open step to its end, which is then held.
    [Fact]
    public void A_response_ends_with_such_a_step() =>
        AssertReach(2, Loop(Ranged) with { Response = new Response(2) }, Sensor);

    [Fact]
    public void A_clipped_input_is_held_at_its_end() =>
        AssertReach(0.5, Loop(Doubling with { Inputs = [new Signal("u1") { Min = -1, Max = 0.25 }] }), Sensor);

    [Fact]
    public void Under_a_risk_it_is_a_second_event()
    {
        LoopModel model = Loop(Doubling) with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(0.01)),
            Risk = new Risk(1e-3, 10),
        };
        double reach = 0.8 - (0.1 * Normal.InvCDF(0, 1, 1e-3 / 10 / 2));

        Assert.InRange(100 - Measure(model, Sensor).Distance, reach, 1.002 * reach);
    }

    // x⁺ = x/2 + a with |x + a/2| ≤ 1 reaches 8, from x = −4 with a = 10. Then a adds 5 more.
    [Fact]
    public void An_attacked_input_may_be_anywhere_in_its_range()
    {
        var plant = new Plant(Scalar(0.5), Scalar(1), Scalar(1), Scalar(0.5))
        {
            Inputs = [new Signal("u1") { Min = -10, Max = 10 }],
        };

        AssertReach(13, Loop(plant) with { Controller = new OutputFeedback(Scalar(0)) }, AttackSet.None.WithInputs(1));
    }

    [Fact]
    public void The_simulation_of_such_an_attack_shows_its_crossing()
    {
        LoopModel model = Loop(Doubling) with { Limits = [Limit.SensorMax(Doubling, "y1", 0.6)] };
        WorstAttack attack = new SecurityAnalyzer(model).FindAttack(
            Sensor,
            null,
            TestContext.Current.CancellationToken
        );

        SimulationSummary run = new Simulator(model).Summarize(attack.Quickest!, TestContext.Current.CancellationToken);

        Assert.Equal((run.Steps - 1, run.Steps), (run.FirstAlarm, run.Limits[0].FirstCrossing));
    }

    [Fact]
    public void A_scenario_may_not_go_on_after_that_step()
    {
        var loop = WiredLoop.Of(Loop(Doubling));
        string? Failure(params double[] lies) =>
            loop.Check(new Threat([0], []))
                .Of(
                    loop.Network.Limits[0],
                    lies.Select(lie => Excitation.Of([lie], [0], [0])),
                    mayOpen: true,
                    mayStop: true,
                    TestContext.Current.CancellationToken
                )
                .Failure;

        Assert.Null(Failure(0.5, 5));
        Assert.Equal("the alarm rings at step 1", Failure(0.5, 5, 0));
    }

    private static LoopModel Loop(Plant plant) =>
        new(plant, NoiseBound.None, NoiseBound.None)
        {
            Controller = new OutputFeedback(Rows([0, 0], [1, 0]), Rows([1], [0]), Rows([-0.2, 0.2]), null),
            Monitors = [new RangeMonitor([-1], [1])],
            Limits = [Limit.SensorMax(plant, "y1", 100)],
        };

    private static LimitResult Measure(LoopModel model, AttackSet attacked) =>
        new SecurityAnalyzer(model, new AnalysisOptions { Metrics = Metrics.Distance }).AnalyzeSet(attacked).Limits[0];

    private static void AssertReach(double reach, LoopModel model, AttackSet attacked)
    {
        LimitResult result = Measure(model, attacked);

        Assert.InRange(result.Room - result.Distance, reach, 1.005 * reach);
        Assert.InRange(result.Room - result.AttainedDistance!.Value, 0.995 * reach, (1 + 1e-9) * reach);
    }
}
