using StealthReach.Formats.Tables;

namespace StealthReach.Formats.MatrixFiles.Sheets;

/// <summary>
/// Looks at the rows and columns that border a block. Where the matrix could just as well have one more, one that
/// may have been meant as numbers is not passed over.
/// </summary>
internal sealed class BlockBorders(CellBlock block, Shape shape, Action<string>? warn)
{
    private const string Cure = "Write plain numbers there, or choose the cells with 'range'.";

    public void Check()
    {
        RequireNoCode();
        int rows = block.Body.Count;
        if (shape.Fits(rows, block.Width + 1))
        {
            CheckColumn(block.Left - 1);
            CheckColumn(block.Left + block.Width);
        }

        if (shape.Fits(rows + 1, block.Width))
        {
            CheckRow(block.Heading);
            CheckRow(block.Table.Find(row => row.Line > block.Cells.Bottom && !row.IsComment));
            CheckComments();
        }

        if (rows > 1 && block.Width > 2 && shape.Fits(rows, block.Width - 1))
        {
            CheckUnheaded();
        }

        CheckTotal(block.Left > 0 ? block.Body[^1][block.Left - 1] : "", "row", shape.Fits(rows - 1, block.Width));
        CheckTotal(block.HeadingOf(block.End - 1), "column", shape.Fits(rows, block.Width - 1));
    }

    // A script that is not one matrix alone reads as a table, but its other lines may change the numbers.
    private void RequireNoCode()
    {
        TableRow? closing = block.Table.Find(row => row.Line > block.Cells.Bottom && row[0] is [']', ..]);
        bool isPlain =
            closing is { Cells: ["]" or "];"] }
            && closing == block.Table.FindLast(row => !row.IsComment)
            && string.Concat(block.Heading?.Cells ?? []).EndsWith("=[", StringComparison.Ordinal);
        if (closing is not null && !isPlain)
        {
            throw closing.Error(
                "This is a script, and scripts are not run. Keep only the matrix, or save it from there."
            );
        }
    }

    private void CheckColumn(int column)
    {
        string heading = column < 0 ? "" : block.Heading?[column] ?? "";
        if (column < 0 || CellKind.HeadsRemarks(heading) || CellKind.HeadsIndex(heading))
        {
            return;
        }

        string[] cells = block.Column(column);
        if (Array.TrueForAll(cells, cell => cell.Length == 0))
        {
            // Between spaces, the words of a title are no headings.
            if (heading.Length > 0 && block.Heading is { IsSpaced: false } row && row.Cells.Count > block.Width)
            {
                throw row.Error(
                    column,
                    "The column below this heading is empty. Write 0 where zero is meant, "
                        + "or choose the cells with 'range'."
                );
            }

            return;
        }

        // A label may be "tank 1", and numbers to the left are an index that has been recognised.
        bool IsDoubtful(string cell) =>
            cell.Length == 0
            || (CellKind.MayStandForNumber(cell) && !TableNotation.IsNumber(cell))
            || (column > block.Left && CellKind.MentionsNumber(cell));
        int before = column > block.Left ? column - 1 : column;
        bool isLikeNeighbour =
            !block.HasShortHeading && CellKind.AreSeries(block.HeadingOf(before), block.HeadingOf(before + 1));
        if (Array.TrueForAll(cells, IsDoubtful) || (isLikeNeighbour && !cells.All(TableNotation.IsNumber)))
        {
            TableRow row = block.Body.Find(row => row[column].Length > 0)!;
            throw row.Error(
                column,
                $"{NumberText.Quote(row[column])} is not a number, but its column may be one of the matrix. {Cure}"
            );
        }
    }

    // An index that has been moved from the first column.
    private void CheckUnheaded()
    {
        if (
            block.Heading is { IsSpaced: false } heading
            && block.Columns.Where(column => block.HeadingOf(column).Length == 0).ToArray() is [int only]
            && CellKind.Count(block.Column(only))
        )
        {
            throw heading.Error(
                only,
                "This column counts the rows and has no heading, so it may be an index. Delete it, or head it."
            );
        }
    }

    private void CheckRow(TableRow? row)
    {
        if (
            row is not null
            && block.Columns.All(column => CellKind.MayStandForNumber(row[column]))
            && block.Columns.FirstOrDefault(column => !row.IsNumber(column), -1) is >= 0 and int word
        )
        {
            throw row.Error(
                word,
                $"{NumberText.Quote(row[word])} is not a number, but its row may be one of the matrix. {Cure}"
            );
        }
    }

    // A label such as "#1" or "% open" makes its row look like a comment.
    private void CheckComments()
    {
        TableRow? row = block.Table.Find(row =>
            row is { IsComment: true, IsSpaced: false } && block.Left > 0 && block.Columns.All(row.IsNumber)
        );
        if (row is not null)
        {
            throw row.Error(
                0,
                $"{NumberText.Quote(row[0])} may be a label, or the start of a comment. "
                    + "Rename or delete the row, or choose the cells with 'range'."
            );
        }
    }

    private void CheckTotal(string label, string what, bool fitsWithout)
    {
        if (fitsWithout && label.ToUpperInvariant() is "TOTAL" or "SUM" or "MEAN" or "AVERAGE")
        {
            string warning =
                $"The {what} {NumberText.Quote(label)} was read as part of the matrix. "
                + "Choose the cells with 'range' to leave it out, or to end this warning.";
            warn?.Invoke(block.Body[^1].Error(warning).Message);
        }
    }
}
