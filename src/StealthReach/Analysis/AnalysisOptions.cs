using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis;

/// <summary>Which of the two security metrics to compute.</summary>
[Flags]
public enum Metrics
{
    /// <summary>The ellipsoid around the reachable states, and its volume.</summary>
    Volume = 1,

    /// <summary>The distance to each limit, and the verdict.</summary>
    Distance = 2,

    /// <summary>Both.</summary>
    Both = Volume | Distance,
}

/// <summary>
/// What a <see cref="SecurityAnalyzer"/> computes. The defaults give both metrics and search for attacks.
/// </summary>
public sealed record AnalysisOptions
{
    /// <summary>How sets are bounded.</summary>
    public BoundMethod Method { get; init; }

    /// <summary>Which metrics are computed. Each comes out the same with or without the other.</summary>
    public Metrics Metrics { get; init; } = Metrics.Both;

    /// <summary>
    /// The states of the ellipsoid, by their places from 0. Null takes all that the user gave. For a plant of
    /// transfer functions, these are places of outputs. Distances do not depend on it. A large plant that is
    /// reduced has an ellipsoid only over the states that are chosen here.
    /// </summary>
    public IReadOnlyList<int>? States
    {
        get;
        init => field = value is null ? null : [.. value];
    }

    /// <summary>Skips the search for attacks, so that no verdict is <see cref="Verdict.Unsafe"/>.</summary>
    public bool BoundsOnly { get; init; }

    /// <summary>
    /// Takes both noises as zero, to show how far the attack gets alone. The monitor stays that of the noisy loop.
    /// </summary>
    public bool NoNoise { get; init; }

    /// <summary>
    /// Whether to go on to the least probability and the longest safe response. Searches that only compare bounds skip
    /// them.
    /// </summary>
    internal bool FindsMargins { get; init; } = true;

    /// <summary>A plant with more states is reduced, where it can be.</summary>
    internal int ReducesAbove { get; init; } = Capacity.Unreduced;

    /// <summary>Keeps each certificate and scenario with its result, so that they can be saved.</summary>
    public bool KeepEvidence { get; init; }

    /// <summary>
    /// Multiplies the count of work that the optimisers may spend. More tightens large or slow loops.
    /// </summary>
    public double Effort
    {
        get;
        init => field = Require.Positive("The effort", value);
    } = 1;

    /// <summary>
    /// Stops optimising after this long, counted from the start of each call. The bounds stay sound, but then depend on
    /// the machine's speed. Above 60 states, a set that has no bound within a further second is left without one.
    /// Null never looks at the clock.
    /// </summary>
    public TimeSpan? TimeLimit
    {
        get;
        init =>
            field = value is not { Ticks: < 0 }
                ? value
                : throw new ModelException("", "The time limit must not be negative.");
    }

    /// <summary>
    /// The most attack sets analysed at once. Null uses every processor. Results do not depend on it.
    /// </summary>
    public int? Threads
    {
        get;
        init =>
            field = value is not < 1
                ? value
                : throw new ModelException("", "The number of threads must be at least 1.");
    }
}
