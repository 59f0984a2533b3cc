using StealthReach.Numerics.Kernels;

namespace StealthReach.Systems;

/// <summary>
/// The critical half-space cᵀx + dᵀu ≥ b, where x is the absolute state, and u is the input that the plant gets, as a
/// deviation. Only a limit on an input, or on a sensor with feedthrough, has a d. The boundary is critical.
/// </summary>
public sealed class Limit
{
    /// <summary>Creates the limit. A b of +∞ is a limit that nothing reaches.</summary>
    /// <param name="name">The name that results use.</param>
    /// <param name="c">The normal, with one entry for each state, not all zero.</param>
    /// <param name="b">The bound.</param>
    /// <param name="weight">The limit's priority in the paper's distance design (its ρ).</param>
    public Limit(string name, IEnumerable<double> c, double b, double weight = 1)
    {
        double[] normal = Require.Finite("critical.c", Dense.RowVector([.. c])).Data;
        double largest = Vectors.MaxAbs(normal);
        if (largest == 0)
        {
            throw new ModelException(
                "critical.c",
                $"The limit '{name}' has c = 0. Give at least one state a coefficient."
            );
        }

        if (!(b > double.NegativeInfinity))
        {
            throw new ModelException(
                "critical.b",
                $"The limit '{name}' has b = {Text.Number(b)}. Give a number, or leave the limit out."
            );
        }

        Name = name;
        C = [.. normal];
        B = b;
        Weight = Require.NotNegative("critical.weight", weight);
        Norm = largest * Vectors.Norm(Array.ConvertAll(normal, value => value / largest));
    }

    internal Limit(Plant plant, SignalBound bound, string? name, double weight)
    {
        (IReadOnlyList<Signal> signals, string noun) = bound.IsInput
            ? (plant.Inputs, "input")
            : (plant.Sensors, "sensor");
        int place = Require.Place("critical", signals, bound.Signal, noun);
        Dense c = bound.IsInput ? new Dense(1, plant.StateCount) : plant.OutputC.SelectRows([place]);
        Dense d = (bound.IsInput ? Dense.Identity(plant.InputCount) : plant.OutputD).SelectRows([place]);
        Name = name ?? $"{bound.Signal}-{(bound.Sign > 0 ? "high" : "low")}";
        if (c.MaxAbs() == 0 && d.MaxAbs() == 0)
        {
            throw new ModelException(
                "critical",
                $"The limit '{Name}' is on the sensor '{bound.Signal}', which nothing moves. Check the plant."
            );
        }

        if (!(bound.Sign * bound.Value > double.NegativeInfinity))
        {
            throw new ModelException(
                "critical",
                $"The limit '{Name}' has the bound {Text.Number(bound.Value)}. Give a number, or leave the limit out."
            );
        }

        // ±(y₀ + C (x − x₀) + D u) ≥ ±value
        C = [.. c.Data.Select(entry => (bound.Sign * entry) + 0.0)];
        InputRow = [.. d.Data.Select(entry => (bound.Sign * entry) + 0.0)];
        double room = bound.Sign * (bound.Value - signals[place].OperatingPoint);
        B = room + Vectors.Dot([.. C], [.. plant.OperatingPoint]);
        Weight = Require.NotNegative("critical.weight", weight);
        Norm = 1;
        Bound = bound;
    }

    /// <summary>The name that results use.</summary>
    public string Name { get; }

    /// <summary>The normal c.</summary>
    public IReadOnlyList<double> C { get; }

    /// <summary>The bound b.</summary>
    public double B { get; }

    /// <summary>The priority ρ.</summary>
    public double Weight { get; }

    /// <summary>d, with one entry for each input. Empty for a limit on the state.</summary>
    internal IReadOnlyList<double> InputRow { get; } = [];

    /// <summary>Whether d is other than zero.</summary>
    internal bool ReadsInputs => InputRow.Any(entry => entry != 0);

    /// <summary>
    /// The bound as the user gave it, for a limit on a sensor or an input. Null for one on the state.
    /// </summary>
    internal SignalBound? Bound { get; }

    /// <summary>
    /// What distances are divided by: ‖c‖, or 1 on a sensor or an input, which keeps that signal's unit.
    /// </summary>
    internal double Norm { get; }

    /// <summary>c / <see cref="Norm"/>.</summary>
    internal double[] Direction => [.. C.Select(value => value / Norm)];

    /// <summary>
    /// Critical where a sensor's true output, without noise, attack or the network's delay, is at or above an absolute
    /// value. Distances are in the sensor's unit. The name is SENSOR-high by default.
    /// </summary>
    /// <exception cref="ModelException">The plant has no sensor of that name.</exception>
    public static Limit SensorMax(Plant plant, string sensor, double max, string? name = null, double weight = 1) =>
        new(plant, new SignalBound(IsInput: false, sensor, 1, max), name, weight);

    /// <summary>As <see cref="SensorMax"/>, at or below a value. The name is SENSOR-low by default.</summary>
    public static Limit SensorMin(Plant plant, string sensor, double min, string? name = null, double weight = 1) =>
        new(plant, new SignalBound(IsInput: false, sensor, -1, min), name, weight);

    /// <summary>
    /// Critical where the value that the plant gets on an input is at or above an absolute value. Distances are in the
    /// input's unit. The name is INPUT-high by default.
    /// </summary>
    /// <exception cref="ModelException">The plant has no input of that name.</exception>
    public static Limit InputMax(Plant plant, string input, double max, string? name = null, double weight = 1) =>
        new(plant, new SignalBound(IsInput: true, input, 1, max), name, weight);

    /// <summary>As <see cref="InputMax"/>, at or below a value. The name is INPUT-low by default.</summary>
    public static Limit InputMin(Plant plant, string input, double min, string? name = null, double weight = 1) =>
        new(plant, new SignalBound(IsInput: true, input, -1, min), name, weight);

    /// <summary>
    /// The distance from an absolute state to the limit, with the inputs at their operating point. It is negative
    /// inside the critical set. It is (b − cᵀx)/‖c‖, or for a limit on a sensor or an input b − cᵀx, in that signal's
    /// unit.
    /// </summary>
    public double DistanceFrom(IReadOnlyList<double> state)
    {
        Require.Length("The state", state.Count, C.Count, "entry of c");
        double value = 0;
        for (int i = 0; i < C.Count; i++)
        {
            value += C[i] * state[i];
        }

        return (B - value) / Norm;
    }

    /// <summary>The distance from an absolute state and the input that is applied at it, as a deviation.</summary>
    internal double DistanceFrom(IReadOnlyList<double> state, IReadOnlyList<double> input) =>
        DistanceFrom(state) - InputRow.Zip(input, (d, u) => d * u).Sum();

    /// <summary>
    /// The unit of a distance: that of the limit's signal, or of its states if they all have the same.
    /// </summary>
    internal string? Unit(Plant plant) =>
        Bound is not null ? Bound.In(plant).Unit
        : plant.States.Where((_, i) => C[i] != 0).Select(state => state.Unit).Distinct().ToArray() is [var only] ? only
        : null;

    /// <summary>The limit on this plant: one on a sensor or an input follows its signal. Throws if it cannot.</summary>
    internal Limit On(Plant plant)
    {
        if (Bound is not null)
        {
            var anew = new Limit(plant, Bound, Name, Weight);
            return anew.B == B && anew.C.SequenceEqual(C) && anew.InputRow.SequenceEqual(InputRow) ? this : anew;
        }

        if (plant.Transfer is not null)
        {
            throw new ModelException(
                "critical",
                $"The limit '{Name}' is on the state, but a plant of transfer functions has only internal states. Put "
                    + "it on a sensor or an input, as in {sensor: level, max: 90}."
            );
        }

        int given = plant.GivenStateCount;
        if (C.Count != given && (C.Count != plant.StateCount || C.Skip(given).Any(entry => entry != 0)))
        {
            throw new ModelException(
                "critical",
                $"The limit '{Name}' has {C.Count} entries in c, but must have {given}: one for each state."
            );
        }

        return C.Count == plant.StateCount
            ? this
            : new Limit(Name, [.. C, .. new double[plant.StateCount - given]], B, Weight);
    }
}

/// <summary>A sensor or an input, by name, at or above (sign 1) or at or below (sign −1) an absolute value.</summary>
internal sealed record SignalBound(bool IsInput, string Signal, int Sign, double Value)
{
    public Signal In(Plant plant) => (IsInput ? plant.Inputs : plant.Sensors).First(signal => signal.Name == Signal);
}
