using StealthReach.Reachability.Supports;

namespace StealthReach.Analysis.Bounds;

/// <summary>
/// Branch and bound over the pieces of clipped commands. A node whose dual value is below the target is closed. Any
/// other is split at the undecided command that its solution takes furthest from the clipping's graph.
/// </summary>
/// <param name="splits">The system's commands.</param>
/// <param name="clips">For each of them, its clipping.</param>
/// <param name="weights">How much each age matters.</param>
/// <param name="solve">Solves the cone program under some pieces, by age and command.</param>
/// <param name="mostNodes">How many may be solved.</param>
internal sealed class CaseTree(
    IReadOnlyList<SplitInput> splits,
    Clipping[] clips,
    double[] weights,
    Func<ClipPiece[,], SupportSolution> solve,
    int mostNodes
)
{
    private const int MaxDepth = 48;
    private const double OnGraph = 1e-4;

    private int nodes;

    /// <summary>The pieces of a solution that reached the target with every command on its graph.</summary>
    public ClipPiece[,]? Witness { get; private set; }

    /// <summary>The ranges that some pieces give the inputs of each split command.</summary>
    public static IEnumerable<(int Column, Func<int, Interval> AtAge)> Ranges(
        IReadOnlyList<SplitInput> splits,
        Clipping[] clips,
        ClipPiece[,] pieces
    ) =>
        from pair in splits.Index()
        let all = Enum.GetValues<ClipPiece>().Select(piece => clips[pair.Index].On(piece, pair.Item)).ToArray()
        from part in Enumerable.Range(0, 2)
        select (pair.Item.Columns[part], (Func<int, Interval>)(age => all[(int)pieces[age, pair.Index]][part]));

    /// <summary>
    /// A tree whose leaves are all below the target. Null after a witness, or when the nodes run out.
    /// </summary>
    public Case? Close(ClipPiece[,] pieces, double target) => Close(pieces, solve(pieces), target, 0);

    private Case? Close(ClipPiece[,] pieces, SupportSolution solution, double target, int depth)
    {
        if (solution.Bound < target)
        {
            return new Leaf(
                new Matrix(1, solution.Multipliers.Length, solution.Multipliers),
                solution.GroupMultipliers
            );
        }


        if (!double.IsFinite(solution.Value))
        {
            return null;
        }

        (int age, int place, double error, ClipPiece[,] nearest) = Furthest(pieces, solution.Inputs);
        Witness = error == 0 ? nearest : null;
        if (error == 0 || depth == MaxDepth || (nodes += Clipping.Pieces.Count) > mostNodes)
        {
            return null;
        }

        (ClipPiece[,] Pieces, SupportSolution Solution)[] cases = Array.ConvertAll([.. Clipping.Pieces], piece =>
        {
            var own = (ClipPiece[,])pieces.Clone();
            own[age, place] = piece;
            return (own, solve(own));
        });
        var children = new Case[cases.Length];
        foreach (int i in Enumerable.Range(0, cases.Length).OrderByDescending(i => cases[i].Solution.Value))
        {
            if (Close(cases[i].Pieces, cases[i].Solution, target, depth + 1) is not { } child)
            {
                return null;
            }

            children[i] = child;
        }

        return new Split(age, clips[place].Argument, children);
    }

    private (int Age, int Place, double Error, ClipPiece[,] Nearest) Furthest(ClipPiece[,] pieces, double[] inputs)
    {
        int steps = pieces.GetLength(0);
        var nearest = (ClipPiece[,])pieces.Clone();
        (int Age, int Place, double Error) worst = default;
        foreach ((int place, SplitInput split) in splits.Index())
        {
            double low = clips[place].Applied.Low.Value;
            double high = clips[place].Applied.High.Value;
            for (int age = 0; age < steps; age++)
            {
                double Part(int i) => split.Sizes[i] * inputs[(age * (inputs.Length / steps)) + split.Columns[i]];
                double command = Part(0) + Part(1);
                double off =
                    pieces[age, place] == ClipPiece.Any
                        ? Math.Abs(Part(0) - Math.Clamp(command, low, high)) / (high - low)
                        : 0;
                worst = off > OnGraph && off * weights[age] > worst.Error ? (age, place, off * weights[age]) : worst;
                nearest[age, place] =
                    pieces[age, place] != ClipPiece.Any ? pieces[age, place]
                    : command > high ? ClipPiece.Above
                    : command < low ? ClipPiece.Below
                    : ClipPiece.Within;
            }
        }

        return (worst.Age, worst.Place, worst.Error, nearest);
    }
}
