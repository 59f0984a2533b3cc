using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StealthReach.Proof.Arithmetic;

/// <summary>
/// X Bᵀ for one B and many X. It takes four rows of B and two of X at a time, and skips the zeros at their ends.
/// </summary>
internal sealed class Product
{
    private const int Together = 4;
    private const int CachedRows = 64;
    private const int ShortRow = 16;

    private readonly Matrix b;
    private readonly int[] starts;
    private readonly int[] ends;
    private SparseMatrix? runs;

    public Product(Matrix b)
    {
        this.b = b;
        (starts, ends) = Nonzero(b, Together);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length >= ShortRow)
        {
            return LongDot(x, y);
        }

        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => x.Length == 1 ? Math.Abs(x[0]) : Math.Sqrt(Dot(x, x));

    /// <summary>Writes X Bᵀ, from the leading columns of X, into the result from a given column on.</summary>
    /// <param name="x">X.</param>
    /// <param name="result">The result.</param>
    /// <param name="column">Its first column.</param>
    /// <param name="lowerOnly">Whether entries above the diagonal may be left as they are.</param>
    public void Multiply(Matrix x, Matrix result, int column = 0, bool lowerOnly = false)
    {
        if (b.Columns < ShortRow && (x.Rows != 1 || b.Rows <= CachedRows))
        {
            MultiplyShort(x, result, column);
        }
        else if (x.Rows == 1)
        {
            // Nothing of B is used twice, so it pays to skip every stretch of zeros, and to go down long columns.
            Span<double> target = result.Row(0).Slice(column, b.Rows);
            target.Clear();
            (runs ??= new SparseMatrix(b)).Add(x.Row(0), target);
        }
        else
        {
            MultiplyLong(x, result, column, lowerOnly);
        }
    }

    // Where each group of rows has its first entry that is not zero, and where the last one ends.
    private static (int[] Starts, int[] Ends) Nonzero(Matrix matrix, int together)
    {
        int[] starts = new int[(matrix.Rows + together - 1) / together];
        int[] ends = new int[starts.Length];
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = matrix.Row(i);
            int start = 0;
            int end = row.Length;
            while (start < row.Length && row[start] == 0)
            {
                start++;
            }

            while (end > 0 && row[end - 1] == 0)
            {
                end--;
            }

            starts[i / together] = i % together == 0 ? start : Math.Min(starts[i / together], start);
            ends[i / together] = Math.Max(ends[i / together], end);
        }

        return (starts, ends);
    }

    private void MultiplyShort(Matrix x, Matrix result, int column)
    {
        for (int i = 0; i < x.Rows; i++)
        {
            Span<double> row = x.Row(i)[..b.Columns];
            Span<double> target = result.Row(i).Slice(column, b.Rows);
            double[] entries = b.Data;
            for (int j = 0, place = 0; j < target.Length; j++)
            {
                double sum = 0;
                for (int k = 0; k < row.Length; k++)
                {
                    sum += row[k] * entries[place++];
                }

                target[j] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyLong(Matrix x, Matrix result, int column, bool lowerOnly)
    {
        (int[] first, int[] last) = Nonzero(x, 2);
        Span<double> sums = stackalloc double[2 * Together];
        for (int top = 0; top < x.Rows; top += CachedRows)
        {
            int bottom = Math.Min(x.Rows, top + CachedRows);
            for (int j = 0; j < b.Rows; j += Together)
            {
                for (int i = lowerOnly ? Math.Max(top, j) : top; i < bottom; i += 2)
                {
                    int start = Math.Max(starts[j / Together], first[i / 2]);
                    int length = Math.Min(ends[j / Together], last[i / 2]) - start;
                    (start, length) = length > 0 ? (start, length) : (0, 0);
                    int next = Math.Min(i + 1, bottom - 1);
                    Dots(x.Row(i).Slice(start, length), x.Row(next).Slice(start, length), j, start, sums);
                    for (int k = 0; k < Together && j + k < b.Rows; k++)
                    {
                        result[i, column + j + k] = sums[k];
                        result[next, column + j + k] = sums[Together + k];
                    }
                }
            }
        }
    }

    // Apart from its callers, which can then be compiled ahead of time.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static double LongDot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector<double>> u = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> v = MemoryMarshal.Cast<double, Vector<double>>(y)[..u.Length];
        Vector<double> even = default, odd = default;
        for (int k = 0; k < u.Length; k++)
        {
            (even, odd) = (odd, even + (u[k] * v[k]));
        }

        double sum = Vector.Sum(even + odd);
        for (int i = u.Length * Vector<double>.Count; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    // x and then y, each times four rows of B from a given column on. Rows past the last repeat it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Dots(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int row, int start, Span<double> sums)
    {
        ReadOnlySpan<double> b0 = b.Row(row)[start..];
        ReadOnlySpan<double> b1 = b.Row(Math.Min(row + 1, b.Rows - 1))[start..];
        ReadOnlySpan<double> b2 = b.Row(Math.Min(row + 2, b.Rows - 1))[start..];
        ReadOnlySpan<double> b3 = b.Row(Math.Min(row + 3, b.Rows - 1))[start..];
        ReadOnlySpan<Vector<double>> u = MemoryMarshal.Cast<double, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> v = MemoryMarshal.Cast<double, Vector<double>>(y)[..u.Length];
        ReadOnlySpan<Vector<double>> w0 = MemoryMarshal.Cast<double, Vector<double>>(b0)[..u.Length];
        ReadOnlySpan<Vector<double>> w1 = MemoryMarshal.Cast<double, Vector<double>>(b1)[..u.Length];
        ReadOnlySpan<Vector<double>> w2 = MemoryMarshal.Cast<double, Vector<double>>(b2)[..u.Length];
        ReadOnlySpan<Vector<double>> w3 = MemoryMarshal.Cast<double, Vector<double>>(b3)[..u.Length];
        Vector<double> s0 = default, s1 = default, s2 = default, s3 = default;
        Vector<double> t0 = default, t1 = default, t2 = default, t3 = default;
        for (int k = 0; k < u.Length; k++)
        {
            Vector<double> p = u[k];
            Vector<double> q = v[k];
            Vector<double> w = w0[k];
            s0 = Vector.MultiplyAddEstimate(p, w, s0);
            t0 = Vector.MultiplyAddEstimate(q, w, t0);
            w = w1[k];
            s1 = Vector.MultiplyAddEstimate(p, w, s1);
            t1 = Vector.MultiplyAddEstimate(q, w, t1);
            w = w2[k];
            s2 = Vector.MultiplyAddEstimate(p, w, s2);
            t2 = Vector.MultiplyAddEstimate(q, w, t2);
            w = w3[k];
            s3 = Vector.MultiplyAddEstimate(p, w, s3);
            t3 = Vector.MultiplyAddEstimate(q, w, t3);
        }

        sums[0] = Vector.Sum(s0);
        sums[1] = Vector.Sum(s1);
        sums[2] = Vector.Sum(s2);
        sums[3] = Vector.Sum(s3);
        sums[4] = Vector.Sum(t0);
        sums[5] = Vector.Sum(t1);
        sums[6] = Vector.Sum(t2);
        sums[7] = Vector.Sum(t3);
        for (int k = u.Length * Vector<double>.Count; k < x.Length; k++)
        {
            for (int half = 0; half < sums.Length; half += Together)
            {
                double factor = half == 0 ? x[k] : y[k];
                sums[half] += factor * b0[k];
                sums[half + 1] += factor * b1[k];
                sums[half + 2] += factor * b2[k];
                sums[half + 3] += factor * b3[k];
            }
        }
    }
}
