using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>Reachable sets, critical regions and paths in one plane, with a chart for each panel.</summary>
internal sealed class Projections
{
    /// <summary>A limit is kept in view up to this many times as far away as the plant moves.</summary>
    public const double FurthestLimit = 20;

    // The view goes on past a limit, to this many times its distance.
    private const double Overshoot = 1.1;
    private const int MostNames = 4;

    private readonly LoopModel model;
    private readonly Plane plane;
    private readonly IReadOnlyList<int>? states;
    private readonly PlanePoint rest;
    private readonly (Limit Limit, HalfPlane Side)[] limits;

    /// <summary>Prepares a plane, for ellipsoids over the given states, or over all.</summary>
    public Projections(LoopModel model, Plane plane, IReadOnlyList<int>? states)
    {
        this.model = model;
        this.plane = plane;
        this.states = states;
        rest = plane.Project(model.Plant.OperatingPoint);
        limits = HalfPlane.Of(model.Limits, plane.Resolve);
    }

    /// <summary>The pen of the line that is proved never to be passed.</summary>
    public static Pen Extent(Verdict? verdict) => new(Pen.Of(verdict), 1.4) { Dashes = [4, 3] };

    /// <summary>Adds one figure for each plane.</summary>
    public static void Add(
        Page page,
        LoopModel model,
        IReadOnlyList<Plane> planes,
        IReadOnlyList<Panel> panels,
        IReadOnlyList<int>? states = null
    )
    {
        foreach ((int index, Plane plane) in planes.Index())
        {
            var projections = new Projections(model, plane, states);
            string stem = panels.Any(panel => panel.Noise is not null) ? "sets" : "path";
            XyChart[] charts = projections.Charts($"{stem}-{index + 1}", panels);
            page.Figure(projections.Caption(panels, charts, explains: index == 0), charts);
        }
    }

    /// <summary>The part of an outline that the proved distances leave possible.</summary>
    public PlanePoint[] Possible(PlanePoint[] outline, IEnumerable<LimitResult> proved)
    {
        // Unless inputs have ranges, reachable sets are symmetric about the operating point, and each distance bounds
        // two sides.
        foreach (HalfPlane beyond in Extents(proved))
        {
            double centre = (beyond.A * rest.X) + (beyond.B * rest.Y);
            HalfPlane mirrored = beyond with { Level = (2 * centre) - beyond.Level };
            outline = beyond.Opposite.Clip(outline);
            outline = model.Plant.HasRanges ? outline : mirrored.Clip(outline);
        }

        return outline;
    }

    private XyChart[] Charts(string name, IReadOnlyList<Panel> panels)
    {
        PlanePoint[][] contents = [.. panels.Select(InView)];
        (Scale Across, Scale Up) Scales(IEnumerable<PlanePoint> points) =>
            (
                Scale.Around(Labels.Label(plane.Across.Signal), points.Select(point => point.X)),
                Scale.Around(Labels.Label(plane.Up.Signal), points.Select(point => point.Y))
            );

        // Panels share their scales, so that sizes can be compared, unless that would shrink one to a speck.
        (Scale Across, Scale Up) shared = Scales(contents.SelectMany(points => points));
        return
        [
            .. panels.Select(
                (panel, i) =>
                {
                    (Scale across, Scale up) = Scales(contents[i]);
                    (across, up) =
                        across.Span > shared.Across.Span / 6 && up.Span > shared.Up.Span / 6 ? shared : (across, up);
                    bool isAlone = panels.Count == 1;
                    string file = isAlone ? name : $"{name}{(char)('a' + i)}";
                    var chart = new XyChart(file, panel.Title, across, up)
                    {
                        IsWide = isAlone,
                        Height = isAlone ? 280 : 230,
                    };
                    Draw(chart, panel);
                    return chart;
                }
            ),
        ];
    }

    // The points that a panel must hold.
    private PlanePoint[] InView(Panel panel)
    {
        PlanePoint[] ellipse = plane.Shadow(panel.Set, states, rest);
        PlanePoint[] points =
        [
            rest,
            .. Possible(ellipse, panel.Limits),
            .. Possible(plane.Shadow(panel.Noise?.Set, states, rest), panel.Noise?.Limits ?? []),
            .. Path(panel).Where(point => Math.Abs(point.X) <= Scale.Largest && Math.Abs(point.Y) <= Scale.Largest),
        ];
        double width = points.Max(point => Math.Abs(point.X - rest.X));
        double height = points.Max(point => Math.Abs(point.Y - rest.Y));
        bool IsWithin(PlanePoint point, double times) =>
            (width == 0 || Math.Abs(point.X - rest.X) <= times * width)
            && (height == 0 || Math.Abs(point.Y - rest.Y) <= times * height);

        PlanePoint Beyond(PlanePoint point) =>
            new(rest.X + ((point.X - rest.X) * Overshoot), rest.Y + ((point.Y - rest.Y) * Overshoot));
        IEnumerable<PlanePoint> edges = limits
            .Select(limit => limit.Side)
            .Concat(Extents(panel.Limits))
            .Select(side => side.Nearest(rest, width > 0 ? width : 1, height > 0 ? height : 1))
            .Where(point => IsWithin(point, FurthestLimit))
            .SelectMany(point => new[] { point, Beyond(point) });
        return [.. points, .. edges, .. ellipse.All(point => IsWithin(point, 2)) ? ellipse : []];
    }

    private void Draw(XyChart chart, Panel panel)
    {
        var hidden = new List<string>();
        foreach ((Limit limit, HalfPlane side) in limits)
        {
            if (!chart.Shade(side, "critical"))
            {
                hidden.Add(limit.Name);
            }
        }

        PlanePoint[] ellipse = plane.Shadow(panel.Set, states, rest);
        Pen pen = Pen.Tinted(Pen.Of(panel.Verdict ?? (panel.LacksBound ? Verdict.Undecided : Verdict.Safe)));

        // Without a bound, a blank panel would look like a small set.
        chart.Area(
            Possible(panel.LacksBound ? chart.Frame : ellipse, panel.Limits),
            pen with
            {
                Width = 0,
            },
            panel.LacksBound ? "not ruled out" : null
        );
        chart.Line([.. ellipse, .. ellipse.Take(1)], pen);
        chart.Explain(ellipse.Length > 0 ? "bound under attack" : null, pen);
        chart.Area(
            Possible(plane.Shadow(panel.Noise?.Set, states, rest), panel.Noise?.Limits ?? []),
            Pen.Noise,
            "noise alone"
        );
        foreach (HalfPlane extent in Extents(panel.Limits))
        {
            chart.Line(extent.Edge(chart.Frame), Extent(panel.Verdict), "proved extent");
        }

        PlanePoint[] path = Path(panel);
        chart.Trace(path, Pen.Path, panel.PathLabel);
        chart.Markers(path.TakeLast(1), Pen.Point(MarkerType.Circle, Pen.Ink), "its end");
        chart.Markers([rest], Pen.Point(MarkerType.Diamond, Pen.Ink, filled: false), "operating point");
        bool lacksStates = panel.Set is not null && ellipse.Length == 0;
        chart.Explain(lacksStates ? "no ellipsoid: it was taken over other states" : panel.Remark);
        chart.Explain(hidden.Count > 0 ? $"out of view: {string.Join(", ", hidden)}" : null);
    }

    private string Caption(IReadOnlyList<Panel> panels, XyChart[] charts, bool explains)
    {
        int others = model.Limits.Count(limit => double.IsFinite(limit.B)) - limits.Length;
        string[] names = Text.Cut(Text.Quoted(limits.Select(limit => limit.Limit.Name)), MostNames);
        bool hasSets = panels.Any(panel => panel.Set is not null);
        bool hasExtents = panels.Any(panel => Extents(panel.Limits).Any());
        (bool Holds, string Sentence)[] sentences =
        [
            (true, $"{plane.Up.Signal.Name} against {plane.Across.Signal.Name}, in absolute values."),
            (
                plane.Across.IsAlongNormal || plane.Up.IsAlongNormal,
                "A limit on several states is drawn along its own normal, cᵀx/‖c‖, where it is exact."
            ),
            (
                limits.Length > 0,
                $"In this plane {(limits.Length == 1 ? "lies the limit" : "lie the limits")} {Text.List(names)}."
            ),
            (others > 0, $"{Text.Count(others, "limit")} on other signals cannot be drawn in this plane."),
            (
                explains && hasSets,
                "Each ellipse is the shadow of an outer bound: the plant stays inside it, but need not reach all of "
                    + "it."
            ),
            (
                explains && hasSets && hasExtents,
                "It may overlap a limit that is proved out of reach. The verdict rests on the dashed proved extent, "
                    + "which is computed for each limit alone and is never passed. Only what both bounds allow is "
                    + "filled."
            ),
            (explains && !hasSets && hasExtents, "No stealthy attack passes the dashed proved extent."),
            (
                panels.Any(panel => panel.Run?.Summary.Steps >= Envelope.MostStretches),
                "The path is thinned: straight lines join the extremes of each stretch."
            ),
            (charts.DistinctBy(chart => (chart.Across, chart.Up)).Count() > 1, "The panels differ in scale."),
        ];
        return string.Join(' ', sentences.Where(sentence => sentence.Holds).Select(sentence => sentence.Sentence));
    }

    // The half-planes that are proved never to be entered.
    private IEnumerable<HalfPlane> Extents(IEnumerable<LimitResult> proved) =>
        from result in proved
        where double.IsFinite(result.Distance)
        join limit in limits on result.Limit.Name equals limit.Limit.Name
        select limit.Side with
        {
            Level = limit.Side.Level - result.Distance,
        };

    private PlanePoint[] Path(Panel panel) => panel.Run?.Paths.Single(path => path.Plane == plane).Points.Points ?? [];
}
