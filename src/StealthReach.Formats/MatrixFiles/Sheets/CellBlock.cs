using StealthReach.Formats.Tables;

namespace StealthReach.Formats.MatrixFiles.Sheets;

/// <summary>The cells of a table that are taken for a matrix.</summary>
/// <param name="table">Every row of the table that is not empty.</param>
/// <param name="heading">The row above the numbers, if there is one.</param>
/// <param name="body">The rows that are taken.</param>
/// <param name="left">The first column that is taken. By default it is the first with a number.</param>
internal sealed class CellBlock(List<TableRow> table, TableRow? heading, List<TableRow> body, int? left = null)
{
    public List<TableRow> Table => table;

    public TableRow? Heading => heading;

    public List<TableRow> Body => body;

    public int Left { get; } = left ?? body.Min(row => row.FirstData);

    /// <summary>The column after the last that is taken.</summary>
    public int End { get; init; } = body.Max(row => row.DataEnd);

    public int Width => Math.Max(End - Left, 1);

    public IEnumerable<int> Columns => Enumerable.Range(Left, Width);

    public CellRange Cells => new(body[0].Line, Left, body[^1].Line, Left + Width - 1);

    /// <summary>Whether the headings are one short, as R writes them above row names.</summary>
    public bool HasShortHeading => heading is { Cells: [not "", ..] } && heading.Cells.Count == End - 1;

    /// <summary>The cells of a range, every one of which must be a number.</summary>
    public static CellBlock Of(CellRange range, IEnumerable<TableRow> table, string path)
    {
        // The first row past the range shows that something is passed over.
        var seen = new List<TableRow>();
        foreach (TableRow row in table)
        {
            seen.Add(row);
            if (row.Line > range.Bottom)
            {
                break;
            }

            if (row is { Cells: [[.., '*']] or [_, "*"], HasData: true })
            {
                throw row.Error("A range would leave out this common factor. Leave 'range' out, or save the numbers.");
            }

            if (row.Line < range.Top && seen.Count > 1)
            {
                seen.RemoveAt(1);
            }
        }

        var rows = seen.ToDictionary(row => row.Line);
        TableRow Row(int line) =>
            rows.GetValueOrDefault(line)
            ?? throw new InputException(path, $"row {line}", "The row is empty. Check the range.");
        return new CellBlock(
            seen,
            null,
            [.. Enumerable.Range(range.Top, range.Bottom - range.Top + 1).Select(Row)],
            range.Left
        )
        {
            End = range.Right + 1,
        };
    }

    public string[] Column(int column) => [.. body.Select(row => row[column])];

    public string HeadingOf(int column) => heading?[column - (HasShortHeading && Left > 0 ? 1 : 0)] ?? "";

    public Dense Read() => Dense.Generate(body.Count, Width, (i, j) => body[i].Number(Left + j));

    /// <summary>What the table has besides the block, in words. Empty when all of it is taken.</summary>
    public List<string> PassedOver()
    {
        CellRange cells = Cells;
        (bool Exists, string What)[] parts =
        [
            (table[0].Line < cells.Top, "the rows above"),
            (cells.Bottom - cells.Top >= body.Count, "the empty rows or comments between"),
            (table[^1].Line > cells.Bottom, "the rows below"),
            (Left > 0, "the columns to the left"),
            (body.Exists(row => row.Cells.Count > End), "the columns to the right"),
        ];
        return [.. parts.Where(part => part.Exists).Select(part => part.What)];
    }
}
