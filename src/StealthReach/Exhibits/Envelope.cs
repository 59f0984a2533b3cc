namespace StealthReach.Exhibits;

/// <summary>
/// Thins a stream of points of any length to some hundreds. The stream is cut into equal stretches, and each keeps its
/// least and greatest point in both coordinates. When there are too many, neighbours are joined.
/// </summary>
internal sealed class Envelope
{
    /// <summary>The most stretches. Up to this many points are all kept.</summary>
    public const int MostStretches = 400;

    private readonly List<Extremes> stretches = [];
    private long length = 1;
    private long count;
    private Sample first;
    private Sample last;

    /// <summary>The points that were kept, in their order, with the first and the last.</summary>
    public PlanePoint[] Points =>
        count == 0
            ? []
            :
            [
                .. stretches
                    .SelectMany(stretch => new[] { stretch.Left, stretch.Right, stretch.Bottom, stretch.Top })
                    .Append(first)
                    .Append(last)
                    .DistinctBy(sample => sample.Index)
                    .OrderBy(sample => sample.Index)
                    .Select(sample => new PlanePoint(sample.X, sample.Y)),
            ];

    /// <summary>Takes the next point. One that is not finite is passed over.</summary>
    public void Add(double x, double y)
    {
        if (!double.IsFinite(x) || !double.IsFinite(y))
        {
            return;
        }

        last = new Sample(count, x, y);
        first = count == 0 ? last : first;
        var point = new Extremes(last, last, last, last);
        if (count == MostStretches * length)
        {
            Extremes[] joined = [.. stretches.Chunk(2).Select(pair => pair[0].Join(pair[1]))];
            stretches.Clear();
            stretches.AddRange(joined);
            length *= 2;
        }

        if (count++ % length == 0)
        {
            stretches.Add(point);
        }
        else
        {
            stretches[^1] = stretches[^1].Join(point);
        }
    }

    private readonly record struct Sample(long Index, double X, double Y);

    private readonly record struct Extremes(Sample Left, Sample Right, Sample Bottom, Sample Top)
    {
        public Extremes Join(in Extremes next) =>
            new(
                next.Left.X < Left.X ? next.Left : Left,
                next.Right.X > Right.X ? next.Right : Right,
                next.Bottom.Y < Bottom.Y ? next.Bottom : Bottom,
                next.Top.Y > Top.Y ? next.Top : Top
            );
    }
}
