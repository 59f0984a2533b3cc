namespace StealthReach.Findings.Designs;

/// <summary>A requirement that a loop misses.</summary>
internal abstract record Shortfall
{
    public sealed record UnstableLoop : Shortfall;

    /// <summary>The observer is outside its disk, or unstable where no disk is given.</summary>
    public sealed record ObserverOutside(bool HasDisk) : Shortfall;

    /// <summary>A figure is above the bound that has this key under performance.</summary>
    public sealed record AboveBound(string Key, string Noun, double Figure, double Allowed) : Shortfall;
}
