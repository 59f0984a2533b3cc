using StealthReach.Formats.Tables;

namespace StealthReach.Formats.MatrixFiles.Sheets;

/// <summary>
/// Finds the block of numbers in a table. Titles and headings above it, notes below it, and labels, remarks or an
/// index beside it are passed over. Anything else that is not a number is an error.
/// </summary>
internal sealed class TableMatrix(IEnumerable<TableRow> table, Shape shape, Action<string>? warn)
{
    private const int MostRows = InputLimits.SparseStates + 200;

    /// <summary>
    /// The names of the model's states, sensors and inputs. Labels that use them must keep their order.
    /// </summary>
    public IEnumerable<IReadOnlyList<string>> Names { get; init; } = [];

    public CellBlock Read()
    {
        List<TableRow> all = [.. table.Select(Limited)];
        List<TableRow> rows = all.FindAll(row => !row.IsComment || (row[0] == "#" && IsHeadings(row)));
        (int first, int last) = FindRows(rows);
        var block = new CellBlock(all, first > 0 ? rows[first - 1] : null, rows[first..(last + 1)]);
        var numbering = new Numbering(shape, warn);
        block = numbering.WithoutIndex(numbering.WithoutColumnNumbers(block));
        InputLimits.RequireMatrix(block.Body.Count, block.Width);
        RequireRectangle(block);
        new BlockBorders(block, shape, warn).Check();
        if (block.Heading is { } heading)
        {
            RequireModelOrder(heading, [.. block.Columns.Select(block.HeadingOf)], "columns");
        }

        RequireModelOrder(block.Body[0], block.Left > 0 ? block.Column(block.Left - 1) : [], "rows");
        return block;
    }

    // "#" heads a column of row numbers, unless spaces part it from a comment.
    private static bool IsHeadings(TableRow row) => !row.IsSpaced && !row.HasData;

    private static (int First, int Last) FindRows(List<TableRow> rows)
    {
        bool isWide = rows.Exists(row => row.Cells.Count(TableNotation.IsNumber) > 1);
        bool HasNumbers(TableRow row) => row.HasData && !(isWide && IsSentence(row));
        int last = rows.FindLastIndex(HasNumbers);
        if (last < 0)
        {
            throw rows.Count == 0
                ? new FormatException("The file holds no numbers. Check that it is the right file.")
                : rows[^1]
                    .Error(
                        rows[^1].Cells.Count - 1,
                        $"The table has no row of numbers, and {NumberText.Quote(rows[^1].Cells[^1])} is not one. "
                            + "Check that it is the right file."
                    );
        }

        int first = Enumerable
            .Range(0, last + 1)
            .First(i => i == last || (HasNumbers(rows[i]) && !IsTitle(rows[i], rows[i + 1], rows[last])));
        return (first, last);
    }

    // A title or a footnote that starts with a digit, such as "2024 noise map" or "1) measured at rest".
    private static bool IsSentence(TableRow row) =>
        row.Cells.Count(cell => cell.Length > 0) == 1
        && !CellKind.IsFormula(row.Cells[^1])
        && row.Cells[^1].Split(' ').Count(word => word.Length > 1 && word.All(char.IsLetter)) > 1;

    // A title such as "Plant, 2024" starts with words, and does not have the data's layout. A labelled row that
    // stands right above the others is data, however many of its cells are missing.
    private static bool IsTitle(TableRow row, TableRow next, TableRow data)
    {
        if (data.FirstData > 0 && row.FirstData == data.FirstData && next.HasData)
        {
            return false;
        }

        int start = row.Cells.TakeWhile(cell => cell.Length == 0).Count();
        bool isDate =
            row.Cells.Count == start + 1
            && data.Cells.Count - data.FirstData > 1
            && row[start].Count(letter => letter is '-' or '/' or '.') == 2;
        bool startsWithWords = !CellKind.IsData(row[start]) || (isDate && !row.IsNumber(start));
        int missing = data.Cells.Count(TableNotation.IsNumber) - row.Cells.Count(TableNotation.IsNumber);
        return startsWithWords && (row.DataEnd != data.DataEnd || missing > 1);
    }

    private static void RequireRectangle(CellBlock block)
    {
        TableRow top = block.Body[0];
        if (block.Body.Find(row => row.HasData && row.DataEnd != top.DataEnd) is { } ragged)
        {
            throw ragged.Error(
                $"The numbers of this row end at column {ragged.DataEnd}, but those of row {top.Line} at "
                    + $"column {top.DataEnd}. Put a number in every cell, use one separator that is not also "
                    + "the decimal mark, or choose the cells with 'range'."
            );
        }

        // Words to the right of the numbers are remarks only below a heading of their own.
        int columns = Math.Max(block.Left + block.Width, block.Heading?.Cells.Count ?? 0);
        if (block.Body.Find(row => row.Cells.Count > columns) is { } longer)
        {
            throw longer.Error(
                longer.Cells.Count - 1,
                $"{NumberText.Quote(longer.Cells[^1])} is not a number. Write numbers without units, and give a "
                    + "column of remarks a heading."
            );
        }
    }

    private static TableRow Limited(TableRow row, int index)
    {
        InputLimits.RequireMatrix(index < MostRows ? 0 : index, row.Cells.Count < MostRows ? 0 : row.Cells.Count);
        return row;
    }

    private void RequireModelOrder(TableRow place, string[] labels, string what)
    {
        StringComparer comparer = StringComparer.OrdinalIgnoreCase;
        IReadOnlyList<string>[] alike =
        [
            .. Names.Where(names => names.Order(comparer).SequenceEqual(labels.Order(comparer), comparer)),
        ];
        if (alike.Length > 0 && !Array.Exists(alike, names => names.SequenceEqual(labels, comparer)))
        {
            throw place.Error(
                $"The {what} are labelled {Spelling.Some(labels)}, but the model's order is {Spelling.Some(alike[0])}. "
                    + "Put them in the model's order."
            );
        }
    }
}
