using StealthReach.Numerics.Kernels;

namespace StealthReach.Systems.Large;

/// <summary>
/// The steady Kalman predictor of a large stable plant, with no matrix of states × states. Started from the state's
/// own covariance Π, the Riccati recursion changes P by a matrix −Y M Yᵀ whose rank is the number of sensors. Only Y
/// and M are followed (Chandrasekhar's recursion).
/// </summary>
internal static class SparseGain
{
    private const int MostSteps = 1_000_000;
    private const double Settled = 1e-14;

    /// <summary>L. Null when the innovations' covariance is singular, or the recursion does not settle.</summary>
    /// <param name="a">A.</param>
    /// <param name="c">C.</param>
    /// <param name="entry">E.</param>
    /// <param name="q">The covariance of v.</param>
    /// <param name="r">The covariance of the sensors' noise.</param>
    public static Dense? TryFind(DecayingMatrix a, Dense c, Dense entry, Dense q, Dense r)
    {
        var e = SparseColumns.Of(entry.ToProof());
        SparseColumns[] covariance = [e, SparseColumns.Of(q.ToProof()), DecayingMatrix.Transposed(e, entry.Rows)];
        Dense cross = Dense.FromRows([
            .. Enumerable.Range(0, c.Rows).Select(i => TimesCovariance(a, c.Row(i).ToArray(), covariance)),
        ]);

        // All by rows: y is Yᵀ, and gain is (A P Cᵀ)ᵀ.
        Dense innovation = (cross.TimesTransposed(c) + r).Symmetrize();
        Dense gain = DecayingMatrix.Times(cross, a.Backward);
        (Dense y, Dense moved, Dense sensors) = (gain.Clone(), gain.Clone(), c.Gram());
        Dense? inverse = Cholesky.TryFactor(innovation)?.Inverse();
        Dense? m = inverse;
        for (int step = 0; step < MostSteps && inverse is not null && m is not null; step++)
        {
            Cancellable.Token.ThrowIfCancellationRequested();
            Dense seen = Dots(c, y);
            Dense weighted = seen * m;
            for (int i = 0; i < y.Rows; i++)
            {
                a.Backward.Multiply(y.Row(i), moved.Row(i));
            }

            Subtract(weighted, moved, gain);
            innovation = (innovation - weighted.TimesTransposed(seen)).Symmetrize();
            m -= weighted.TransposedTimes(inverse * weighted);
            inverse = Cholesky.TryFactor(innovation)?.Inverse();
            if (inverse is null)
            {
                break;
            }

            Subtract(seen.TransposedTimes(inverse), gain, moved);
            (y, moved) = (moved, y);
            if (m.Dot(Dots(y, y)) * inverse.Dot(sensors) <= Settled)
            {
                return gain.TransposedTimes(inverse);
            }
        }

        return null;
    }

    // X Yᵀ and Z −= W X, for a few long rows, on which the tiles of a matrix product would be mostly empty.
    private static Dense Dots(Dense x, Dense y) =>
        Dense.Generate(x.Rows, y.Rows, (i, j) => Vectors.Dot(x.Row(i), y.Row(j)));

    private static void Subtract(Dense w, Dense x, Dense z)
    {
        for (int k = 0; k < w.Data.Length; k++)
        {
            Vectors.AddScaled(-w.Data[k], x.Row(k % w.Columns), z.Row(k / w.Columns));
        }
    }

    // c Π = Σ c Aʲ W Aʲᵀ, by Horner's rule. Only every so many of the rows c Aʲ are kept, and the others made again.
    private static double[] TimesCovariance(DecayingMatrix a, double[] row, SparseColumns[] covariance)
    {
        const int Stretch = 128;
        CancellationToken cancellation = Cancellable.Token;
        double[][] marks =
        [
            .. a.Powers(row, cancellation).Where((_, j) => j % Stretch == 0).Select(each => each.ToArray()),
        ];
        (double[] sum, double[] next) = (new double[row.Length], new double[row.Length]);
        var rows = new Dense(Stretch, row.Length);
        double[][] terms = Array.ConvertAll(covariance, factor => new double[factor.Columns]);
        foreach (double[] mark in Enumerable.Reverse(marks))
        {
            cancellation.ThrowIfCancellationRequested();
            mark.CopyTo(rows.Row(0));
            for (int j = 1; j < Stretch; j++)
            {
                a.Forward.Multiply(rows.Row(j - 1), rows.Row(j));
            }

            for (int j = Stretch - 1; j >= 0; j--)
            {
                for (int k = 0; k < covariance.Length; k++)
                {
                    covariance[k].Multiply(k == 0 ? rows.Row(j) : terms[k - 1], terms[k]);
                }

                a.Backward.Multiply(sum, next);
                Vectors.Add(next, terms[^1], sum);
            }
        }

        return sum;
    }
}
