using StealthReach.Analysis;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>The worst attack behind a result, replayed for drawing.</summary>
/// <param name="Judged">The result that the page reports.</param>
/// <param name="Attack">The attack. Under a time limit, a second search may have found another than the first.</param>
/// <param name="Run">Its replay.</param>
internal sealed record Approach(LimitResult Judged, WorstAttack Attack, Recording Run)
{
    /// <summary>Whether this attack crosses a limit that the result left undecided.</summary>
    public bool Overturns => Attack.Result.Verdict == Verdict.Unsafe && Judged.Verdict != Verdict.Unsafe;

    /// <summary>
    /// Takes the scenario that the result kept, or finds it again. Null when the result has no attack.
    /// </summary>
    /// <param name="analyzer">An analyzer like the one that gave the result.</param>
    /// <param name="result">The result.</param>
    /// <param name="planes">The planes in which to record the path.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Approach? Find(
        Func<SecurityAnalyzer> analyzer,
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
            WorstAttack attack = limit.Worst is { } kept
                ? new WorstAttack(analyzer().Model, result.Attacked, limit, kept)
                : analyzer().FindAttack(result.Attacked, limit.Limit, cancellation);
            return new Approach(
                limit,
                attack,
                Recording.Of(attack.Model, limit.Limit, attack.Scenario, planes, cancellation)
            );
        }
        catch (NoAnswerException)
        {
            // Under a time limit the second search can fail where the first did not. The page stands without it.
            return null;
        }
    }

    /// <summary>An analyzer for the loop of an analysis, with the monitor that it used.</summary>
    public static Func<SecurityAnalyzer> Like(AnalysisResult analysis, CancellationToken cancellation) =>
        () =>
            SecurityAnalyzer.Create(
                analysis.Model with
                {
                    Monitors = analysis.Monitor.Monitors,
                },
                analysis.Options,
                cancellation
            );

    /// <summary>Adds the section on the attack over time.</summary>
    public void AddTo(Page page, string heading)
    {
        page.Heading(heading);
        page.Paragraph($"{AnalysisWording.Attack(Attack)} The scenario chooses the noise as well, within its bounds.");
        if (Attack.Result.AttainedDistance != Judged.AttainedDistance)
        {
            page.Note(
                "This attack comes from a second search, made for this page, so its figures may differ from those "
                    + "above."
            );
        }

        TimePlots.Add(page, "attack", Run, Run.States, Attack.Result);
    }
}
