using StealthReach.Analysis;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>Chooses a design when the attack set is not known, by a zero-sum game.</summary>
public static class DesignGame
{
    /// <summary>
    /// Designs for each attack set and for them all, analyses each design on each set, and solves the game.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="attackSets">The attacker's choices.</param>
    /// <param name="options">How each row is designed, and by which metric.</param>
    /// <param name="probabilities">The probability of each attack set, if known.</param>
    /// <param name="progress">Is told of each row.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">The game is too large, or the request is wrong.</exception>
    /// <exception cref="NoAnswerException">No row has a design.</exception>
    public static GameResult Play(
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions? options = null,
        IReadOnlyList<double>? probabilities = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        Play(
            PieceSource.Direct,
            model,
            attackSets,
            options ?? new DesignOptions(),
            probabilities,
            progress,
            cancellation
        );

    internal static GameResult Play(
        PieceSource source,
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions options,
        IReadOnlyList<double>? probabilities,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        AttackSet[] sets = DesignProblem.RequireFamily(attackSets, model.Plant);
        MatrixGame.RequireProbabilities(probabilities, sets.Length);

        // The design for the whole family is the longest piece, so it is started first.
        TargetedDesign[] rows = Workers.Map(
            [.. Pieces(model, sets, options, cancellation).Reverse()],
            options.Threads,
            source.Get,
            progress,
            "Designing the rows",
            cancellation
        );
        return Assemble(
            model,
            sets,
            options.Objective,
            [.. Enumerable.Reverse(rows)],
            probabilities,
            cancellation
        );
    }

    /// <summary>The rows, in order. No design is made yet.</summary>
    internal static IReadOnlyList<Piece<TargetedDesign>> Pieces(
        LoopModel model,
        IReadOnlyList<AttackSet> sets,
        DesignOptions options,
        CancellationToken cancellation
    )
    {
        long analyses = (long)sets.Count * (sets.Count + 1);
        if (analyses > AttackSet.MaxFamilySize)
        {
            throw new ModelException(
                "",
                $"A game on {sets.Count} attack sets needs {sets.Count + 1} designs and {analyses} analyses, and "
                    + $"one job takes at most {AttackSet.MaxFamilySize}. "
                    + "Ask for smaller sets, or name the sets that matter."
            );
        }

        // A set that no design can bound would leave no design for the rest.
        DesignRules.Require(model, sets, options);
        var problem = new DesignProblem(model, [AttackSet.None], options, cancellation);
        AttackSet[] boundable = [.. sets.Where(problem.CanBound)];
        Piece<TargetedDesign> Row(string name, IReadOnlyList<AttackSet> targets) =>
            new($"row {name}", () =>
                TargetedDesign.Make(model, targets, options, (sets, options.Objective.BoundsOnly()), cancellation)
            );
        return
        [
            .. sets.Select(set => Row(set.ToString(), [set])),
            Row("family", boundable.Length > 0 ? boundable : sets),
        ];
    }

    /// <summary>The result, as a function of the rows alone.</summary>
    internal static GameResult Assemble(
        LoopModel model,
        IReadOnlyList<AttackSet> sets,
        DesignObjective objective,
        IReadOnlyList<TargetedDesign> rows,
        IReadOnlyList<double>? probabilities,
        CancellationToken cancellation
    )
    {
        if (rows.All(row => row.Model is null))
        {
            throw new NoAnswerException(rows[^1].Failure!);
        }

        double[] logs =
        [
            .. rows.SelectMany(row => row.Results).Select(result => result.Log10Volume).Where(double.IsFinite),
        ];
        int unit =
            objective == DesignObjective.Volume && logs.Any(log => Math.Abs(log) > 300)
                ? (int)((logs.Min() + logs.Max()) / 2)
                : 0;
        double Cost(AttackSetResult result) =>
            objective != DesignObjective.Volume ? objective.Cost(result)
            : unit == 0 ? result.Volume
            : Math.Pow(10, result.Log10Volume - unit);

        string[] names = [.. sets.Select(set => set.Describe(model.Plant))];
        var game = new MatrixGame(
            Dense
                .Generate(rows.Count, sets.Count, (i, j) =>
                    rows[i].Model is null ? double.PositiveInfinity : Cost(rows[i].Results[j])
                )
                .ToMatrix(),
            [.. names.Select(name => $"for {name}"), "for the whole family"],
            names
        );
        GameSolution solution = game.Solve(probabilities, cancellation);
        return new GameResult(objective, sets, rows, solution)
        {
            Log10Unit = unit,
            Warnings =
            [
                .. rows[solution.ChosenRow - 1].Against,
                .. Caveats.Of(
                    model with { Monitors = rows[solution.ChosenRow - 1].Model?.Monitors ?? model.Monitors },
                    [.. rows.SelectMany(row => row.Results)]
                ).InWords(),
            ],
            Notes =
            [
                .. rows[solution.ChosenRow - 1].Notes,
                .. rows.Index()
                    .Where(row => row.Item.Failure is not null)
                    .Select(row => $"Row {row.Index + 1} is empty. {row.Item.Failure}"),
                .. unit == 0 ? Array.Empty<string>() : [$"The volumes are in units of 1e{unit}."],
            ],
        };
    }
}
