using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// The bounds under clipping, model error and a response, against attacks that saturate on purpose and vary the plant.
/// </summary>
public class SwitchingTests
{
    private static readonly AnalysisOptions Options = new()
    {
        Metrics = Metrics.Distance,
        FindsMargins = false,
        KeepEvidence = true,
    };

    [Theory]
    [InlineData("Clipping")]
    [InlineData("Actuators")]
    [InlineData("Actuators, Response")]
    [InlineData("Response, Uncertainty")]
    public void No_limit_that_a_switching_attack_crosses_is_proved_safe(string traits)
    {
        int sharp = 0;
        RandomLoops.ForSeeds(10, seed =>
        {
            var loop = new SoakLoop(300 + seed, traits: Enum.Parse<Traits>(traits));
            LoopModel far = WithRoom(loop.Model, 1e4);
            LimitResult first = Measure(far, loop.Attacked, Options);
            double? attained = first.Verdict == Verdict.Safe ? SoakRun.Switching(far, loop.Attacked, first) : null;
            if (first.Room - attained is not (> 1e-6 and var reach))
            {
                return;
            }

            // So near, the bound is also sought by cases.
            LimitResult near = Measure(WithRoom(far, 0.999 * reach), loop.Attacked, Options with { BoundsOnly = true });

            Assert.True(near.Distance <= 0, $"{near.Distance} for a reach of {reach}: {loop}");
            sharp += near.MarginUsed < 1.05 ? 1 : 0;
        });

        Assert.NotEqual(0, sharp);
    }

    [Theory]
    [InlineData(10714)]
    [InlineData(14318)]
    [InlineData(19660)]
    public void A_tree_of_cases_proves_nothing_once_it_is_changed(int seed)
    {
        var loop = new SoakLoop(seed);
        LimitResult result = Measure(loop.Model, loop.Attacked, Options);
        Certificate certificate = result.Certificate!;
        Split root = Assert.IsType<Split>(certificate.Cases);
        var (proof, limit) = Proofs.Of(loop.Model, loop.Attacked);
        double Distance(Case cases) => proof.Distance(limit, certificate with { Cases = cases });

        Assert.InRange(Distance(root), result.Distance, result.AttainedDistance!.Value);
        Assert.All(root.Parts, part => Assert.True(Distance(part) < 0));
        Assert.True(Distance(root with { Parts = [.. root.Parts.Reverse()] }) < 0);
        Assert.True(Distance(root with { Age = 1000 }) < 0);
        Assert.Throws<CertificateException>(() => Distance(root with { Parts = [.. root.Parts.Take(2)] }));
        Assert.Throws<CertificateException>(() => Distance(root with { Argument = root.Argument with { Index = 5 } }));
    }

    private static LimitResult Measure(LoopModel model, AttackSet attacked, AnalysisOptions options) =>
        new SecurityAnalyzer(model, options).AnalyzeSet(attacked).Limits[0];

    private static LoopModel WithRoom(LoopModel model, double room) =>
        model with
        {
            Limits =
            [
                new Limit(
                    "limit",
                    Dense.Identity(model.Plant.StateCount).Column(0),
                    model.Plant.OperatingPoint[0] + room
                ),
            ],
        };
}
