using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>The worst attack behind a result, with its replay.</summary>
/// <param name="Judged">The result that is reported.</param>
/// <param name="Worst">The attack. Under a time limit, a second search may have found another than the first.</param>
/// <param name="Run">Its replay.</param>
internal sealed record RecordedAttack(LimitResult Judged, WorstAttack Worst, Recording Run)
{
    /// <summary>Whether this attack crosses a limit that the result left undecided.</summary>
    public bool Overturns => Worst.Result.Verdict == Verdict.Unsafe && Judged.Verdict != Verdict.Unsafe;

    /// <summary>Takes the scenario that the result kept, or finds it again. Null when it has no attack.</summary>
    public static RecordedAttack? Of(
        AnalysisResult analysis,
        AttackSetResult result,
        IReadOnlyList<Plane> planes,
        CancellationToken cancellation
    )
    {
        if (result.DecisiveLimit is not { AttainedDistance: not null } limit)
        {
            return null;
        }

        try
        {
            LoopModel model = analysis.Judged with { Monitors = analysis.Monitor.Monitors };
            WorstAttack attack = limit.Worst is { } kept
                ? new WorstAttack(model, result.Attacked, limit, kept)
                : new SecurityAnalyzer(model, analysis.Options, cancellation)
                    .FindAttack(result.Attacked, limit.Limit, cancellation);
            return new RecordedAttack(limit, attack, Recording.Of(attack, attack.Scenario, planes, cancellation));
        }
        catch (NoAnswerException)
        {
            // Under a time limit the second search can fail where the first did not. The result stands without it.
            return null;
        }
    }
}
