using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Formats.Models;
using StealthReach.Monitors;
using StealthReach.Numerics.Equations;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Tuning;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;
using static StealthReach.Tests.Synthesis.DesignLoops;

namespace StealthReach.Tests.Synthesis;

public class TuningTests
{
    private static readonly AttackSet[] First = [new AttackSet(1)];
    private static readonly DesignOptions ByMargin = Quick with { Objective = DesignObjective.Margin };

    [Fact]
    public void Integral_action_in_matrices_is_kept_under_a_gamma_that_the_open_loop_meets()
    {
        DesignResult result = LoopDesigner.Design(Integrating(), First, Quick);

        double[] load = AfterLoad(result.Model, 400);
        Assert.InRange(Math.Abs(load[^1]), 0, 1e-9);
        Assert.InRange(result.WorstAfter, 0, 0.8 * result.WorstBefore!.Value);
        Assert.Empty(result.Objections);
        StepResponse shown = result.StepResponses.Single(response => response.Kind == StepKind.Load);
        Assert.All(shown.Times.Zip(shown.After), pair => Assert.Equal(load[(int)pair.First], pair.Second, 9));
    }

    [Fact]
    public void Integrators_in_a_chain_and_in_mixed_coordinates_are_all_kept()
    {
        // u = −y − 0.1 Σy − 0.002 ΣΣy and a filter, under a change of the controller's state.
        Matrix<double> t = Rows([1, 2, 0], [0.5, -1, 1], [0, 3, 1]);
        var controller = new OutputFeedback(
            t * Rows([1, 0, 0], [1, 1, 0], [0, 0, 0.3]) * t.Inverse(),
            t * Rows([1], [0], [1]),
            Rows([-0.1, -0.002, -0.1]) * t.Inverse(),
            Scalar(-1)
        );
        LoopModel model = Integrating() with { Controller = controller, Monitors = [new ThresholdMonitor()] };
        DesignProblem problem = new(model, First, Quick, default);
        TuningVariables variables = ControllerVariables.Fine(problem, problem.Model);

        LoopModel moved = variables.Apply(problem.Model, [.. Enumerable.Repeat(0.05, variables.Count)]);

        // Only a double integrator rejects a ramp, whose response is the sum of that to a step.
        Assert.NotEqual(controller.D, ((OutputFeedback)moved.Controller!).D);
        Assert.InRange(Math.Abs(AfterLoad(moved, 3000).Sum()), 0, 1e-6);
    }

    [Fact]
    public void A_free_design_that_opens_the_loop_is_not_one_to_install()
    {
        DesignResult result = LoopDesigner.Design(Integrating(), First, Quick with { Free = true });

        Assert.True(result.OpensLoop);
        Assert.StartsWith("Do not install this design. The design opens the loop", result.Warnings[0]);
        Assert.Contains("DesignOptions.Tune = Observer | Monitor", Assert.Single(result.Objections));
        Assert.Contains(result.Warnings, warning => warning.Contains("lost integral action"));
    }

    [Fact]
    public void A_pid_keeps_its_terms_and_each_requirement_holds_by_another_computation()
    {
        LoopModel model = UnderPid() with
        {
            Performance = new Performance
            {
                Gamma = 4,
                H2 = 1.5,
                SensitivityPeak = 1.3,
                PoleRadius = 0.85,
            },
        };

        DesignResult result = LoopDesigner.Design(model, First, ByMargin);

        var law = (OutputFeedback)result.Model.Controller!;
        Assert.True(law.Pids is [{ Kp: > 0, Ti: > 0, Td: null, Ki: null, Tf: null }]);
        (double b, double c, double d) = (law.B[0, 0], law.C[0, 0], law.D[0, 0]);
        Dense a = Rows([0.9 + (0.1 * d), 0.1 * c], [b, 1]);
        Dense offset = Rows([0.1 * d], [b]);
        double energy = 0;
        Dense response = Dense.Join(offset, Rows([1], [0]));
        for (int k = 0; k < 500; k++, response = a * response)
        {
            energy += (response[0, 0] * response[0, 0]) + (response[0, 1] * response[0, 1]);
        }

        double peak = FrequencySweep.Peak(new StateSpace(a, offset, Rows([1, 0]), Scalar(1)));
        Assert.InRange(result.After.SensitivityPeak, peak, Math.Min(1.3, 1.0001 * peak));
        AssertClose(Math.Sqrt(energy), result.After.H2, 1e-9);
        Assert.InRange(Math.Sqrt(energy), 0, 1.5);
        Assert.InRange(FrequencySweep.Gain(result.Model), 0, 4);
        Assert.InRange(a.ToMatrix().Evd().EigenValues.Max(pole => pole.Magnitude), 0, 0.85);
        Assert.Contains(result.Notes, note => note.Contains("does not meet performance.poleRadius"));
        Assert.Contains(result.Settings, setting => setting is { Name: "Ti", IsChanged: true });
    }

    [Fact]
    public void A_requirement_that_no_tuning_meets_is_named_with_its_cure()
    {
        // A strictly proper loop has a sensitivity of 1 at infinity, and so a peak of at least that.
        LoopModel model = UnderPid() with { Performance = new Performance { SensitivityPeak = 0.9 } };

        string message = Assert.Throws<NoDesignException>(() => LoopDesigner.Design(model, First, ByMargin)).Message;

        Assert.Contains("performance.sensitivityPeak allows 0.9", message);
        Assert.Contains("DesignOptions.Free", message);
    }

    [Fact]
    public void A_sensor_that_nothing_watches_is_named_as_the_reason_for_no_design()
    {
        LoopModel model = UnderPid() with { Monitors = [] };

        string message = Assert.Throws<NoDesignException>(() => LoopDesigner.Design(model, First, ByMargin)).Message;

        Assert.Contains("no monitor watches", message);
    }

    [Fact]
    public void Without_a_performance_block_the_present_behaviour_is_kept_and_written_out()
    {
        DesignResult result = LoopDesigner.Design(UnderPid(), First, ByMargin);

        (CheckedLoop before, Performance used) = (result.Before!, result.Model.Performance!);
        AssertClose(1.1 * FrequencySweep.Gain(UnderPid() with { Performance = used }), used.Gamma!.Value, 1e-4);
        AssertClose(1.1 * before.SensitivityPeak, used.SensitivityPeak!.Value, 1e-9);
        AssertClose(1.1 * Math.Log(0.02) / Math.Log(before.SpectralRadius), used.SettlingTime!.Value, 1e-9);
        Assert.InRange(result.WorstAfter, 0, result.WorstBefore!.Value);

        using var scratch = new Scratch();
        ModelFile.Save(result.Model, scratch.Path("new.yaml"));
        LoopModel saved = ModelFile.Load(scratch.Path("new.yaml"));
        Assert.Equal(ModelFile.ToJson(result.Model), ModelFile.ToJson(saved));
        Assert.Equal(used.SettlingTime, saved.Performance!.SettlingTime);
        Assert.Equal(result.WorstAfter, new SecurityAnalyzer(saved).AnalyzeSet(First[0]).Limits[0].MarginUsed, 9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Tuning_the_observer_and_the_monitor_leaves_the_control_loop_as_it_is(bool usesEstimate)
    {
        LoopModel model = usesEstimate ? UnderPid() with { Controller = new StateFeedback(Scalar(-2)) } : UnderPid();

        DesignResult result = LoopDesigner.Design(
            model,
            First,
            ByMargin with
            {
                Tune = TunedParts.Observer | TunedParts.Monitor,
            }
        );

        Assert.InRange(result.WorstAfter, 0, 0.9 * result.WorstBefore!.Value);
        Assert.All(result.StepResponses.SelectMany(response => response.Before.Zip(response.After)), pair =>
            Assert.Equal(pair.First, pair.Second, 12)
        );
        Assert.IsType<ThresholdMonitor>(Assert.Single(result.Model.Monitors!));
        Assert.InRange(MonitorDesigner.Check(result.Model)!.NoisePeakAtMost, 0.99, 1);
    }

    [Fact]
    public void A_monitor_that_may_not_change_stays_free_of_false_alarms()
    {
        // The residual's peak is 0.35 at L = 0.5, and 1.1 at the L = 0 that suits security best.
        var own = new ThresholdMonitor([0.6]);
        LoopModel model = UnderPid() with { Monitors = [own] };

        DesignResult result = LoopDesigner.Design(model, First, ByMargin with { Tune = TunedParts.Observer });

        double l = result.Model.Observer!.L[0, 0];
        Assert.Same(own, Assert.Single(result.Model.Monitors!));
        Assert.InRange(l, 0, 0.3);
        Assert.InRange(0.1 + (0.1 * (1 + l) / (0.1 + l)), 0, 0.6);
    }

    [Fact]
    public void Under_a_risk_the_monitor_keeps_its_false_alarm_interval()
    {
        LoopModel model = UnderPid() with
        {
            ProcessNoise = NoiseBound.Gaussian(Scalar(0.01)),
            SensorNoise = NoiseBound.Gaussian(Scalar(0.01)),
            Risk = new Risk(1e-3, 100),
            Monitors = [new ThresholdMonitor { FalseAlarmInterval = 200 }],
        };

        DesignResult result = LoopDesigner.Design(model, First, ByMargin with { Effort = 0.03 });

        double l = result.Model.Observer!.L[0, 0];
        double threshold = ((ThresholdMonitor)result.Model.Monitors![0]).Threshold![0];
        var normal = new MathNet.Numerics.Distributions.Normal(0, 0.1, new Random(5));
        (double error, int alarms, int steps) = (0, 0, 1_000_000);
        for (int k = 0; k < steps; k++)
        {
            double residual = error + normal.Sample();
            error = (0.9 * error) + normal.Sample() - (l * residual);
            alarms += Math.Abs(residual) > threshold ? 1 : 0;
        }

        Assert.InRange((double)steps / alarms, 165, 240);
        Assert.InRange(result.WorstAfter, 0, result.WorstBefore!.Value);
    }

    [Fact]
    public void An_attacked_and_clipped_input_on_an_uncertain_plant_gets_a_better_design()
    {
        LoopModel given = UnderPid();
        LoopModel model = given.On(
            given.Plant with
            {
                Inputs = [new Signal("u1") { Min = -8, Max = 8 }],
                Uncertainty = new Uncertainty(ErrorBound.Share(0.01)),
            }
        );
        AttackSet[] family = [AttackSet.None.WithInputs(1), First[0]];

        DesignResult result = LoopDesigner.Design(model, family, ByMargin with { Effort = 0.05 });

        Assert.InRange(result.WorstAfter, 0, 0.95 * result.WorstBefore!.Value);
        Assert.Contains(
            "Use DesignMethod.Refined",
            Assert
                .Throws<ModelException>(() => LoopDesigner.Design(model, family, new() { Method = DesignMethod.Lmi }))
                .Message
        );
    }

    [Fact]
    public void A_tuning_is_the_same_for_any_number_of_threads()
    {
        string Design(int threads) =>
            ModelFile.ToJson(LoopDesigner.Design(UnderPid(), First, ByMargin with { Threads = threads }).Model);

        Assert.Equal(Design(1), Design(3));
    }

    [Fact]
    public void Every_point_of_a_tradeoff_is_a_pid_within_its_gamma()
    {
        TradeoffResult result = Tradeoff.Trace(UnderPid(), First, ByMargin, points: 3);

        Assert.InRange(result.LeastGain, 1, 0.9 * result.Present!.Gain);
        Assert.All(result.Points, point =>
        {
            Assert.Single(((OutputFeedback)point.Model.Controller!).Pids);
            Assert.InRange(FrequencySweep.Gain(point.Model), 1, point.Gamma);
        });
    }

    [Fact]
    public void The_margin_weighs_limits_by_their_own_room()
    {
        // Both states reach 2 without feedback. The limit at 3 is the nearer, and the one at 2.5 in tenths the fuller.
        var model = new LoopModel(
            new Plant(Rows([0.5, 0], [0, 0.5]), Rows([1], [0]), Rows([1, 0]), null, Rows([1], [10])),
            NoiseBound.Norm(1),
            NoiseBound.Norm(0.1)
        )
        {
            Limits = [new Limit("near", [1, 0], 3), new Limit("full", [0, 1], 25)],
            Performance = new Performance(Rows([1, 0])) { Gamma = 3 },
        };

        AssertClose(0.8, LoopDesigner.Design(model, First, ByMargin).WorstAfter, 1e-3);
    }

    [Fact]
    [Trait("Category", "Shared")]
    public void The_column_comes_back_as_two_pi_loops_with_a_reach_below_that_of_a_scan_of_observers()
    {
        LoopModel model = ModelFile.Load(SharedData.Path("threats/wood-berry.json")) with
        {
            Monitors = [new ThresholdMonitor()],
        };

        DesignResult result = LoopDesigner.Design(model, [AttackSet.All(2)], ByMargin with { Effort = 0.3 });

        AssertClose(1.49, 2 * result.WorstBefore!.Value, 5e-3);
        Assert.InRange(2 * result.WorstAfter, 0, 0.944);
        Assert.True(
            ((OutputFeedback)result.Model.Controller!).Pids
                is [{ Sensor: "top", Ti: > 0, Td: null }, { Sensor: "bottom", Ti: > 0, Td: null }]
        );
        Assert.Contains("\"kalman\"", ModelFile.ToJson(result.Model));
    }

    // The output of a loop with one state and an output feedback, after a load of 1 from time 0 on.
    private static double[] AfterLoad(LoopModel model, int steps)
    {
        var law = (OutputFeedback)model.Controller!;
        (Matrix<double> a, Matrix<double> b, Matrix<double> c, double d) = (law.A, law.B, law.C, law.D[0, 0]);
        Matrix<double> state = Matrix<double>.Build.Dense(law.Order, 1);
        double[] y = new double[steps];
        for (int k = 0; k + 1 < steps; k++)
        {
            y[k + 1] = (0.9 * y[k]) + (0.1 * ((c * state)[0, 0] + (d * y[k]) + 1));
            state = (a * state) + (b * y[k]);
        }

        return y;
    }
}
