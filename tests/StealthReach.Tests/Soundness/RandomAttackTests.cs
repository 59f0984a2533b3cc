using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Soundness;

/// <summary>Properties of the bounds on the soak's random loops.</summary>
public class RandomAttackTests
{
    private static readonly AnalysisOptions Quick = new() { Metrics = Metrics.Distance, FindsMargins = false };

    public static TheoryData<string> Types => [.. MonitorTypes.Untuned.Select(monitor => monitor.Type)];

    // A rate alarm alone can be outwaited, which leaves no bound to beat.
    [Theory]
    [MemberData(nameof(Types))]
    public void Random_quiet_attacks_never_beat_the_bound(string type) =>
        Attack(8, seed => new SoakLoop(seed, traits: Traits.None, monitors: type == "rate" ? [type, "range"] : [type]));

    [Theory]
    [InlineData("Uncertainty")]
    [InlineData("Clipping, Uncertainty")]
    [InlineData("Actuators, Uncertainty")]
    [InlineData("Response, Uncertainty")]
    public void Plants_that_vary_inside_their_bounds_never_beat_the_bound(string traits) =>
        Attack(10, seed => new SoakLoop(100 + seed, traits: Enum.Parse<Traits>(traits)));

    [Fact]
    public void Monitors_without_a_memory_equal_the_plain_threshold() => RandomLoops.ForSeeds(8, seed =>
        {
            var loop = new SoakLoop(seed, traits: Traits.None, monitors: ["quadratic"]);
            var weight = 3 * ((ResidualMonitor)loop.Model.Monitors![0]).Pi;
            double[] levels = [.. weight.Diagonal().Select(entry => 1 / Math.Sqrt(entry))];
            double[] zeros = new double[levels.Length];
            void AssertSame(Detector plain, params Detector[] others)
            {
                double reach = Measure(loop, plain).MarginUsed;
                Assert.All(others, other =>
                    Assert.InRange(Measure(loop, other).MarginUsed, (1 - 1e-3) * reach, (1 + 1e-3) * reach)
                );
            }

            AssertSame(
                loop.Model.Monitors[0],
                new WindowMonitor(1, weight, 3),
                new EwmaMonitor(1, weight, 3),
                new CusumMonitor(weight, 3, 0)
            );
            AssertSame(
                new ThresholdMonitor(levels),
                new CusumAbsoluteMonitor(levels, zeros),
                new CusumTwoSidedMonitor(levels, zeros)
            );
        });

    [Theory]
    [MemberData(nameof(Types))]
    public void Adding_a_monitor_never_raises_the_reach(string type) => RandomLoops.ForSeeds(5, seed =>
        {
            var loop = new SoakLoop(seed, traits: Traits.None, monitors: [MonitorTypes.Untuned[seed % 7].Type, type]);

            LimitResult alone = Measure(loop, loop.Model.Monitors![0]);
            LimitResult both = Measure(loop, [.. loop.Model.Monitors]);

            Assert.InRange(both.MarginUsed, 0, (1 + 2e-3) * alone.MarginUsed);
        });

    // These cone programs have entries near zero, which mislead the SDP solver's scales. The optima are CSDP's.
    [Theory]
    [InlineData(6594, 0.4216196, false)]
    [InlineData(6761, 0.1147324, false)]
    [InlineData(8282, 0.1933786, false)]
    [InlineData(19162, 0.09998661, false)]
    [InlineData(12764, 0.0418987, true)]
    [InlineData(18143, 0.06307683, true)]
    public void A_point_that_breaks_a_constraint_is_not_taken_for_the_optimum(int seed, double optimum, bool mayFail)
    {
        SoakRun run = SoakRun.Of(seed);

        Assert.InRange(run.Proved, optimum, 1);
        if (run.Second is not null || !mayFail)
        {
            Assert.InRange(Assert.NotNull(run.Second) / optimum, 1 - 1e-5, 1 + 1e-5);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void The_soak_finds_no_unsound_bound(int first)
    {
        SoakRun[] runs = [.. Enumerable.Range(first, 100).Select(SoakRun.Of)];

        Assert.Empty(
            runs.Index().Where(pair => pair.Item.IsUnsound).Select(pair => $"{first + pair.Index}: {pair.Item}")
        );
        Assert.InRange(runs.Count(run => run.UndecidedCause is not null), 0, 4);

        // The second formulation is a check only where it comes close.
        Assert.InRange(runs.Count(run => run.Second > 0.98 * run.Proved), 20, 100);
    }

    [Fact]
    public void The_soak_finds_no_unsound_bound_under_clipping()
    {
        Assert.SkipUnless(Glpk.IsInstalled, "GLPK is absent.");
        SoakRun[] runs = [.. Enumerable.Range(0, 120).Select(SoakRun.OfWhole)];

        Assert.Empty(runs.Index().Where(pair => pair.Item.IsUnsound).Select(pair => $"{pair.Index}: {pair.Item}"));
        Assert.InRange(runs.Count(run => run.Second > 0.98 * run.Proved), 40, 120);
        Assert.InRange(runs.Count(run => run.Loop.Model.Plant is { StateCount: 2, SensorCount: > 1 }), 15, 120);
    }

    private static LimitResult Measure(SoakLoop loop, params Detector[] monitors) =>
        new SecurityAnalyzer(loop.Model with { Monitors = monitors }, Quick with { BoundsOnly = true })
            .AnalyzeSet(loop.Attacked)
            .Limits[0];

    private static void Attack(int seeds, Func<int, SoakLoop> make)
    {
        double closest = 0;
        RandomLoops.ForSeeds(seeds, seed =>
        {
            SoakLoop loop = make(seed);
            LimitResult result = Measure(loop, [.. loop.Model.Monitors!]);
            Limit limit = result.Limit;
            var random = new Random(seed);
            for (int run = 0; run < 12 && double.IsFinite(result.Distance); run++)
            {
                List<ScenarioStep> steps = QuietAttack.Make(loop.Model, loop.Attacked, random, 40);
                foreach (SimulationSample sample in new Simulator(loop.Model).Run(steps))
                {
                    double distance = limit.ReadsInputs
                        ? limit.DistanceFrom(sample.State) - limit.InputRow.Zip(sample.Input, (d, a) => d * a).Sum()
                        : limit.DistanceFrom(sample.NextState);
                    Assert.True(sample.Monitor <= 1 || sample.Step >= steps.Count - loop.Model.Response?.Steps);
                    Assert.True(distance >= result.Distance, $"{distance} is below {result.Distance}: {loop}");
                    closest = Math.Max(closest, (result.Room - distance) / (result.Room - result.Distance));
                }
            }
        });

        // Attacks that stayed far from every bound would show nothing.
        Assert.InRange(closest, 0.7, 1);
    }
}
