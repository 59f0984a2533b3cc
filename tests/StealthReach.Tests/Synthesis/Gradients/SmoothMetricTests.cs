using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Gradients;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Synthesis.Gradients;

public class SmoothMetricTests
{
    [Theory]
    [InlineData(DesignObjective.Volume, 0, 0)]
    [InlineData(DesignObjective.Volume, 2, 6)]
    [InlineData(DesignObjective.Distance, 3, 0)]
    [InlineData(DesignObjective.Distance, 4, 6)]
    public void The_analytic_gradient_matches_central_differences(DesignObjective objective, int order, int steps)
    {
        var random = new Random(order);
        var plant = new Plant(
            random.WithRadius(3, 0.8).ToMatrix(),
            random.Uniform(3, 2).ToMatrix(),
            random.Uniform(3, 3).ToMatrix(),
            e: random.Uniform(3, 2).ToMatrix(),
            f: random.Uniform(3, 4).ToMatrix()
        );
        var model = new LoopModel(plant, NoiseBound.Peak(1, 0.5), NoiseBound.Peak(0.3, 0.2, 0.5, 0))
        {
            Limits = [new Limit("one", [1, 0, 2], 9), new Limit("two", [0, -1, 0], 5)],
            Performance = new Performance(
                random.Uniform(2, 3).ToMatrix(),
                random.Uniform(2, 2).ToMatrix(),
                random.Uniform(2, 4).ToMatrix(),
                random.Uniform(2, 2).ToMatrix()
            ),
        };
        var problem = new DesignProblem(
            model,
            AttackSet.UpTo(3, 3),
            new DesignOptions { Objective = objective, Gamma = 1 },
            default
        );
        var gains = new LoopGains(0.05 * random.Uniform(2 + order, 3 + order), 0.05 * random.Uniform(3, 3));
        var feedback = new FeedbackLoop(problem.Plant, order);
        var stationary = new SmoothMetric(problem.Plant, feedback, problem.Terms, DecayHorizon.Stationary);
        var metric = new SmoothMetric(problem.Plant, feedback, problem.Terms, new DecayHorizon(steps));
        var coordinates = new GainCoordinates(problem.Plant, feedback, gains);
        double[] parameters =
        [
            .. stationary
                .Extend(stationary.TryGuess(gains)!, new DecayHorizon(steps))
                .Select(value => value + (0.2 * random.NextDouble())),
        ];
        double[] sizes = metric.TryEvaluate(gains, parameters)!.Value.LogSizes;
        SmoothFunction function = new Stage(1, 0.5, Polishes: false).Objective(
            metric,
            new WorstCase(problem.Terms, sizes, [.. sizes.Select(size => size - random.NextDouble())], softness: 0.5),
            new Barriers(problem.Plant, feedback, 1.2 * feedback.Gain(gains.Theta), new ObserverDisk(0.02, 0.97)),
            coordinates
        );
        double[] x = [.. new double[coordinates.Count], .. parameters];
        double[] analytic = new double[x.Length];

        Assert.True(double.IsFinite(function(x, analytic)));

        double At(int i, double step) =>
            function([.. x.Select((value, j) => j == i ? value + step : value)], new double[x.Length]);
        AssertClose(
            Dense.Generate(1, x.Length, (_, i) => (At(i, 1e-5) - At(i, -1e-5)) / 2e-5),
            Dense.RowVector(analytic),
            1e-6
        );
    }

    [Theory]
    [InlineData(0, 0.3)]
    [InlineData(24, 0.02)]
    public void The_smooth_reach_lies_just_above_the_tight_one(int steps, double gap)
    {
        LoopModel model = PaperLoop.Model with { Monitor = null };
        var problem = new DesignProblem(
            model,
            AttackSet.UpTo(3, 3),
            new DesignOptions { Objective = DesignObjective.Distance },
            default
        );
        LoopGains gains = problem.Plant.Gains(problem.Present!.Controller, problem.Present.L);
        var feedback = new FeedbackLoop(problem.Plant, 3);
        var stationary = new SmoothMetric(problem.Plant, feedback, problem.Terms, DecayHorizon.Stationary);
        var metric = new SmoothMetric(problem.Plant, feedback, problem.Terms, new DecayHorizon(steps));
        double[] guess = metric.WithLeastMonitor(
            gains.L,
            stationary.Extend(stationary.TryGuess(gains)!, new DecayHorizon(steps)),
            default
        );

        double[] settled = new QuasiNewton(Stage.All[^1].Settling(metric, gains), 200, default).Minimize(guess).X;

        IEnumerable<(double Smooth, double Tight)> sizes = metric
            .TryEvaluate(gains, settled)!
            .Value.LogSizes.Zip(problem.LogSizes(problem.Bounds(model, default)));
        Assert.All(sizes, pair => Assert.InRange(pair.Smooth - pair.Tight, 0, gap));
    }
}
