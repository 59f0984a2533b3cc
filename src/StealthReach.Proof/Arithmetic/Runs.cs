namespace StealthReach.Proof.Arithmetic;

/// <summary>A matrix as the runs of its rows between long stretches of zeros, to multiply many vectors.</summary>
internal sealed class Runs
{
    private const int Gap = 8;

    private readonly Matrix matrix;
    private readonly int[] runs;

    public Runs(Matrix matrix)
    {
        this.matrix = matrix;
        List<int> found = [];
        double[] gap = new double[Gap];
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int end = 0; matrix.Row(i)[end..].IndexOfAnyExcept(0.0) is >= 0 and var skipped;)
            {
                int start = end + skipped;
                end = matrix.Row(i)[start..].IndexOf(gap) is >= 0 and var length
                    ? start + length
                    : matrix.Columns;
                found.AddRange(i, start, end - start);
            }
        }

        runs = [.. found];
    }

    /// <summary>y += sign · M x.</summary>
    public void Add(ReadOnlySpan<double> x, Span<double> y, double sign = 1)
    {
        (int[] all, double[] data, int columns) = (runs, matrix.Data, matrix.Columns);
        for (int k = 0; k + 2 < all.Length; k += 3)
        {
            (int row, int start, int length) = (all[k], all[k + 1], all[k + 2]);
            int first = (row * columns) + start;
            y[row] +=
                sign
                * (length == 1 ? data[first] * x[start] : Product.Dot(data.AsSpan(first, length), x[start..]));
        }
    }
}
