using System.Runtime.CompilerServices;

namespace StealthReach.Numerics.Sdp.Modelling;

/// <summary>Multiplies out the terms of inequalities into the nonzero entries of F₀ to Fₘ.</summary>
internal sealed class EntryLister
{
    private readonly SdpEntry[] entries;

    // The entries before this are final. Those from here to the count belong to the matrix in hand.
    private int finished;
    private int count;

    // For each place in the block, where its entry was last put.
    private int[] places = [];

    private EntryLister(long capacity) => entries = new SdpEntry[capacity];

    public static ArraySegment<SdpEntry> List(LmiBlock[] blocks)
    {
        var lister = new EntryLister(blocks.Sum(MostEntries));
        for (int k = 0; k < blocks.Length; k++)
        {
            lister.AddBlock(blocks[k], k);
        }

        return new ArraySegment<SdpEntry>(lister.entries, 0, lister.count);
    }

    private static long MostEntries(LmiBlock block)
    {
        long Nonzeros(int first, int rows) => Enumerable.Range(first, rows).Sum(row => block.Sides.Row(row).Length);

        return block.Constant.Data.Length
            + block.Terms.Sum(term =>
                Nonzeros(term.Left, term.Variable.Rows) * Nonzeros(term.Right, term.Variable.Columns)
            );
    }

    private void AddBlock(LmiBlock block, int k)
    {
        places = new int[block.Order * block.Order];
        Array.Fill(places, -1);
        for (int i = 0; i < block.Order; i++)
        {
            for (int j = i; j < block.Order; j++)
            {
                entries[count++] = new SdpEntry(0, k, i, j, -block.Constant[i, j]);
            }
        }

        FinishMatrix();
        foreach (IGrouping<MatrixVariable, LmiBlock.Factors> group in block.Terms.GroupBy(term => term.Variable))
        {
            AddVariable(block, k, group.Key, [.. group]);
        }
    }

    private void AddVariable(LmiBlock block, int k, MatrixVariable variable, LmiBlock.Factors[] terms)
    {
        for (int i = 0; i < variable.Rows; i++)
        {
            for (int j = 0; j < variable.Width(i); j++)
            {
                int matrix = variable.Start(i) + j + 1;
                foreach (LmiBlock.Factors term in terms)
                {
                    AddOuterProduct(block, k, matrix, term.Left + i, term.Right + j);
                    if (variable.IsSymmetric && i != j)
                    {
                        AddOuterProduct(block, k, matrix, term.Left + j, term.Right + i);
                    }
                }

                FinishMatrix();
            }
        }
    }

    // Adds the upper triangle of l rᵀ + r lᵀ, for two rows of the block's sides.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddOuterProduct(LmiBlock block, int k, int matrix, int left, int right)
    {
        foreach ((int a, double l) in block.Sides.Row(left))
        {
            foreach ((int b, double r) in block.Sides.Row(right))
            {
                var entry = new SdpEntry(matrix, k, Math.Min(a, b), Math.Max(a, b), a == b ? 2 * l * r : l * r);
                ref int place = ref places[(entry.Row * block.Order) + entry.Column];
                bool isInHand = place >= finished && place < count;
                if (isInHand && entries[place].Row == entry.Row && entries[place].Column == entry.Column)
                {
                    entries[place] = entry with { Value = entries[place].Value + entry.Value };
                }
                else
                {
                    place = count++;
                    entries[place] = entry;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FinishMatrix()
    {
        for (int i = finished; i < count; i++)
        {
            if (entries[i].Value != 0)
            {
                entries[finished++] = entries[i];
            }
        }

        count = finished;
    }
}
