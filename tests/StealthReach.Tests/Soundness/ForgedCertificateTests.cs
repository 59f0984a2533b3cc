using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Proof.Networks;
using StealthReach.Systems;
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
