using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Formats.Models;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Monitors;

public sealed class TuningTests
{
    private const string Gaussian = "noise: {process: {std: 0.1}, sensor: {std: 0.2}}\nrisk: {probability: 0.001}";
    private const string Bounded = "noise: {process: {peak: 0.1}, sensor: {peak: 0.2}}";
    private const string Mixed = "noise: {process: {peak: 0.02}, sensor: {std: 0.2}}\nrisk: {probability: 0.001}";

    public static TheoryData<string> Types =>
        [
            "quadratic",
            "threshold",
            "window, steps: 4",
            "cusum",
            "cusumAbsolute",
            "cusumTwoSided",
            "ewma, smoothing: 0.3",
            "range",
            "rate",
        ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, "cusumTwoSided, bias: 0.5", 4, 168)]
    [InlineData(4, "ewma, smoothing: 0.25", 16.38 * 0.25 / 1.75, 500)]
    [InlineData(3, "ewma, smoothing: 0.1", 14.76 * 0.1 / 1.9, 1000)]
    public void The_published_run_lengths_are_met(int sensors, string monitor, double threshold, double interval)
    {
        Detector tuned = Tuned(White(sensors, $"{{type: {monitor}, falseAlarmInterval: {interval}}}"));
        MonitorCheck given = Check(
            White(sensors, FormattableString.Invariant($"{{type: {monitor}, threshold: {threshold}}}"))
        );

        Assert.Equal(threshold, tuned.Settings.Threshold![0], 0.005 * threshold);
        Assert.Equal(interval, given.FalseAlarms!.Interval, 0.03 * interval);
    }

    [Theory]
    [InlineData("threshold", 1e2)]
    [InlineData("quadratic", 1e9)]
    [InlineData("cusumTwoSided", 1e9)]
    [InlineData("cusum", 1e6)]
    [InlineData("cusumAbsolute", 1e4)]
    [InlineData("ewma, smoothing: 0.3", 1e12)]
    public void Simulation_agrees_with_the_computed_run_length(string type, double interval)
    {
        LoopModel model = MonitorTuner.Tune(White(2, $"{{type: {type}, falseAlarmInterval: {interval}}}"), Token);
        Detector monitor = model.Monitors![0];
        NoiseRecord record = new NoiseAlone(model, new StealthReach.Reachability.Effort()).Record(monitor);

        (double steps, double error) = new SimulatedInterval(record, [monitor.ToWatcher(model.Plant)], 64, Token).At(1);

        Assert.InRange(error / steps, 0.001, 0.6);
        Assert.InRange(Math.Log(steps / interval), -0.1 - (3 * error / steps), 0.1 + (3 * error / steps));
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void A_plain_run_of_the_loop_rings_at_the_tuned_interval(string type)
    {
        LoopModel model = MonitorTuner.Tune(Loop(Gaussian, $"{{type: {type}, falseAlarmInterval: 60}}"), Token);

        // A run starts at rest, where the signals are smaller for a few steps.
        Assert.InRange(MeanRun(model), 52, 74);
        Assert.Empty(Check(model).Remarks);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Bounded_noise_beside_the_Gaussian_never_shortens_the_interval(string type)
    {
        LoopModel model = MonitorTuner.Tune(Loop(Mixed, $"{{type: {type}, falseAlarmInterval: 20}}"), Token);
        FalseAlarms alarms = Check(model).FalseAlarms!;

        Assert.True(alarms.IsLowerBound);
        Assert.Equal(20, alarms.Interval, 1.0);
        Assert.InRange(MeanRun(model, runs: 100), 18, 2000);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Under_bounded_noise_the_tuned_monitor_is_valid_and_tight(string type)
    {
        LoopModel model = MonitorTuner.Tune(Loop(Bounded, $"{{type: {type}}}"), Token);
        MonitorCheck check = Check(model);
        var random = new Random(3);
        double Extreme(double peak) => peak * ((2 * random.Next(2)) - 1);
        IEnumerable<ScenarioStep> noise = Enumerable
            .Range(0, 5000)
            .Select(_ => new ScenarioStep([0], [Extreme(0.1)], [Extreme(0.2)]));

        Assert.InRange(check.NoisePeakAtMost, check.NoisePeakAtLeast, 1);
        Assert.InRange(check.NoisePeakAtLeast, type.StartsWith("window", StringComparison.Ordinal) ? 0.9 : 0.999, 1);
        Assert.Null(check.Warning);
        Assert.Equal(0, new Simulator(model).Summarize(noise, Token).Alarms);
    }

    // e⁺ = 0.6 e + v − 0.3 η and r = e + η, so |r| ≤ 0.2 + (0.1 + 0.06) / 0.4.
    [Fact]
    public void The_tightest_threshold_is_the_sum_done_by_hand() =>
        Assert.InRange(Tuned(Loop(Bounded, "{type: threshold}")).Settings.Threshold![0], 0.6, 0.60001);

    [Fact]
    public void The_rates_of_independent_monitors_add_and_those_of_equal_ones_do_not()
    {
        static double Together(int second) =>
            Check(
                White(
                    2,
                    $"[{{type: threshold, sensors: 1, threshold: 2.5}}, "
                        + $"{{type: threshold, sensors: {second}, threshold: 2.5}}]"
                )
            ).FalseAlarms!.Interval;

        Assert.Equal(80.5, Together(1), 5.0);
        Assert.Equal(40.5, Together(2), 2.0);
    }

    [Theory]
    [InlineData(Gaussian, "{type: cusumAbsolute, bias: 0.1, threshold: 3}", "always rings")]
    [InlineData(Gaussian, "{type: threshold, threshold: 0.8, falseAlarmInterval: 1e6}", "both a threshold and")]
    [InlineData(Bounded, "{type: threshold, falseAlarmInterval: 1000}", "has no effect")]
    [InlineData(Bounded, "{type: cusumTwoSided, bias: 0.1, threshold: 30}", "can trip the cusumTwoSided")]
    [InlineData(Bounded, "{type: rate, threshold: 0.4}", "can trip the rate")]
    public void A_bad_setting_is_warned_of(string noise, string monitor, string words) =>
        Assert.Contains(new SecurityAnalyzer(Loop(noise, monitor)).Analyze([], null, Token).Warnings, warning =>
            warning.Contains(words, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData(Gaussian, "{type: threshold}", "monitor.falseAlarmInterval")]
    [InlineData(Gaussian, "{type: cusum, bias: 0.5, falseAlarmInterval: 1000}", "monitor.bias")]
    [InlineData(Bounded, "{type: cusumTwoSided, bias: 0.1}", "monitor.bias")]
    [InlineData(Bounded, "{type: ewma, smoothing: 0.2, threshold: 3}", "monitor.weight")]
    [InlineData("noise: {process: {peak: 0}, sensor: {peak: 0}}", "{type: threshold}", "noise")]
    public void What_cannot_be_tuned_is_refused(string noise, string monitor, string key) =>
        Assert.Equal(key, Assert.Throws<ModelException>(() => Tuned(Loop(noise, monitor))).Key);

    [Fact]
    public void Retuning_for_another_observer_keeps_the_type_and_the_interval()
    {
        LoopModel model = Loop(Gaussian, "{type: cusumTwoSided, bias: 0.15, threshold: 0.9}");
        LoopModel changed = model with { Observer = new Observer(Matrix<double>.Build.Dense(1, 1, 0.8)) };
        double before = Check(model).FalseAlarms!.Interval;

        LoopModel retuned = MonitorTuner.Retune(changed, MonitorTuner.Blanks(model, Token), Token);

        Assert.IsType<CusumTwoSidedMonitor>(Assert.Single(retuned.Monitors!));
        Assert.Equal(before, Check(retuned).FalseAlarms!.Interval, 0.1 * before);
    }

    private static Detector Tuned(LoopModel model) => MonitorTuner.Tune(model, Token).Monitors![0];

    private static MonitorCheck Check(LoopModel model) => MonitorDesigner.Check(model, Token)!;

    private static double MeanRun(LoopModel model, int runs = 600)
    {
        var simulator = new Simulator(model);
        var random = new Random(7);
        double Draw(NoiseBound noise) =>
            noise.Matrix is { } covariance
                ? MathNet.Numerics.Distributions.Normal.Sample(random, 0, Math.Sqrt(covariance[0, 0]))
                : noise.Peaks[0];
        IEnumerable<ScenarioStep> steps = Enumerable
            .Range(0, 5000)
            .Select(_ => new ScenarioStep([0], [Draw(model.ProcessNoise)], [Draw(model.SensorNoise)]));
        return Enumerable.Range(0, runs).Average(_ => 1 + simulator.Run(steps).TakeWhile(s => s.Monitor <= 1).Count());
    }

    private static LoopModel Loop(string noise, string monitor) =>
        Load(
            $"plant: {{time: discrete, A: 0.9, B: 1, C: 1}}\n{noise}\n"
                + $"controller: {{K: -0.5}}\nobserver: {{L: 0.3}}\nmonitor: {monitor}"
        );

    // With no process noise and L = 0, the residual is the sensors' noise.
    private static LoopModel White(int sensors, string monitor)
    {
        string ones = string.Join(", ", Enumerable.Repeat("[1]", sensors));
        string zeros = string.Join(", ", Enumerable.Repeat("0", sensors));
        return Load(
            $"plant: {{time: discrete, A: 0.5, B: 1, C: [{ones}]}}\n"
                + "noise: {process: {std: 0}, sensor: {std: 1}}\nrisk: {probability: 0.001}\n"
                + $"controller: {{K: 0}}\nobserver: {{L: [[{zeros}]]}}\nmonitor: {monitor}"
        );
    }

    private static LoopModel Load(string text)
    {
        using var scratch = new Scratch();
        return ModelFile.Load(scratch.Write("model.yaml", text));
    }
}
