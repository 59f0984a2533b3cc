using StealthReach.Analysis;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis;

/// <summary>Security against γ. Each point is a real design, so the true curve is at least this good.</summary>
public sealed class TradeoffResult
{
    internal TradeoffResult(
        DesignProblem problem,
        double leastGain,
        IReadOnlyList<TradeoffPoint> points,
        CheckedLoop? present
    )
    {
        Objective = problem.Options.Objective;
        AttackSets = problem.Family;
        LeastGain = leastGain;
        Points = points;
        Present = present;
        var caveats = Caveats.Of(problem.Model, [.. points.SelectMany(point => point.Results)]).InWords();
        Warnings = [.. caveats, .. FindingWording.OfPresentLoop(present?.Analysis, caveats)];
    }

    /// <summary>The metric of the curve.</summary>
    public DesignObjective Objective { get; }

    /// <summary>The attack sets whose worst is taken.</summary>
    public IReadOnlyList<AttackSet> AttackSets { get; }

    /// <summary>The least L2 gain found for any controller, whatever its security.</summary>
    public double LeastGain { get; }

    /// <summary>
    /// The points by rising γ. Security never gets worse along them, and stops improving at the last.
    /// </summary>
    public IReadOnlyList<TradeoffPoint> Points { get; }

    /// <summary>The present loop, with its own monitor. Null when it is incomplete or unstable.</summary>
    public CheckedLoop? Present { get; }

    /// <summary>The objective's worst value for the present loop. Infinite where a set has no bound.</summary>
    public double? PresentWorst => Present is null ? null : Objective.WorstValue(Present.Analysis.Results);

    /// <summary>What to know when reading the curve, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What qualifies the designs' figures, and then what is amiss with the present loop alone.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
