using StealthReach.Analysis;
using StealthReach.Sets;
using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>Two quantities, on which sets and paths are projected.</summary>
internal sealed record Plane(Quantity Across, Quantity Up)
{
    private const int MostForLimits = 2;
    private const int Corners = 120;

    /// <summary>
    /// The planes in which the first limits can be drawn exactly, and then those that were asked for.
    /// </summary>
    /// <param name="plant">The plant.</param>
    /// <param name="limits">The limits, the most pressing first.</param>
    /// <param name="companions">The states that may serve as a second axis, the most telling first.</param>
    /// <param name="pairs">The pairs of states that were asked for.</param>
    /// <exception cref="ModelException">A pair is not two different states.</exception>
    public static List<Plane> Choose(
        Plant plant,
        IEnumerable<Limit> limits,
        IEnumerable<int> companions,
        IReadOnlyList<(int Across, int Up)> pairs
    )
    {
        bool IsState(int place) => place >= 0 && place < plant.ShownCount;
        if (!pairs.All(pair => pair.Across != pair.Up && IsState(pair.Across) && IsState(pair.Up)))
        {
            throw new ModelException(
                "",
                $"A pair to plot must be two different {plant.ShownNoun}s, by their places from 0 to "
                    + $"{plant.ShownCount - 1}."
            );
        }

        Limit[] left = [.. limits.Where(limit => double.IsFinite(limit.B) && !limit.ReadsInputs)];
        Quantity[] spare = [.. companions.Take(2).Select(state => Quantity.OfState(plant, state))];
        var planes = new List<Plane>();
        while (planes.Count < MostForLimits && Next(plant, left, spare) is { } next)
        {
            planes.Add(next);
            left = Array.FindAll(left, limit => next.Resolve(limit) is null);
            if (left.Length == 0)
            {
                break;
            }
        }

        planes.AddRange(pairs.Select(pair => OfStates(plant, pair.Across, pair.Up)));
        static (string, string) Key(Quantity axis) => (axis.Signal.Name, axis.Signal.Unit ?? "");
        return [.. planes.DistinctBy(plane => (Key(plane.Across), Key(plane.Up)))];
    }

    /// <summary>The states of an ellipsoid, first those in which the attack adds most to what noise does.</summary>
    public static IEnumerable<int> MostMoved(
        Plant plant,
        AttackSetResult attacked,
        AttackSetResult noise,
        IReadOnlyList<int>? states
    )
    {
        states ??= [.. Enumerable.Range(0, plant.ShownCount)];
        if (attacked.Set?.Extents is not { } wide || noise.Set?.Extents is not { } narrow)
        {
            return states;
        }

        // A ratio that is rounded gives the same order on every processor.
        return states
            .Index()
            .OrderByDescending(state =>
                wide[state.Index] == 0 ? -1 : Math.Round(wide[state.Index] / narrow[state.Index], 3)
            )
            .Select(state => state.Item);
    }

    /// <summary>The states, first those that have a limit.</summary>
    public static IEnumerable<int> LimitedFirst(LoopModel model) =>
        model
            .Limits.Select(limit => Quantity.ShownIn(limit, model.Plant))
            .Where(states => states.Length == 1)
            .Select(states => states[0])
            .Union(Enumerable.Range(0, model.Plant.ShownCount));

    public PlanePoint Project(IReadOnlyList<double> state) => new(Across.ValueAt(state), Up.ValueAt(state));

    /// <summary>
    /// The limit as a half-plane whose level is in the unit of its distance. Null when it depends on more than the two
    /// axes.
    /// </summary>
    public HalfPlane? Resolve(Limit limit)
    {
        // Two rows of c/‖c‖ = a u + b v give a and b, and the others must agree.
        double[] c = limit.Direction;
        double[] u = Across.Row;
        double[] v = Up.Row;
        int p = Enumerable.Range(0, c.Length).MaxBy(i => Math.Abs(u[i]));
        int q = Enumerable.Range(0, c.Length).MaxBy(i => Math.Abs((u[p] * v[i]) - (v[p] * u[i])));
        double determinant = (u[p] * v[q]) - (v[p] * u[q]);
        (double a, double b) =
            Across.Factor(c) is { } across ? (across, 0)
            : Up.Factor(c) is { } up ? (0, up)
            : (((c[p] * v[q]) - (v[p] * c[q])) / determinant, ((u[p] * c[q]) - (c[p] * u[q])) / determinant);
        return double.IsFinite(limit.B) && !limit.ReadsInputs && Quantity.IsCombination(c, a, u, b, v)
            ? new HalfPlane(a, b, (limit.B / limit.Norm) + (a * Across.Offset) + (b * Up.Offset))
            : null;
    }

    /// <summary>
    /// The outline of an ellipsoid's shadow. Empty without one, or when an axis needs a state that it lacks.
    /// </summary>
    /// <param name="set">The ellipsoid.</param>
    /// <param name="states">Its states. Null is all.</param>
    /// <param name="centre">The operating point.</param>
    public PlanePoint[] Shadow(Ellipsoid? set, IReadOnlyList<int>? states, PlanePoint centre)
    {
        if (Across.Weights is null || Up.Weights is null)
        {
            return [];
        }

        var rows = Dense.FromRows(Across.Weights, Up.Weights);
        Dense kept = states is null ? rows : rows.SelectColumns(states);
        return set is null || kept.Data.Count(entry => entry != 0) < rows.Data.Count(entry => entry != 0)
            ? []
            : Ellipse(kept.Congruence(set.Shape), centre);
    }

    /// <summary>The boundary of {x : xᵀ Q⁻¹ x ≤ 1} about a centre, for a 2 × 2 shape that may be singular.</summary>
    public static PlanePoint[] Ellipse(Dense shape, PlanePoint centre)
    {
        // (cos t, cos(t − φ)) touches the sides of the unit square, and cos φ is the correlation.
        double width = Math.Sqrt(Math.Max(0, shape[0, 0]));
        double height = Math.Sqrt(Math.Max(0, shape[1, 1]));
        double phase = width * height > 0 ? Math.Acos(Math.Clamp(shape[0, 1] / (width * height), -1, 1)) : Math.PI / 2;
        return
        [
            .. Enumerable
                .Range(0, Corners)
                .Select(i => 2 * Math.PI * i / Corners)
                .Select(t => new PlanePoint(
                    centre.X + (width * Math.Cos(t)),
                    centre.Y + (height * Math.Cos(t - phase))
                )),
        ];
    }

    private static Plane OfStates(Plant plant, int across, int up) =>
        new(Quantity.OfState(plant, across), Quantity.OfState(plant, up));

    // The plane of the first limit, with the next limit or a spare state if it needs a second axis.
    private static Plane? Next(Plant plant, Limit[] limits, Quantity[] spare)
    {
        if (limits.Length > 0 && Quantity.ShownIn(limits[0], plant) is [int across, int up])
        {
            return OfStates(plant, across, up);
        }

        List<Quantity> limited = Quantity.Axes(limits.Select(limit => Quantity.Along(limit, plant)));
        if (limited is [{ State: int one }, { State: int other }, ..])
        {
            return OfStates(plant, Math.Min(one, other), Math.Max(one, other));
        }

        return Quantity.Axes([.. limited.Take(2), .. spare]) is [var first, var second, ..]
            ? new Plane(first, second)
            : null;
    }
}
