using StealthReach.Analysis;
using StealthReach.Findings;
using StealthReach.Formats.Models;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using StealthReach.Wording;

namespace StealthReach.Tests.Findings;

public sealed class SlipTests : IDisposable
{
    private const string Bounded = "noise: {process: {peak: 0.01}, sensor: {peak: 0.01}}";
    private const string Gaussian = "noise: {process: {std: 0.1}, sensor: {std: 0.05}}";
    private const string Lag = "plant: {time: discrete, A: 0.9, B: 1, C: 1}";
    private const string Observed = "controller: {K: -0.6}\nobserver: {kalman: {}}\ncritical: {state: 1, max: 4}";

    // Two lags that do not touch, each with its own sensor and input. The braces are left open.
    private const string Twins =
        "plant: {time: discrete, sampleTime: 1, A: [[0.5, 0], [0, 0.5]], B: eye(2), C: eye(2), sensors: [a, b]";

    private const string OnA = "monitor: {type: range, sensors: [a], min: -1, max: 1}";
    private const string OnBoth = "monitor: {type: range, min: -1, max: 1}";
    private const string FromA = "controller: {D: [[-0.1, 0], [0, 0]]}";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("C: {relative: 0.2}", "sensor: b, min: -1, max: 1", 2)]
    [InlineData("C: {absolute: [[0, 0], [0.1, 0]]}", "sensor: b, max: 1", 1)]
    [InlineData("C: {absolute: [[0, 0.1], [0, 0]]}", "sensor: b, max: 1", 0)]
    [InlineData("C: {relative: 0.2}", "state: 2, max: 1", 0)]
    [InlineData("C: {relative: 0.2}", "input: 2, max: 1", 0)]
    [InlineData("A: {relative: 0.2}", "sensor: b, max: 1", 0)]
    public void A_limit_on_a_sensor_whose_row_is_uncertain_is_found(string error, string limit, int count)
    {
        LoopModel model = Load($"{Twins}, uncertainty: {{{error}}}}}", Bounded, $"critical: {{{limit}}}");

        Assert.Equal(count, Found(model).Cast<UncountedSensorError>().Sum(found => found.Limits.Count));
    }

    [Theory]
    [InlineData("input: 1, Kp: 0.1, Ti: 2", true)]
    [InlineData("input: 1, Kp: 0, Ki: 0.1", true)]
    [InlineData("input: 1, Kp: 0.1", false)]
    [InlineData("input: 2, Kp: 0.1, Ti: 2", false)]
    public void Two_integral_terms_on_one_input_are_found(string second, bool isFound)
    {
        string pids = $"controller: {{pid: [{{sensor: a, input: 1, Kp: 0.1, Ti: 9}}, {{sensor: b, {second}}}]}}";

        Assert.Equal(isFound, Found(Load(Twins + "}", Bounded, pids)) is [SummedIntegrators { Input: "u1" }]);
    }

    [Theory]
    [InlineData(FromA, true)]
    [InlineData("controller: {pid: [{sensor: a, input: 1, Kp: 0.1}, {sensor: b, input: 2, Kp: 0}]}", true)]
    [InlineData("controller: {A: [[0.5, 0], [0, 0.5]], B: eye(2), C: [[-0.1, 0], [0, 0]]}", true)]
    [InlineData("controller: {A: [[0.5, 0.1], [0, 0.5]], B: eye(2), C: [[-0.1, 0], [0, 0]]}", false)]
    [InlineData("controller: {K: [[-0.1, 0], [0, 0]]}\nobserver: {L: [[0.2, 0], [0, 0.2]]}", true)]
    [InlineData("controller: {K: [[-0.1, 0], [0, 0]]}\nobserver: {L: [[0.2, 0.1], [0, 0.2]]}", false)]
    [InlineData("controller: {K: [[-0.1, -0.1], [0, 0]]}\nobserver: {L: [[0.2, 0], [0, 0.2]]}", false)]
    public void A_reading_is_followed_through_the_controller_and_the_observer(string controller, bool isIdle)
    {
        LoopModel model = Load(Twins + "}", Bounded, controller, OnA);

        Assert.Equal(isIdle, Found(model, new AttackSet(2)) is [IdleSensors { Sensors: ["b"], AreMonitored: false }]);
        Assert.Empty(Found(model, new AttackSet(1)));
    }

    [Theory]
    [InlineData(OnA, true)]
    [InlineData(OnBoth, false)]
    [InlineData(OnA + "\ncritical: {sensor: b, max: 1}", false)]
    public void A_sensor_with_another_purpose_is_idle_only_if_attacked_alone(string rest, bool isAlwaysIdle)
    {
        LoopModel model = Load(Twins + "}", Bounded, FromA, rest);

        Assert.IsType<IdleSensors>(Assert.Single(Found(model, new AttackSet(2))));
        Assert.Equal(isAlwaysIdle, Found(model, [.. AttackSet.DefaultFamily(2)]) is [IdleSensors]);
    }

    [Theory]
    [InlineData("probability: 0.001", "falseAlarmRate: 1e-4", "counts only one step")]
    [InlineData("probability: 0.001, steps: 5", "falseAlarmRate: 1e-4", "counts only 5 steps")]
    [InlineData("probability: 0.001, steps: 1000", "falseAlarmRate: 0.05", "about every 20 steps")]
    [InlineData("probability: 0.001, steps: 50", "type: threshold, falseAlarmInterval: 100", "about every 100 steps")]
    [InlineData("probability: 0.001, steps: 1000000", "falseAlarmRate: 0.002", "the risk counts 1000000")]
    [InlineData("probability: 0.001, steps: 1000", "falseAlarmRate: 0.002", null)]
    public void The_library_warns_of_a_short_risk_and_of_frequent_alarms(string risk, string monitor, string? words)
    {
        LoopModel model = Load(Lag, Gaussian, Observed, $"risk: {{{risk}}}", $"monitor: {{{monitor}}}");

        IReadOnlyList<string> warnings = new SecurityAnalyzer(model)
            .Analyze([new AttackSet(1)], null, TestContext.Current.CancellationToken)
            .Warnings;

        Assert.Equal(words is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(words!, warning, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("", "within any 20 steps, however long the attack has run")]
    [InlineData(", inputs: [{name: u, min: -9, max: 9}]", "within the first 20 steps from steady operation")]
    [InlineData(", uncertainty: {A: {relative: 0.001}}", "within the first 20 steps from steady operation")]
    public void A_risk_holds_at_any_time_only_without_clipping_and_model_error(string plant, string words)
    {
        const string Rest = "risk: {probability: 0.001, steps: 20}\nmonitor: {falseAlarmRate: 0.001}";
        string model = scratch.Write("m.yaml", $"{Lag.TrimEnd('}')}{plant}}}\n{Gaussian}\n{Observed}\n{Rest}");
        string proof = scratch.Path("proof");

        Assert.All(
            [CommandRun.Of("analyze", model, "--evidence", proof), CommandRun.Of("verify", model, proof)],
            run => Assert.True(run.ExitCode == 0 && run.Output.Contains(words, StringComparison.Ordinal), run.Output)
        );
    }

    // A double integrator. The continuous gain [2 ζ ω; ω²] is [2 ζ ω T; ω² T] when it is sampled.
    [Theory]
    [InlineData(0.1, "1.4; 1", "changes sign")]
    [InlineData(0.1, "0.14; 0.1", null)]
    [InlineData(0.01, "0.8; 0.16", "dies out more slowly")]
    [InlineData(0.01, "0.008; 0.0016", null)]
    [InlineData(5, "0.14; 0.01", "poorly damped")]
    [InlineData(5, "0.7; 0.035", null)]
    [InlineData(0.1, "2; 10", null)]
    public void A_gain_is_doubted_when_only_its_continuous_reading_works(double period, string gain, string? words)
    {
        LoopModel model = Load(
            FormattableString.Invariant(
                $"plant: {{time: continuous, sampleTime: {period}, A: '0 1; 0 0', B: '0; 1', C: '1 0'}}"
            ),
            Bounded,
            $"observer: {{L: '{gain}'}}"
        );

        Finding[] found = Found(model);

        Assert.Equal(words is null ? 0 : 1, found.Length);
        Assert.All(found, one => Assert.Contains(words!, one.InWords(), StringComparison.Ordinal));
        Assert.Empty(Found(model with { Observer = Observer.Designed(model.Observer!.L) }));
    }

    // The first is the continuous gain for ω = 10. The second is unstable in both readings.
    [Theory]
    [InlineData("14; 100", "gain of a continuous observer")]
    [InlineData("14; -100", "Check L")]
    public void An_unstable_observer_is_told_when_its_gain_looks_continuous(string gain, string words)
    {
        LoopModel model = Load(
            "plant: {time: continuous, sampleTime: 0.01, A: '0 1; 0 0', B: '0; 1', C: '1 0'}",
            Bounded,
            $"observer: {{L: '{gain}'}}"
        );

        ModelException error = Assert.Throws<ModelException>(() => ClosedLoop.OfObserver(model));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_examples_have_none() =>
        Assert.All(Directory.GetFiles(Path.Join(SharedData.Repository, "examples"), "*.yaml"), AssertNone);

    [Theory]
    [Trait("Category", "Shared")]
    [InlineData("models", "reference.json")]
    [InlineData("threats", "cases.json")]
    public void The_reference_models_have_none(string folder, string results) =>
        Assert.All(
            Directory.GetFiles(SharedData.Path(folder), "*.json").Where(file => Path.GetFileName(file) != results),
            AssertNone
        );

    private static void AssertNone(string file)
    {
        LoopModel model = ModelFile.Load(file);

        Assert.Empty(Found(model, [.. AttackSet.DefaultFamily(model.Plant.SensorCount)]));
    }

    private static Finding[] Found(LoopModel model, params AttackSet[] sets) => [.. Slips.In(model, sets, null)];

    private LoopModel Load(params string[] lines) => ModelFile.Load(scratch.Write("m.yaml", string.Join('\n', lines)));
}
