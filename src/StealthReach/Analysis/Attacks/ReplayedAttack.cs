using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks;

/// <summary>A scenario whose replay kept every bound.</summary>
/// <param name="Scenario">Its steps.</param>
/// <param name="Distance">From the state after its last step to the limit.</param>
/// <param name="FirstCrossing">The number of steps after which the state was first critical.</param>
internal sealed record ReplayedAttack(Scenario Scenario, double Distance, int? FirstCrossing)
{
    public ReplayedAttack(Scenario scenario, AttackCheck check)
        : this(scenario, check.Distance, check.FirstCrossing) => EndsStopped = check.EndsStopped;

    /// <summary>Whether its last step is the one at which the plant is stopped.</summary>
    public bool EndsStopped { get; }

    /// <summary>Its steps before the plant is stopped.</summary>
    public Scenario Running => EndsStopped ? Scenario.Take(Scenario.Count - 1) : Scenario;

    /// <summary>The one that ends nearer to the limit. Of equals, the first.</summary>
    public static ReplayedAttack? Nearer(ReplayedAttack? first, ReplayedAttack? second) =>
        first is null || second?.Distance < first.Distance ? second : first;

    /// <summary>Its steps up to its first crossing.</summary>
    public ReplayedAttack UpToCrossing(Loop loop, Threat threat, Limit limit, CancellationToken cancellation)
    {
        if (FirstCrossing is not { } steps || steps == Scenario.Count)
        {
            return this;
        }

        Scenario shorter = Scenario.Take(steps);
        var check = AttackCheck.Of(loop, threat, limit.HalfSpace, shorter.Excitations(), cancellation);
        return new ReplayedAttack(shorter, check);
    }
}
