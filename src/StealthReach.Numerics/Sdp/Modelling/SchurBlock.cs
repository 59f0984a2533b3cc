using System.Runtime.CompilerServices;
using StealthReach.Numerics.Kernels;
using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Sdp.Modelling;

/// <summary>
/// The part of the Schur complement that couples two matrix variables. Terms Lᵀ X R and L'ᵀ X' R' of one inequality
/// give, between the entries (i, j) of X and (k, l) of X',
/// 2 (L W L'ᵀ)ᵢₖ (R W R'ᵀ)ⱼₗ + 2 (L W R'ᵀ)ᵢₗ (R W L'ᵀ)ⱼₖ.
/// With these small factors stacked over all pairs of terms, a row of the part is one short matrix product.
/// </summary>
internal sealed class SchurBlock
{
    private readonly MatrixVariable rows;
    private readonly MatrixVariable columns;
    private readonly Stack straight;
    private readonly Stack crossed;
    private readonly Dense work;
    private readonly Dense mirror;

    public SchurBlock(MatrixVariable rows, MatrixVariable columns, LmiBlock[] blocks)
    {
        this.rows = rows;
        this.columns = columns;
        var straightSources = new List<Source>();
        var crossedSources = new List<Source>();
        for (int k = 0; k < blocks.Length; k++)
        {
            foreach (LmiBlock.Factors x in blocks[k].Terms.Where(term => term.Variable == rows))
            {
                foreach (LmiBlock.Factors y in blocks[k].Terms.Where(term => term.Variable == columns))
                {
                    // When either variable is symmetric, its two indices can trade places, and nothing is crossed.
                    straightSources.Add(new Source(k, x.Left, y.Left, x.Right, y.Right));
                    (rows.IsSymmetric || columns.IsSymmetric ? straightSources : crossedSources).Add(
                        rows.IsSymmetric
                            ? new Source(k, x.Right, y.Left, x.Left, y.Right)
                            : new Source(k, x.Left, y.Right, x.Right, y.Left)
                    );
                }
            }
        }

        straight = new Stack([.. straightSources], rows, columns.Rows, columns.Columns);
        crossed = new Stack([.. crossedSources], rows, columns.Columns, columns.Rows);
        work = new Dense(columns.Rows, columns.Columns);
        mirror = work.Clone();
    }

    /// <summary>Writes this part of the lower triangle. Entries above the diagonal may change too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Form(Dense[] products, Dense schur)
    {
        straight.Gather(products);
        crossed.Gather(products);
        for (int i = 0; i < rows.Rows; i++)
        {
            // Within one variable, the entries (k, l) with k > i lie above the diagonal.
            int height = rows.Offset == columns.Offset ? i + 1 : columns.Rows;
            for (int j = 0; j < rows.Width(i); j++)
            {
                int row = rows.Start(i) + j;
                if (columns.IsSymmetric)
                {
                    Array.Clear(work.Data, 0, height * work.Columns);
                    AddRow(i, j, work.View.Block(0, 0, height, height));
                    Fold(height, schur.Row(row)[columns.Offset..]);
                }
                else
                {
                    schur.Row(row).Slice(columns.Offset, height * columns.Columns).Clear();
                    int offset = (row * schur.Columns) + columns.Offset;
                    AddRow(i, j, new View(schur.Data, offset, height, columns.Columns, columns.Columns, 1));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddRow(int i, int j, in View target)
    {
        if (straight.Depth == 0)
        {
            return;
        }

        Gemm.Add(2, straight.First(i, target.Rows).T, straight.Second(j, target.Columns), target);
        if (rows.IsSymmetric && i != j)
        {
            Gemm.Add(2, straight.First(j, target.Rows).T, straight.Second(i, target.Columns), target);
        }
        else if (crossed.Depth > 0)
        {
            Gemm.Add(2, crossed.Second(j, target.Rows).T, crossed.First(i, target.Columns), target);
        }
    }

    // The entries (k, l) and (l, k) of a symmetric variable are one unknown.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fold(int order, Span<double> target)
    {
        Transposition.Copy(work.View.Block(0, 0, order, order), mirror.View.Block(0, 0, order, order));
        for (int k = 0, at = 0; k < order; at += ++k)
        {
            Vectors.Add(work.Row(k)[..k], mirror.Row(k), target[at..]);
            target[at + k] = work[k, k];
        }
    }

    /// <summary>
    /// The corners, in one block's U W Uᵀ, of the factor that i indexes and of the one that j indexes.
    /// </summary>
    private readonly record struct Source(int Block, int FirstRow, int FirstColumn, int SecondRow, int SecondColumn);

    /// <summary>The factors of all sources, laid out so that the rows i of all of them form one matrix.</summary>
    private sealed class Stack(Source[] sources, MatrixVariable rows, int firstWidth, int secondWidth)
    {
        private readonly Dense first = new(rows.Rows * sources.Length, firstWidth);
        private readonly Dense second = new(rows.Columns * sources.Length, secondWidth);

        public int Depth => sources.Length;

        public View First(int i, int width) => first.View.Block(i * Depth, 0, Depth, width);

        public View Second(int j, int width) => second.View.Block(j * Depth, 0, Depth, width);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Gather(Dense[] products)
        {
            for (int r = 0; r < Depth; r++)
            {
                Source source = sources[r];
                Dense product = products[source.Block];
                for (int i = 0; i < rows.Rows; i++)
                {
                    product
                        .Row(source.FirstRow + i)
                        .Slice(source.FirstColumn, firstWidth)
                        .CopyTo(first.Row((i * Depth) + r));
                }

                for (int j = 0; j < rows.Columns; j++)
                {
                    product
                        .Row(source.SecondRow + j)
                        .Slice(source.SecondColumn, secondWidth)
                        .CopyTo(second.Row((j * Depth) + r));
                }
            }
        }
    }
}
