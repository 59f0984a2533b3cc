namespace StealthReach.Proof.Arithmetic;

/// <summary>Low ≤ x ≤ High, for a deviation x from an operating point. Either end may be infinite.</summary>
internal sealed record Interval(Enclosure Low, Enclosure High)
{
    public bool IsFinite => double.IsFinite(Low.Value) && double.IsFinite(High.Value);

    public bool HasAnEnd => double.IsFinite(Low.Value) || double.IsFinite(High.Value);

    /// <summary>At least |x|.</summary>
    public double Magnitude => Math.Max(Low.Magnitude, High.Magnitude);

    /// <summary>|x| ≤ size.</summary>
    public static Interval Within(double size) => new(-size, size);

    /// <summary>The interval between two absolute values. Null stands for no end.</summary>
    public static Interval Around(double point, double? min, double? max) =>
        new(
            min is { } low ? (Enclosure)low - point : double.NegativeInfinity,
            max is { } high ? (Enclosure)high - point : double.PositiveInfinity
        );

    /// <summary>The point of the interval that is nearest to x, in plain floating point.</summary>
    public double Nearest(double x) => Math.Clamp(x, Low.Value, High.Value);

    /// <summary>The point of the interval that is nearest to x.</summary>
    public Enclosure Clip(Enclosure x) =>
        new(
            Nearest(x.Value),
            x.Radius + (x.Lower < Low.Upper ? Low.Radius : 0) + (x.Upper > High.Lower ? High.Radius : 0)
        );

    /// <summary>At least the largest m x, on a finite interval.</summary>
    public double Support(Enclosure m) => Math.Max((m * Low).Upper, (m * High).Upper);
}
