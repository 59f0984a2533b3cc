using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>
/// gain · numerator(s) Π (s − zero) / (denominator(s) Π (s − pole) Π (lag · s + 1)) · e^(−delay · s). Every factor is
/// 1 when it is left out. In a discrete <see cref="TransferMatrix"/>, z stands for s, and there are no lags.
/// </summary>
public sealed class TransferFunction
{
    /// <summary>The entry of an input that does not move an output.</summary>
    public static TransferFunction Zero { get; } = new() { Gain = 0 };

    /// <summary>The factor in front. With lags alone, it is the steady-state gain.</summary>
    public double Gain
    {
        get;
        init => field = Finite("gain", [value])[0];
    } = 1;

    /// <summary>The coefficients of a polynomial, from the highest power down.</summary>
    public IReadOnlyList<double> Numerator
    {
        get;
        init =>
            field =
                value.Count > 0
                    ? Finite("num", value)
                    : throw new ModelException("num", "num is empty. Give its coefficients, such as [1].");
    } = [1];

    /// <summary>The coefficients of a polynomial, from the highest power down, not all zero.</summary>
    public IReadOnlyList<double> Denominator
    {
        get;
        init =>
            field = value.Any(coefficient => coefficient != 0)
                ? Finite("den", value)
                : throw new ModelException("den", "den is zero. Give its coefficients, such as [10, 1] for 10 s + 1.");
    } = [1];

    /// <summary>Real zeros. Complex ones go into <see cref="ComplexZeros"/>.</summary>
    public IReadOnlyList<double> Zeros
    {
        get;
        init => field = Finite("zeros", value);
    } = [];

    /// <summary>Real poles. Complex ones go into <see cref="ComplexPoles"/>.</summary>
    public IReadOnlyList<double> Poles
    {
        get;
        init => field = Finite("poles", value);
    } = [];

    /// <summary>
    /// Further zeros, which may be complex. Both roots of a pair are listed, and are conjugate to twelve digits.
    /// </summary>
    public IReadOnlyList<Complex> ComplexZeros
    {
        get;
        init => field = Paired("zeros", value);
    } = [];

    /// <summary>
    /// Further poles, listed like <see cref="ComplexZeros"/>. Roots that lie close together keep their digits here,
    /// and lose them when they are multiplied into <see cref="Denominator"/>.
    /// </summary>
    public IReadOnlyList<Complex> ComplexPoles
    {
        get;
        init => field = Paired("poles", value);
    } = [];

    /// <summary>Time constants, each 0 or above.</summary>
    public IReadOnlyList<double> Lags
    {
        get;
        init => field = [.. value.Select(lag => Require.NotNegative("A time constant in lags", lag))];
    } = [];

    /// <summary>The dead time, in the plant's unit of time.</summary>
    public double Delay
    {
        get;
        init => field = Require.NotNegative("delay", value);
    }

    internal bool IsZero => Gain == 0 || Numerator.All(coefficient => coefficient == 0);

    internal int ZeroCount => Polynomial.Trimmed(Numerator).Length - 1 + Zeros.Count + ComplexZeros.Count;

    internal int PoleCount =>
        Polynomial.Trimmed(Denominator).Length - 1 + Poles.Count + ComplexPoles.Count + Lags.Count(lag => lag > 0);

    /// <summary>
    /// The function as numerator(s) Π (s − zero) / Π (s − pole). Of a complex pair, only the upper root is listed.
    /// </summary>
    internal (double[] Numerator, Complex[] Zeros, Complex[] Poles) Factored()
    {
        double[] denominator = Polynomial.Trimmed(Denominator);
        double[] lags = [.. Lags.Where(lag => lag > 0)];
        double gain = lags.Aggregate(Gain / denominator[0], (product, lag) => product / lag);
        Complex[] listed = [.. Poles, .. Conjugates.Paired("poles", ComplexPoles), .. lags.Select(lag => -1 / lag)];
        return (
            Polynomial.Times(Polynomial.Trimmed(Numerator), [gain]),
            [.. Zeros, .. Conjugates.Paired("zeros", ComplexZeros)],
            [.. Polynomial.Roots(denominator), .. listed]
        );
    }

    private static IReadOnlyList<Complex> Paired(string key, IReadOnlyList<Complex> roots)
    {
        Conjugates.Paired(key, roots);
        return [.. roots];
    }

    private static IReadOnlyList<double> Finite(string key, IReadOnlyList<double> values) =>
        values.All(double.IsFinite)
            ? [.. values]
            : throw new ModelException(key, $"{key} must hold finite numbers only.");
}
