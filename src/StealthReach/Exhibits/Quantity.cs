using StealthReach.Numerics.Kernels;
using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>
/// What an axis measures, in absolute values: Offset + Row · x + InputRow · u. It is a state, a sensor's true output,
/// an input, or the position along a limit's normal.
/// </summary>
internal sealed class Quantity(Signal signal, double[] row)
{
    private const double Rounding = 1e-12;

    public Signal Signal => signal;

    /// <summary>Its coefficient for each state, the internal ones included.</summary>
    public double[] Row => row;

    public double Offset { get; private init; }

    /// <summary>Its place among the plant's shown signals, if it is one of them.</summary>
    public int? State { get; private init; }

    /// <summary>Its coefficient for each shown signal. Null when they do not determine it.</summary>
    public double[]? Weights { get; private init; }

    /// <summary>Whether it is a position along a normal, and no signal that the user named.</summary>
    public bool IsAlongNormal { get; private init; }

    /// <summary>Whether it depends on the inputs, so that the state alone does not give it.</summary>
    public bool ReadsInputs => InputRow.Length > 0;

    private double[] InputRow { get; init; } = [];

    /// <summary>One of the plant's shown signals: a state, or an output of a plant of transfer functions.</summary>
    public static Quantity OfState(Plant plant, int place)
    {
        double[] weights = new double[plant.ShownCount];
        weights[place] = 1;
        Signal signal = plant.Shown[place];
        return new Quantity(signal, plant.ShownRows([place]).Data)
        {
            Offset = signal.OperatingPoint,
            State = place,
            Weights = weights,
        };
    }

    /// <summary>The signal that a limit is on, or cᵀx/‖c‖ when it is on several states.</summary>
    public static Quantity Along(Limit limit, Plant plant)
    {
        if (ShownIn(limit, plant) is [int place])
        {
            return OfState(plant, place);
        }

        if (limit.Bound is not { } bound)
        {
            return new Quantity(new Signal($"cᵀx/‖c‖ of {limit.Name}", limit.Unit(plant)), limit.Direction)
            {
                Weights = limit.Direction[..plant.ShownCount],
                IsAlongNormal = true,
            };
        }

        double[] row = [.. limit.C.Select(entry => bound.Sign * entry)];
        bool isOverShown = plant.Transfer is null && row.Skip(plant.ShownCount).All(entry => entry == 0);
        return new Quantity(bound.In(plant), row)
        {
            Offset = bound.In(plant).OperatingPoint - Vectors.Dot(row, [.. plant.OperatingPoint]),
            Weights = isOverShown ? row[..plant.ShownCount] : null,
            InputRow = limit.ReadsInputs ? [.. limit.InputRow.Select(entry => bound.Sign * entry)] : [],
        };
    }

    /// <summary>The places of the shown signals in which a limit is written. None for one on another signal.</summary>
    public static int[] ShownIn(Limit limit, Plant plant) =>
        limit.Bound is not { } bound ? [.. Enumerable.Range(0, limit.C.Count).Where(i => limit.C[i] != 0)]
        : plant.Transfer is null || limit.ReadsInputs ? []
        : [.. Enumerable.Range(0, plant.SensorCount).Where(i => plant.Sensors[i].Name == bound.Signal)];

    /// <summary>Those of the list that are not an earlier one, or its opposite.</summary>
    public static List<Quantity> Distinct(IEnumerable<Quantity> quantities) =>
        Without(quantities, (known, next) => known.Sign([.. next.Row, .. next.InputRow]) is not null);

    /// <summary>Those of the list that can be axes: functions of the state, no two of them parallel.</summary>
    public static List<Quantity> Axes(IEnumerable<Quantity> quantities) =>
        Without(
            quantities.Where(quantity => !quantity.ReadsInputs && Vectors.MaxAbs(quantity.Row) > 0),
            (known, next) => known.Factor(next.Row) is not null
        );

    /// <summary>Whether x = a u + b v in every entry, to rounding.</summary>
    public static bool IsCombination(double[] x, double a, double[] u, double b, double[] v)
    {
        static bool IsSum(double sum, double p, double q) =>
            Math.Abs(sum - p - q) <= Rounding * (Math.Abs(sum) + Math.Abs(p) + Math.Abs(q));

        return Enumerable.Range(0, x.Length).All(i => IsSum(x[i], a * u[i], b * v[i]));
    }

    /// <summary>The value at an absolute state, with the inputs at their operating point.</summary>
    public double ValueAt(IReadOnlyList<double> state) => Offset + Vectors.Dot(Row, state as double[] ?? [.. state]);

    public double ValueAt(IReadOnlyList<double> state, IReadOnlyList<double> input) =>
        ValueAt(state) + InputRow.Zip(input, (d, u) => d * u).Sum();

    /// <summary>The limit as a bound on this quantity, taken as x. Null when it is on anything else.</summary>
    public HalfPlane? Resolve(Limit limit) =>
        double.IsFinite(limit.B) && Sign([.. limit.Direction, .. limit.ReadsInputs ? limit.InputRow : []]) is { } sign
            ? new HalfPlane(sign, 0, (limit.B / limit.Norm) + (sign * Offset))
            : null;

    /// <summary>
    /// The number by which <see cref="Row"/> is multiplied to give this row. Null when there is none.
    /// </summary>
    public double? Factor(double[] row)
    {
        int largest = Enumerable.Range(0, Row.Length).MaxBy(i => Math.Abs(Row[i]));
        double factor = row[largest] / Row[largest];
        return IsCombination(row, factor, Row, 0, Row) ? factor : null;
    }

    private static List<Quantity> Without(IEnumerable<Quantity> quantities, Func<Quantity, Quantity, bool> repeats)
    {
        var kept = new List<Quantity>();
        foreach (Quantity quantity in quantities)
        {
            if (!kept.Exists(known => repeats(known, quantity)))
            {
                kept.Add(quantity);
            }
        }

        return kept;
    }

    // ±1 when the coefficients on the state and the inputs are this quantity's, or their opposites.
    private double? Sign(double[] coefficients)
    {
        double[] own = [.. Row, .. InputRow];
        return coefficients.Length != own.Length ? null
            : IsCombination(coefficients, 1, own, 0, own) ? 1
            : IsCombination(coefficients, -1, own, 0, own) ? -1
            : null;
    }
}
