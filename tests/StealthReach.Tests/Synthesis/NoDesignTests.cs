using StealthReach.Synthesis;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Search;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;
using static StealthReach.Tests.Synthesis.DesignLoops;

namespace StealthReach.Tests.Synthesis;

public class NoDesignTests
{
    private static readonly double[][] Both =
    [
        [1, 0],
        [0, 1],
    ];

    [Fact]
    public void An_unstable_mode_that_no_input_moves_or_no_sensor_sees_rules_out_every_design()
    {
        AssertImpossible(
            TwoStates(
                [
                    [0],
                    [1],
                ],
                Both
            ),
            DesignFailure.NotStabilizable,
            "no input moves the unstable mode at 1.2 (mainly x1)"
        );
        AssertImpossible(
            TwoStates(
                Both,
                [
                    [0, 1],
                ]
            ),
            DesignFailure.NotStabilizable,
            "no sensor sees the unstable mode at 1.2"
        );
    }

    [Fact]
    public void An_unstable_mode_that_only_attacked_sensors_see_rules_out_a_finite_volume()
    {
        AssertImpossible(
            TwoStates(Both, Both),
            DesignFailure.HiddenMode,
            "with y1 attacked, the honest sensors cannot see"
        );
    }

    [Fact]
    public void A_hidden_mode_that_no_limit_feels_still_leaves_a_distance_to_design_for()
    {
        DesignResult result = LoopDesigner.Design(
            TwoStates(Both, Both),
            AttackSet.UpTo(2, 1),
            Quick with
            {
                Objective = DesignObjective.Distance,
            }
        );

        // The last step's noise alone moves the second state by 1.
        Assert.InRange(result.WorstAfter, 5, 9);
    }

    [Fact]
    public void An_unseen_mode_outside_the_disk_rules_out_every_observer()
    {
        LoopModel model = TwoStates(
            Both,
            [
                [1, 0],
                [1, 0],
            ]
        ) with
        {
            Performance = new Performance(Rows(Both)) { Gamma = 5, ObserverDisk = new ObserverDisk(0, 0.4) },
        };

        AssertImpossible(model, DesignFailure.ObserverDisk, "the mode at 0.5 (mainly x2)");
    }

    [Theory]
    [InlineData(0.9, true)]
    [InlineData(1.02, false)]
    public void A_gamma_below_the_least_gain_gives_that_gain_and_claims_no_more_than_is_proved(
        double gamma,
        bool isProved
    )
    {
        // s holds η₃ itself, so no gain is below 1. The H∞ optimum is 1.0410.
        NoDesignException error = Assert.Throws<NoDesignException>(() =>
            LoopDesigner.Design(PaperLoop.Model, [new AttackSet(1)], Quick with { Gamma = gamma })
        );

        Assert.Equal((DesignFailure.Gain, isProved), (error.Failure, error.IsImpossible));
        Assert.StartsWith(isProved ? "No design exists" : "This method found no design", error.Message);
        AssertClose(1.041, error.LeastGain!.Value, 5e-4);
    }

    [Fact]
    public void The_gain_floor_is_never_above_a_gain_that_a_controller_has()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 12; trial++)
        {
            var plant = new Plant(
                random.WithRadius(3, 0.5 + random.NextDouble()).ToMatrix(),
                random.Uniform(3, 1).ToMatrix(),
                random.Uniform(1, 3).ToMatrix()
            );
            var model = new LoopModel(plant, NoiseBound.Norm(1), NoiseBound.Norm(1))
            {
                Performance = new Performance(random.Uniform(3, 3).ToMatrix(), random.Uniform(3, 1).ToMatrix())
                {
                    Gamma = 1,
                },
            };
            var problem = new DesignProblem(model, [AttackSet.None], Quick, default);

            Assert.InRange(
                Obstacles.GainFloor(problem.Plant, default),
                0.1,
                new DesignSearch(problem, null, default).LeastGain()!.Value.Gain
            );
        }
    }

    [Fact]
    public void Infeasible_LMIs_are_not_taken_for_an_impossible_request()
    {
        var options = new DesignOptions
        {
            Method = DesignMethod.Lmi,
            A = 0.01,
            B = 0.01,
        };

        NoDesignException error = Assert.Throws<NoDesignException>(() =>
            LoopDesigner.Design(PaperLoop.Model, [AttackSet.All(3)], options)
        );

        Assert.Equal((DesignFailure.NotFound, false), (error.Failure, error.IsImpossible));
    }

    [Fact]
    public void A_refinement_too_large_to_finish_is_refused_with_its_size()
    {
        var plant = new Plant(Scalar(0.5), Scalar(1), Rows([.. Enumerable.Repeat<double[]>([1], 12)]));
        var model = new LoopModel(plant, NoiseBound.Norm(1), NoiseBound.Norm(1))
        {
            Performance = new Performance(Scalar(1)) { Gamma = 2 },
        };

        Assert.Contains(
            "4095 ellipsoids",
            Assert.Throws<ModelException>(() => LoopDesigner.Design(model, AttackSet.UpTo(12, 12))).Message
        );
    }

    private static void AssertImpossible(LoopModel model, DesignFailure failure, string words)
    {
        NoDesignException error = Assert.Throws<NoDesignException>(() =>
            LoopDesigner.Design(model, [new AttackSet(1)])
        );

        Assert.Equal((failure, true), (error.Failure, error.IsImpossible));
        Assert.Contains(words, error.Message);
    }
}
