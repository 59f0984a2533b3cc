using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Formats.Models;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Cli.Paper;

/// <summary>
/// Computes the paper's tables afresh on its three-state example, beside the <see cref="PrintedFigures"/>.
/// </summary>
internal sealed class PaperTables(
    DesignOptions options,
    IProgress<WorkProgress>? progress,
    CancellationToken cancellation
)
{
    private readonly LoopModel model = ExampleModels.Load("three-state");
    private readonly IReadOnlyList<AttackSet> sets = AttackSet.UpTo(3, 3);

    private string[] Labels => [.. sets.Select(set => set.ToString())];

    public PaperTable[] Compute()
    {
        GameResult game = DesignGame.Play(model, sets, options, PrintedFigures.Probabilities, progress, cancellation);
        AttackSetResult[] byVolume =
        [
            .. sets.Select(
                (set, i) =>
                    SecurityAnalyzer.Create(
                        game.Designs[i].Model ?? throw new NoAnswerException(game.Designs[i].Failure!),
                        null,
                        cancellation
                    ).AnalyzeSet(set, cancellation)
            ),
        ];
        DesignOptions distance = options with { Objective = DesignObjective.Distance, Threads = 1 };
        AttackSetResult[] byDistance = Workers.Map(
            sets,
            options.Threads,
            set => LoopDesigner.Design(model, [set], distance, null, cancellation).After.Analysis.Results[0],
            progress,
            "Designing for the distance",
            cancellation
        );
        var printed = new MatrixGame(Matrix<double>.Build.DenseOfRowArrays(PrintedFigures.Game));
        return
        [
            Original(),
            Redesigned("table2Volume", "the volume (trace Y)", PrintedFigures.ByVolume, byVolume),
            Redesigned("table2Distance", "the distance (cᵀYc)", PrintedFigures.ByDistance, byDistance),
            Game("table3Printed", "as printed", printed.Solve(PrintedFigures.Probabilities, cancellation)),
            Game("table3", "by the tight analysis", game.Solution),
        ];
    }

    private PaperTable Original()
    {
        var invariant = SecurityAnalyzer.Create(
            model,
            new AnalysisOptions { Method = BoundMethod.Invariant, BoundsOnly = true },
            cancellation
        );
        AttackSetResult[] paper = [.. sets.Select(set => invariant.AnalyzeSet(set, cancellation))];
        IReadOnlyList<AttackSetResult> tight = SecurityAnalyzer.Create(model, null, cancellation)
            .Analyze(sets, progress, cancellation)
            .Results;

        // In three dimensions the level α enters a volume as α^(3/2). The printed figures fit α.
        double[] slipped =
        [
            .. paper.Select(result =>
                result.Volume / Math.Sqrt(invariant.FindInvariantEllipsoid(result.Attacked, cancellation)!.Alpha)
            ),
        ];
        return new PaperTable(
            "table1",
            "Table 1: the original loop",
            Labels,
            [
                ("printedVolume", "Volume: printed", [.. PrintedFigures.Original.Select(row => row.Volume)]),
                ("invariantVolumeOverRootAlpha", "invariant ÷ √α", slipped),
                ("invariantVolume", "invariant", [.. paper.Select(result => result.Volume)]),
                ("volume", "tight", [.. tight.Select(result => result.Volume)]),
                ("printedDistance", "Distance: printed", [.. PrintedFigures.Original.Select(row => row.Distance)]),
                ("invariantDistance", "invariant", [.. paper.Select(Score.Distance)]),
                ("distance", "tight", [.. tight.Select(Score.Distance)]),
                ("attainedDistance", "attained", [.. tight.Select(Score.AttainedDistance)]),
            ],
            [
                "The printed volumes fit the invariant ellipsoid with α where α^(3/2) belongs, so they are "
                    + "not outer bounds.",
            ]
        );
    }

    private PaperTable Redesigned(
        string key,
        string aim,
        (double Volume, double Distance)[] printed,
        AttackSetResult[] results
    ) =>
        new(
            key,
            $"Table 2: a design for each attack set, for {aim}",
            Labels,
            [
                ("printedVolume", "Volume: printed", [.. printed.Select(row => row.Volume)]),
                ("volume", "tight", [.. results.Select(result => result.Volume)]),
                ("printedDistance", "Distance: printed", [.. printed.Select(row => row.Distance)]),
                ("distance", "tight", [.. results.Select(Score.Distance)]),
            ],
            []
        );

    private PaperTable Game(string key, string source, GameSolution solution)
    {
        Matrix<double> costs = solution.Game.Costs;
        return new PaperTable(
            key,
            $"Table 3: the volume of each design (row) under each attack (column), {source}",
            [.. Labels.Append("family").Take(costs.RowCount)],
            [.. Labels.Select((label, j) => (label, label, costs.Column(j).ToArray()))],
            [
                $"Security strategy: row {solution.Security.Row}, at {Text.Number(solution.Security.Value, 6)}. "
                    + $"Least expected volume for the paper's probabilities: row {solution.Expected!.Row}, at "
                    + $"{Text.Number(solution.Expected.Value, 6)}.",
            ]
        );
    }
}
