using StealthReach.Systems;

namespace StealthReach.Findings;

/// <summary>What qualifies a verdict or a volume.</summary>
internal abstract record Caveat : Finding;

/// <summary>Gaussian noise is taken to stay inside its confidence ellipsoid.</summary>
internal sealed record BoundedByConfidence : Caveat;

/// <summary>The spread from which a risk is counted leaves out saturation and model error.</summary>
internal sealed record NominalSteadyState : Caveat;

/// <summary>Sensors whose range alarm has a min or a max, but not both.</summary>
internal sealed record HalfWatched(IReadOnlyList<string> Sensors) : Caveat;

/// <summary>A limit that the operating point is past.</summary>
internal sealed record CrossedAtRest(Limit Limit) : Caveat;

/// <summary>A plant of more states than this was reduced, and has no ellipsoid of all of them.</summary>
internal sealed record VolumeLeftOut(int ReducesAbove) : Caveat;

/// <summary>The invariant method makes no use of a monitor's memory.</summary>
internal sealed record UnusedMemory : Caveat;

/// <summary>The ellipsoids do not cover the response.</summary>
internal sealed record VolumesEndAtAlarm : Caveat;

/// <summary>A trouble that some attack sets of a model share.</summary>
internal sealed record TroubledSets(SetTrouble Trouble, IReadOnlyList<AttackSet> Sets, LoopModel Model) : Caveat;

/// <summary>What is amiss with the result of an attack set.</summary>
internal enum SetTrouble
{
    ProofRefuted,
    RestsOnCancellation,
    Flat,
    AssumptionFails,
    NoBoundInTime,
    NoInvariantBound,
    NoBoundAfterRounding,
}
