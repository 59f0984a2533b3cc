using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Sdp.Modelling;

/// <summary>
/// One inequality, as constant + Σ (Lᵀ X R + Rᵀ Xᵀ L) ⪰ 0 with as few terms as can be found. The sides L and R of
/// all terms are rows of one sparse matrix.
/// </summary>
internal sealed class LmiBlock
{
    public LmiBlock(Affine f)
    {
        Constant = f.Constant.Clone().Symmetrize();
        var merged = new List<Pair>();
        foreach (Affine.Summand term in f.Terms)
        {
            var pair = new Pair(term.Variable, 0.5 * term.Factor, term.Left.Transposed(), term.Right);
            Merge(merged, term.IsTransposed ? pair.Swapped() : pair);
        }

        var sides = new List<Dense> { new(0, Order) };
        var terms = new List<Factors>();
        int row = 0;
        foreach (
            Pair pair in merged.Where(pair => pair.Factor != 0 && pair.Left.MaxAbs() != 0 && pair.Right.MaxAbs() != 0)
        )
        {
            sides.AddRange(pair.Left, pair.Factor * pair.Right);
            terms.Add(new Factors(pair.Variable, row, row + pair.Left.Rows));
            row += pair.Left.Rows + pair.Right.Rows;
        }

        Sides = new SparseRows(Dense.Stack([.. sides]));
        Terms = [.. terms];
    }

    public int Order => Constant.Rows;

    public Dense Constant { get; }

    public SparseRows Sides { get; }

    public Factors[] Terms { get; }

    // Two terms in one variable become one when they share a side.
    private static void Merge(List<Pair> merged, Pair pair)
    {
        for (int i = 0; i < merged.Count; i++)
        {
            if (
                (merged[i].TryAdd(pair) ?? (pair.Variable.IsSymmetric ? merged[i].TryAdd(pair.Swapped()) : null)) is
                { } sum
            )
            {
                merged[i] = sum;
                return;
            }
        }

        merged.Add(pair);
    }

    /// <summary>A variable, and the rows of <see cref="Sides"/> at which its L and its R start.</summary>
    internal readonly record struct Factors(MatrixVariable Variable, int Left, int Right);

    private sealed record Pair(MatrixVariable Variable, double Factor, Dense Left, Dense Right)
    {
        public Pair Swapped() => this with { Left = Right, Right = Left };

        public Pair? TryAdd(Pair other) =>
            Variable != other.Variable ? null
            : Same(Left, other.Left) && Same(Right, other.Right) ? this with { Factor = Factor + other.Factor }
            : Same(Left, other.Left) ? this with { Factor = 1, Right = (Factor * Right).Add(other.Factor, other.Right) }
            : Same(Right, other.Right) ? this with { Factor = 1, Left = (Factor * Left).Add(other.Factor, other.Left) }
            : null;

        private static bool Same(Dense a, Dense b) => a.Data.AsSpan().SequenceEqual(b.Data);
    }
}
