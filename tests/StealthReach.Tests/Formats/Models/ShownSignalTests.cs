using System.Text.Json;
using StealthReach.Analysis;
using StealthReach.Exhibits;
using StealthReach.Formats.Models;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;
using StealthReach.Systems.Forms;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Formats.Models;

/// <summary>Results speak of the user's signals, and never of the states that realise lags and delays.</summary>
public sealed class ShownSignalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Noise_alone_moves_a_lag_as_far_as_its_gain_says_whatever_the_dead_time()
    {
        Plant plant = Sampling.FromTransfer(
            TransferMatrix.Continuous([[new() { Gain = 4, Lags = [2], Delay = 2.5 }]]),
            1
        ) with
        {
            Sensors = [new Signal("level", "cm") { OperatingPoint = 60 }],
        };
        var model = new LoopModel(plant, NoiseBound.Peak(0.5), NoiseBound.Peak(0.1))
        {
            Controller = new OutputFeedback(Scalar(0)),
            Limits = [Limit.SensorMin(plant, "level", 55)],
        };

        AttackSetResult result = new SecurityAnalyzer(model with { Observer = Lqg.KalmanPredictor(model) })
            .AnalyzeSet(AttackSet.None);
        Assert.InRange(result.Limits[0].Distance, 2.99, 3);
        Assert.InRange(Assert.Single(result.Set!.Extents), 2, 2.02);
    }

    [Theory]
    [InlineData("level-loop", "output", "level")]
    [InlineData("wood-berry", "output", "top bottom")]
    [InlineData("motor-drive", "state", "i omega")]
    public void No_result_names_an_internal_state(string name, string noun, string signals)
    {
        string model = $"example:{name}";
        string[] names = signals.Split(' ');
        string[] files = [.. "a.html b.html c.html run.csv".Split(' ').Select(scratch.Path)];
        string evidence = scratch.Path("evidence");
        JsonElement analysis = CommandRun
            .Of("analyze", model, "--attack", "all", "--json", "--report", files[0], "--evidence", evidence)
            .Json;
        CommandRun attack = CommandRun.Of("attack", model, "--attack", "all", "-o", files[3], "--report", files[1]);
        JsonElement run = CommandRun
            .Of("simulate", model, "--signals", files[3], "--json", "--report", files[2])
            .Json;

        Assert.Equal(names, analysis.GetProperty("states").Deserialize<string[]>());
        Assert.Equal(names.Length, analysis.GetProperty("results")[0].GetProperty("shape").GetArrayLength());
        Assert.Equal(names, run.GetProperty("states").EnumerateArray().Select(s => s.GetProperty("name").GetString()));
        Assert.Contains($"{noun}:{names[0]}", File.ReadLines(files[3]).First());
        Assert.DoesNotContain("internal", attack.Output + string.Concat(files.Select(File.ReadAllText)));
        Assert.Equal(0, CommandRun.Of("verify", model, evidence).ExitCode);

        // The simulated range, in absolute values, lies in the ellipsoid and fills most of it.
        Plant plant = ExampleModels.Load(name).Plant;
        double rest = plant.ShownAt(plant.OperatingPoint)[0];
        JsonElement first = run.GetProperty("states")[0];
        (double lowest, double highest) = (first.GetProperty("min").GetDouble(), first.GetProperty("max").GetDouble());
        double moved = Math.Max(rest - lowest, highest - rest);
        double extent = Math.Sqrt(analysis.GetProperty("results")[0].GetProperty("shape")[0][0].GetDouble());
        Assert.InRange(moved, 0.6 * extent, extent);
    }

    [Fact]
    public void A_design_measures_the_volume_of_the_shown_signals()
    {
        // The signal x1 + 2 x2 has the squared radius 4 + 2·2·1 + 4·2 = 16.
        var term = new MetricTerm(0, []) { Shown = Rows([1, 2]) };
        (double logRadius, Dense gradient) = term.TryLogSize(Rows([4, 1], [1, 2]))!.Value;
        Assert.Equal(Math.Log(4), logRadius, 1e-8);
        Assert.InRange((gradient - (1.0 / 32 * Dense.FromRows([1, 2], [2, 4]))).MaxAbs(), 0, 1e-9);
    }

    [Fact]
    public void An_export_holds_what_gives_the_signals_their_absolute_values()
    {
        LoopModel model = ExampleModels.Load("motor-drive");
        model = model with { Limits = [.. model.Limits, Limit.InputMin(model.Plant, "voltage", 20)] };
        var arrays = ModelArrays.Of(model).ToDictionary(array => array.Name, array => array.Value);
        Assert.Equal([5, 200], (double[])arrays["sensorOperatingPoint"]);
        Assert.Equal([1, 0, 0, 0, 0, 0, 1, 0, 0, 0], ((Dense)arrays["outputC"]).Data);
        Assert.Equal([0, 0, -1], ((Dense)arrays["criticalD"]).Data);
        Assert.Equal([215, 6.5, 2.5], (double[])arrays["criticalB"]);
    }

    [Fact]
    public void A_limit_on_a_sensor_is_drawn_at_its_own_value()
    {
        var plant = new Plant(Rows([0.5, 0], [0, 0.5]), Rows([1], [1]), Rows([2, 0]))
        {
            Sensors = [new Signal("y") { OperatingPoint = 7 }],
            OperatingPoint = [3, 4],
        };
        Limit onSensor = Limit.SensorMin(plant, "y", 1);
        Limit onState = new("x1-high", [1, 0], 5);

        Plane plane = Assert.Single(Plane.Choose(plant, [onSensor, onState], [0, 1], []));
        Assert.Equal(("y", "x2"), (plane.Across.Signal.Name, plane.Up.Signal.Name));
        Assert.Equal(7, plane.Across.ValueAt(plant.OperatingPoint));
        Assert.Equal(new HalfPlane(-1, 0, -1), plane.Resolve(onSensor));
        Assert.Equal(new HalfPlane(0.5, 0, 5.5), plane.Resolve(onState));
    }

    [Fact]
    public void A_simulation_follows_a_limit_on_an_input()
    {
        var plant = new Plant(Scalar(0), Scalar(0), Scalar(1)) { Inputs = [new Signal("u") { OperatingPoint = 10 }] };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.None)
        {
            Controller = new OutputFeedback(Scalar(-2)),
            Observer = new Observer(Scalar(0)),
            Monitor = new ResidualMonitor(Scalar(1)),
            Limits = [Limit.InputMin(plant, "u", 9)],
        };

        LimitApproach approach = new Simulator(model)
            .Summarize([new([0.25], [0], [0]), new([0.75], [0], [0])])
            .Limits[0];
        Assert.Equal((-0.5, 2), (approach.Distance, approach.FirstCrossing));
    }
}
