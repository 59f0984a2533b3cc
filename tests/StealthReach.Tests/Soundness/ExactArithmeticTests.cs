using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Proof.Arithmetic;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Soundness.Rational;

namespace StealthReach.Tests.Soundness;

/// <summary>The checker's outward rounding, against arithmetic that does not round.</summary>
public class ExactArithmeticTests
{
    private const int Steps = 50;

    [Theory]
    [InlineData(3)]
    [InlineData(60)]
    [InlineData(1000)]
    public void An_enclosure_holds_the_exact_result_at_every_end_of_its_operands(int exponents)
    {
        var random = new Random(exponents);
        double Scale(int most) => Math.ScaleB(0.5 + random.NextDouble(), random.Next(-exponents, most));
        Enclosure Draw()
        {
            double value = Scale(Math.Min(exponents, 500)) * ((2 * random.Next(2)) - 1);
            return new Enclosure(value, random.Next(2) * Math.Abs(value) * Scale(-2));
        }

        static Rational[] Ends(Enclosure x) => [(Rational)x.Value - x.Radius, (Rational)x.Value + x.Radius];
        static void Holds(Enclosure result, Func<double, Rational> side) =>
            Assert.True(
                !double.IsFinite(result.Magnitude) || side(result.Lower) * side(result.Upper) <= 0,
                $"{result.Value} ± {result.Radius}"
            );

        for (int trial = 0; trial < 3000; trial++)
        {
            (Enclosure a, Enclosure b) = (Draw(), Draw());
            foreach ((Rational x, Rational y) in Ends(a).SelectMany(x => Ends(b).Select(y => (x, y))))
            {
                Holds(a + b, end => end - (x + y));
                Holds(a - b, end => end - (x - y));
                Holds(a * b, end => end - (x * y));
                Holds(a / b, end => (end * y) - x);
                Holds(Enclosure.Sqrt(a.Value < 0 ? -a : a), end => ((Rational)end * Math.Abs(end)) - x.Abs);
            }
        }
    }

    [Fact]
    public void A_radius_that_underflows_is_not_lost()
    {
        Assert.True(((Enclosure)1e-300 / 1e300).Upper > 0);
        Assert.True((1e-200 * new Enclosure(1, 1e-200)).Upper > 1e-200);
    }

    // Two inputs push nearly opposite ways under nearly equal gains, so forming B K or B Dc C loses so many digits.
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    public void A_bound_is_never_below_the_exact_reach_and_only_rounding_above_it(int lostDigits) =>
        RandomLoops.ForSeeds(12, seed =>
        {
            LoopModel model = Cancelling(new Random(seed), Math.Pow(10, lostDigits), isStatic: seed % 2 == 0);
            var attacked = AttackSet.All(2);
            var options = new AnalysisOptions { KeepEvidence = true, BoundsOnly = true, Metrics = Metrics.Distance };
            LimitResult result = new SecurityAnalyzer(model, options).AnalyzeSet(attacked).Limits[0];
            var (proof, limit) = Proofs.Of(model, attacked);

            double bound = -proof.Distance(limit, result.Certificate! with { Steps = Steps });

            Rational exact = ExactReach(model);
            Assert.True(exact <= bound, "The bound is below the exact reach.");
            Assert.True(exact >= bound * (1 - Math.Pow(10, lostDigits - 11)), "The bound is loose.");
        });

    private static LoopModel Cancelling(Random random, double size, bool isStatic)
    {
        (Dense b, Dense gain) = (random.Uniform(2, 1), size * random.Uniform(1, 2));
        var plant = new Plant(
            (0.15 * random.Uniform(2, 2)).ToMatrix(),
            Dense.Join(b, -b).ToMatrix(),
            random.Uniform(2, 2).ToMatrix()
        );
        Dense gains = Dense.Stack(gain, gain + (0.05 * random.Uniform(1, 2)));
        return new LoopModel(plant, NoiseBound.Peak(0.001, 0.003), NoiseBound.None)
        {
            Controller = isStatic ? new OutputFeedback(gains.ToMatrix()) : new StateFeedback(gains.ToMatrix()),
            Observer = new Observer((0.1 * random.Uniform(2, 2)).ToMatrix()),
            Monitors = [new ThresholdMonitor([0.7, 1.3])],
            Limits = [new Limit("high", [1, 0], 0)],
        };
    }

    // With every sensor attacked, r and v are free in their boxes. So the reach adds up each one's impulse response.
    private static Rational ExactReach(LoopModel model)
    {
        Plant p = model.Plant;
        double[] peaks = [.. ((ThresholdMonitor)model.Monitors![0]).Threshold!, .. model.ProcessNoise.Peaks];
        Rational reach = 0;
        foreach ((int channel, double peak) in peaks.Index())
        {
            (Rational[] x, Rational[] estimate) = (new Rational[2], new Rational[2]);
            for (int k = 0; k < Steps; k++)
            {
                var impulse = new Rational[4];
                impulse[channel] = k == 0 ? peak : 0;
                (Rational[] r, Rational[] v) = (impulse[..2], impulse[2..]);
                Rational[] u = model.Controller is OutputFeedback law
                    ? Times(law.D, Sum(Times(p.C, estimate), r))
                    : Times(((StateFeedback)model.Controller!).K, estimate);
                x = Sum(Times(p.A, x), Times(p.B, u), v);
                estimate = Sum(Times(p.A, estimate), Times(p.B, u), Times(model.Observer!.L, r));
                reach += x[0].Abs;
            }
        }

        return reach;
    }
}
