namespace StealthReach.Proof.Certificates;

/// <summary>
/// A signal is at most Bounded plus a Gaussian variable that no attack can influence, of at most this deviation.
/// </summary>
internal sealed record ReachCase(double Bounded, double Deviation);

/// <summary>A proved bound on a signal: at each time one of these cases applies, whatever the attacker does.</summary>
internal sealed record Reach(IReadOnlyList<ReachCase> Cases)
{
    /// <summary>The bound while the Gaussian variable is at most z of its deviations.</summary>
    public double At(double z)
    {
        double largest = Cases.Select(each => each.Bounded + (z * each.Deviation)).Largest();
        Require(!double.IsNaN(largest), "the sum overflows");
        return (1 + (4 * Unit)) * largest;
    }

    /// <summary>The bound on this signal plus another, whose noise is independent. Neither part is negative.</summary>
    public Reach Plus(ReachCase added) =>
        new([
            .. Cases.Select(each => new ReachCase(
                (1 + (2 * Unit)) * (each.Bounded + added.Bounded),
                (1 + (4 * Unit)) * double.Hypot(each.Deviation, added.Deviation)
            )),
        ]);

    /// <summary>A z at which the bound is still below a given room.</summary>
    public double Deviations(double room) =>
        (1 - (4 * Unit)) * Cases.Min(each => (room - each.Bounded) / Math.Max(each.Deviation, Floor));
}
