using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Soundness;

/// <summary>The bound on the error of a continuous plant's sampled matrices.</summary>
public class SampledErrorTests
{
    private const double Period = 0.5;

    // x' = (−1 ± 0.2) x + (2 ± 0.1) u + v, at worst with −0.8 and 2.1.
    [Fact]
    public void One_state_errs_by_the_difference_from_its_worst_corner()
    {
        PlantNumbers error = Sampled(Scalar(-1), Scalar(2), 0.2, 0.05).Error!;
        static double Held(double rate) => (1 - Math.Exp(-rate * Period)) / rate;
        static void AssertJustAbove(double exact, double bound) => Assert.InRange(bound, exact, (1 + 1e-8) * exact);

        AssertJustAbove(Math.Exp(-0.8 * Period) - Math.Exp(-Period), error.A[0, 0]);
        AssertJustAbove((2.1 * Held(0.8)) - (2 * Held(1)), error.B[0, 0]);
        AssertJustAbove(Held(0.8) - Held(1), error.E[0, 0]);
    }

    [Fact]
    public void An_error_that_varies_within_the_sample_stays_inside_the_bound() => RandomLoops.ForSeeds(40, seed =>
        {
            const int Pieces = 3;
            var random = new Random(seed);
            int n = random.Next(1, 4);
            (Dense a, Dense b) = (3 * random.Uniform(n, n), random.Uniform(n, 1));
            LoopNumbers loop = Sampled(a, b, 0.1, 0.1);
            Dense Corner(Dense m) =>
                Dense.Generate(m.Rows, m.Columns, (i, j) => m[i, j] * (0.9 + (0.2 * random.Next(2))));

            // The Taylor series of each piece, applied to [x; u; v].
            Dense flow = Dense.Identity((2 * n) + 1);
            for (int piece = 0; piece < Pieces; piece++)
            {
                Dense slope = Dense.Join(Corner(a), Corner(b), Dense.Identity(n)).Padded(flow.Rows, flow.Rows);
                Dense term = flow;
                for (int power = 1; power < 25; power++)
                {
                    term = Period / Pieces / power * (slope * term);
                    flow += term;
                }
            }

            static Dense Top(PlantNumbers m) => Dense.Join(m.A.ToDense(), m.B.ToDense(), m.E.ToDense());
            Dense room = Top(loop.Error!) - (flow.Block(0, 0, n, flow.Rows) - Top(loop.Plant)).Abs();
            Assert.All(room.Data, entry => Assert.True(entry >= -1e-14));
        });

    private static LoopNumbers Sampled(Dense a, Dense b, double shareOfA, double shareOfB)
    {
        var continuous = new Plant(a.ToMatrix(), b.ToMatrix(), Dense.Identity(a.Rows).ToMatrix());
        Plant plant = Sampling.ZeroOrderHold(continuous, Period) with
        {
            Uncertainty = new Uncertainty(ErrorBound.Share(shareOfA), ErrorBound.Share(shareOfB)),
        };
        return LoopNumbers.Of(new LoopModel(plant, NoiseBound.None, NoiseBound.None));
    }
}
