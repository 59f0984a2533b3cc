namespace StealthReach.Proof.Arithmetic;

/// <summary>
/// A real number x with |x − Value| ≤ Radius. Each operation adds the error that it really made, so a result that is
/// exact, such as a zero of the model, stays exact.
/// </summary>
internal readonly record struct Enclosure(double Value, double Radius = 0)
{
    // Covers the few operations that compute a radius.
    private const double Up = 1 + (8 * Unit);

    // Below this, the error of a product may itself underflow.
    private const double Tiny = 1e-290;

    public bool IsZero => Value == 0 && Radius == 0;

    public double Upper => Radius == 0 ? Value : Math.BitIncrement(Value + Radius);

    public double Lower => -(-this).Upper;

    /// <summary>At least |x|.</summary>
    public double Magnitude => Math.Max(Upper, -Lower);

    public static implicit operator Enclosure(double value) => new(value);

    public static Enclosure operator -(Enclosure a) => new(-a.Value, a.Radius);

    public static Enclosure operator -(Enclosure a, Enclosure b) => a + (-b);

    // Knuth's two-sum gives the error exactly.
    public static Enclosure operator +(Enclosure a, Enclosure b)
    {
        double sum = a.Value + b.Value;
        double fromB = sum - a.Value;
        double error = (a.Value - (sum - fromB)) + (b.Value - fromB);
        return new(sum, Up * (Math.Abs(error) + a.Radius + b.Radius));
    }

    public static Enclosure operator *(Enclosure a, Enclosure b)
    {
        double product = a.Value * b.Value;
        double error = Math.Abs(Math.FusedMultiplyAdd(a.Value, b.Value, -product));
        double spread = (Math.Abs(a.Value) * b.Radius) + (a.Radius * (Math.Abs(b.Value) + b.Radius));
        double least = a.Radius + b.Radius > 0 ? Math.Min(Math.Abs(product), spread) : Math.Abs(product);
        bool mayUnderflow = least < Tiny / Unit && !a.IsZero && !b.IsZero;
        return new(product, (Up * (error + spread)) + (mayUnderflow ? Tiny : 0));
    }

    // a/b − q = (a − q b)/b
    public static Enclosure operator /(Enclosure a, Enclosure b)
    {
        double least = Math.Abs(b.Value) - b.Radius;
        Require(least > 0, "the equations do not determine one of their signals");
        double quotient = a.Value / b.Value;
        double rest = (a - (quotient * b)).Magnitude;
        return new(quotient, rest == 0 ? 0 : Math.Max(Tiny, Up * Math.BitIncrement(rest / least)));
    }

    // √x − s = (x − s²)/(√x + s)
    public static Enclosure Sqrt(Enclosure x)
    {
        Enclosure root = Math.Sqrt(x.Value);
        return x.IsZero ? x : new(root.Value, Up * (x - (root * root)).Magnitude / root.Value);
    }
}
