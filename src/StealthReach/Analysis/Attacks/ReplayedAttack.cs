namespace StealthReach.Analysis.Attacks;

/// <summary>A scenario, and what its replay showed.</summary>
internal sealed record ReplayedAttack(Scenario Scenario, AttackRun Run)
{
    /// <summary>From its end to the limit.</summary>
    public double Distance => Run.Distance;

    /// <summary>The number of steps after which the limit was first crossed.</summary>
    public int? FirstCrossing => Run.FirstCrossing;

    /// <summary>Its steps before the plant is stopped.</summary>
    public Scenario Running => Run.EndsStopped ? Scenario.Take(Scenario.Count - 1) : Scenario;

    /// <summary>The one that ends nearer to the limit. Of equals, the first.</summary>
    public static ReplayedAttack? Nearer(ReplayedAttack? first, ReplayedAttack? second) =>
        first is null || second?.Distance < first.Distance ? second : first;
}
