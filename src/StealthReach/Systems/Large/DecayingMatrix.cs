using StealthReach.Numerics.Kernels;

namespace StealthReach.Systems.Large;

/// <summary>
/// A sparse A for which even |A| is stable, as in diffusion and transport. A positive vector proves that decay, with
/// no work that is cubic in the size.
/// </summary>
/// <param name="Forward">A.</param>
/// <param name="Backward">Aᵀ.</param>
/// <param name="Right">s ≥ 1 with |A| s &lt; s.</param>
/// <param name="Left">t ≥ 1 with tᵀ |A| &lt; tᵀ.</param>
internal sealed record DecayingMatrix(SparseColumns Forward, SparseColumns Backward, double[] Right, double[] Left)
{
    // The multiplications and the steps within which |A|ʲ must have halved.
    private const double MostWork = 2e9;
    private const int MostSteps = 200_000;

    private const double Runaway = 1e12;
    private const double DiedOut = 1e-12;

    /// <summary>Null when |A| is not stable, or decays too slowly to be followed.</summary>
    public static DecayingMatrix? TryOf(Dense a, CancellationToken cancellation)
    {
        var forward = SparseColumns.Of(a.ToProof());
        SparseColumns backward = Transposed(forward, a.Rows);
        return Scales(backward, cancellation) is { } right && Scales(forward, cancellation) is { } left
            ? new DecayingMatrix(forward, backward, right, left)
            : null;
    }

    public static SparseColumns Transposed(SparseColumns matrix, int rows) =>
        new(matrix.Entries.Select(entry => (entry.Column, entry.Row, entry.Value)), rows);

    /// <summary>Each row times a sparse matrix.</summary>
    public static Dense Times(Dense rows, SparseColumns matrix)
    {
        var result = new Dense(rows.Rows, matrix.Columns);
        for (int i = 0; i < rows.Rows; i++)
        {
            matrix.Multiply(rows.Row(i), result.Row(i));
        }

        return result;
    }

    /// <summary>r, r A, r A², … until they have died out. Each is overwritten once the next has been taken.</summary>
    public IEnumerable<double[]> Powers(double[] first, CancellationToken cancellation)
    {
        (double[] row, double[] next) = ([.. first], new double[first.Length]);
        double Size()
        {
            double sum = 0;
            for (int i = 0; i < row.Length; i++)
            {
                sum += Math.Abs(row[i]) * Right[i];
            }

            return sum;
        }

        double least = DiedOut * Size();
        for (int j = 0; j % 32 != 0 || Size() > least; j++, (row, next) = (next, row))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return row;
            Forward.Multiply(row, next);
        }
    }

    // s = Σ 1ᵀ |M|ʲ over j < J has s |M| = s − 1ᵀ + 1ᵀ |M|ᴶ.
    private static double[]? Scales(SparseColumns matrix, CancellationToken cancellation)
    {
        int n = matrix.Columns;
        var sizes = new SparseColumns(matrix.Entries.Select(e => (e.Row, e.Column, Math.Abs(e.Value))), n);
        (double[] power, double[] next, double[] sum) = ([.. Enumerable.Repeat(1.0, n)], new double[n], new double[n]);
        for (int j = 0; j < Math.Min(MostSteps, MostWork / (matrix.Entries.Length + n)); j++)
        {
            cancellation.ThrowIfCancellationRequested();
            Vectors.AddScaled(1, power, sum);
            sizes.Multiply(power, next);
            (power, next) = (next, power);
            if (Vectors.MaxAbs(power) is not (> 0.5 and < Runaway) and var largest)
            {
                return largest < 1 ? sum : null;
            }
        }

        return null;
    }
}
