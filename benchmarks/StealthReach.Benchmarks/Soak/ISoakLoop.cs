using StealthReach.Systems;

namespace StealthReach.Benchmarks.Soak;

/// <summary>A seeded random loop with one limit and one attack set.</summary>
internal interface ISoakLoop
{
    LoopModel Model { get; }

    AttackSet Attacked { get; }

    Traits Traits { get; }
}
