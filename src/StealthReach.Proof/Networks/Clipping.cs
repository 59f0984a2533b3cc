namespace StealthReach.Proof.Networks;

/// <summary>
/// A clip s of an argument u that stays in a box. For any slope k, w = s − k u is piecewise linear in u, so it has its
/// extremes at the ends of the box and of the range. With the slopes of its two slanted edges and 0, such strips meet
/// in the convex hull of the clip's graph.
/// </summary>
internal sealed class Clipping(Interval range, Box assumed)
{
    // Edges whose slopes differ by less than this share one strip.
    private const double Parallel = 0.01;

    /// <summary>The pieces that cover every argument.</summary>
    public static IReadOnlyList<ClipPiece> Pieces { get; } = [ClipPiece.Below, ClipPiece.Within, ClipPiece.Above];

    /// <summary>The name of u.</summary>
    public Label Argument => assumed.Signal;

    /// <summary>Whether nothing in the box is clipped.</summary>
    public bool IsIdle => assumed.Low >= range.Low.Upper && assumed.High <= range.High.Lower;

    /// <summary>Where s stays.</summary>
    public Interval Applied => new(range.Clip(assumed.Low), range.Clip(assumed.High));

    /// <summary>Where u − s stays.</summary>
    public Interval Excess => new(assumed.Low - Applied.Low, assumed.High - Applied.High);

    /// <summary>The k of a single strip.</summary>
    public double Slope => IsIdle ? 1 : assumed.Slope;

    /// <summary>Where w stays for a slope.</summary>
    public Interval Rest(double slope)
    {
        if (slope == 0 || (IsIdle && slope == 1))
        {
            return slope == 0 ? Applied : new Interval(0, 0);
        }

        Enclosure[] corners = [assumed.Low, assumed.High, Applied.Low, Applied.High];
        Enclosure[] w = Array.ConvertAll(corners, u => range.Clip(u) - (slope * u));
        Require(w.All(value => double.IsFinite(value.Magnitude)), "a slope needs a finite box");
        return new Interval(w.Min(value => value.Lower), w.Max(value => value.Upper));
    }

    /// <summary>
    /// Where the two inputs of a split clip stay on one piece. One of them is then fixed, so the box is exact.
    /// </summary>
    public Interval[] On(ClipPiece piece, SplitInput split)
    {
        Interval s = Applied;
        Interval t = Excess;
        Interval[] ranges = piece switch
        {
            ClipPiece.Below => [new(s.Low, s.Low), new(t.Low, 0)],
            ClipPiece.Within => [s, new(0, 0)],
            ClipPiece.Above => [new(s.High, s.High), new(0, t.High)],
            _ => [s, t],
        };
        return [.. ranges.Zip(split.Sizes, (range, size) => new Interval(range.Low / size, range.High / size))];
    }

    /// <summary>The slopes that give the convex hull. Unless it is idle, the last is 0.</summary>
    public double[] HullSlopes()
    {
        if (IsIdle || Slope == 0)
        {
            return [Slope];
        }

        double low = Applied.Low.Value;
        double high = Applied.High.Value;
        double[] edges = [(high - low) / (assumed.High - low), (high - low) / (high - assumed.Low)];
        return Math.Abs(edges[0] - edges[1]) > Parallel * edges.Max() ? [edges.Min(), edges.Max(), 0] : [Slope, 0];
    }
}

/// <summary>Where the argument of a clip is at one step, against its range.</summary>
internal enum ClipPiece
{
    Any,
    Below,
    Within,
    Above,
}
