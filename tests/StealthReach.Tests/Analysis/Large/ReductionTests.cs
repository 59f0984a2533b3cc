using StealthReach.Analysis;
using StealthReach.Analysis.Bounds;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Reductions;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Systems.Large;
using StealthReach.Tests.Support;
using StealthReach.Wiring;

namespace StealthReach.Tests.Analysis.Large;

public sealed class ReductionTests
{
    private static readonly AnalysisOptions Ordinary = new() { Metrics = Metrics.Distance, FindsMargins = false };
    private static readonly AnalysisOptions Reducing = Ordinary with { ReducesAbove = 0 };

    [Theory]
    [InlineData("static", "")]
    [InlineData("static", "1")]
    [InlineData("estimate", "1,2")]
    [InlineData("crossed", "1,2")]
    [InlineData("every cell", "2")]
    [InlineData("designed", "1,2")]
    [InlineData("response", "1")]
    [InlineData("unwatched", "1")]
    public void A_reduced_plant_gets_the_answer_of_the_whole_one(string kind, string sensors)
    {
        LoopModel model = Model(kind);
        var attacked = new AttackSet(sensors.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse));
        AttackSetResult whole = new SecurityAnalyzer(model, Ordinary).AnalyzeSet(attacked, Token);
        AttackSetResult reduced = new SecurityAnalyzer(model, Reducing).AnalyzeSet(attacked, Token);

        Assert.Equal((whole.Status, whole.Verdict), (reduced.Status, reduced.Verdict));
        Assert.Equal(kind == "unwatched", reduced.Status == BoundStatus.Unbounded);
        foreach (
            (LimitResult own, LimitResult other) in whole.Limits.Zip(reduced.Limits).Where(_ => kind != "unwatched")
        )
        {
            Assert.True(other.Distance <= own.AttainedDistance);
            Matrices.AssertClose(own.Room - own.Distance, other.Room - other.Distance, 5e-3);
            Matrices.AssertClose(
                own.Room - own.AttainedDistance!.Value,
                own.Room - other.AttainedDistance!.Value,
                5e-3
            );
            Assert.Equal(own.StepsToCross, other.StepsToCross);
        }
    }

    [Fact]
    public void Chosen_states_keep_their_ellipsoid()
    {
        AttackSetResult Analysed(AnalysisOptions options) =>
            new SecurityAnalyzer(
                Plates.Loop(4),
                options with
                {
                    Metrics = Metrics.Both,
                    BoundsOnly = true,
                    States = [3, 9],
                }
            ).AnalyzeSet(AttackSet.All(2), Token);

        Matrices.AssertClose(Analysed(Ordinary).Set!.Shape, Analysed(Reducing).Set!.Shape, 5e-3);
    }

    // Each fault makes the small plant answer less than the real one, so a bound that trusted it would be too tight.
    [Theory]
    [InlineData("static", "A")]
    [InlineData("static", "B")]
    [InlineData("static", "L")]
    [InlineData("static", "E")]
    [InlineData("static", "outputs")]
    [InlineData("static", "steps")]
    [InlineData("estimate", "L")]
    [InlineData("every cell", "E")]
    public void A_wrong_reduction_only_loosens_the_bound(string kind, string fault)
    {
        LoopModel model = Model(kind);
        AttackSet all = AttackSet.All(2);
        double attained = new SecurityAnalyzer(model, Ordinary)
            .AnalyzeSet(all, Token)
            .Limits[0]
            .AttainedDistance!.Value;
        Reduction right = ReducedPlant.For(model, [], null, 0, Token)!.Reduction;
        Matrix Weakened(int first, int end) =>
            right.Inputs.Map((i, j) => (j >= first && j < end ? 0.98 : 1) * right.Inputs[i, j]);
        Reduction wrong = fault switch
        {
            "A" => right with { A = 0.99 * right.A },
            "B" => right with { Inputs = Weakened(0, 2) },
            "L" => right with { Inputs = Weakened(2, 4) },
            "E" => right with { Inputs = Weakened(4, right.Inputs.Columns) },
            "outputs" => right with { Outputs = 0.98 * right.Outputs },
            _ => right with { Outputs = 0.98 * right.Outputs, Steps = 30 },
        };

        LoopNumbers small = new ReducedPlant(model, wrong, Token).Numbers;
        double? Proved(LoopNumbers numbers)
        {
            var loop = new AttackedLoop(new WiredLoop(numbers), all.ToThreat(model.Plant));
            return new SetBounds(loop, new Effort()).Distance(loop.Loop.Network.Limits[0])?.Distance;
        }

        Assert.InRange(Proved(small)!.Value, double.MinValue, attained);
        Assert.True(fault == "B" || Proved(small with { Error = null, ObserverError = null }) > attained);
    }

    [Fact]
    public void A_reduction_that_is_not_shown_to_decay_or_to_fit_is_refused()
    {
        LoopModel model = Model("every cell");
        Reduction right = ReducedPlant.For(model, [], null, 0, Token)!.Reduction;
        Reduction[] wrong =
        [
            right with
            {
                Rate = 0.3,
            },
            right with
            {
                Scales = [.. right.Scales[..^1], 1000],
            },
            right with
            {
                Scales = [.. right.Scales.Select(_ => double.NaN)],
            },
            right with
            {
                Scales = [1],
            },
            right with
            {
                Mix = 1.001 * right.Mix!,
            },
            right with
            {
                Rows = 2 * right.Rows,
            },
            right with
            {
                Outputs = double.NaN * right.Outputs,
            },
        ];

        Assert.All(wrong, each => Assert.Throws<CertificateException>(() => new ReducedPlant(model, each, Token)));
        LoopModel boxed = model with { ProcessNoise = NoiseBound.Peak(Enumerable.Repeat(0.1, model.Plant.StateCount)) };
        Assert.Throws<CertificateException>(() => new ReducedPlant(boxed, right, Token));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_sparse_Kalman_gain_is_that_of_the_Riccati_equation(bool noiseInEveryCell)
    {
        LoopModel model = Plates.Loop(6, noiseInEveryCell);
        Observer riccati = Lqg.KalmanPredictor(model);
        (Dense a, _, Dense c, _, Dense e, _) = model.Plant.Matrices;
        (_, Dense q, Dense r) = riccati.Kalman!.Value;

        Matrices.AssertClose(riccati.L, SparseGain.TryFind(DecayingMatrix.TryOf(a, Token)!, c, e, q, r)!, 1e-9);
    }

    [Fact]
    public void A_job_that_exceeds_the_memory_is_refused_with_its_size()
    {
        LoopModel model = Plates.Loop(10);
        Capacity.RequireMemory(model, 100_000_000);

        string message = Assert.Throws<ModelException>(() => Capacity.RequireMemory(model, 5_000_000)).Message;
        Assert.Matches(@"100 states needs about [\d.]+ MB of memory, but only 5 MB", message);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static LoopModel Model(string kind)
    {
        LoopModel model = Plates.Loop(kind == "every cell" ? 5 : 4, kind == "every cell", kind == "crossed" ? 0.1 : 1);
        Plant plant = model.Plant;
        if (kind == "every cell")
        {
            // A cell that nothing reads leaves the noise more channels than the reduction has states.
            Dense a = plant.Matrices.A.Clone();
            a.SetBlock(0, 0, new Dense(a.Rows, 2));
            return model.On(plant with { Matrices = plant.Matrices with { A = a } });
        }

        return kind switch
        {
            "estimate" => model with
            {
                Controller = new StateFeedback(-0.2 * plant.B.Transpose()),
                Limits = [.. model.Limits, Limit.SensorMin(plant, "y1", -2), Limit.InputMax(plant, "u2", 3)],
            },
            "designed" => model with { Monitors = null },
            "unwatched" => model with { Monitors = [] },
            "response" => model.On(
                plant with
                {
                    Inputs = [new Signal("u1") { Min = -2, Max = 2 }, new Signal("u2") { Min = -2, Max = 3 }],
                    OperatingPoint = [.. Enumerable.Repeat(-4.0, plant.StateCount)],
                }
            ) with
            {
                Response = new Response(3),
            },
            _ => model,
        };
    }
}
