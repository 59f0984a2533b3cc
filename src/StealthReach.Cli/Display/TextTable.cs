namespace StealthReach.Cli.Display;

/// <summary>
/// A table of plain text in a rounded frame, which fits a given width. Headings and text are wrapped, and figures never
/// are. Columns that still do not fit go into a further table, which repeats the first column. A heading that starts
/// with &gt; marks a column of figures, which is aligned to the right. It uses loops, because queries over integers are
/// compiled at every start.
/// </summary>
internal sealed class TextTable(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
{
    /// <summary>The width for a file or a pipe, and for a terminal that tells none.</summary>
    public const int UsualWidth = 80;

    // Each column takes a rule and two spaces besides its text, and the table one more rule.
    private const int Frame = 3;

    // Text is not squeezed narrower than this to spare a further table.
    private const int NarrowestText = 14;

    private readonly string[] columns = [.. headings.Select(Terminal.Printable)];
    private readonly string[][] cells = [.. rows.Select(row => row.Select(Terminal.Printable).ToArray())];

    /// <summary>Writes the table. With <paramref name="inColour"/>, verdicts get ANSI colours.</summary>
    public void Write(TextWriter output, int width = UsualWidth, bool inColour = false)
    {
        int[] least = new int[columns.Length];
        for (int j = 0; j < least.Length; j++)
        {
            least[j] = Least(j, width);
        }

        int next = 1;
        do
        {
            int[] part = [0];
            int[] Widths() => Array.ConvertAll(part, j => least[j]);
            while (next < columns.Length && (part.Length == 1 || Total([.. Widths(), least[next]]) <= width))
            {
                part = [.. part, next++];
            }

            WritePart(output, part, Widened(part, Widths(), width), inColour);
        } while (next < columns.Length);
    }

    private static int Total(int[] widths)
    {
        int total = 1;
        foreach (int width in widths)
        {
            total += width + Frame;
        }

        return total;
    }

    // The place of the least size among those that are wanted, or −1.
    private static int Smallest(int[] sizes, Func<int, bool> isWanted)
    {
        int best = -1;
        for (int i = 0; i < sizes.Length; i++)
        {
            best = isWanted(i) && (best < 0 || sizes[i] < sizes[best]) ? i : best;
        }

        return best;
    }

    private static string Coloured(string padded) =>
        padded.Trim() switch
        {
            "safe" => $"\e[32m{padded}\e[0m",
            "unsafe" => $"\e[1;31m{padded}\e[0m",
            "undecided" => $"\e[33m{padded}\e[0m",
            _ => padded,
        };

    private static string Cell(string[] row, int column) => row.ElementAtOrDefault(column) ?? "";

    private bool IsFigures(int column) => columns[column].StartsWith('>');

    private string Heading(int column) => IsFigures(column) ? columns[column][1..] : columns[column];

    private int Widest(int column) => Most(column, TextLines.Width);

    private int Most(int column, Func<string, int> size)
    {
        int most = 1;
        foreach (string[] row in cells)
        {
            most = Math.Max(most, size(Cell(row, column)));
        }

        return most;
    }

    // A word is broken only if it would take much of the table.
    private int Least(int column, int width)
    {
        int Word(string text) => TextLines.WidestWord(text, most: 3 * width / 10);

        // A figure keeps its unit, but a bracket after it may go on a line of its own.
        int figure = Most(column, text => TextLines.Width(text.Replace(" (", "\n(", StringComparison.Ordinal)));
        int whole = IsFigures(column) ? Math.Min(figure, width / 2) : Math.Min(Widest(column), NarrowestText);
        return Math.Max(Math.Max(Most(column, Word), Word(Heading(column))), whole);
    }

    // The room that is left goes first to the cells that would be wrapped, and then to the headings.
    private int[] Widened(int[] part, int[] widths, int width)
    {
        int[] forCells = Array.ConvertAll(part, Widest);
        while (Total(widths) < width && Smallest(widths, i => widths[i] < forCells[i]) is >= 0 and var tight)
        {
            widths[tight]++;
        }

        int[] lacking = new int[part.Length];
        for (int i = 0; i < part.Length; i++)
        {
            lacking[i] = TextLines.Width(Heading(part[i])) - widths[i];
        }

        while (Smallest(lacking, i => lacking[i] > 0) is >= 0 and var next && Total(widths) + lacking[next] <= width)
        {
            (widths[next], lacking[next]) = (widths[next] + lacking[next], 0);
        }

        return widths;
    }

    private void WritePart(TextWriter output, int[] part, int[] widths, bool inColour)
    {
        string[] rules = Array.ConvertAll(widths, width => new string('─', width + 2));
        void Rule(string left, string middle, string right) =>
            output.WriteLine(left + string.Join(middle, rules) + right);

        void Row(Func<int, string> text, bool isColoured)
        {
            var wrapped = new List<string>[part.Length];
            for (int i = 0; i < part.Length; i++)
            {
                wrapped[i] = TextLines.Wrap(text(part[i]), widths[i]);
            }

            for (int line = 0; Array.Exists(wrapped, cell => line < cell.Count); line++)
            {
                IEnumerable<string> padded = wrapped.Select(
                    (cell, i) => TextLines.Pad(cell.ElementAtOrDefault(line) ?? "", widths[i], IsFigures(part[i]))
                );
                output.WriteLine($"│ {string.Join(" │ ", isColoured ? padded.Select(Coloured) : padded)} │");
            }
        }

        Rule("╭", "┬", "╮");
        Row(Heading, isColoured: false);
        Rule("├", "┼", "┤");
        foreach (string[] row in cells)
        {
            Row(j => Cell(row, j), inColour);
        }

        Rule("╰", "┴", "╯");
    }
}
