namespace StealthReach.Reachability.Supports;

/// <summary>The recursion [pₖ₊₁ mₖ] = [pₖ yₖ] [A B; C D] from p₀ = 0, and its transpose, over a long horizon.</summary>
internal interface IHorizonMap
{
    /// <summary>Writes the mₖ for the given yₖ.</summary>
    void Terms(double[] multipliers, double[] terms);

    /// <summary>
    /// Writes C ζ + D u at each age, for the given inputs, from rest. It is the transpose of <see cref="Terms"/>.
    /// </summary>
    void Residuals(double[] inputs, double[] residuals);
}
