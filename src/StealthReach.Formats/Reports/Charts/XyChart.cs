using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace StealthReach.Formats.Reports.Charts;

/// <summary>
/// Areas, lines and markers over two axes. Areas lie below the rest, and later things above earlier ones.
/// </summary>
internal class XyChart : Chart
{
    // A line is busy when it climbs and falls this many times the height of the plot.
    private const double BusyLength = 25;

    private readonly PlotModel plot = new()
    {
        DefaultFontSize = Lettering.Size,
        TextColor = Pen.Quiet,
        PlotAreaBorderColor = OxyColor.Parse("#aab1ba"),
        Padding = new OxyThickness(0),
    };

    public XyChart(string name, string title, Scale across, Scale up)
        : base(name, title)
    {
        Across = across;
        Up = up;
        plot.Axes.Add(across.ToAxis(AxisPosition.Bottom));
        plot.Axes.Add(up.ToAxis(AxisPosition.Left));
    }

    public Scale Across { get; }

    public Scale Up { get; }

    /// <summary>The height inside the axes.</summary>
    public double Height { get; init; } = 230;

    /// <summary>The least room for the labels of the upright axis. Plots that share it line up.</summary>
    public double Gutter { get; set; }

    /// <summary>The corners of what is in view.</summary>
    public PlanePoint[] Frame =>
        [new(Across.Low, Up.Low), new(Across.High, Up.Low), new(Across.High, Up.High), new(Across.Low, Up.High)];

    protected Axis UpAxis => plot.Axes[1];

    public void Area(IReadOnlyList<PlanePoint> corners, Pen pen, string? label = null)
    {
        if (corners.Count > 2)
        {
            var area = new PolygonAnnotation
            {
                Fill = pen.Fill,
                Stroke = pen.Colour,
                StrokeThickness = pen.Width,
                Layer = AnnotationLayer.BelowSeries,
            };
            area.Points.AddRange(corners.Select(point => new DataPoint(point.X, point.Y)));
            area.MinimumSegmentLength = 0;
            plot.Annotations.Add(area);
            Explain(label, pen);
        }
    }

    public void Line(IEnumerable<PlanePoint> points, Pen pen, string? label = null)
    {
        // OxyPlot would drop the points within two pixels of the last one, and with them some extremes.
        var line = new LineSeries
        {
            Color = pen.Colour,
            StrokeThickness = pen.Width,
            Dashes = pen.Dashes,
            MinimumSegmentLength = 0,
        };
        line.Points.AddRange(points.Where(IsDrawable).Select(point => new DataPoint(point.X, point.Y)));
        Add(line, line.Points.Count > 1, label, pen);
    }

    /// <summary>
    /// Draws a recorded signal or path. One that zigzags all over is drawn lightly, so that it is no blot.
    /// </summary>
    public void Trace(IReadOnlyList<PlanePoint> points, Pen pen, string label)
    {
        double length = points.Zip(points.Skip(1), (from, to) => Math.Abs(to.Y - from.Y)).Sum() / Up.Span;
        Pen light = pen with { Width = 0.6, Colour = OxyColor.FromAColor(170, pen.Colour) };
        Line(points, length > BusyLength ? light : pen);
        Explain(points.Count > 1 ? label : null, pen);
    }

    public void Markers(IEnumerable<PlanePoint> points, Pen pen, string? label = null)
    {
        var markers = new ScatterSeries
        {
            MarkerType = pen.Marker,
            MarkerSize = MarkerRadius,
            MarkerFill = pen.Fill,
            MarkerStroke = pen.Colour,
            MarkerStrokeThickness = pen.Width,
        };
        markers.Points.AddRange(points.Where(IsDrawable).Select(point => new ScatterPoint(point.X, point.Y)));
        Add(markers, markers.Points.Count > 0, label, pen);
    }

    /// <summary>Shades what is in view of a critical half-plane, and tells whether any is.</summary>
    public bool Shade(HalfPlane critical, string label)
    {
        PlanePoint[] inView = critical.Clip(Frame);
        Area(inView, Pen.Critical with { Width = 0 });
        Line(critical.Edge(Frame), Pen.Critical);
        Explain(inView.Length > 2 ? label : null, Pen.Critical);
        return inView.Length > 2;
    }

    protected override double Draw(SvgCanvas canvas, double width, double top)
    {
        // The title of the upright axis is set level, above it.
        canvas.Write(1, top + 7, Lettering.Fit(Up.Title, width - 4), Pen.Ink);
        top += Up.Title == "" ? 6 : 22;
        double left = Math.Max(Gutter, Up.LabelWidth()) + 12;
        return DrawAxes(
            canvas,
            new OxyRect(left, top, width - left - Math.Max(8, (Across.LabelWidth() / 2) + 2), Height),
            width
        );
    }

    /// <summary>
    /// Draws the data in an area with the labels around it, and returns the height at which they end.
    /// </summary>
    protected double DrawAxes(SvgCanvas canvas, OxyRect area, double width)
    {
        plot.PlotMargins = new OxyThickness(area.Left, area.Top, width - area.Right, 24);
        ((IPlotModel)plot).Update(true);
        ((IPlotModel)plot).Render(canvas, new OxyRect(0, 0, width, area.Bottom + 24));

        string title = Lettering.Fit(Across.Title, width - 8);
        double middle = Math.Clamp(
            area.Center.X,
            (Lettering.Width(title) / 2) + 2,
            width - 2 - (Lettering.Width(title) / 2)
        );
        canvas.Write(middle, area.Bottom + 31, title, Pen.Ink, HorizontalAlignment.Center);
        return area.Bottom + 41;
    }

    private static bool IsDrawable(PlanePoint point) =>
        Math.Abs(point.X) <= Scale.Largest && Math.Abs(point.Y) <= Scale.Largest;

    private void Add(Series series, bool isVisible, string? label, Pen pen)
    {
        if (isVisible)
        {
            plot.Series.Add(series);
            Explain(label, pen);
        }
    }
}
