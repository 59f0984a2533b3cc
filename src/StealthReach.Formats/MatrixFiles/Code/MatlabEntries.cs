using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace StealthReach.Formats.MatrixFiles.Code;

/// <summary>
/// Reads the entries of MATLAB or NumPy text that has no comments: rows that end at a semicolon or a line break, or
/// that each have their own brackets. There is no arithmetic but a fraction such as 1/3, so a sign starts an entry.
/// </summary>
internal sealed partial class MatlabEntries(string text)
{
    private readonly List<double[]> rows = [];
    private readonly List<double> row = [];
    private int tightCommas;
    private int otherGaps;

    public string Text => text;

    /// <summary>Whether each row had its own brackets. Known after <see cref="Read"/>.</summary>
    public bool IsNested { get; private set; }

    /// <summary>Whether every row reads like 0,5, as a column with decimal commas would.</summary>
    public bool MayHaveDecimalCommas =>
        tightCommas > 0 && !text.Contains('.') && rows.TrueForAll(entries => entries is [_, > 0]);

    /// <summary>Whether a text without points has a row like [0,5, 0,25].</summary>
    public static bool PairsLookDecimal(ReadOnlySpan<char> text) =>
        !text.IsEmpty && !text.Contains('.') && HasSpacedPairs(text);

    public Dense Read(bool linesAreRows = true)
    {
        rows.Clear();
        (tightCommas, otherGaps) = (0, 0);
        ReadOnlySpan<char> body = Unbracketed(text.AsSpan().Trim());
        IsNested = body is ['[', ..];
        if (IsNested)
        {
            ReadBracketedRows(body);
        }
        else
        {
            ReadRows(body, linesAreRows ? ";\n" : ";");
        }

        if (tightCommas > 0 && otherGaps > 0 && !text.Contains('.'))
        {
            throw DecimalCommas("Some entries are parted by a bare comma and others by a space");
        }

        return Dense.FromRows([.. rows]);
    }

    // Apart from its caller, so that most models never load the library of regular expressions.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool HasSpacedPairs(ReadOnlySpan<char> text) => SpacedPairs().IsMatch(text);

    [GeneratedRegex(@"\d,\d+, +-?\d|\d, +-?\d+,\d")]
    private static partial Regex SpacedPairs();

    private static ReadOnlySpan<char> Unbracketed(ReadOnlySpan<char> text) =>
        text is ['[', .. var inner, ']'] ? inner.Trim() : text;

    private static FormatException Brackets() =>
        new("The brackets do not match, or hold more than rows. Write [1 2; 3 4] or [[1, 2], [3, 4]].");

    private static FormatException DecimalCommas(string sign) =>
        new(
            $"{sign}, so the commas may be decimal commas. Write decimal points, and part all entries in the same way."
        );

    private void ReadBracketedRows(ReadOnlySpan<char> body)
    {
        while (body.Length > 0)
        {
            int close = body.IndexOf(']');
            if (body[0] != '[' || close < 0 || body[1..close].ContainsAny('[', ';'))
            {
                throw Brackets();
            }

            ReadRow(body[1..close]);
            body = body[(close + 1)..].TrimStart().TrimStart(",;").TrimStart();
        }
    }

    private void ReadRows(ReadOnlySpan<char> body, string rowEnds)
    {
        if (body.ContainsAny('[', ']'))
        {
            throw Brackets();
        }

        foreach (Range range in body.SplitAny(rowEnds))
        {
            if (!body[range].IsWhiteSpace())
            {
                ReadRow(body[range]);
            }
        }
    }

    private void ReadRow(ReadOnlySpan<char> rest)
    {
        row.Clear();
        rest = rest.Trim();
        while (rest.Length > 0)
        {
            int end = 0;
            while (end < rest.Length && rest[end] != ',' && !char.IsWhiteSpace(rest[end]))
            {
                end++;
            }

            row.Add(Entry(rest[..end]));
            InputLimits.RequireMatrix(rows.Count + 1, row.Count);
            rest = AfterGap(rest[end..]);
        }

        if (rows.Count > 0 && row.Count != rows[0].Length)
        {
            throw new FormatException(
                $"Row {rows.Count + 1} has {row.Count} {(row.Count == 1 ? "entry" : "entries")}, but row 1 has "
                    + $"{rows[0].Length}. Make them equal. End a line with ... if its row goes on."
            );
        }

        rows.Add([.. row]);
    }

    private ReadOnlySpan<char> AfterGap(ReadOnlySpan<char> rest)
    {
        if (rest is [',', '0', >= '0' and <= '9', ..])
        {
            throw DecimalCommas($"An entry in row {rows.Count + 1} starts with a needless 0 after a comma");
        }

        bool isTight = rest is [',', >= '0' and <= '9', ..];
        bool isSpaced = rest.Length > 1 && (char.IsWhiteSpace(rest[0]) || char.IsWhiteSpace(rest[1]));
        rest = rest.TrimStart();
        rest = rest is [',', ..] ? rest[1..].TrimStart() : rest;
        tightCommas += isTight ? 1 : 0;
        otherGaps += isSpaced && rest.Length > 0 ? 1 : 0;
        return rest;
    }

    private double Entry(ReadOnlySpan<char> word)
    {
        int slash = word.IndexOf('/');
        double divisor = 1;
        if (
            NumberText.TryParse(slash < 0 ? word : word[..slash], out double value)
            && (slash < 0 || NumberText.TryParse(word[(slash + 1)..], out divisor))
        )
        {
            return value / divisor;
        }

        string place = $"Entry {row.Count + 1} of row {rows.Count + 1}";
        if (
            text.Split((char[]?)[' ', ',', ';', '\n', ']'], InputLimits.ListLength)
                .Any(part => NumberText.IsComplex(part))
        )
        {
            throw new FormatException($"The matrix is complex. {NumberText.ComplexCure}");
        }

        throw new FormatException(
            word.Length == 0
                ? $"{place} is empty. Remove the extra comma, or write 0."
                : $"{place}, {NumberText.Quote(word)}, is not a number. Sums and variables are not computed: "
                    + "write the result, with its sign right before its digits. For a file, write {file: NAME}."
        );
    }
}
