using StealthReach.Analysis;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Proof.Systems;
using StealthReach.Reachability;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Proof;

public class CertificateCheckTests
{
    // ζ⁺ = 0.5 ζ + u has the reach 2, and with a = 0.5 the least tail is Q = 4.
    private static readonly DrivenSystem Halving = DrivenSystem.Unconstrained(Scalar(0.5), [Scalar(1)]);

    [Fact]
    public void Two_steps_and_a_loose_tail_add_up_by_hand()
    {
        var certificate = new Certificate(
            new Tail(new Matrix(1, 0), 0.5, [1], Number(16)),
            2,
            new Matrix(1, 0),
            [0.4, 0.2, 0.399999]
        );

        Assert.InRange(Support(Halving, certificate), 2.5, 2.5 + 1e-12);
        AssertClose(6.25, ShapeCheck.Shape(Halving.Checked, Number(1), certificate)[0, 0], 1e-5);
    }

    [Theory]
    [InlineData(0.5, 1, 4)]
    [InlineData(0.5, 1, 3.999)]
    [InlineData(0.5, 1.1, 4)]
    [InlineData(0.5, -1, 4)]
    [InlineData(0.1, 1, -100)]
    [InlineData(2, 1, 4)]
    [InlineData(0.5, 1, 0)]
    [InlineData(0.5, 1, double.NaN)]
    public void A_tail_that_is_not_clearly_invariant_is_refused(double rate, double weight, double shape)
    {
        var certificate = new Certificate(
            new Tail(new Matrix(1, 0), rate, [weight], Number(shape)),
            0,
            new Matrix(1, 0),
            null
        );

        Assert.Throws<CertificateException>(() => Support(Halving, certificate));
    }

    [Fact]
    public void A_tail_that_has_passed_is_checked_again_once_anything_differs()
    {
        BoundedSystem system = Halving.Checked;
        var tail = new Tail(new Matrix(1, 0), 0.5, [1], Number(16));
        double[] scales = TailCheck.Scales(system, tail);

        Assert.True(TailCheck.Holds(system, tail, scales));
        Assert.False(TailCheck.Holds(system, tail, [100]));
        Assert.False(TailCheck.Holds(system, tail with { Rate = 0.1 }, scales));
        Assert.False(TailCheck.Holds(system with { Matrix = new Matrix(1, 2, [0.9, 1]) }, tail, scales));
        tail.Shape[0, 0] = 3;
        Assert.False(TailCheck.Holds(system, tail, scales));
    }

    [Fact]
    public void An_input_whose_square_underflows_is_not_taken_for_none()
    {
        DrivenSystem faint = DrivenSystem.Unconstrained(Scalar(0.9), [Scalar(1e-170)]);
        Tail tail = TailSearch.TryFind(faint, Scalar(1), capWeights: false, new Effort())!;

        Assert.False(
            TailCheck.Holds(faint.Checked, tail with { Shape = Number(0) }, TailCheck.Scales(faint.Checked, tail))
        );
        Assert.InRange(Support(faint, new Certificate(tail, 500, new Matrix(1, 0), null)), 1e-169, 1e-140);
    }

    // The output is the first state. Each basis would hide it behind a difference of two huge entries.
    [Theory]
    [InlineData(0.5, 6e13, "too steep")]
    [InlineData(0.6, 1, "not invariant")]
    [InlineData(0.5, 1, "moves what is being bounded")]
    public void A_hidden_subspace_cannot_choose_its_own_tolerance(double pole, double entry, string reason)
    {
        DrivenSystem system = DrivenSystem.Unconstrained(Dense.Diagonal([0.5, 0.5, pole]), [Rows([1], [1], [1])]);
        var forged = new HiddenSubspace(new Matrix(3, 1, [1, entry, -entry]), [0]);

        Assert.Contains(
            reason,
            Assert
                .Throws<CertificateException>(() => forged.DivideOut(system.Checked, new Matrix(1, 3, [1, 1, 1])))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void No_multipliers_whatever_prove_less_than_an_attack_attains() => RandomLoops.ForSeeds(20, seed =>
        {
            var analyzer = new SecurityAnalyzer(
                PaperLoop.Model,
                new AnalysisOptions { KeepEvidence = true, Metrics = Metrics.Distance }
            );
            var attacked = new AttackSet(1 + (seed % 3));
            LimitResult result = analyzer.AnalyzeSet(attacked).Limits[0];
            var (proof, limit) = Proofs.Of(PaperLoop.Model, attacked);
            Dense y = result.Certificate!.Multipliers.ToDense();
            Certificate shaken = result.Certificate with
            {
                Multipliers = (y + (Math.Pow(10, -seed % 9) * new Random(seed).Uniform(1, y.Columns))).ToProof(),
                Steps = seed * 3,
            };

            Assert.True(proof.Distance(limit, shaken) <= result.AttainedDistance);
        });

    private static Matrix Number(double value) => new(1, 1, [value]);

    private static double Support(DrivenSystem system, Certificate certificate) =>
        SupportCheck.Support(system.Checked, Number(1), certificate).At(0);
}
