namespace StealthReach.Numerics.LinearAlgebra;

/// <summary>Diagonal changes of units by powers of two, which cause no rounding.</summary>
internal static class Balancing
{
    private const int MaxSweeps = 40;

    /// <summary>The d for which each row of diag(d)⁻¹ A diag(d) is about as large as its column (Osborne).</summary>
    public static double[] Scales(Dense a)
    {
        int n = a.Rows;
        double[] scale = Kernels.Vectors.Ones(n);
        double[] inverse = Kernels.Vectors.Ones(n);
        Dense rows = a.Abs();
        Dense columns = rows.Transposed();
        bool changed = true;
        for (int sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = false;
            for (int i = 0; i < n; i++)
            {
                // The diagonal counts on both sides, so a triangular matrix is scaled only as far as it helps.
                double row = Kernels.Vectors.Dot(rows.Row(i), scale) * inverse[i];
                double column = Kernels.Vectors.Dot(columns.Row(i), inverse) * scale[i];
                if (row > 0 && column > 0 && double.IsFinite(row + column) && (row > 4 * column || column > 4 * row))
                {
                    scale[i] *= PowerOfTwo(Math.Sqrt(row) / Math.Sqrt(column));
                    inverse[i] = 1 / scale[i];
                    changed = true;
                }
            }
        }

        return scale;
    }

    /// <summary>diag(d)⁻¹ A diag(d) with the d of <see cref="Scales"/>. It has the eigenvalues of A.</summary>
    public static Dense Balance(Dense a)
    {
        double[] scale = Scales(a);
        return a.Scaled(Reciprocals(scale), scale);
    }

    /// <summary>The power of two nearest to a size, and 1 for a size that is zero or not finite.</summary>
    public static double PowerOfTwo(double size) =>
        size > 0 && double.IsFinite(size) ? Math.ScaleB(1, (int)Math.Round(Math.Log2(size))) : 1;

    public static double[] Reciprocals(double[] scale) => Array.ConvertAll(scale, value => 1 / value);
}
