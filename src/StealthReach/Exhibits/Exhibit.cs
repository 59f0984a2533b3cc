using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>What shows the result of one attack set: the planes of its projections, and its worst attack.</summary>
/// <param name="Analysis">An analysis of the same loop, which has what noise alone does.</param>
/// <param name="Result">The result.</param>
/// <param name="Planes">The planes, first those of the most pressing limits.</param>
/// <param name="Attack">The attack. Null when the result has none.</param>
internal sealed record Exhibit(
    AnalysisResult Analysis,
    AttackSetResult Result,
    IReadOnlyList<Plane> Planes,
    RecordedAttack? Attack
)
{
    /// <summary>That of the worst attack set.</summary>
    /// <exception cref="ModelException">A pair is not two different states.</exception>
    public static Exhibit Of(
        AnalysisResult analysis,
        IReadOnlyList<(int Across, int Up)> pairs,
        CancellationToken cancellation
    ) => Of(analysis, analysis.Results.WorstFirst().FirstOrDefault(analysis.AttackFree), pairs, cancellation);

    /// <summary>That of the best choice. A loop that was designed for it is analysed without an attack.</summary>
    /// <exception cref="ModelException">A pair is not two different states.</exception>
    public static Exhibit Of(
        LoopModel model,
        ProtectionResult protection,
        IReadOnlyList<(int Across, int Up)> pairs,
        CancellationToken cancellation
    )
    {
        LoopModel loop = protection.Best.Design?.Model ?? model;
        var options = new AnalysisOptions { BoundsOnly = true };
        AnalysisResult quiet =
            protection.WithoutAttack
            ?? new SecurityAnalyzer(loop, options, cancellation).Analyze([], null, cancellation);
        return Of(quiet, protection.Best.Result, pairs, cancellation);
    }

    private static Exhibit Of(
        AnalysisResult analysis,
        AttackSetResult result,
        IReadOnlyList<(int Across, int Up)> pairs,
        CancellationToken cancellation
    )
    {
        Plant plant = analysis.Model.Plant;
        IEnumerable<Limit> pressing =
            from judged in result.Limits
            orderby judged != result.DecisiveLimit, judged.MarginUsed descending
            select judged.Limit;
        IEnumerable<int> moved = Plane.MostMoved(plant, result, analysis.AttackFree, analysis.Options.States);
        List<Plane> planes = Plane.Choose(plant, result.Limits is [] ? analysis.Model.Limits : pressing, moved, pairs);
        return new Exhibit(analysis, result, planes, RecordedAttack.Of(analysis, result, planes, cancellation));
    }
}
