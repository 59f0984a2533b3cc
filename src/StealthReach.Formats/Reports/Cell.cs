using StealthReach.Analysis;
using StealthReach.Formats.Results;

namespace StealthReach.Formats.Reports;

/// <summary>The text of a table's cell. With a tone, it is set as a badge in that verdict's colour and sign.</summary>
internal readonly record struct Cell(string Text, Verdict? Tone = null)
{
    public static implicit operator Cell(string text) => new(text);

    public static implicit operator Cell(Verdict? verdict) =>
        new(verdict is { } known ? JsonOutput.Word(known) : "", verdict);

    /// <summary>Columns of plain text, as columns of cells.</summary>
    public static IEnumerable<(string, Func<T, Cell>)> Columns<T>(IEnumerable<(string, Func<T, string>)> plain) =>
        plain.Select<(string Heading, Func<T, string> Text), (string, Func<T, Cell>)>(column =>
            (column.Heading, row => column.Text(row))
        );
}
