using StealthReach.Analysis.Bounds;
using StealthReach.Numerics.Kernels;
using StealthReach.Reachability;
using StealthReach.Reachability.Ellipsoids;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis.Monitoring;

/// <summary>Brackets the largest ‖R ζ‖² that bounded noise alone can cause from rest.</summary>
internal static class QuadraticPeak
{
    private const double Tolerance = 1e-6;
    private const int AscentRounds = 40;
    private const int AscentStarts = 4;

    public static (double AtLeast, double AtMost) Of(QuietSystem residual, Dense rows, Effort effort)
    {
        if (residual.System.Width == 0)
        {
            return (0, 0);
        }

        if (TailSearch.TryFind(residual.System, rows, capWeights: false, effort) is not { } tail)
        {
            return (0, double.PositiveInfinity);
        }

        var search = new EllipsoidSearch(residual.System, rows, tail, effort);
        Dense shape = ShapeCheck
            .Shape(
                residual.System.Checked,
                rows.ToProof(),
                LeastPeak(search, effort),
                cancellation: effort.Cancellation
            )
            .ToDense();
        (double[] values, Dense vectors) = Spectrum.Symmetric(shape);
        IEnumerable<double[]> starts = Enumerable
            .Range(0, values.Length)
            .Reverse()
            .Take(AscentStarts)
            .Select(vectors.Column)
            .Concat(
                Enumerable.Range(0, Math.Min(values.Length, AscentStarts)).Select(Dense.Identity(values.Length).Column)
            );
        double attained = starts.Max(start => Ascend(residual.System, search.Terms, start, effort));
        return ((1 - Headroom.Share) * attained, (1 + Headroom.Share) * values[^1]);
    }

    // The least largest eigenvalue of Q over the weights is the greatest trace(V Q Vᵀ) over ‖V‖ = 1, at the weights
    // that suit V. A power iteration on V climbs towards it.
    private static Certificate LeastPeak(EllipsoidSearch search, Effort effort)
    {
        var v = Dense.Identity(search.Terms.Rows);
        Certificate best = search.Certificate;
        double least = double.PositiveInfinity;
        for (int round = 0; round < search.Rounds; round++)
        {
            v = 1 / Math.Max(v.FrobeniusNorm(), double.Epsilon) * v;
            search.Weights = search.WeightsFor(v);
            Dense shape = search.Shape();
            double peak = Spectrum.Symmetric(shape).Values[^1];
            (best, least) = peak < least ? (search.Certificate, peak) : (best, least);
            if (least <= (1 + Tolerance) * v.Congruence(shape).Trace() || effort.Expired)
            {
                break;
            }

            v *= shape * shape;
        }

        return best;
    }

    // Each input is turned to push along the last residual, which can only lengthen it.
    private static double Ascend(DrivenSystem system, Dense terms, double[] residual, Effort effort)
    {
        double peak = 0;
        for (int round = 0; round < AscentRounds; round++)
        {
            double[] inputs = new SupportProblem(system, (Dense.RowVector(residual) * terms).Data, null)
                .Unconstrained()
                .Inputs;
            residual = terms * inputs;
            double gain = Vectors.Dot(residual, residual) - peak;
            peak += Math.Max(0, gain);
            if (gain <= Tolerance * peak || effort.Expired)
            {
                break;
            }
        }

        return peak;
    }
}
