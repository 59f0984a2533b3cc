namespace StealthReach.Analysis;

/// <summary>How a set is bounded.</summary>
public enum BoundMethod
{
    /// <summary>The true stealthy set, in which the honest sensors' residuals stay quiet too.</summary>
    Tight,

    /// <summary>The paper's invariant ellipsoid.</summary>
    Invariant,
}
