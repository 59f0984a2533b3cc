using StealthReach.Numerics.Kernels;

namespace StealthReach.Numerics.LinearAlgebra;

/// <summary>Square linear systems, by elimination with partial pivoting on the vector kernels.</summary>
internal static class LinearSystem
{
    /// <summary>A⁻¹ B. Null when a pivot is zero or the answer is not finite.</summary>
    public static Dense? TrySolve(Dense a, Dense b) => TrySolveInPlace(a.Clone(), b.Clone());

    /// <summary>The same, with A replaced by its factors and B by the answer.</summary>
    public static Dense? TrySolveInPlace(Dense lu, Dense x)
    {
        int n = lu.Rows;
        for (int k = 0; k < n; k++)
        {
            int pivot = k;
            for (int i = k + 1; i < n; i++)
            {
                pivot = Math.Abs(lu[i, k]) > Math.Abs(lu[pivot, k]) ? i : pivot;
            }

            if (lu[pivot, k] == 0)
            {
                return null;
            }

            if (pivot != k)
            {
                Swap(lu.Row(k), lu.Row(pivot));
                Swap(x.Row(k), x.Row(pivot));
            }

            for (int i = k + 1; i < n; i++)
            {
                lu[i, k] /= lu[k, k];
                Vectors.AddScaled(-lu[i, k], lu.Row(k)[(k + 1)..], lu.Row(i)[(k + 1)..]);
            }
        }

        Triangular.SolveLower(lu.View, x.View, unitDiagonal: true);
        Triangular.SolveUpper(lu.View, x.View);
        return x.IsFinite ? x : null;
    }

    /// <summary>A⁻¹, or null as for <see cref="TrySolve"/>.</summary>
    public static Dense? TryInvert(Dense a) => TrySolve(a, Dense.Identity(a.Rows));

    private static void Swap(Span<double> x, Span<double> y)
    {
        for (int i = 0; i < x.Length; i++)
        {
            (x[i], y[i]) = (y[i], x[i]);
        }
    }
}
