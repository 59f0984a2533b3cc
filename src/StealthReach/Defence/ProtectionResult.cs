using StealthReach.Analysis;
using StealthReach.Synthesis;

namespace StealthReach.Defence;

/// <summary>Which sensors to secure, and how sure that is.</summary>
public sealed class ProtectionResult
{
    internal ProtectionResult(
        DesignObjective objective,
        IReadOnlyList<ProtectionChoice> ranking,
        ProtectionBasis basis
    ) => (Objective, Ranking, Basis) = (objective, ranking, basis);

    /// <summary>The metric by which the choices were compared.</summary>
    public DesignObjective Objective { get; }

    /// <summary>
    /// The choices that were analysed, best first. Pruned ones, and ones without a design, are left out.
    /// </summary>
    public IReadOnlyList<ProtectionChoice> Ranking { get; }

    /// <summary>The first of <see cref="Ranking"/>.</summary>
    public ProtectionChoice Best => Ranking[0];

    /// <summary>The number of sensors and inputs secured.</summary>
    public int Budget => Best.Secured.Count;

    /// <summary>What it rests on that <see cref="Best"/> is the best.</summary>
    public ProtectionBasis Basis { get; }

    /// <summary>The number of ways to secure that many sensors.</summary>
    public int ChoiceCount { get; internal init; }

    /// <summary>
    /// The number of attack sets analysed or designed for, with the smaller ones that served to prune.
    /// </summary>
    public int SetsAnalysed { get; internal init; }

    /// <summary>
    /// After a search for the fewest sensors: whether every smaller choice is proved unsafe by a replayed attack. Null
    /// after a search with a budget.
    /// </summary>
    public bool? IsProvedFewest { get; internal init; }

    /// <summary>The analysis of the present loop under noise alone. Null when it is redesigned.</summary>
    internal AnalysisResult? WithoutAttack { get; init; }

    /// <summary>What was chosen among, in one word.</summary>
    internal string Noun { get; init; } = "sensor";

    /// <summary>What the result rests on, and what else to know, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What qualifies the verdicts of the ranking, such as a monitor that noise can trip.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
