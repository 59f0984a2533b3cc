namespace StealthReach.Analysis.Bounds;

/// <summary>What is added to a proved bound before it is reported.</summary>
internal static class Headroom
{
    /// <summary>
    /// How much wider than its certificate a reported bound is, so that it also passes on a processor that rounds
    /// differently.
    /// </summary>
    public const double Share = 1e-9;
}
