using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>A x + B y ≥ Level.</summary>
internal readonly record struct HalfPlane(double A, double B, double Level)
{
    /// <summary>The other side of the same line.</summary>
    public HalfPlane Opposite => new(-A, -B, -Level);

    /// <summary>Those of the limits that resolve to a half-plane, each with it.</summary>
    public static (Limit Limit, HalfPlane Side)[] Of(IEnumerable<Limit> limits, Func<Limit, HalfPlane?> resolve) =>
        [.. from limit in limits let side = resolve(limit) where side is not null select (limit, side.Value)];

    /// <summary>The part of a convex polygon that lies in the half-plane.</summary>
    public PlanePoint[] Clip(IReadOnlyList<PlanePoint> polygon)
    {
        var kept = new List<PlanePoint>();
        for (int i = 0; i < polygon.Count; i++)
        {
            if (Excess(polygon[i]) >= 0)
            {
                kept.Add(polygon[i]);
            }

            if (Crossing(polygon, i) is { } crossing)
            {
                kept.Add(crossing);
            }
        }

        return [.. kept];
    }

    /// <summary>The two points at which the line crosses a convex polygon, or none.</summary>
    public PlanePoint[] Edge(IReadOnlyList<PlanePoint> polygon)
    {
        HalfPlane line = this;
        return [.. Enumerable.Range(0, polygon.Count).Select(i => line.Crossing(polygon, i)).OfType<PlanePoint>()];
    }

    /// <summary>
    /// The point of the line that is nearest to another, when each coordinate counts in its own unit.
    /// </summary>
    public PlanePoint Nearest(PlanePoint point, double unitX, double unitY)
    {
        double a = A * unitX;
        double b = B * unitY;
        double steps = -Excess(point) / ((a * a) + (b * b));
        return new PlanePoint(point.X + (steps * a * unitX), point.Y + (steps * b * unitY));
    }

    private double Excess(PlanePoint point) => (A * point.X) + (B * point.Y) - Level;

    private PlanePoint? Crossing(IReadOnlyList<PlanePoint> polygon, int side)
    {
        PlanePoint from = polygon[side];
        PlanePoint to = polygon[(side + 1) % polygon.Count];
        double before = Excess(from);
        double after = Excess(to);
        double share = before / (before - after);
        return before >= 0 == after >= 0
            ? null
            : new PlanePoint(from.X + (share * (to.X - from.X)), from.Y + (share * (to.Y - from.Y)));
    }
}
