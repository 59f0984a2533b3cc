using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// The worst stealthy scenarios found against one limit. They choose the noise as well as the attack.
/// </summary>
public sealed class WorstAttack
{
    internal WorstAttack(LoopModel model, AttackSet attacked, LimitResult result, Scenario scenario)
    {
        Model = model;
        Attacked = attacked;
        Result = result;
        Scenario = scenario;
    }

    /// <summary>The model in which the scenarios were replayed, with its monitor.</summary>
    public LoopModel Model { get; }

    /// <summary>The attacked sensors.</summary>
    public AttackSet Attacked { get; }

    /// <summary>The proved and the attained distance.</summary>
    public LimitResult Result { get; }

    /// <summary>The scenario that attains <see cref="LimitResult.AttainedDistance"/> after its last step.</summary>
    public Scenario Scenario { get; }

    /// <summary>The shortest scenario found that crosses the limit. Null when none does.</summary>
    public Scenario? Quickest => Result.Quickest;

    /// <summary>Checks the monitors against the noise, which <see cref="Model"/> may leave out.</summary>
    internal Func<CancellationToken, MonitorCheck>? CheckMonitor { get; init; }
}
