using StealthReach.Analysis;
using StealthReach.Systems.Large;

namespace StealthReach.Synthesis;

/// <summary>Each metric as a cost: less is better, and a set without a bound costs +∞.</summary>
internal static class Score
{
    /// <summary>log₁₀ of the volume, minus the least distance, or the largest margin used.</summary>
    public static double Cost(this DesignObjective objective, AttackSetResult result) =>
        objective switch
        {
            DesignObjective.Volume => result.Log10Volume,
            DesignObjective.Distance => -Distance(result),
            _ => MarginUsed(result),
        };

    /// <summary>For a metric of the limits: the cost that a replayed attack reached. −∞ without one.</summary>
    public static double AttainedCost(this DesignObjective objective, AttackSetResult result) =>
        result
            .Limits.Max(limit =>
                objective == DesignObjective.Distance ? -limit.AttainedDistance
                : limit.Room is > 0 and < double.PositiveInfinity ? 1 - (limit.AttainedDistance / limit.Room)
                : null
            ) ?? double.NegativeInfinity;

    /// <summary>For a metric of the limits: the cost at which one is reached.</summary>
    public static double CrossingCost(this DesignObjective objective) => objective == DesignObjective.Margin ? 1 : 0;

    public static double Worst(this DesignObjective objective, IEnumerable<AttackSetResult> results) =>
        results.Max(result => objective.Cost(result));

    /// <summary>
    /// A value of the metric for people, rounded to the safe side: a distance down, and the others up.
    /// </summary>
    public static string Describe(this DesignObjective objective, double value) =>
        !double.IsFinite(value) ? "no bound"
        : objective == DesignObjective.Volume ? AnalysisWording.Volume(Math.Log10(value))
        : objective == DesignObjective.Margin ? AnalysisWording.AtMost(value)
        : AnalysisWording.Proved(value);

    /// <summary>The metric of the worst result.</summary>
    public static double WorstValue(this DesignObjective objective, IEnumerable<AttackSetResult> results) =>
        objective switch
        {
            DesignObjective.Volume => results.Max(result => result.Volume),
            DesignObjective.Distance => results.Min(Distance),
            _ => results.Max(MarginUsed),
        };

    /// <summary>
    /// The whole analysis. The volume of all states is kept from being reduced away, where it is the metric.
    /// </summary>
    public static AnalysisOptions Whole(this DesignObjective objective) =>
        new() { ReducesAbove = objective == DesignObjective.Volume ? Capacity.DenseStates : Capacity.Unreduced };

    /// <summary>The analysis that gives this metric's bounds and nothing more, on the calling thread.</summary>
    public static AnalysisOptions BoundsOnly(this DesignObjective objective) =>
        new()
        {
            Metrics = objective == DesignObjective.Volume ? Metrics.Volume : Metrics.Distance,
            BoundsOnly = true,
            FindsMargins = false,
            Threads = 1,
        };

    public static string Noun(this DesignObjective objective) =>
        objective switch
        {
            DesignObjective.Volume => "volume",
            DesignObjective.Distance => "distance",
            _ => "margin used",
        };

    /// <summary>The proved distance to the nearest limit. +∞ without limits.</summary>
    public static double Distance(AttackSetResult result) =>
        result.Limits.Select(limit => limit.Distance).Append(double.PositiveInfinity).Min();

    /// <summary>The least distance that a replayed attack reached. +∞ without one.</summary>
    public static double AttainedDistance(AttackSetResult result) => -DesignObjective.Distance.AttainedCost(result);

    /// <summary>The largest share of the way to a limit that is proved enough. 0 without limits.</summary>
    public static double MarginUsed(AttackSetResult result) =>
        result.Limits.Select(limit => limit.MarginUsed).Append(0).Max();
}
