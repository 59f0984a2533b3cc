using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>Certificates whose fields agree with each other, but are scaled until floating point gives way.</summary>
public class ExtremeForgeryTests
{
    private static readonly AttackSet First = new(1);

    // In steady operation x = −0.3 η [1; 0.5], so 3 x₂ − x₁ has a deviation of 0.15 and is often past 0.2. The plant
    // forgets that start in one step. So only the shortest run shows it, and a large basis makes its square overflow.
    [Theory]
    [InlineData(1, false)]
    [InlineData(1e100, false)]
    [InlineData(1e160, true)]
    public void A_case_that_overflows_is_not_passed_over(double scale, bool isRefused)
    {
        var plant = new Plant(Rows([0, 0], [0, 0]), Rows([1], [0.5]), Rows([1, 0]))
        {
            Inputs = [new Signal("u1") { Min = -0.01, Max = 0.01 }],
        };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.Gaussian(Scalar(1)))
        {
            Controller = new OutputFeedback(Scalar(-0.3)),
            Monitors = [new RangeMonitor([-20], [20])],
            Risk = new Risk(1e-6),
            Response = new Response(3),
            Limits = [new Limit("top", [-1, 3], 0.2)],
        };
        var (proof, target) = Proofs.Of(model, First);
        Certificate genuine = Genuine(model);
        Matrix identity = Matrix.Identity(genuine.Tail.Shape.Rows);
        Certificate forged = genuine with
        {
            Premise = null,
            Basis = new Basis(1 / scale * identity, scale * identity),
            Tail = new Tail(new Matrix(identity.Rows, 0), 0.5, [0.3, 0.3, 0.3], 1e4 * identity),
            Steady = genuine.Steady! with { Covariance = (2 * genuine.Steady.Covariance) + (1e-3 * identity) },
        };

        if (isRefused)
        {
            AssertRefused("overflows", () => proof.Distance(target, forged));
        }
        else
        {
            Assert.True(proof.Distance(target, forged) < 0);
        }
    }

    // One false reading of 1e-17 moves x by 3e-18. In the forged basis that is 3e-326, which rounds to zero.
    [Fact]
    public void An_input_that_underflows_still_moves_the_state()
    {
        var model = new LoopModel(new Plant(Scalar(0.5), Scalar(1), Scalar(1)), NoiseBound.None, NoiseBound.Norm(1e-20))
        {
            Controller = new OutputFeedback(Scalar(-0.3)),
            Monitors = [new RangeMonitor([-1e-17], [1e-17])],
            Limits = [new Limit("top", [1], 1e-18)],
        };
        var (proof, target) = Proofs.Of(model, First);
        Certificate genuine = Genuine(model);
        Certificate forged = genuine with
        {
            Basis = new Basis(Matrix.Diagonal([1e-308]), Matrix.Diagonal([1e308])),
            Tail = genuine.Tail with { Shape = new Matrix(1, 1) },
            Steps = 0,
        };

        AssertRefused("not invariant", () => proof.Distance(target, forged));
    }

    // x₁ = x₂, and one false reading takes x₃ to 1. A wide box or a large slope is true and makes x₁ and x₂ look huge.
    // Beside them x₃ would pass for rounding, in a mode that is mostly x₁ + x₂.
    [Theory]
    [InlineData(1e12, 1)]
    [InlineData(7, 1e11)]
    public void A_premise_cannot_make_a_real_coupling_pass_for_rounding(double box, double slope)
    {
        var plant = new Plant(Rows([0, 0, 0], [0, 0, 0], [0, 0, 0]), Rows([1, 0], [1, 0], [0, 1]), Rows([1, 0, 0]))
        {
            Inputs = [new Signal("u1") { Min = -1, Max = 1 }, new Signal("u2")],
        };
        var model = new LoopModel(plant, NoiseBound.None, NoiseBound.Norm(0.01))
        {
            Controller = new OutputFeedback(Rows([-0.3], [0.05])),
            Monitors = [new RangeMonitor([-20], [20])],
            Limits = [new Limit("top", [1, -1, 1], 0.5)],
        };
        static Certificate Wide(int order) =>
            new(
                new Tail(new Matrix(order, 1), 0.5, [0.2, 0.2, 0.2, 0.2], 1e30 * Matrix.Identity(order)),
                Steps: 1,
                new Matrix(1, 0),
                Weights: null
            );
        var (proof, target) = Proofs.Of(model, First);
        Premise premise = Genuine(model).Premise!;
        Certificate forged = Wide(4) with
        {
            Hidden = new HiddenSubspace(new Matrix(5, 1, [6e12, 6e12, 1, 0, 0]), [2]),
            Premise = new Premise(
                [premise.Boxes[0] with { Low = -box, High = box, Slope = slope }],
                [Wide(5), Wide(5)]
            ),
        };

        AssertRefused("too steep", () => proof.Distance(target, forged));
    }

    // The two states drift together. The clipped input moves both alike, so its range has no bearing on their gap.
    [Theory]
    [InlineData(5)]
    [InlineData(1e7)]
    public void A_true_cancellation_is_still_proved_under_a_premise(double range)
    {
        var plant = new Plant(Rows([0.75, 0.25], [0.25, 0.75]), Rows([1], [1]), Rows([1, 0], [0, 1]))
        {
            Inputs = [new Signal("u1") { Min = -range, Max = range }],
        };
        var model = new LoopModel(plant, NoiseBound.Peak(0.01, 0.01), NoiseBound.Peak(0.01, 0.01))
        {
            Controller = new StateFeedback(Rows([-0.1, -0.1])),
            Observer = new Observer(Rows([0.5, 0], [0, 0.5])),
            Monitor = new ResidualMonitor(Rows([25, 0], [0, 25])),
            Limits = [new Limit("gap", [1, -1], 50)],
        };
        var analyzer = new SecurityAnalyzer(model, new() { KeepEvidence = true });

        LimitResult gap = analyzer.AnalyzeSet(new AttackSet(1, 2)).Limits[0];

        // The gap halves at each step, and the noise adds up to 0.02.
        Assert.Equal((50 - 0.04) / Math.Sqrt(2), gap.Distance, 1e-4);
        Assert.True(gap.Certificate is { RestsOnCancellation: true, Premise.Boxes.Count: > 0 });
    }

    private static Certificate Genuine(LoopModel model) =>
        new SecurityAnalyzer(model, new() { KeepEvidence = true }).AnalyzeSet(First).Limits[0].Certificate!;

    private static void AssertRefused(string reason, Func<double> check) =>
        Assert.Contains(reason, Assert.Throws<CertificateException>(() => check()).Message, StringComparison.Ordinal);
}
