using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability;

/// <summary>
/// The terms R Aᵏ B for the ages k = 0, 1, …. They are made in growing blocks, as (R Aʲ) [B, A B, …], so that a step
/// costs far less than a product with A.
/// </summary>
internal sealed class ImpulseResponse(DrivenSystem system, Dense rows)
{
    private const int LongestBlock = 256;

    // Each block's terms, or where they were not kept, the rows from which they are made again.
    private readonly List<(Dense? Terms, Dense? Rows, int End)> blocks = [];
    private Dense leap = system.A;
    private Dense? spare;
    private Dense columns = system.B;
    private int blockSteps = 1;

    /// <summary>The number of ages made so far.</summary>
    public int Steps { get; private set; }

    /// <summary>The number of blocks made so far.</summary>
    public int Blocks => blocks.Count;

    /// <summary>R A^Steps.</summary>
    public Dense Rows { get; private set; } = rows;

    /// <summary>Makes the next block of ages and returns its terms, side by side.</summary>
    public Dense Advance(bool keep = true)
    {
        // Squaring costs n³, so it waits until the products that it saves would cost as much.
        if (blockSteps < LongestBlock && Steps / blockSteps >= Math.Max(8, system.Order / (8 * Rows.Rows)))
        {
            Dense both = columns.Padded(system.Order, 2 * columns.Columns);
            Gemm.Add(1, leap.View, columns.View, both.View.Block(0, columns.Columns, system.Order, columns.Columns));
            Dense square = spare?.SetProduct(leap.View, leap.View) ?? (leap * leap);
            (columns, leap, spare) = (both, square, blockSteps > 1 && 2 * blockSteps < LongestBlock ? leap : null);
            blockSteps *= 2;
        }

        Dense block = Rows * columns;
        blocks.Add(keep ? (block, null, Steps + blockSteps) : (null, Rows, Steps + blockSteps));
        Rows *= leap;
        Steps += blockSteps;
        return block;
    }

    /// <summary>The number of ages up to the end of a block.</summary>
    public int EndOf(int index) => index < 0 ? 0 : blocks[index].End;

    /// <summary>The terms of one of the blocks made so far.</summary>
    public Dense Block(int index) =>
        blocks[index].Terms
        ?? Dense.Product(
            blocks[index].Rows!.View,
            columns.View.Block(0, 0, system.Order, (EndOf(index) - EndOf(index - 1)) * system.Width)
        );

    /// <summary>The terms of the first ages, side by side.</summary>
    public Dense Terms(int steps)
    {
        while (Steps < steps)
        {
            Advance();
        }

        var terms = new Dense(Rows.Rows, steps * system.Width);
        for (int i = 0, column = 0; column < terms.Columns; column = EndOf(i++) * system.Width)
        {
            Dense block = Block(i);
            terms.SetBlock(0, column, block.Block(0, 0, terms.Rows, Math.Min(block.Columns, terms.Columns - column)));
        }

        return terms;
    }

    /// <summary>The most that the inputs of each age can add, for one row of terms, by their one-step bounds.</summary>
    public static double[] Sizes(DrivenSystem system, ReadOnlySpan<double> terms)
    {
        int width = system.Width;
        double[] sizes = new double[terms.Length / Math.Max(1, width)];
        for (int i = 0; i < system.Inputs.Count; i++)
        {
            (InputPart part, IntervalGroup? interval) = (system.Inputs[i], system.Groups[i] as IntervalGroup);
            for (int age = 0; age < sizes.Length; age++)
            {
                ReadOnlySpan<double> term = terms.Slice((age * width) + part.Start, part.Size);
                sizes[age] += interval?.Support(term, 0, []) ?? Product.Norm(term);
            }
        }

        return sizes;
    }
}
