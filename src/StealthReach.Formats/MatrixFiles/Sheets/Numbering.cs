using StealthReach.Formats.Tables;

namespace StealthReach.Formats.MatrixFiles.Sheets;

/// <summary>
/// Tells the row and column numbers that pandas and R write from the entries of a matrix. How they are written
/// decides first, and then the size that is needed. What stays in doubt is refused, or gets a warning.
/// </summary>
internal sealed class Numbering(Shape shape, Action<string>? warn)
{
    /// <summary>The block without a first row such as 0, 1, 2, where that is a heading.</summary>
    public CellBlock WithoutColumnNumbers(CellBlock block)
    {
        if (block.Body is not [var top, _, ..])
        {
            return block;
        }

        var below = new CellBlock(block.Table, top, block.Body[1..]);
        int left = top.FirstData;
        string[] cells = [.. top.Cells.Skip(left)];
        bool counts = CellKind.Count(cells);

        // A corner that is empty, or named like an index, above labels or row numbers leaves no doubt.
        bool isCorner = left > 0 && (top[left - 1].Length == 0 || CellKind.HeadsIndex(top[left - 1]));
        if (isCorner && below.Body.TrueForAll(row => row[left - 1].Length > 0) && (counts || below.Left == left))
        {
            return below;
        }

        if (!counts || top.DataEnd != below.End)
        {
            return block;
        }

        // to_csv(index_label=…) and a frame with a named index put a word in the corner.
        if (left == below.Left + 1 && cells.Length > 1 && CellKind.Count(below.Column(below.Left)))
        {
            return below;
        }

        bool fitsWith = shape.Fits(block.Body.Count, cells.Length);
        if (!shape.Fits(below.Body.Count, cells.Length) || (!fitsWith && cells[0] != "0"))
        {
            return block;
        }

        if (!fitsWith)
        {
            Warn(
                top,
                "This row was taken for pandas' column numbers, and left out. "
                    + "Save with header=False to end this warning."
            );
            return below;
        }

        bool standsOut = Entries(below, below.Left).All(HasMark);
        bool isHeaded = block.Heading is { IsSpaced: false } && block.Heading.Cells.Count >= top.Cells.Count;
        if (standsOut && !isHeaded && (cells.Length > 2 || (cells.Length > 1 && below.Body.Count > 1)))
        {
            throw top.Error(
                "This row may be the column numbers of pandas, or a row of the matrix. Choose the cells with 'range': "
                    + $"{below.Cells} without it, or {block.Cells} with it."
            );
        }

        if (cells.Length > 2 || (standsOut && !isHeaded))
        {
            Warn(top, "This row was read as numbers. If it is pandas' column numbers, save with header=False.");
        }

        return block;
    }

    /// <summary>The block without the first columns, where they hold row numbers.</summary>
    public CellBlock WithoutIndex(CellBlock block)
    {
        while (block.Width > 1 && IsIndex(block))
        {
            block = Narrowed(block);
        }

        return block;
    }

    private static CellBlock Narrowed(CellBlock block) => new(block.Table, block.Heading, block.Body, block.Left + 1);

    private static IEnumerable<string> Entries(CellBlock block, int from) =>
        block.Body.SelectMany(row => row.Cells.Take(block.End).Skip(from));

    private static bool HasMark(string cell) => cell.AsSpan().ContainsAny(".,eE");

    // Whether the way in which the first column is written sets it apart from the others.
    private static bool IsSetApart(CellBlock block, bool counts)
    {
        int left = block.Left;
        bool isQuoted = block.Body.TrueForAll(row =>
            row.IsQuoted(left) && !row[left].Contains(',') && !row.IsQuoted(left + 1)
        );
        if (isQuoted || block.Heading is not { } heading)
        {
            return isQuoted;
        }

        if (block.HasShortHeading)
        {
            return left == 0 && counts && block.Column(0)[0] == "1" && (block.Width > 2 || heading.IsQuoted(0));
        }

        return heading.Cells.Count >= block.End
            && (
                CellKind.HeadsIndex(heading[left])
                || (!heading.IsNumber(left) && CellKind.Count([.. heading.Cells.Skip(left + 1)]))
                || (heading[left].Length == 0 && block.Columns.Skip(1).All(column => heading[column].Length > 0))
            );
    }

    private bool IsIndex(CellBlock block)
    {
        string[] cells = block.Column(block.Left);
        if (!Array.TrueForAll(cells, TableNotation.IsNumber))
        {
            return false;
        }

        bool counts = CellKind.Count(cells);
        bool areNames = Array.TrueForAll(cells, CellKind.IsWhole) && cells.Distinct().Count() == cells.Length;
        bool fitsWith = shape.Fits(cells.Length, block.Width);
        bool fitsWithout = shape.Fits(cells.Length, block.Width - 1);
        if (IsSetApart(block, counts))
        {
            return !areNames && fitsWith && fitsWithout ? throw Ambiguous(block) : counts || fitsWithout;
        }

        if (fitsWith && fitsWithout && cells.Length > 1)
        {
            RequireNoLevelOrTime(block, counts);
        }

        // Beside labels, or below a heading like its neighbour's, a column is one of the matrix. Between spaces,
        // though, a label such as "tank 1" falls in two.
        bool isHeaded = block.Heading?.Cells.Count >= block.End - 1;
        if (
            !fitsWithout
            || !(counts || (isHeaded && areNames))
            || (block.Left > 0 && block.Body[0] is { IsSpaced: false } top && top[block.Left - 1].Length > 0)
            || (
                !block.HasShortHeading
                && CellKind.AreSeries(block.HeadingOf(block.Left), block.HeadingOf(block.Left + 1))
            )
        )
        {
            return false;
        }

        if (fitsWith)
        {
            ReportDoubt(block, counts, isHeaded);
        }
        else if (counts && cells.Length > 1)
        {
            Warn(
                block.Body[0],
                $"Column {block.Left + 1} was taken for row numbers, and left out. Save without them, or write "
                    + $"'range: {Narrowed(block).Cells}', to end this warning."
            );
            return true;
        }

        return false;
    }

    // pandas leaves a corner empty for each level of its index, or heads it with the level's name.
    private static void RequireNoLevelOrTime(CellBlock block, bool counts)
    {
        string[] headings = [.. block.Columns.Select(block.HeadingOf)];
        bool isUnheaded = !block.HasShortHeading && headings is ["", "", .., not "", not ""];
        bool standsOut =
            headings is [var first, var second, var third, ..]
            && CellKind.AreSeries(second, third)
            && !CellKind.AreSeries(first, second)
            && (counts || first.Split(' ', '(', '[')[0].ToUpperInvariant() is "T" or "TIME" or "K" or "STEP");
        if (isUnheaded || standsOut)
        {
            throw Ambiguous(block);
        }
    }

    // Many a small matrix starts with the column 0, 1. Among fractions alone, or further down, that is no accident.
    private void ReportDoubt(CellBlock block, bool counts, bool isHeaded)
    {
        int rows = block.Body.Count;
        bool standsOut = Entries(block, block.Left + 1).All(HasMark);
        bool isLikely = counts
            ? (standsOut && (isHeaded || (rows > 1 && block.Width > 2)))
                || (rows > 2 && Entries(block, block.Left + 1).Any(HasMark))
            : standsOut && rows > 1;
        if (isLikely)
        {
            throw Ambiguous(block);
        }

        if (counts && (rows > 1 || standsOut))
        {
            Warn(
                block.Body[0],
                $"Column {block.Left + 1} was read as numbers. If it is an index, save without it. "
                    + $"If not, 'range: {block.Cells}' ends this warning."
            );
        }
    }

    private static InputException Ambiguous(CellBlock block) =>
        block
            .Body[0]
            .Error(
                block.Left,
                "This column may be the row names or the index of R or pandas, or a column of the matrix. Choose the "
                    + $"cells with 'range': {Narrowed(block).Cells} without it, or {block.Cells} with it."
            );

    private void Warn(TableRow row, string warning) => warn?.Invoke(row.Error(warning).Message);
}
