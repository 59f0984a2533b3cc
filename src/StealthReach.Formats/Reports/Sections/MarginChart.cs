using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>The figure of the margin that each attack set uses, in which limits of any units can be compared.</summary>
internal static class MarginChart
{
    // In per cent. A longer bar is cut, so that it does not flatten the rest.
    private const double LongestBar = 300;

    public static void Add(Page page, string title, IReadOnlyList<Ranked> all)
    {
        (Ranked Entry, LimitResult Limit)[] rows =
        [
            .. all.Where(row => row.Result.Limits.Count > 0)
                .Take(BarChart.MostBars)
                .Select(row => (row, row.Result.DecisiveLimit)),
        ];
        if (rows.Length == 0)
        {
            return;
        }

        double longest = rows.Max(row => double.IsFinite(row.Limit.MarginUsed) ? 100 * row.Limit.MarginUsed : 120);
        var scale = new Scale("margin used (%)", 0, 1.08 * Math.Clamp(longest, 100, LongestBar));
        var chart = new BarChart(
            "distances",
            title,
            scale,
            [.. rows.Select(row => row.Entry.Bar(0, 100 * row.Limit.MarginUsed, AnalysisWording.MarginUsed(row.Limit)))]
        );
        chart.Shade(new HalfPlane(1, 0, 100), "past the limit");
        chart.DrawBars();
        chart.Explain("proved", Pen.Tinted(Pen.Quiet));
        foreach ((int i, (_, LimitResult limit)) in rows.Index())
        {
            if (100 * limit.MarginAttained is >= 0 and var attained && attained <= scale.High)
            {
                chart.Markers([new(attained, -i)], Pen.Point(MarkerType.Circle, Pen.Ink, filled: false), "attained");
            }
        }

        page.Figure(
            "At 0 % the plant is at its operating point, and at 100 % on its nearest limit. No attack gets past the "
                + "end of its bar."
                + (
                    rows.Any(row => row.Limit.AttainedDistance is not null)
                        ? " A ring marks how far a replayed attack got. The true worst case lies between the two."
                        : ""
                )
                + (rows.Any(row => 100 * row.Limit.MarginUsed > scale.High) ? " A pointed bar runs off the scale." : "")
                + Rankings.Rest(all.Count),
            chart
        );
    }
}
