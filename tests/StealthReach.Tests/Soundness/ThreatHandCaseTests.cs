using MathNet.Numerics.Distributions;
using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// Reaches that can be worked out by hand. Most start from x⁺ = x/2 + u + v under u = −x̂/2, with L = 1/2, |v| ≤
/// 0.1 and |r| ≤ 1. There x̂⁺ = r/2, so |u| ≤ 1/4, the attack adds 1/2 to x, and the noise adds 0.2.
/// </summary>
public class ThreatHandCaseTests
{
    private static readonly LoopModel Halving = SmallLoops.OneState(0.5, -0.5, 0.5, b: 10);
    private static readonly AttackSet First = new(1);

    [Theory]
    [InlineData(0.1, 1, true)]
    [InlineData(1e-3, 1000, true)]
    [InlineData(1e-12, 1_000_000_000, true)]
    [InlineData(1e-3, 1000, false)]
    public void A_risk_adds_z_deviations_of_the_open_loop(double probability, long steps, bool isSensorGaussian)
    {
        LoopModel model = Halving with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(0.01)),
            SensorNoise = isSensorGaussian ? NoiseBound.Gaussian(Scalar(0.0025)) : NoiseBound.Peak(0.05),
            Risk = new Risk(probability, steps),
        };

        AssertReach(0.5 - (Normal.InvCDF(0, 1, probability / steps) * 0.1 / Math.Sqrt(0.75)), model, First);
    }

    // Each of two limits pays for itself and for the two ends of a range that is never reached.
    [Fact]
    public void Each_limit_shares_its_part_of_a_risk_with_the_assumed_bounds()
    {
        LoopModel model = Ranged(-3, 3) with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(0.01)),
            Risk = new Risk(0.06, 1),
            Limits = [new Limit("high", [1], 10), new Limit("low", [-1], 10)],
        };

        AssertReach(0.5 - (Normal.InvCDF(0, 1, 0.01) * 0.1 / Math.Sqrt(0.75)), model, First);
    }

    [Fact]
    public void Gaussian_noise_on_an_attacked_sensor_adds_nothing_to_bounded_process_noise() =>
        AssertReach(
            0.7,
            Halving with
            {
                SensorNoise = NoiseBound.Gaussian(Scalar(1e-4)),
                Risk = new Risk(1e-6),
            },
            First
        );

    // Before the attack, e⁺ = −η/2 and x⁺ = e/2, so x has the deviation 1/4. The attack itself can do less.
    [Fact]
    public void Under_a_risk_the_steady_start_counts_too()
    {
        LoopModel model = Halving with
        {
            ProcessNoise = NoiseBound.None,
            SensorNoise = NoiseBound.Gaussian(Scalar(1)),
            Monitors = [new ThresholdMonitor([0.01])],
            Risk = new Risk(1e-6),
        };
        double reach = -Normal.InvCDF(0, 1, 1e-6) / 4;

        Assert.InRange(10 - Analyze(model, First).Limits[0].Distance, reach, 1.001 * reach);
    }

    // As above, with |η| ≤ 1 in place of the Gaussian one.
    [Fact]
    public void Under_a_risk_the_bounded_noise_of_the_steady_start_counts_exactly()
    {
        LoopModel model = Halving with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(1e-12)),
            SensorNoise = NoiseBound.Peak(1),
            Monitors = [new ThresholdMonitor([0.01])],
            Risk = new Risk(1e-6),
        };

        Assert.InRange(10 - Analyze(model, First).Limits[0].Distance, 0.25, 0.2503);
    }

    // The linear loop has x⁺ = 0.6 x − 0.3 η, with the deviation 0.375. From the start on, its input clips and x
    // decays.
    [Theory]
    [InlineData(1)]
    [InlineData(60)]
    public void Under_a_risk_a_run_that_is_shorter_than_the_response_counts_too(int steps)
    {
        var plant = new Plant(Scalar(0.9), Scalar(1), Scalar(1)) { Inputs = [Input("u1", 0.01)] };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.Gaussian(Scalar(1)))
        {
            Controller = new OutputFeedback(Scalar(-0.3)),
            Monitors = [new RangeMonitor([-20], [20])],
            Risk = new Risk(3e-6),
            Response = new Response(steps),
            Limits = Halving.Limits,
        };
        double reach = -0.375 * Normal.InvCDF(0, 1, 1e-6);

        Assert.InRange(10 - Analyze(model, First).Limits[0].Distance, reach, 1.01 * reach);
    }

    [Fact]
    public void The_least_probability_is_that_of_the_deviations_left_over()
    {
        LoopModel model = Halving with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(0.0075)),
            SensorNoise = NoiseBound.None,
            Risk = new Risk(1e-3, 50),
            Limits = [new Limit("high", [1], 1.2)],
        };
        double chance = 50 * Normal.CDF(0, 1, -7);

        Assert.InRange(Analyze(model, First).LeastProbability!.Value, chance, 1.05 * chance);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 0.5 + 1.1)]
    [InlineData(3, 0.125 + (1.1 * 1.75))]
    public void After_the_alarm_the_input_may_sit_at_the_end_of_its_range(int steps, double reach) =>
        AssertReach(reach, Responding(steps), First);

    [Theory]
    [InlineData(1, 0.7)]
    [InlineData(3, (0.7 / 4) + (1.1 * 1.5))]
    public void A_controller_with_no_direct_term_follows_an_open_lie_one_step_later(int steps, double reach) =>
        AssertReach(reach, Ranged(-3, 1) with { Response = new Response(steps) }, First);

    // u₂ = −0.4 x goes on working, so x⁺ = x/10 + u₁ with |u₁| ≤ 1. Stealth, with |x| ≤ 1, ends at 1.1.
    [Theory]
    [InlineData(1, 1.11)]
    [InlineData(2, 1.111)]
    [InlineData(200, 1 / 0.9)]
    public void After_the_alarm_an_honest_controller_still_opposes_an_attacked_input(int steps, double reach)
    {
        var plant = new Plant(Scalar(0.5), Rows([1, 1]), Scalar(1)) { Inputs = [Input("u1", 1), Input("u2", 10)] };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.None)
        {
            Controller = new OutputFeedback(Rows([0], [-0.4])),
            Monitors = [new RangeMonitor([-1], [1])],
            Limits = Halving.Limits,
            Response = new Response(steps),
        };

        AssertReach(reach, model, AttackSet.None.WithInputs(1));
    }

    // The first of two separate loops is attacked. The second has x₂⁺ = x₂/10 + v + x₁/10, and x₁ reaches 2.2.
    [Fact]
    public void After_the_alarm_a_lie_moves_only_the_commands_that_read_it()
    {
        var plant = new Plant(Rows([0.5, 0], [0.1, 0.5]), Rows([1, 0], [0, 1]), Rows([1, 0], [0, 1]))
        {
            Inputs = [Input("u1", 1), Input("u2", 10)],
        };
        var model = new LoopModel(plant, NoiseBound.Peak(0.1, 0.1), NoiseBound.None)
        {
            Controller = new OutputFeedback(Rows([-0.4, 0], [0, -0.4])),
            Monitors = [new RangeMonitor([-1, -5], [1, 5])],
            Limits = [new Limit("high", [0, 1], 10)],
            Response = new Response(30),
        };

        AssertReach((0.1 + 0.22) / 0.9, model, First);
    }

    [Fact]
    public void In_a_response_of_one_step_an_input_still_follows_its_stealthy_command()
    {
        LoopModel model = Ranged(-3, 1) with { Response = new Response(1) };

        AssertReach(0.25, model with { Limits = [Limit.InputMax(model.Plant, "u1", 10)] }, First);
    }

    // With a pole of up to 0.55, stealth reaches 0.5/0.45. The error multiplies only that state.
    [Theory]
    [InlineData(1, (0.55 * 0.5 / 0.45) + 1.1)]
    [InlineData(2, (0.55 * ((0.55 * 0.5 / 0.45) + 1.1)) + 1.1)]
    public void What_the_state_does_after_the_alarm_adds_no_error_before_it(int steps, double reach)
    {
        Plant plant = Ranged(-1, 1).Plant with { Uncertainty = new Uncertainty(ErrorBound.Share(0.1)) };
        LimitResult result = Analyze(Responding(steps).On(plant), First).Limits[0];

        // Both open steps have the error of the later one.
        Assert.InRange(10 - result.Distance, reach, (steps == 1 ? 1.005 : 1.015) * reach);
        Assert.InRange(10 - result.AttainedDistance!.Value, 0.998 * reach, reach);
    }

    // The plant integrates out of sight, but x̂⁺ = (x̂ + r)/2 stays within 1. Under the average q, x̂⁺ = q.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_input_keeps_its_bound_where_the_plant_has_none(bool isUncertain)
    {
        LoopModel model = SmallLoops.OneState(1, -0.5, 0.5);
        model = isUncertain
            ? model.On(model.Plant with { Uncertainty = new Uncertainty(ErrorBound.Share(0.01)) })
            : model with { Monitors = [new EwmaMonitor(0.5, Scalar(1), 1)] };

        AssertReach(0.5, model with { Limits = [Limit.InputMax(model.Plant, "u1", 10)] }, First);
    }

    // Three steps reach 2.05, and four 2.125.
    [Fact]
    public void The_longest_safe_response_ends_before_the_limit() =>
        Assert.Equal(
            3,
            Analyze(Responding(1) with { Limits = [new Limit("high", [1], 2.1)] }, First).LongestSafeResponse
        );

    [Theory]
    [InlineData(1, 0.25, true)]
    [InlineData(0.2, 0.2, false)]
    public void A_limit_on_an_input_sees_the_clipped_value(double max, double reach, bool neverSaturates)
    {
        LoopModel model = Ranged(-1, max);
        model = model with { Limits = [Limit.InputMax(model.Plant, "u1", 10)] };

        AssertReach(reach, model, First);
        Assert.Equal(neverSaturates, Analyze(model, First).NeverSaturates);
    }

    // x⁺ = e/2 + v, and the honest sensor holds |e| ≤ 1.1.
    [Fact]
    public void An_unwatched_sensor_is_bounded_only_through_an_honest_one()
    {
        var plant = new Plant(Scalar(0.5), Scalar(1), Rows([1], [1]));
        var model = new LoopModel(plant, NoiseBound.Peak(0.1), NoiseBound.Peak(0.1, 0.1))
        {
            Controller = Halving.Controller,
            Observer = new Observer(Rows([0.25, 0.25])),
            Monitors = [new ThresholdMonitor([1]) { Sensors = [2] }],
            Limits = Halving.Limits,
        };

        AssertReach(0.65, model, First);
        AssertReach(0.65, model.On(plant with { Inputs = [Input("u1", 5)] }), First);
        AssertUnbounded(model, new AttackSet(1, 2));
        AssertUnbounded(model with { Monitors = [] }, First);
    }

    [Theory]
    [InlineData(1, (0.4 + 0.1) * 2)]
    [InlineData(-1, (0.8 + 0.1) * 2)]
    public void A_range_alarm_needs_no_observer_and_no_symmetry(int direction, double reach) =>
        AssertReach(
            reach,
            Unobserved(new OutputFeedback(Scalar(-0.4)), new RangeMonitor([-1], [2])) with
            {
                Limits = [new Limit("far", [direction], 10)],
            },
            First
        );

    [Fact]
    public void A_lie_that_nothing_watches_crosses_however_little_it_moves() =>
        AssertUnbounded(
            Unobserved(new OutputFeedback(Scalar(-1e-9)), new RateMonitor([1])) with
            {
                Monitors = [],
            },
            First
        );

    [Fact]
    public void A_rate_alarm_can_be_outwaited() =>
        AssertUnbounded(Unobserved(new OutputFeedback(Scalar(-0.4)), new RateMonitor([0.5])), First);

    // u = −0.2 (ȳ − ȳ⁻), so |u| ≤ 0.1 however far the reading drifts.
    [Fact]
    public void A_rate_alarm_bounds_a_controller_that_acts_on_changes() =>
        AssertReach(
            0.4,
            Unobserved(new OutputFeedback(Scalar(0), Scalar(1), Scalar(0.2), Scalar(-0.2)), new RateMonitor([0.5])),
            First
        );

    // x̄ = (1/4 + 0.1 + 0.05 x̄) · 2
    [Fact]
    public void An_uncertain_pole_acts_as_the_slowest_one_that_it_allows() =>
        AssertReach(
            0.35 / 0.45,
            Halving.On(Halving.Plant with { Uncertainty = new Uncertainty(ErrorBound.Share(0.1)) }),
            First
        );

    [Fact]
    public void Two_attacked_inputs_reach_the_sum_of_their_responses()
    {
        var plant = new Plant(Rows([0.84, 0.23], [-0.47, 0.12]), Rows([0.07, 0.3], [0.23, 0.1]), Rows([1, 0]))
        {
            Inputs = [Input("u1", Math.Sqrt(8)), Input("u2", Math.Sqrt(10))],
        };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.None)
        {
            Controller = new OutputFeedback(Rows([0], [0])),
            Monitors = [],
            Limits = [new Limit("high", [0.1, 1], 10)],
        };

        AssertReach(3.2451315 / Math.Sqrt(1.01), model, AttackSet.None.WithInputs(1, 2));
    }

    private static Signal Input(string name, double most) => new(name) { Min = -most, Max = most };

    private static LoopModel Ranged(double min, double max) =>
        Halving.On(Halving.Plant with { Inputs = [new Signal("u1") { Min = min, Max = max }] });

    // u = −0.4 ȳ with |ȳ| ≤ 1 reaches 1 by stealth. In the open, u + v is up to 1.1.
    private static LoopModel Responding(int steps) =>
        Unobserved(new OutputFeedback(Scalar(-0.4)), new RangeMonitor([-1], [1])).On(Ranged(-3, 1).Plant) with
        {
            Response = new Response(steps),
        };

    private static LoopModel Unobserved(Controller controller, Detector monitor) =>
        Halving with
        {
            Observer = null,
            Controller = controller,
            Monitors = [monitor],
        };

    private static AttackSetResult Analyze(LoopModel model, AttackSet attacked) =>
        new SecurityAnalyzer(model, new AnalysisOptions { Metrics = Metrics.Distance }).AnalyzeSet(attacked);

    private static void AssertReach(double reach, LoopModel model, AttackSet attacked)
    {
        LimitResult result = Analyze(model, attacked).Limits[0];

        Assert.InRange(result.Room - result.Distance, reach, (1 + 2e-3) * reach);
        Assert.InRange(result.Room - result.AttainedDistance!.Value, (1 - 2e-3) * reach, (1 + 1e-6) * reach);
    }

    private static void AssertUnbounded(LoopModel model, AttackSet attacked)
    {
        AttackSetResult result = Analyze(model, attacked);

        Assert.Equal((BoundStatus.Unbounded, Verdict.Unsafe), (result.Status, result.Verdict));
    }
}
