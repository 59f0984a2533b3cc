using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using StealthReach.Analysis;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Results;
using static StealthReach.Formats.Reports.Markup;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>A page that is written from top to bottom. Every method takes plain text, and escapes it.</summary>
internal sealed partial class Page(string subject, string title)
{
    /// <summary>The most rows that a table shows.</summary>
    public const int MostRows = 40;

    // A table with more columns than this is set as cards on a narrow screen.
    private const int MostNarrowColumns = 3;

    private readonly StringBuilder body = new();
    private readonly List<ReportPlot> plots = [];
    private int figures;

    public IReadOnlyList<ReportPlot> Plots => [.. plots];

    /// <summary>Opens the page with the answer in a box, what to do about it, and the warnings.</summary>
    /// <param name="tone">The verdict that colours the box. Without one it is neutral.</param>
    /// <param name="headline">The answer in one line.</param>
    /// <param name="paragraphs">The answer in a few sentences. Empty ones are left out.</param>
    /// <param name="steps">What to do.</param>
    /// <param name="warnings">The warnings. Null ones are left out.</param>
    public void Answer(
        Verdict? tone,
        string headline,
        IEnumerable<string> paragraphs,
        IEnumerable<string> steps,
        IEnumerable<string?> warnings
    )
    {
        string[] given = [.. warnings.OfType<string>().Select(CommandTerms.In).Distinct()];
        string pointer =
            given.Length == 0
                ? ""
                : $"Read the {(given.Length == 1 ? "warning" : $"{given.Length} warnings")} below before relying on this.";
        Line($"<section class=\"answer {Class(tone)}\"><h2>{Escape(headline)}</h2>");
        foreach (string paragraph in paragraphs.Append(pointer).Where(paragraph => paragraph != ""))
        {
            Paragraph(paragraph);
        }

        Line("</section>");
        List("What to do", steps);
        List("Warnings", given);
    }

    public void Heading(string text) => Line($"<h2>{Escape(text)}</h2>");

    public void Paragraph(string text) => Line($"<p>{Escape(CommandTerms.In(text))}</p>");

    /// <summary>Small print, which says how to read what stands above it.</summary>
    public void Note(string text) => Line($"<p class=\"note\">{Prose(text)}</p>");

    /// <summary>A command, whose lines break between its words where they can.</summary>
    public void Command(IEnumerable<string> words) =>
        Line($"<pre>{string.Join(' ', words.Select(Escape).Select(Code))}</pre>");

    /// <summary>A list under its heading, or nothing when there are no items.</summary>
    public void List(string heading, IEnumerable<string> items)
    {
        string list = string.Concat(items.Distinct().Select(item => $"<li>{Prose(item)}</li>\n"));
        if (list != "")
        {
            Heading(heading);
            Line($"<ul>\n{list}</ul>");
        }
    }

    public void Facts(IEnumerable<(string Name, string Value)> facts)
    {
        Line("<dl>");
        foreach ((string name, string value) in facts)
        {
            Line($"<dt>{Escape(name)}</dt><dd>{Escape(value)}</dd>");
        }

        Line("</dl>");
    }

    /// <summary>A table of at most <see cref="MostRows"/> rows, each named by its first cell.</summary>
    /// <param name="columns">
    /// The headings, and how each cell is made. A heading that starts with &gt; aligns to the right.
    /// </param>
    /// <param name="rows">The rows, with those that matter most first.</param>
    /// <param name="chosen">Tells the row to mark.</param>
    public void Table<T>(
        IEnumerable<(string Heading, Func<T, Cell> Cell)> columns,
        IReadOnlyList<T> rows,
        Func<T, bool>? chosen = null
    )
    {
        // A column with nothing in it is left out.
        T[] shown = [.. rows.Take(MostRows)];
        var used = columns.Where(column => shown.Any(row => column.Cell(row).Text != "")).ToList();
        static string Alignment(string heading) => heading.StartsWith('>') ? " class=\"number\"" : "";
        static string Label(string heading) => Escape(heading.StartsWith('>') ? heading[1..] : heading);

        Line(used.Count > MostNarrowColumns ? "<table class=\"cards\">" : "<table>");
        body.Append("<thead><tr>");
        body.AppendJoin("", used.Select(column => $"<th{Alignment(column.Heading)}>{Label(column.Heading)}</th>"));
        Line("</tr></thead><tbody>");
        foreach (T row in shown)
        {
            body.Append(chosen?.Invoke(row) == true ? "<tr class=\"chosen\">" : "<tr>");
            foreach ((string heading, Func<T, Cell> cell) in used)
            {
                string content = Content(cell(row), isNumber: heading.StartsWith('>'));
                string html = $"<td{Alignment(heading)} data-label=\"{Label(heading)}\">{content}</td>";
                body.Append(html);
            }

            Line("</tr>");
        }

        Line("</tbody></table>");
        if (rows.Count > MostRows)
        {
            Note($"These are the first {MostRows} rows of {rows.Count}. The command's --json gives them all.");
        }
    }

    /// <summary>A numbered figure. Wide charts stand one below the other, and the rest two abreast.</summary>
    public void Figure(string caption, params IEnumerable<Chart> charts)
    {
        Line("<figure><div class=\"panels\">");
        foreach (Chart chart in charts)
        {
            // Text in a plot shrinks with it, so a wide chart is laid out a second time for a narrow screen.
            string svg = chart.ToSvg(chart.IsWide ? Chart.Wide : Chart.Narrow);
            plots.Add(new ReportPlot(chart.Name, svg));
            Line(
                chart.IsWide
                    ? $"<div class=\"wide\">{svg}</div><div class=\"narrow\">{chart.ToSvg(Chart.Narrow)}</div>"
                    : $"<div>{svg}</div>"
            );
        }

        Line($"</div><figcaption><b>Figure {++figures}.</b> {Escape(caption)}</figcaption></figure>");
    }

    public string ToHtml()
    {
        string style = ExampleModels.Resource("report.css")!.ReplaceLineEndings("\n");
        string allowed = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(style)));
        string policy = $"default-src 'none'; style-src 'sha256-{allowed}'; img-src data:; base-uri 'none'";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Escape(title)}: {Escape(subject)}</title>
            <style>{style}</style>
            </head>
            <body><main>
            <header><p>StealthReach · {Escape(subject)}</p><h1>{Escape(title)}</h1></header>
            {body}</main></body>
            </html>

            """.ReplaceLineEndings("\n");
    }

    // Commands and flags are set as code, which also keeps a line from breaking at their hyphens.
    private static string Prose(string text) =>
        Typed()
            .Replace(
                Escape(CommandTerms.In(text)),
                typed => string.Join(' ', typed.Groups["words"].Value.Split(' ').Select(Code))
            );

    private static string Code(string html) => $"<code>{html}</code>";

    [GeneratedRegex(@"'(?<words>stealthreach [A-Za-z .-]+)'|(?<=[ (])(?<words>--[a-z][a-z-]*|-o\b)")]
    private static partial Regex Typed();

    private static string Class(Verdict? tone) => tone is { } verdict ? JsonOutput.Word(verdict) : "neutral";

    private static string Content(Cell cell, bool isNumber)
    {
        if (cell.Tone is not null)
        {
            return $"<span class=\"badge {Class(cell.Tone)}\">{Escape(cell.Text)}</span>";
        }

        // A line must not break at the sign of an exponent.
        string figure = isNumber ? cell.Text.Split(' ', '\u00A0')[0] : "";
        return figure.Contains("e-", StringComparison.Ordinal)
            ? $"<span class=\"whole\">{Escape(figure)}</span>{Escape(cell.Text[figure.Length..])}"
            : Escape(cell.Text);
    }

    private void Line(string html) => body.Append(html).Append('\n');
}
