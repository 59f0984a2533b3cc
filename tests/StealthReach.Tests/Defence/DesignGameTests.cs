using System.Collections.Concurrent;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Formats.Results;
using StealthReach.Synthesis;
using StealthReach.Systems;
using static StealthReach.Tests.Support.Matrices;
using static StealthReach.Tests.Synthesis.DesignLoops;

namespace StealthReach.Tests.Defence;

public class DesignGameTests
{
    private static readonly IReadOnlyList<AttackSet> Singles = AttackSet.UpTo(2, 1);

    [Fact]
    public void Each_design_is_best_in_its_own_column_and_the_family_design_in_the_worst()
    {
        GameResult result = DesignGame.Play(OneState(0.8, 2), Singles, Quick, [1, 0]);

        Matrix<double> costs = result.Solution.Game.Costs;
        Assert.Equal([0, 1], costs.EnumerateColumns().Select(column => column.MinimumIndex()));
        Assert.Equal((3, 1), (result.Solution.Security.Row, result.Solution.ChosenRow));
        Assert.Equal(costs[0, 1], new SecurityAnalyzer(result.Chosen.Model!).AnalyzeSet(Singles[1]).Volume);
    }

    [Fact]
    public void A_set_that_no_design_can_bound_gives_an_empty_row_and_an_infinite_column()
    {
        GameResult result = DesignGame.Play(
            OneState(1.2, 3),
            AttackSet.UpTo(2, 2),
            Quick with
            {
                Objective = DesignObjective.Distance,
            },
            [0.5, 0.5, 0]
        );

        Assert.Contains("cannot see the unstable mode", result.Designs[2].Failure);
        Assert.Equal(Singles, result.Designs[3].Targets);
        Assert.All(result.Solution.Game.Costs.Column(2), cost => Assert.Equal(double.PositiveInfinity, cost));
        Assert.Equal(4, result.Solution.Security.Row);
        Assert.InRange(-result.Solution.Expected!.Value, 1, 9);
    }

    [Fact]
    public void Kept_pieces_give_the_same_result_without_being_computed_again()
    {
        var kept = new KeptPieces();
        string Play(int threads) =>
            DefenceJson.Write(
                DesignGame.Play(kept, OneState(0.8, 2), Singles, Quick with { Threads = threads }, null, null, default),
                []
            );

        Assert.Equal(Play(3), Play(1));
        Assert.Equal(3, kept.Computed);
    }

    [Fact]
    public void A_game_too_large_to_finish_is_refused_with_its_size()
    {
        var plant = new Plant(Scalar(0.5), Scalar(1), Rows([.. Enumerable.Repeat<double[]>([1], 10)]));
        var model = new LoopModel(plant, NoiseBound.Norm(1), NoiseBound.Norm(1));

        string message = Assert.Throws<ModelException>(() => DesignGame.Play(model, AttackSet.UpTo(10, 10))).Message;

        Assert.Contains("1024 designs and 1047552 analyses", message);
        Assert.Contains("smaller sets", message);
    }

    private sealed class KeptPieces : PieceSource
    {
        private readonly ConcurrentDictionary<string, object?> pieces = new();
        private int computed;

        public int Computed => computed;

        public override T Get<T>(Piece<T> piece) => (T)pieces.GetOrAdd(piece.Key, _ =>
                {
                    Interlocked.Increment(ref computed);
                    return piece.Compute();
                })!;
    }
}
