using StealthReach.Synthesis;

namespace StealthReach.Findings.Designs;

/// <summary>What a user should know about a design that the figures alone do not show.</summary>
internal abstract record DesignNote
{
    /// <summary>The controller and the observer stay, as was asked or for want of better ones.</summary>
    public sealed record KeptLoop(bool WasAsked) : DesignNote;

    /// <summary>The controller holds a copy of the old observer.</summary>
    public sealed record SeparateObserver : DesignNote;

    /// <summary>K stays, but acts on a new observer.</summary>
    public sealed record ChangedEstimate : DesignNote;

    public sealed record ChangedOrder(int Before, int After) : DesignNote;

    public sealed record LostIntegralAction : DesignNote;

    public sealed record PresentIsUnstable : DesignNote;

    public sealed record PresentMissesGamma(double Gain) : DesignNote;

    /// <summary>The present loop misses the requirement that has this key under performance.</summary>
    public sealed record PresentMisses(string Key) : DesignNote;

    public sealed record PresentMissesDisk : DesignNote;

    /// <summary>Noise may trip the present monitor. With a valid one, the worst value would be the fair one.</summary>
    public sealed record TrippedMonitor(bool IsCertain, bool IsKept, DesignObjective Metric, double Fair) : DesignNote;

    public sealed record WorseMetric(DesignObjective Metric, DesignObjective Aim, double Before, double After)
        : DesignNote;

    /// <summary>The model has no performance block, so the bounds come from its present loop.</summary>
    public sealed record DefaultRequirements(bool IncludeGain) : DesignNote;

    public sealed record DefaultSettlingTime : DesignNote;

    public sealed record WithoutLmi(LmiObstacle Obstacle) : DesignNote;

    public sealed record ZeroVolume : DesignNote;

    /// <summary>The sensors that are in no attack set.</summary>
    public sealed record TrustedSensors(string Names) : DesignNote;

    public sealed record IgnoredSensors(IReadOnlyList<string> Names, bool AreAll) : DesignNote;

    /// <summary>An objection: the design gives up feedback that the present controller may have.</summary>
    public sealed record LostSensors(IgnoredSensors Ignored, bool PresentUsesSome) : DesignNote;

    /// <summary>An objection: the present loop is safe against these sets, and the design may not be.</summary>
    public sealed record LostSafety(IReadOnlyList<string> Sets, DesignObjective Aim) : DesignNote;

    public sealed record NothingToTrade : DesignNote;

    /// <summary>The last point of a trade-off opens the loop.</summary>
    public sealed record OpenAt(double Gamma) : DesignNote;

    /// <summary>The bounds besides γ, which hold along a trade-off.</summary>
    public sealed record OtherRequirements(IReadOnlyList<(string Noun, double Allowed)> Bounds) : DesignNote;

    /// <summary>The present monitor is not proved valid, and those along a trade-off are.</summary>
    public sealed record UnprovedMonitor : DesignNote;
}
