using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Analysis.Detectors;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of a ranking of monitors.</summary>
internal static class DetectorPage
{
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle];

    public static Page Of(DetectorRanking ranking, ReportSettings settings)
    {
        RankedDetector best = ranking.Ranking[0];
        var page = new Page("Which monitor to run", Labels.Title(ranking.Model));
        page.Answer(
            best.Verdict,
            DetectorWording.Headline(ranking),
            DetectorWording.Summary(ranking),
            Steps(best),
            [.. settings.Warnings, .. ranking.Warnings]
        );

        page.Heading("The ranking");
        page.Table(Cell.Columns(DetectorWording.Columns[..^1]), ranking.Ranking, entry => entry == best);
        page.Note(
            "Margin used is the proved reach of the worst attack, as a share of the way to the limit. Below 1 is safe. "
                + DetectorWording.Faults(ranking)
        );
        AddBars(page, [.. ranking.Ranking.Where(entry => double.IsFinite(entry.MarginUsed))]);
        AddCurves(page, [.. ranking.Ranking.Where(entry => entry.Curve.Count > 1)]);
        page.Heading("The settings");
        page.Facts(ranking.Ranking.Select(entry => (entry.Monitor.Type, MonitorWording.Settings(entry.Monitor))));
        Appendix.Assumptions(
            page,
            ranking.Model,
            [
                .. Appendix.OfBounds(ranking.Model),
                Appendix.Family(best.Results.Select(result => result.Attacked), ranking.Model.Plant),
                "Each type is the only monitor, and watches every sensor. Its memory is the best of those tried.",
                "False-alarm intervals and delays are computed or simulated, and are not proved.",
            ]
        );
        Appendix.Provenance(page, settings, ranking.Model, ranking.Best);
        return page;
    }

    private static IEnumerable<string> Steps(RankedDetector best)
    {
        if (double.IsFinite(best.MarginUsed))
        {
            yield return "Check that the best monitor catches ordinary faults soon enough for this plant. The "
                + "command's -o saves the model with it.";
        }

        if (best.Verdict != Verdict.Safe)
        {
            yield return "A monitor alone is not enough here. 'stealthreach protect' tells which sensors to secure.";
        }
    }

    private static void AddBars(Page page, RankedDetector[] entries)
    {
        if (entries is [])
        {
            return;
        }

        var chart = new BarChart(
            "ranking",
            "How far the worst attack gets",
            Scale.Around("margin used", entries.Select(entry => entry.MarginUsed).Concat([0, 1.05])),
            [
                .. entries.Select(entry => new BarChart.Bar(
                    entry.Monitor.Type,
                    0,
                    entry.MarginUsed,
                    Pen.Of(entry.Verdict),
                    "",
                    DetectorWording.Margin(entry.MarginUsed)
                )),
            ]
        );
        chart.Shade(new HalfPlane(1, 0, 1), "past the limit");
        chart.DrawBars();
        page.Figure("The shorter the bar, the less room the monitor leaves. Types with no bound are not drawn.", chart);
    }

    private static void AddCurves(Page page, RankedDetector[] entries)
    {
        if (entries is [])
        {
            return;
        }

        static PlanePoint[] Points(RankedDetector entry) =>
            [
                .. entry
                    .Curve.Where(point => double.IsFinite(point.MarginUsed))
                    .Select(point => new PlanePoint(Math.Log10(point.Interval), point.MarginUsed)),
            ];
        PlanePoint[] all = [.. entries.SelectMany(Points)];
        var chart = new XyChart(
            "reach",
            "The attacker's reach against the false-alarm interval",
            Scale.Around("log₁₀ of the steps between false alarms", all.Select(point => point.X)) with
            {
                IsWhole = true,
            },
            Scale.Around("margin used", all.Select(point => point.Y).Concat([0, 1.05]))
        )
        {
            IsWide = true,
            Height = 320,
        };
        chart.Shade(new HalfPlane(0, 1, 1), "past the limit");
        foreach ((int i, RankedDetector entry) in entries.Index())
        {
            Pen pen = Pen.Series[i % Pen.Series.Count];
            chart.Line(Points(entry), pen);
            chart.Markers(Points(entry), Pen.Point(Markers[i % Markers.Length], pen.Colour), entry.Monitor.Type);
        }

        page.Heading("The price of fewer false alarms");
        page.Figure(
            "Each type keeps its bias, smoothing or window, and its threshold is tuned to each interval.",
            chart
        );
    }
}
