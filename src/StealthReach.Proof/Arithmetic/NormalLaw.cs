namespace StealthReach.Proof.Arithmetic;

/// <summary>Upper bounds on the tails of Gaussian vectors, and the radii that follow from them.</summary>
internal static class NormalLaw
{
    // Far more than the rounding of these few thousand operations, and than the error of Exp and Log.
    private const double Up = 1 + 1e-9;

    // No chance is claimed to be below this, so that underflow cannot matter.
    private const double Least = 1e-300;

    // A radius is sought below the one, to within the other.
    private const double LargestRadius = 1024;
    private const double RadiusTolerance = 1e-12;

    /// <summary>
    /// At least P(N &gt; z) = φ(z) / (z + 1/(z + 2/(z + 3/(z + …)))). Cut off at an even numerator, the fraction is an
    /// upper bound.
    /// </summary>
    public static double Tail(double z)
    {
        double fraction = z;
        for (int numerator = z > 3 ? 200 : 4000; numerator > 0; numerator--)
        {
            fraction = z + (numerator / fraction);
        }

        double tail = Up * Math.Exp(-z * z / 2) / Math.Sqrt(2 * Math.PI) / fraction;
        return z > 0 ? Math.Clamp(tail, Least, 0.5) : 1;
    }

    /// <summary>A z with P(N &gt; z) ≤ chance.</summary>
    public static double Quantile(double chance) => Invert(Tail, chance);

    /// <summary>A ρ with P(‖N‖ &gt; ρ) ≤ chance, in so many dimensions.</summary>
    public static double Radius(int dimensions, double chance) => Invert(radius => Beyond(dimensions, radius), chance);

    // With x = ρ²/2, two more dimensions add e⁻ˣ x^(d/2) / Γ(d/2 + 1) to the chance in d.
    private static double Beyond(int dimensions, double radius)
    {
        double x = radius * radius / 2;
        bool odd = dimensions % 2 == 1;
        double chance = odd ? 2 * Tail(radius) : Least;
        double logTerm = odd ? Math.Log(2 * Math.Sqrt(x / Math.PI)) - x : -x;
        for (int d = dimensions % 2; d < dimensions; d += 2)
        {
            chance += Math.Exp(logTerm);
            logTerm += Math.Log(x / ((d / 2.0) + 1));
        }

        return Up * chance;
    }

    // Halving, whose upper end always has a chance that is small enough.
    private static double Invert(Func<double, double> tail, double chance)
    {
        double low = 0;
        double high = LargestRadius;
        Require(tail(high) <= chance, "the probability is too small to be computed");
        while (high - low > RadiusTolerance)
        {
            double middle = (low + high) / 2;
            bool isEnough = tail(middle) <= chance;
            low = isEnough ? low : middle;
            high = isEnough ? middle : high;
        }

        return high;
    }
}
