using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StealthReach.Proof.Arithmetic;

/// <summary>
/// A matrix as runs between long stretches of zeros, to multiply many vectors. The runs go along its rows, its columns
/// or its diagonals, whichever takes least work. The zeros inside a run add no rounding.
/// </summary>
internal sealed class Runs
{
    // Starting a run costs about as much as this many entries.
    private const int Gap = 8;

    // Row, column, length and the place in the values, for each run.
    private readonly int[] runs;
    private readonly double[] values;
    private readonly Direction direction;

    public Runs(Matrix matrix)
    {
        List<int> found = [];
        long entries = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = matrix.Row(i);
            for (int start = NextNonzero(row, 0), end; start < row.Length; start = NextNonzero(row, end))
            {
                end = start + 1;
                for (int j = end; j < row.Length && j < end + Gap; j++)
                {
                    end = row[j] != 0 ? j + 1 : end;
                }

                found.AddRange(i, start, end - start, (i * matrix.Columns) + start);
                entries += end - start;
            }
        }

        // Few runs, or long ones, are read where they lie.
        (runs, values) = ([.. found], matrix.Data);
        if (runs.Length / 4 > Gap * Gap && entries < 2L * Gap * (runs.Length / 4))
        {
            (runs, values, direction) = Best(Entries(), matrix.Rows, matrix.Columns);
        }
    }

    /// <summary>From entries that are sorted by rows, and then by columns.</summary>
    public Runs((int Row, int Column, double Value)[] entries, int rows, int columns) =>
        (runs, values, direction) = Best(entries, rows, columns);

    private enum Direction
    {
        Row,
        Column,
        Diagonal,
    }

    /// <summary>y += sign · M x, for a sign of ±1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> x, Span<double> y, double sign = 1)
    {
        if (direction != Direction.Row)
        {
            AddDownward(x, y, sign);
        }
        else if (runs.Length > 0)
        {
            AddAcross(x, y, sign);
        }
    }

    // −0 counts as an entry.
    private static int NextNonzero(Span<double> row, int from) =>
        MemoryMarshal.Cast<double, long>(row[from..]).IndexOfAnyExcept(0) is >= 0 and var zeros
            ? from + zeros
            : row.Length;

    private static (int[], double[], Direction) Best((int, int, double)[] entries, int rows, int columns)
    {
        (int[] Runs, double[] Values, Direction Direction) best = Along(Direction.Row, entries, rows, columns);
        foreach (Direction direction in (Direction[])[Direction.Column, Direction.Diagonal])
        {
            (int[] Runs, double[] Values, Direction) other = Along(direction, entries, rows, columns);
            long moreRuns = (other.Runs.Length - best.Runs.Length) / 4;
            best = (Gap * moreRuns) + other.Values.Length < best.Values.Length ? other : best;
        }

        return best;
    }

    // Each entry joins the last run of its line, if that ends a little before it, or else begins a run.
    private static (int[], double[], Direction) Along(
        Direction direction,
        (int Row, int Column, double Value)[] entries,
        int rows,
        int columns
    )
    {
        List<int> found = [];
        (int[] last, int[] owners) = (new int[rows + columns], new int[entries.Length]);
        Array.Fill(last, -1);
        int Place(int k, int run) =>
            direction == Direction.Row ? entries[k].Column - found[run + 1] : entries[k].Row - found[run];
        for (int k = 0; k < entries.Length; k++)
        {
            (int i, int j, _) = entries[k];
            ref int run = ref last[direction == Direction.Row ? i : direction == Direction.Column ? j : rows + j - i];
            if (run < 0 || Place(k, run) - found[run + 2] is < 0 or >= Gap)
            {
                run = found.Count;
                found.AddRange(i, j, 0, 0);
            }

            (owners[k], found[run + 2]) = (run, Place(k, run) + 1);
        }

        int total = 0;
        for (int run = 0; run < found.Count; run += 4)
        {
            (found[run + 3], total) = (total, checked(total + found[run + 2]));
        }

        double[] values = new double[total];
        for (int k = 0; k < entries.Length; k++)
        {
            values[found[owners[k] + 3] + Place(k, owners[k])] = entries[k].Value;
        }

        return ([.. found], values, direction);
    }

    // Of runs along the rows.
    private (int, int, double)[] Entries()
    {
        List<(int, int, double)> entries = [];
        for (int k = 0; k < runs.Length; k += 4)
        {
            for (int j = 0; j < runs[k + 2]; j++)
            {
                entries.Add((runs[k], runs[k + 1] + j, values[runs[k + 3] + j]));
            }
        }

        return [.. entries];
    }

    private void AddAcross(ReadOnlySpan<double> x, Span<double> y, double sign)
    {
        (int[] all, double[] data) = (runs, values);
        for (int k = 0; k + 3 < all.Length; k += 4)
        {
            (int start, int length, int first) = (all[k + 1], all[k + 2], all[k + 3]);
            double sum = data[first] * x[start];
            if (length > Gap)
            {
                sum = Product.Dot(data.AsSpan(first, length), x[start..]);
            }
            else
            {
                for (int j = 1; j < length; j++)
                {
                    sum += data[first + j] * x[start + j];
                }
            }

            y[all[k]] += sign * sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDownward(ReadOnlySpan<double> x, Span<double> y, double sign)
    {
        bool isDiagonal = direction == Direction.Diagonal;
        for (int k = 0; k + 3 < runs.Length; k += 4)
        {
            ReadOnlySpan<double> own = values.AsSpan(runs[k + 3], runs[k + 2]);
            ReadOnlySpan<double> source = x.Slice(runs[k + 1], isDiagonal ? own.Length : 1);
            Span<double> target = y.Slice(runs[k], own.Length);
            ReadOnlySpan<Vector<double>> m = MemoryMarshal.Cast<double, Vector<double>>(own);
            ReadOnlySpan<Vector<double>> u = MemoryMarshal.Cast<double, Vector<double>>(source);
            Span<Vector<double>> v = MemoryMarshal.Cast<double, Vector<double>>(target)[..m.Length];
            var first = new Vector<double>(source[0]);
            for (int j = 0; j < m.Length; j++)
            {
                v[j] += sign * m[j] * (isDiagonal ? u[j] : first);
            }

            for (int j = m.Length * Vector<double>.Count; j < own.Length; j++)
            {
                target[j] += sign * own[j] * source[isDiagonal ? j : 0];
            }
        }
    }
}
