namespace StealthReach.Proof.Arithmetic;

/// <summary>The nonzero entries of a matrix, column by column.</summary>
internal sealed class SparseColumns(IEnumerable<(int Row, int Column, double Value)> entries, int columns)
{
    private SparseMatrix? transposed;

    public (int Row, int Column, double Value)[] Entries { get; } = ByColumn([.. entries], columns);

    public int Columns => columns;

    /// <summary>Matrices side by side.</summary>
    public static SparseColumns Of(params Matrix[] parts)
    {
        var found = new List<(int, int, double)>();
        int left = 0;
        foreach (Matrix part in parts)
        {
            found.AddRange(SparseMatrix.Entries(part).Select(entry => entry with { Column = left + entry.Column }));
            left += part.Columns;
        }

        return new SparseColumns(found, left);
    }

    /// <summary>Writes a row times the matrix.</summary>
    public void Multiply(ReadOnlySpan<double> row, Span<double> result)
    {
        transposed ??= new SparseMatrix(
            Array.ConvertAll(Entries, e => (e.Column, e.Row, e.Value)),
            columns,
            row.Length
        );
        result.Clear();
        transposed.Add(row, result);
    }

    // A counting sort, which keeps the order within each column.
    private static (int, int, double)[] ByColumn((int Row, int Column, double Value)[] entries, int columns)
    {
        int[] starts = new int[columns + 1];
        Array.ForEach(entries, entry => starts[entry.Column + 1]++);
        for (int j = 0; j < columns; j++)
        {
            starts[j + 1] += starts[j];
        }

        var sorted = new (int, int, double)[entries.Length];
        Array.ForEach(entries, entry => sorted[starts[entry.Column]++] = entry);
        return sorted;
    }
}
