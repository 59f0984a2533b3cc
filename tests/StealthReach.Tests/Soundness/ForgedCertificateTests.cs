using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;
using StealthReach.Monitors;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Proof.Networks;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// A certificate with any one field corrupted is either refused with a <see cref="CertificateException"/>, or still
/// proves something true.
/// </summary>
public class ForgedCertificateTests
{
    [Theory]
    [InlineData("quadratic", "None", ".Multipliers[")]
    [InlineData("window", "None", ".GroupMultipliers[")]
    [InlineData("cusum", "None", ".GroupMultipliers[")]
    [InlineData("cusumAbsolute", "Risk", ".Steady.Covariance[")]
    [InlineData("cusumTwoSided", "Risk", ".Steady.Bounded.Shape[")]
    [InlineData("range", "Clipping", ".Premise.Boxes[0].Slope")]
    [InlineData("ewma", "Uncertainty", ".Premise.Boxes[0].High")]
    [InlineData("threshold", "Actuators, Response, Uncertainty, Risk", ".Premise.Certificates[0].Steady")]
    public void No_forgery_proves_less_than_an_attack_attains(string monitor, string traits, string field)
    {
        // One sensor stays honest, so that the multipliers matter.
        SoakLoop loop = Enumerable
            .Range(0, 1000)
            .Select(seed => new SoakLoop(seed, traits: Enum.Parse<Traits>(traits), monitors: [monitor]))
            .First(each =>
                each is { Poles: "fast", Model.Plant: { StateCount: 2, SensorCount: 2 }, Attacked.Sensors.Count: 1 }
                && !each.Model.Limits[0].ReadsInputs
            );

        Forge(loop.Model, loop.Attacked, field);
    }

    [Fact]
    public void No_forged_subspace_hides_what_moves_the_limit() =>
        Forge(
            SmallLoops.Deadbeat(Rows([0.5, 0], [0.3, 1.2]), new Limit("high", [1, 0], 5)),
            new AttackSet(1, 2),
            ".Hidden.Basis["
        );

    [Fact]
    public void No_forged_basis_or_leap_proves_too_much()
    {
        (LoopModel model, AttackSet attacked) = (SmallLoops.OneState(0.5, -0.3, 0.4), new AttackSet(1));
        AttackSetResult result = new SecurityAnalyzer(model, new() { KeepEvidence = true }).AnalyzeSet(attacked);
        var (proof, target) = Proofs.Of(model, attacked);
        LimitResult limit = result.Limits[0];

        // A change of basis rounds, so the tail needs room to spare.
        Tail tail = limit.Certificate!.Tail with { Shape = 2 * limit.Certificate.Tail.Shape };
        var basis = new Basis(Matrix.Identity(tail.Shape.Rows), Matrix.Identity(tail.Shape.Rows));

        Try(
            limit.Certificate with { Tail = tail, Steps = 2, Leaps = 2, Doublings = 1, Basis = basis },
            forged => proof.Distance(target, forged) <= limit.AttainedDistance
        );

        // A negative count would be taken off the rounding error.
        Assert.Throws<CertificateException>(() =>
            proof.Shape(Matrix.Identity(1), result.Certificate! with { Leaps = -1 })
        );
    }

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
        var attacked = new AttackSet(1);
        var (proof, target) = Proofs.Of(model, attacked);
        var analyzer = new SecurityAnalyzer(model, new() { KeepEvidence = true });
        Certificate genuine = analyzer.AnalyzeSet(attacked).Limits[0].Certificate!;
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
            CertificateException refusal = Assert.Throws<CertificateException>(() => proof.Distance(target, forged));
            Assert.Equal("the sum overflows", refusal.Message);
        }
        else
        {
            Assert.True(proof.Distance(target, forged) < 0);
        }
    }

    private static void Forge(LoopModel model, AttackSet attacked, string field)
    {
        var options = new AnalysisOptions
        {
            KeepEvidence = true,
            States = [0],
            FindsMargins = false,
        };
        AttackSetResult result = new SecurityAnalyzer(model, options).AnalyzeSet(attacked);
        LimitResult limit = result.Limits[0];
        var (proof, target) = Proofs.Of(model, attacked);

        // The ellipsoid is for the first state, and holds until the first alarm.
        double[] axis = Dense.Identity(model.Plant.StateCount).Column(0);
        LimitResult along = new SecurityAnalyzer(model with { Limits = [new Limit("x1", axis, 1e3)], Response = null })
            .FindAttack(attacked)
            .Result;
        double extent = along.Room - along.AttainedDistance!.Value;

        // A limit at the attack's end is crossed, or under a risk has about that chance at one step.
        HalfSpace reached = target with { Bound = target.Bound - (target.Norm * limit.AttainedDistance!.Value) };

        string[] paths = Try(limit.Certificate!, forged =>
            proof.Distance(target, forged) <= limit.AttainedDistance
        );
        Assert.Contains(paths, path => path.StartsWith(field, StringComparison.Ordinal));
        Try(result.Certificate!, forged =>
            proof.Shape(new Matrix(1, axis.Length, axis), forged)[0, 0] >= extent * extent
        );
        if (model.Risk is { } risk && limit.Certificate!.Premise is null)
        {
            Try(limit.Certificate!, forged => proof.Chance(reached, forged) >= 0.99 * risk.Probability);
        }
    }

    // A few steps leave most of the bound to the tail, which a whole certificate would hardly test.
    private static string[] Try(Certificate genuine, Func<Certificate, bool> isTrue)
    {
        Assert.True(isTrue(genuine));
        Certificate[] starts = genuine.Weights is null ? [genuine, genuine with { Steps = 1 }] : [genuine];
        (string Path, object? Value)[] forgeries = [.. starts.SelectMany(Forgeries.Of)];
        var faults = new List<string>();
        int refused = 0;
        foreach ((string path, object? forged) in forgeries)
        {
            Exception? thrown = Record.Exception(() =>
                Assert.True(isTrue((Certificate)forged!), "A false claim passes.")
            );
            refused += thrown is CertificateException ? 1 : 0;
            faults.AddRange(thrown is null or CertificateException ? [] : [$"{path}: {thrown}"]);
        }

        Assert.True(faults is [], string.Join('\n', faults.Take(5)));
        Assert.InRange(refused, 1, forgeries.Length - 1);
        return [.. forgeries.Select(each => each.Path)];
    }
}
