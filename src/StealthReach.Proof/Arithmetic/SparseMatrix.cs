using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace StealthReach.Proof.Arithmetic;

/// <summary>
/// A matrix as runs between long stretches of zeros, to multiply many vectors. The runs go along its rows, its columns
/// or its diagonals, whichever takes least work. The zeros inside a run add no rounding.
/// </summary>
internal sealed class SparseMatrix
{
    // Starting a run costs about as much as this many entries.
    private const int Gap = 8;

    // Row, column, length and the place in the values, for each run.
    private const int Fields = 4;
    private readonly int[] runs;
    private readonly double[] values;
    private readonly Direction direction;

    /// <summary>From a matrix. Few runs, or long ones, are read where they lie.</summary>
    public SparseMatrix(Matrix matrix)
    {
        List<int> found = [];
        long entries = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            Span<double> row = matrix.Row(i);
            for (int start = NextEntry(row, 0), end; start < row.Length; start = NextEntry(row, end))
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

        int count = found.Count / Fields;
        (runs, values, direction) =
            count > Gap * Gap && entries < 2L * Gap * count
                ? Best([.. Entries(matrix)], matrix.Rows, matrix.Columns)
                : ([.. found], matrix.Data, Direction.Row);
    }

    /// <summary>From entries that are sorted by rows, and then by columns.</summary>
    public SparseMatrix((int Row, int Column, double Value)[] entries, int rows, int columns) =>
        (runs, values, direction) = Best(entries, rows, columns);

    private enum Direction
    {
        Row,
        Column,
        Diagonal,
    }

    /// <summary>A square matrix from some of its rows, in order.</summary>
    public static SparseMatrix Of(IEnumerable<(int Place, Form Form)> rows, int size) =>
        new(
            [
                .. rows.SelectMany(row =>
                    row.Form.Variables.Select((j, k) => (row.Place, j, row.Form.Coefficients[k].Value))
                ),
            ],
            size,
            size
        );

    /// <summary>y += M x. They may be one vector, if no row that has an entry is a column that has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<double> x, Span<double> y)
    {
        if (direction != Direction.Row)
        {
            AddDownward(x, y);
        }
        else if (runs.Length > 0)
        {
            AddAcross(x, y);
        }
    }

    /// <summary>The first place from one on whose number is not zero, or else the length.</summary>
    public static int NextEntry(ReadOnlySpan<double> numbers, int from)
    {
        int zeros = MemoryMarshal.Cast<double, long>(numbers[from..]).IndexOfAnyExcept(0, long.MinValue);
        return zeros < 0 ? numbers.Length : from + zeros;
    }

    /// <summary>The entries that are not zero, by rows.</summary>
    public static IEnumerable<(int Row, int Column, double Value)> Entries(Matrix matrix)
    {
        for (int k = NextEntry(matrix.Data, 0); k < matrix.Data.Length; k = NextEntry(matrix.Data, k + 1))
        {
            yield return (k / matrix.Columns, k % matrix.Columns, matrix.Data[k]);
        }
    }

    private static (int[], double[], Direction) Best((int, int, double)[] entries, int rows, int columns) =>
        Enum.GetValues<Direction>()
            .Take(entries.Length > Gap * Gap ? 3 : 1)
            .Select(direction => Along(direction, entries, rows, columns))
            .MinBy(each => ((long)Gap * each.Runs.Length / Fields) + each.Values.Length);

    // Each entry joins the last run of its line, if that ends a little before it, or else begins a run.
    private static (int[] Runs, double[] Values, Direction Direction) Along(
        Direction direction,
        (int Row, int Column, double Value)[] entries,
        int rows,
        int columns
    )
    {
        List<int> found = [];
        int[] last = new int[rows + columns];
        int[] owners = new int[entries.Length];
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

            owners[k] = run;
            found[run + 2] = Place(k, run) + 1;
        }

        int total = 0;
        for (int run = 0; run < found.Count; run += Fields)
        {
            found[run + 3] = total;
            total = checked(total + found[run + 2]);
        }

        double[] values = new double[total];
        for (int k = 0; k < entries.Length; k++)
        {
            values[found[owners[k] + 3] + Place(k, owners[k])] = entries[k].Value;
        }

        return ([.. found], values, direction);
    }

    private void AddAcross(ReadOnlySpan<double> x, Span<double> y)
    {
        int[] all = runs;
        double[] data = values;
        for (int k = 0; k + 3 < all.Length; k += Fields)
        {
            int start = all[k + 1];
            int length = all[k + 2];
            int first = all[k + 3];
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

            y[all[k]] += sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDownward(ReadOnlySpan<double> x, Span<double> y)
    {
        bool isDiagonal = direction == Direction.Diagonal;
        for (int k = 0; k + 3 < runs.Length; k += Fields)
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
                v[j] += m[j] * (isDiagonal ? u[j] : first);
            }

            for (int j = m.Length * Vector<double>.Count; j < own.Length; j++)
            {
                target[j] += own[j] * source[isDiagonal ? j : 0];
            }
        }
    }
}
