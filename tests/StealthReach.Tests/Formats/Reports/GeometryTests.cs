using CsCheck;
using StealthReach.Analysis;
using StealthReach.Exhibits;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Sets;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.Reports;

public sealed class GeometryTests
{
    private static readonly Plant Plant = PaperLoop.Model.Plant;

    [Fact]
    public void Thinning_keeps_the_ends_the_extremes_and_the_order() =>
        Gen.Select(Gen.Int[1, 20_000], Gen.Int)
            .Sample(
                (count, seed) =>
                {
                    var random = new Random(seed);
                    PlanePoint[] points =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(_ => new PlanePoint(random.NextDouble(), random.NextDouble())),
                    ];
                    var envelope = new Envelope();
                    Array.ForEach(points, point => envelope.Add(point.X, point.Y));
                    PlanePoint[] kept = envelope.Points;

                    Assert.InRange(
                        kept.Length,
                        Math.Min(count, Envelope.MostStretches / 2),
                        (4 * Envelope.MostStretches) + 2
                    );
                    Assert.Equal(points.Where(kept.ToHashSet().Contains), kept);
                    Assert.All(
                        [
                            points[0],
                            points[^1],
                            points.MinBy(p => p.X),
                            points.MaxBy(p => p.X),
                            points.MinBy(p => p.Y),
                            points.MaxBy(p => p.Y),
                        ],
                        p => Assert.Contains(p, kept)
                    );
                },
                seed: "0000000000001",
                iter: 20
            );

    [Fact]
    public void A_half_plane_cuts_the_corner_off_a_square()
    {
        PlanePoint[] square = [new(0, 0), new(2, 0), new(2, 2), new(0, 2)];
        Assert.Equal([new(2, 1), new(2, 2), new(1, 2)], new HalfPlane(1, 1, 3).Clip(square));
        Assert.Equal([new(2, 1), new(1, 2)], new HalfPlane(1, 1, 3).Edge(square));
        Assert.Empty(new HalfPlane(1, 1, 5).Clip(square));
    }

    [Theory]
    [InlineData(-2, 0, 0)]
    [InlineData(0, 3, -4)]
    [InlineData(1, -2, 3)]
    [InlineData(1e-12, 1, 1e12)]
    public void The_plane_chosen_for_a_limit_shows_every_state_at_its_true_distance(double c1, double c2, double c3)
    {
        var limit = new Limit("it", [c1, c2, c3], 7);
        Plane plane = Assert.Single(Plane.Choose(Plant, [limit], [0, 1, 2], []));
        HalfPlane side = Assert.NotNull(plane.Resolve(limit));
        foreach (double[] state in new[] { new[] { 1.0, 2, 3 }, [-5, 0.5, 0], [0, 0, 0] })
        {
            PlanePoint at = plane.Project(state);
            Assert.Equal(limit.DistanceFrom(state), side.Level - (side.A * at.X) - (side.B * at.Y), 1e-12);
        }
    }

    [Fact]
    public void A_limit_is_not_drawn_on_a_pair_that_lacks_one_of_its_states_however_small_its_share()
    {
        var pair = new Plane(Quantity.OfState(Plant, 0), Quantity.OfState(Plant, 1));
        Assert.Null(pair.Resolve(new Limit("it", [1, 1, 1e-15], 7)));
    }

    [Fact]
    public void A_shadow_reaches_as_far_as_its_ellipsoid_in_every_direction()
    {
        var set = new Ellipsoid(Matrices.Rows([4, 1, -2], [1, 9, 0.5], [-2, 0.5, 3]));
        var plane = new Plane(Quantity.Along(new Limit("it", [2, -1, 2], 7), Plant), Quantity.OfState(Plant, 2));
        PlanePoint[] outline = plane.Shadow(set, null, new PlanePoint(10, 20));
        for (double angle = 0; angle < 6.3; angle += 0.3)
        {
            (double a, double b) = (Math.Cos(angle), Math.Sin(angle));
            double support = set.Support([2 * a / 3, -a / 3, (2 * a / 3) + b]);
            Assert.Equal(support, outline.Max(point => (a * (point.X - 10)) + (b * (point.Y - 20))), 1e-3 * support);
        }
    }

    [Fact]
    public void What_is_filled_stops_at_the_proved_extent_where_the_ellipse_overlaps_a_safe_limit()
    {
        // The exact distance of sensors 1 and 2 to x1 = −15 is 1.239.
        AttackSetResult result = new SecurityAnalyzer(PaperLoop.Model).AnalyzeSet(new AttackSet(1, 2));
        var plane = new Plane(Quantity.OfState(Plant, 0), Quantity.OfState(Plant, 1));
        PlanePoint[] ellipse = plane.Shadow(result.Set, null, new PlanePoint(0, 0));
        PlanePoint[] filled = new Projections(PaperLoop.Model, plane, null).Possible(ellipse, result.Limits);

        Assert.True(ellipse.Min(point => point.X) < -15);
        Assert.Equal(-15 + 1.239, filled.Min(point => point.X), 0.002);
        Assert.Equal(15 - 1.239, filled.Max(point => point.X), 0.002);
    }

    [Theory]
    [InlineData(0, 20, 5, 5, "5")]
    [InlineData(2699999.9, 2700000.1, 2700000.05, 0.05, "2700000.05")]
    [InlineData(0, 10, 7.5, 2.5, "7.5")]
    [InlineData(0, 1e7, 2e6, 2e6, "2e6")]
    [InlineData(2699.9, 2700.1, 2700.05, 0.05, "2700.05")]
    [InlineData(-1e-12, 1e-12, -5e-13, 5e-13, "-5e-13")]
    [InlineData(-1, 1, -1e-17, 0.2, "0")]
    public void A_tick_has_the_digits_that_tell_it_from_the_next(
        double low,
        double high,
        double value,
        double step,
        string label
    ) => Assert.Equal(label, new Scale("", low, high).Label(value, step));
}
