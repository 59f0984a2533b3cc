using StealthReach.Numerics.Kernels;

namespace StealthReach.Numerics.LinearAlgebra;

/// <summary>
/// Orthonormal bases by Gram-Schmidt, which takes the largest remainder first and so reveals the rank.
/// </summary>
internal static class RowSpace
{
    /// <summary>Orthonormal rows whose span holds every given row, to a share of the longest.</summary>
    public static Dense Of(Dense rows, double tolerance) =>
        Extend(new Dense(0, rows.Columns), rows.Clone(), tolerance);

    /// <summary>The same, beginning with some orthonormal rows. The other rows are used up.</summary>
    public static Dense Extend(Dense basis, Dense rest, double tolerance)
    {
        double[] Lengths(Dense matrix) =>
            [.. Enumerable.Range(0, matrix.Rows).Select(i => Vectors.Norm(matrix.Row(i)))];
        double least = tolerance * Lengths(rest).DefaultIfEmpty().Max();
        Gemm.Add(-1, rest.TimesTransposed(basis).View, basis.View, rest.View);
        List<double[]> found = [.. Enumerable.Range(0, basis.Rows).Select(i => basis.Row(i).ToArray())];
        double[] lengths = Lengths(rest);
        while (found.Count < rest.Columns && lengths.DefaultIfEmpty().Max() is var longest && longest > least)
        {
            // A remainder is mostly what cancellation has left, so it is made orthogonal anew.
            double[] next = rest.Row(Array.IndexOf(lengths, longest)).ToArray();
            foreach (double[] earlier in found)
            {
                Vectors.AddScaled(-Vectors.Dot(earlier, next), earlier, next);
            }

            Vectors.Scale(1 / Vectors.Norm(next), next);
            found.Add(next);
            lengths[Array.IndexOf(lengths, longest)] = 0;
            for (int i = 0; i < rest.Rows; i++)
            {
                if (lengths[i] > least)
                {
                    Vectors.AddScaled(-Vectors.Dot(next, rest.Row(i)), next, rest.Row(i));
                    lengths[i] = Vectors.Norm(rest.Row(i));
                }
            }
        }

        return found is [] ? basis : Dense.FromRows([.. found]);
    }
}
