using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Formats.Results;
using StealthReach.Synthesis;
using StealthReach.Systems;
using Entry = (string Name, double Gain, double Worst, string Remark);

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of the curve of security against γ.</summary>
internal static class TradeoffPage
{
    public static Page Of(LoopModel model, TradeoffResult result, ReportSettings settings)
    {
        DesignObjective objective = result.Objective;
        string? unit = objective == DesignObjective.Distance ? Labels.Unit(model) : null;
        string Worst(double value) => Labels.WithUnit(objective.Describe(value), double.IsFinite(value) ? unit : null);
        TradeoffPoint first = result.Points[0];
        TradeoffPoint last = result.Points[^1];

        var page = new Page("Security against performance", Labels.Title(model));
        page.Answer(
            null,
            $"Security stops improving at γ = {Text.Number(last.Gamma)}",
            [
                "γ is the largest L2 gain allowed from the noise to the performance output, so less is better "
                    + $"control. The least gain found is {Text.Number(result.LeastGain)}. "
                    + (
                        first == last
                            ? $"The worst {objective.Noun()} found is {Worst(last.Worst)}."
                            : $"The worst {objective.Noun()} goes from {Worst(first.Worst)} at γ = "
                                + $"{Text.Number(first.Gamma)} to {Worst(last.Worst)} at γ = {Text.Number(last.Gamma)}."
                    ),
                result.Present is { } present
                    ? $"The present loop has a gain of {Text.Number(present.Gain)} and a worst {objective.Noun()} of "
                        + $"{Worst(result.PresentWorst.GetValueOrDefault())}."
                    : "",
            ],
            Steps(result),
            [.. settings.Warnings, .. result.Warnings]
        );
        page.List("Notes on the curve", result.Notes);

        page.Heading("The curve");
        page.Figure(
            $"Each marker is a checked design, with its worst {objective.Noun()} over the attack sets. "
                + "A design also serves any larger γ, so the line goes in steps. "
                + $"{(objective == DesignObjective.Distance ? "Higher" : "Lower")} is more secure, and the true "
                + "curve is at least this good.",
            Curve(result, unit)
        );
        List<Entry> entries =
        [
            .. result.Points.Select(point =>
                ($"γ = {Text.Number(point.Gamma, 6)}", point.Gain, point.Worst, point.Remark)
            ),
        ];
        if (result.Present is not null)
        {
            entries.Insert(0, ("the present loop", result.Present.Gain, result.PresentWorst.GetValueOrDefault(), ""));
        }

        page.Table<Entry>(
            [
                ("Design", row => row.Name),
                (">Gain", row => Text.Number(row.Gain, 6)),
                ($">Worst {objective.Noun()}", row => Worst(row.Worst)),
                ("Remark", row => row.Remark),
            ],
            entries
        );
        Appendix.Assumptions(
            page,
            model,
            [Appendix.Family(result.AttackSets, model.Plant), .. Appendix.OfBounds(model), DesignPage.LocalSearch]
        );
        Appendix.Provenance(page, settings, model);
        return page;
    }

    private static IEnumerable<string> Steps(TradeoffResult result)
    {
        static bool IsSafe(TradeoffPoint point) => point.Results.All(set => set.Verdict == Verdict.Safe);

        if (result.Objective == DesignObjective.Volume)
        {
            yield return "Choose the largest γ that the process can bear, and make that design with 'stealthreach "
                + "design --gamma'. Its report gives the verdicts, which a volume does not.";
        }
        else if (result.Points.FirstOrDefault(IsSafe) is { } safe)
        {
            yield return "The first design that is proved safe for these attack sets has γ = "
                + $"{Text.Number(safe.Gamma, 6)}. Choose that γ or a larger one, and make a design with 'stealthreach "
                + $"design --objective {JsonOutput.Word(result.Objective)} --gamma'."
                + (safe.Remark == "" ? "" : $" This one {safe.Remark}, so it is not one to install.");
        }
        else
        {
            yield return "No design on the curve is proved safe. Secure sensors as well: "
                + "'stealthreach protect --redesign' chooses them together with a design.";
        }
    }

    private static XyChart Curve(TradeoffResult result, string? unit)
    {
        bool isVolume = result.Objective == DesignObjective.Volume;
        PlanePoint[] designs =
        [
            .. result.Points.Select(point => new PlanePoint(point.Gamma, result.Objective.Worst(point.Results))),
        ];
        PlanePoint[] present = result.Present is { } loop
            ? [new(loop.Gain, result.Objective.Worst(loop.Analysis.Results))]
            : [];

        // The costs are log₁₀ of a volume, minus a distance, or a margin used.
        double[] costs = [.. designs.Concat(present).Select(point => point.Y).Where(double.IsFinite).DefaultIfEmpty(0)];
        bool isLogarithmic = isVolume && (costs.Max() - costs.Min() > 1.5 || Math.Abs(costs.Max()) > 100);
        PlanePoint Shown(PlanePoint point) =>
            new(
                point.X,
                result.Objective == DesignObjective.Distance ? -point.Y
                    : isLogarithmic || !isVolume ? point.Y
                    : Math.Pow(10, point.Y)
            );
        designs = Array.ConvertAll(designs, Shown);
        present = Array.ConvertAll(present, Shown);

        string axis =
            isLogarithmic ? "log₁₀ of the worst volume"
            : result.Objective != DesignObjective.Distance ? $"worst {result.Objective.Noun()}"
            : Labels.Label(new("worst proved distance", unit));
        var chart = new XyChart(
            "tradeoff",
            "The best security found for each γ",
            Scale.Around(
                "γ, the largest L2 gain allowed",
                designs.Concat(present).Select(point => point.X).Append(result.LeastGain)
            ),
            Scale.Around(axis, designs.Concat(present).Select(point => point.Y), 0.1)
        )
        {
            IsWide = true,
        };
        if (!isVolume)
        {
            bool isMargin = result.Objective == DesignObjective.Margin;
            chart.Shade(isMargin ? new HalfPlane(0, 1, 1) : new HalfPlane(0, -1, 0), "not proved safe");
        }

        IEnumerable<double> ends = designs.Skip(1).Select(point => point.X).Append(chart.Across.High);
        IEnumerable<PlanePoint[]> stairs = designs.Zip(ends, (point, end) => new[] { point, new(end, point.Y) });
        chart.Line(stairs.SelectMany(stair => stair), new Pen(Pen.Blue));
        chart.Markers(designs, Pen.Point(MarkerType.Circle, Pen.Blue), "designs");
        chart.Markers(present, Pen.Point(MarkerType.Square, Pen.Ink, filled: false), "the present loop");
        chart.Line(
            new HalfPlane(1, 0, result.LeastGain).Edge(chart.Frame),
            new Pen(Pen.Quiet, 1) { Dashes = [2, 3] },
            "least gain found"
        );
        chart.Explain(
            designs.Concat(present).All(point => double.IsFinite(point.Y))
                ? null
                : "a loop without a bound is not drawn"
        );
        return chart;
    }
}
