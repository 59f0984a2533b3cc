using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>Figures that compare results, with one bar for each, in the order given.</summary>
internal static class Rankings
{
    // A deep crossing may take this many times the width of the best distance, before its bar is cut.
    private const double MostDepth = 4;

    /// <summary>
    /// The least distance to a limit, with the bracket between the proved and the attained value.
    /// </summary>
    public static void Distances(Page page, string title, LoopModel model, IReadOnlyList<Ranked> all)
    {
        (Ranked Entry, LimitResult Limit)[] rows =
        [
            .. all.Where(row => row.Result.Limits.Count > 0)
                .Take(BarChart.MostBars)
                .Select(row => (row, row.Result.LeastDistant!)),
        ];
        if (rows.Length == 0)
        {
            return;
        }

        double[] values =
        [
            .. rows.SelectMany(row => new[] { row.Limit.Distance, row.Limit.AttainedDistance ?? 0 })
                .Where(double.IsFinite),
        ];
        double best = values.Append(0).Max();
        double floor = best > 0 ? -MostDepth * best : double.NegativeInfinity;
        double shown = rows.Any(row => double.IsNegativeInfinity(row.Limit.Distance)) ? -0.3 * best : -0.04 * best;
        string? unit = Labels.Common(rows.Select(row => row.Limit.Limit.Unit(model.Plant)));
        var scale = Scale.Around(
            Labels.Label(new("distance to the nearest limit", unit)),
            values.Select(value => Math.Max(value, floor)).Append(shown),
            0.05
        );
        var chart = new BarChart(
            "distances",
            title,
            scale,
            [.. rows.Select(row => row.Entry.Bar(0, row.Limit.Distance, Labels.Proved(row.Limit, model.Plant)))]
        );
        chart.Shade(new HalfPlane(-1, 0, 0), "past the limit");
        chart.DrawBars();
        chart.Explain("proved", Pen.Tinted(Pen.Quiet));
        foreach ((int i, (_, LimitResult limit)) in rows.Index())
        {
            if (limit.AttainedDistance is { } attained && attained >= scale.Low)
            {
                string? label = attained - limit.Distance > 0.02 * scale.Span ? "bracket of the true value" : null;
                chart.Line(
                    [new(Math.Max(limit.Distance, scale.Low), -i), new(attained, -i)],
                    Pen.Path with
                    {
                        Width = 1.5,
                    },
                    label
                );
                chart.Markers([new(attained, -i)], Pen.Point(MarkerType.Circle, Pen.Ink, filled: false), "attained");
            }
        }

        bool hasAttacks = rows.Any(row => row.Limit.AttainedDistance is not null);
        page.Figure(
            "A bar ends at the proved distance, which is also the figure beside it."
                + (
                    hasAttacks
                        ? " A ring marks the distance that a replayed attack attained. The true one lies between "
                            + "them, so it is known closely where they meet."
                        : ""
                )
                + (rows.Any(row => row.Limit.Distance < scale.Low) ? " A pointed bar runs off the scale." : "")
                + (
                    rows.DistinctBy(row => row.Limit.Limit.Unit(model.Plant)).Count() > 1
                        ? " Each distance is in the unit of its own limit."
                        : ""
                )
                + Rest(all.Count),
            chart
        );
    }

    /// <summary>The volumes of the ellipsoids.</summary>
    public static void Volumes(Page page, string title, IReadOnlyList<Ranked> all)
    {
        Ranked[] rows = [.. all.Take(BarChart.MostBars)];
        if (rows.All(row => row.Result.Set is null))
        {
            return;
        }

        double[] logs = [.. rows.Select(row => row.Result.Log10Volume).Where(double.IsFinite).DefaultIfEmpty(0)];
        bool isLinear = logs.Max() - logs.Min() < 2 && Math.Abs(logs.Max()) < 100;
        Scale scale = isLinear
            ? new Scale("volume", 0, 1.1 * Math.Pow(10, logs.Max()))
            : new Scale(
                "log₁₀ of the volume",
                Math.Floor(logs.Min() - (0.1 * (logs.Max() - logs.Min()))) - 1,
                logs.Max() + 0.2 + (0.08 * (logs.Max() - logs.Min()))
            );
        var chart = new BarChart(
            "volumes",
            title,
            scale,
            [
                .. rows.Select(row =>
                    row.Bar(
                        scale.Low,
                        Math.Max(scale.Low, isLinear ? row.Result.Volume : row.Result.Log10Volume),
                        AnalysisWording.Volume(row.Result)
                    )
                ),
            ]
        );
        chart.DrawBars();
        page.Figure(
            "The volume of the ellipsoid around the states that can be reached. Less leaves the attacker less room, "
                + "but says nothing of any one limit."
                + (rows.Any(row => row.Result.Set is null) ? " A pointed bar has no bound." : "")
                + (
                    rows.Any(row => row.Result.Set is { IsFlat: true })
                        ? " The volume of a flat set is decided by rounding margins."
                        : ""
                )
                + Rest(all.Count),
            chart
        );
    }

    /// <summary>
    /// The range of one state, where there is no second to draw it against. The ellipsoids are over it alone.
    /// </summary>
    public static void Ranges(Page page, LoopModel model, int state, IReadOnlyList<Ranked> all)
    {
        Ranked[] rows = [.. all.Take(BarChart.MostBars)];
        var quantity = Quantity.OfState(model.Plant, state);
        double rest = quantity.ValueAt(model.Plant.OperatingPoint);

        // Ranges on the inputs may be lopsided, and the ellipsoid does not cover the time after an alarm.
        double Reach(AttackSetResult result, int sign) =>
            result
                .Limits.Where(limit =>
                    quantity.Resolve(limit.Limit) is { } side && (sign * side.A > 0 || !model.Plant.HasRanges)
                )
                .Select(limit => limit.Room - limit.Distance)
                .Append(
                    result.Set is { } set && (result.Attacked.Count == 0 || model.Response is not { Steps: > 0 })
                        ? set.Extents[0]
                        : double.PositiveInfinity
                )
                .Min();

        double[] Both(AttackSetResult result) => [Reach(result, -1), Reach(result, 1)];
        string Figure(AttackSetResult result) =>
            Both(result).Max() is var most && double.IsFinite(most)
                ? Labels.WithUnit($"± {AnalysisWording.AtMost(most)}", quantity.Signal.Unit)
                : "no bound";

        double[] reaches = [.. rows.SelectMany(row => Both(row.Result))];
        double widest = reaches.Where(double.IsFinite).DefaultIfEmpty(0).Max();
        HalfPlane[] limits = [.. model.Limits.Select(quantity.Resolve).OfType<HalfPlane>()];
        IEnumerable<double> levels = limits
            .Select(side => side.A * side.Level)
            .Where(level => widest == 0 || Math.Abs(level - rest) <= Projections.FurthestLimit * widest);
        var chart = new BarChart(
            "ranges",
            $"How far {quantity.Signal.Name} can move",
            Scale.Around(Labels.Label(quantity.Signal), [rest - widest, rest + widest, .. levels], 0.1),
            [
                .. rows.Select(row =>
                    row.Bar(rest - Reach(row.Result, -1), rest + Reach(row.Result, 1), Figure(row.Result))
                ),
            ]
        );
        foreach (HalfPlane side in limits)
        {
            chart.Explain(chart.Shade(side, "critical") ? null : "a limit is out of view");
        }

        chart.DrawBars();
        chart.Line(
            new HalfPlane(1, 0, rest).Edge(chart.Frame),
            new Pen(Pen.Ink, 1) { Dashes = [2, 3] },
            "operating point"
        );
        string open = reaches.All(double.IsFinite) ? "" : " A pointed bar has no bound.";
        page.Figure($"The proved range of {quantity.Signal.Name}, in absolute values.{open}{Rest(all.Count)}", chart);
    }

    /// <summary>What to say when there are more results than bars.</summary>
    public static string Rest(int count) =>
        count > BarChart.MostBars ? $" These are the first {BarChart.MostBars} of {count}." : "";
}
