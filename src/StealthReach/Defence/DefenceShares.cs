using StealthReach.Analysis;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>
/// Gets one shard's pieces of a game or of a search for sensors. Between them the shards get every piece that one
/// run asks for.
/// </summary>
internal sealed class DefenceShares(
    PieceSource source,
    Shard shard,
    IProgress<WorkProgress>? progress,
    CancellationToken cancellation
)
{
    public void Game(
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions options,
        IReadOnlyList<double>? probabilities
    )
    {
        AttackSet[] sets = DesignProblem.RequireFamily(attackSets, model.Plant);
        MatrixGame.RequireProbabilities(probabilities, sets.Length);
        Piece<TargetedDesign>[] rows = shard.Take(DesignGame.Pieces(model, sets, options, cancellation).Reverse());
        Workers.Map(rows, options.Threads, source.Get, progress, "Designing the rows", cancellation);
    }

    /// <summary>Whether the search prunes, so that every shard has to follow all its steps.</summary>
    /// <param name="model">The model.</param>
    /// <param name="budget">Null searches for the fewest sensors.</param>
    /// <param name="options">The options.</param>
    public static bool IsPruned(LoopModel model, int? budget, ProtectionOptions options)
    {
        int signals = model.Plant.SensorCount + options.InputCount(model.Plant);
        return options is { Redesign: null, Exhaustive: false }
            && PrunedSearch.IsWorthwhile(signals, AttackSet.Combinations(signals, budget ?? signals / 2));
    }

    public void Protection(LoopModel model, int? budget, ProtectionOptions options)
    {
        try
        {
            if (IsPruned(model, budget, options))
            {
                _ = budget is { } count
                    ? SensorProtection.Choose(
                        source,
                        model,
                        count,
                        options with
                        {
                            Shard = shard,
                        },
                        progress,
                        cancellation
                    )
                    : SensorProtection.Fewest(source, model, options with { Shard = shard }, progress, cancellation);
            }
            else if (budget is { } count)
            {
                OneBudget(model, count, options);
            }
            else
            {
                RisingBudgets(model, options.ForFewest);
            }
        }
        catch (NoAnswerException)
        {
            // That is the job's result. The merge comes to it from the same pieces, and reports it.
        }
    }

    private void OneBudget(LoopModel model, int budget, ProtectionOptions options)
    {
        var job = new ProtectionJob(source, model, options, progress, cancellation);
        IReadOnlyList<AttackSet> choices = job.Choices(budget);
        if (shard.Owns(choices.Count))
        {
            job.WithoutAttack();
        }

        AnyIsSafe(job, shard.Take(choices), options);
    }

    // A shard cannot know that another has found a safe choice, so it goes on until it has one of its own.
    private void RisingBudgets(LoopModel model, ProtectionOptions options)
    {
        var job = new ProtectionJob(source, model, options, progress, cancellation);
        if (job.WithoutAttack() is { AttackFree.Verdict: not Verdict.Safe })
        {
            return;
        }

        int dealt = 0;
        for (
            int budget = 0;
            budget <= job.SignalCount && AttackSet.Combinations(job.SignalCount, budget) <= job.MostChoices;
            budget++
        )
        {
            IReadOnlyList<AttackSet> choices = job.Choices(budget);
            if (AnyIsSafe(job, shard.Take(choices, dealt), options))
            {
                return;
            }

            dealt += choices.Count;
        }
    }

    private bool AnyIsSafe(ProtectionJob job, AttackSet[] choices, ProtectionOptions options)
    {
        AttackSetResult? Result(AttackSet set) =>
            options.Redesign is null ? source.Get(job.Analysis(set, isChoice: true))
            : source.Get(job.Design(set)).Results is [var only] ? only
            : null;

        return Workers
            .Map(choices, options.Threads, Result, progress, "Trying each choice", cancellation)
            .Any(result => result?.Verdict == Verdict.Safe);
    }
}
