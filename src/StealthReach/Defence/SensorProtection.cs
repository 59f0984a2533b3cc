using StealthReach.Analysis;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>Which sensors to secure, when the attacker takes all the others.</summary>
public static class SensorProtection
{
    private const int MostFailuresShown = 3;

    /// <summary>The best <paramref name="budget"/> sensors to secure.</summary>
    /// <exception cref="ModelException">The request is wrong, or there are too many choices.</exception>
    /// <exception cref="NoAnswerException">With a redesign, no choice has a design.</exception>
    public static ProtectionResult Choose(
        LoopModel model,
        int budget,
        ProtectionOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Choose(PieceSource.Direct, model, budget, options ?? new ProtectionOptions(), progress, cancellation);

    /// <summary>
    /// The fewest sensors whose protection makes the loop provably safe, and of those choices the one that leaves the
    /// most distance. The options' objective is not used.
    /// </summary>
    /// <exception cref="ModelException">The model has no limits, or there are too many choices.</exception>
    /// <exception cref="NoAnswerException">The loop is not proved safe even with every sensor secured.</exception>
    public static ProtectionResult Fewest(
        LoopModel model,
        ProtectionOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Fewest(PieceSource.Direct, model, options ?? new ProtectionOptions(), progress, cancellation);

    internal static ProtectionResult Choose(
        PieceSource source,
        LoopModel model,
        int budget,
        ProtectionOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        var job = new ProtectionJob(source, model, options, progress, cancellation);
        IReadOnlyList<AttackSet> choices = job.Choices(budget);
        AnalysisResult? quiet = job.WithoutAttack();
        (ProtectionChoice[] ranking, string[] failures) = job.Rank(choices, double.PositiveInfinity);
        return ranking.Length > 0
            ? Assemble(job, options, choices, ranking, failures, quiet, provedFewest: null)
            : throw new NoAnswerException(
                choices.Count == 1 ? failures[0] : $"No choice has a design. For the first: {failures[0]}"
            );
    }

    internal static ProtectionResult Fewest(
        PieceSource source,
        LoopModel model,
        ProtectionOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        options = options.ForFewest;
        var job = new ProtectionJob(source, model, options, progress, cancellation);
        AnalysisResult? quiet = job.WithoutAttack();
        string reason = "Noise alone may reach a limit. Check the limits and the noise bounds, or redesign the loop.";
        bool fewerAreUnsafe = true;
        double crossed = options.Objective.CrossingCost();
        for (int budget = 0; budget <= job.SignalCount && quiet?.AttackFree.Verdict is null or Verdict.Safe; budget++)
        {
            IReadOnlyList<AttackSet> choices = job.Choices(budget);
            (ProtectionChoice[] ranking, string[] failures) = job.Rank(choices, ceiling: crossed);
            if (ranking is [{ Result.Verdict: Verdict.Safe }, ..])
            {
                return Assemble(job, options, choices, ranking, failures, quiet, fewerAreUnsafe);
            }

            fewerAreUnsafe = choices.All(set => job.ProvedFloor(set) >= crossed);
            reason = budget == job.SignalCount && failures is [var failure] ? failure : reason;
        }

        throw new NoAnswerException($"The loop is not proved safe even with every {options.Noun} secured. {reason}");
    }

    private static ProtectionResult Assemble(
        ProtectionJob job,
        ProtectionOptions options,
        IReadOnlyList<AttackSet> choices,
        ProtectionChoice[] ranking,
        string[] failures,
        AnalysisResult? quiet,
        bool? provedFewest
    )
    {
        (ProtectionBasis basis, string statement) = Basis(job, options, choices, ranking);
        List<string> notes = [.. StillOpen(ranking, job.Plant), statement];
        if (provedFewest is { } proved && ranking[0].Secured.Count > 0)
        {
            notes.Add(
                proved
                    ? "No fewer will do: against every smaller choice, a replayed attack reaches a limit."
                    : "Fewer may do: no smaller choice is proved safe, but not all are proved unsafe."
            );
        }

        notes.AddRange(ranking[0].Design?.Notes ?? []);
        notes.AddRange(failures.Take(MostFailuresShown).Select(failure => $"A choice is left out. {failure}"));
        if (failures.Length > MostFailuresShown)
        {
            notes.Add($"In all, {failures.Length} choices have no design.");
        }

        return new ProtectionResult(options.Objective, ranking, basis)
        {
            ChoiceCount = choices.Count,
            SetsAnalysed = job.SetsAnalysed,
            IsProvedFewest = provedFewest,
            Noun = options.Noun,
            WithoutAttack = quiet,
            Notes = notes,
            Warnings = [.. ranking[0].Design?.Against ?? [], .. job.Warnings(quiet, ranking)],
        };
    }

    // The least volume need not be safe, even where another choice is.
    private static IEnumerable<string> StillOpen(ProtectionChoice[] ranking, Plant plant)
    {
        if (ranking[0].Result.Verdict is Verdict.Unsafe or Verdict.Undecided)
        {
            string state = ranking[0].Result.Verdict == Verdict.Unsafe ? "still unsafe" : "not proved safe";
            yield return $"With this choice the loop is {state}. "
                + (
                    Array.Find(ranking, choice => choice.Result.Verdict == Verdict.Safe) is { } safe
                        ? $"Securing {safe.Secured.Describe(plant)} makes it safe, though it leaves more "
                            + "volume. DesignObjective.Distance chooses by the limits."
                        : "SensorProtection.Fewest looks for the fewest sensors that make it safe."
                );
        }
    }

    private static (ProtectionBasis Basis, string Statement) Basis(
        ProtectionJob job,
        ProtectionOptions options,
        IReadOnlyList<AttackSet> choices,
        ProtectionChoice[] ranking
    )
    {
        AttackSetResult best = ranking[0].Result;
        double cost = options.Objective.Cost(best);
        if (choices.Count == 1)
        {
            return (ProtectionBasis.Proved, "There is no other choice.");
        }

        if (options.Redesign is not null)
        {
            return (
                ProtectionBasis.BestFound,
                "This is the best found: a loop was designed for every choice, but a design is only a local optimum."
            );
        }

        if (cost == double.PositiveInfinity)
        {
            return (
                ProtectionBasis.BestFound,
                "No choice bounds the attack, so this one is no better than the rest. Raise the budget."
            );
        }

        double rival = choices.Where(set => !set.Equals(best.Attacked)).Min(job.ProvedFloor);
        if (rival >= cost)
        {
            return (
                ProtectionBasis.Proved,
                options.Objective != DesignObjective.Volume
                    ? "The choice is proved best: against every other, a replayed attack comes at least as "
                        + $"close as its proved {options.Objective.Noun()}."
                    : "The choice is proved best: every other leaves the attack unbounded."
            );
        }

        if (options.Objective != DesignObjective.Volume)
        {
            string gap = double.IsFinite(rival) ? $", though by no more than {Text.Number(cost - rival, 2)}" : "";
            return (
                ProtectionBasis.BestBound,
                options.Objective == DesignObjective.Distance
                    ? $"No choice has a larger proved distance. Another's exact distance may be larger{gap}."
                    : $"No choice is proved to use less of the margin. Another may in truth use less{gap}."
            );
        }

        return ranking.Length == choices.Count
            ? (
                ProtectionBasis.BestBound,
                "Every choice was analysed, and this one has the least volume. Volumes are outer bounds, so "
                    + "close ones may rank the other way."
            )
            : (
                ProtectionBasis.BestFound,
                "This is the best found. The choices left out hold an attack set whose volume is larger already, "
                    + "which is no proof, because volumes are outer bounds. ProtectionOptions.Exhaustive analyses "
                    + "them all."
            );
    }
}
