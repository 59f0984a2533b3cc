using System.Runtime.CompilerServices;

namespace StealthReach.Proof.Reductions;

/// <summary>
/// From rest, d = H x − Ĥ z has |d| ≤ Γ w̄, with Γ = Σⱼ |H Aʲ G − Ĥ Âʲ Ĝ| and w̄ the largest |w| so far. So each run of
/// the large system is a run of a small one with the state (z, d), in which d is all <see cref="ModelError"/>.
/// </summary>
internal sealed class ReductionCheck
{
    private const double LargestScale = 1e30;
    private const int MostSteps = 100_000_000;

    private readonly Reduction by;
    private readonly SparseColumns a;
    private readonly SparseColumns g;
    private readonly int known;
    private readonly double alpha;
    private readonly int width;
    private readonly double[] sizes;
    private readonly double[] smallSizes;
    private readonly Product enter;
    private readonly Product step;

    /// <summary>Checks that a reduction fits, and that both systems decay.</summary>
    /// <param name="a">A.</param>
    /// <param name="g">G.</param>
    /// <param name="known">How many entries of w come before v.</param>
    /// <param name="reduction">The reduction.</param>
    public ReductionCheck(SparseColumns a, SparseColumns g, int known, Reduction reduction)
    {
        this.a = a;
        this.g = g;
        this.known = known;
        by = reduction;
        RequireFit();

        // A step shrinks |row| s by α, and |row · g| ≤ |row| s · max |gᵢ|/sᵢ. On the small side, norms do the same.
        double[] s = by.Scales;
        double[] grown = new double[s.Length];
        sizes = new double[g.Columns];
        Array.ForEach(a.Entries, entry => grown[entry.Row] += Math.Abs(entry.Value) * s[entry.Column]);
        Array.ForEach(g.Entries, e => sizes[e.Column] = Math.Max(sizes[e.Column], Math.Abs(e.Value) / s[e.Row]));
        alpha = (1 + ((s.Length + 4) * Unit)) * grown.Zip(s, (sum, scale) => sum / scale).Largest();
        width = a.Entries.CountBy(entry => entry.Column).Select(pair => pair.Value).DefaultIfEmpty().Max();
        Require(
            alpha < 1 && Shrinks(by.A, by.Rate) && (by.Mix is null || Shrinks(by.Mix, 1)),
            "the large system or its reduction is not shown to decay"
        );
        smallSizes = Unmixed(matrix => matrix.Abs()) * [.. Enumerable.Repeat(1.0, by.A.Rows)];
        enter = new Product(Unmixed(matrix => matrix));
        step = new Product(by.A.Transposed());
    }

    /// <summary>At least one row of Γ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gains(int output, CancellationToken cancellation)
    {
        int n = a.Columns;
        int k = by.A.Rows;
        double[] row = [.. by.Rows.Row(output)];
        double[] next = new double[n];
        Matrix z = by.Outputs.Block(output, 0, 1, k);
        var after = new Matrix(1, k);
        var small = new Matrix(1, g.Columns);
        double[] full = new double[g.Columns];
        double[] sums = new double[g.Columns];
        double total = 0;
        double smallTotal = 0;
        for (int j = 0; j < by.Steps; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            total += Size(row, by.Scales);
            smallTotal += Size(z.Data, null);
            g.Multiply(row, full);
            enter.Multiply(z, small);
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += Math.Abs(full[i] - small.Data[i]);
            }

            a.Multiply(row, next);
            step.Multiply(z, after);
            (row, next) = (next, row);
            (z, after) = (after, z);
        }

        // Each step's rounding, and the row that is left at T, decay at the rate. The products with G round too.
        double lost = (((width * Unit * total) + Size(row, by.Scales) + Floor) / (1 - alpha)) + (n * Unit * total);
        double smallLost = ((k * Unit * smallTotal) + Size(z.Data, null) + Floor) / (1 - by.Rate);
        smallLost += (k + by.Inputs.Columns) * Unit * smallTotal;
        double Gain(double sum, int i) =>
            sizes[i] + smallSizes[i] == 0 ? 0 : Ample * (sum + (lost * sizes[i]) + (smallLost * smallSizes[i]) + Floor);

        double[] gains = [.. sums.Select(Gain)];
        Require(gains.All(double.IsFinite), "the reduction's error overflows");
        return gains;
    }

    // ‖M‖ ≤ rate. Each entry of M Mᵀ is off by at most Columns · Unit, where that holds.
    private static bool Shrinks(Matrix m, double rate) =>
        Shapes.Contains(
            rate * rate * (1 - (2 * (m.Columns + 2.0) * m.Rows * Unit)) * Matrix.Identity(m.Rows),
            m.TimesTransposed(m)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Size(double[] row, double[]? scales)
    {
        double sum = 0;
        for (int i = 0; i < row.Length; i++)
        {
            sum += Math.Abs(row[i]) * (scales?[i] ?? 1);
        }

        return sum;
    }

    private void RequireFit()
    {
        int n = a.Columns;
        int k = by.A.Rows;
        int noises = g.Columns - known;
        Require(
            (by.Rows.Columns, by.Scales.Length, by.A.Columns, by.Inputs.Rows, by.Outputs.Columns) == (n, n, k, k, k)
                && (by.Outputs.Rows, by.Inputs.Columns) == (by.Rows.Rows, known + (by.Mix?.Rows ?? noises))
                && (by.Mix is null || (by.Mix.Rows > 0 && by.Mix.Columns == noises))
                && by.Scales.All(scale => scale is >= 1 and < LargestScale)
                && by is { Steps: >= 0 and < MostSteps, Rate: > 0 and < 1 },
            "the reduction does not fit the model"
        );
    }

    // The rows of Ĝᵀ, with one for each entry of v.
    private Matrix Unmixed(Func<Matrix, Matrix> of)
    {
        if (by.Mix is null)
        {
            return of(by.Inputs).Transposed();
        }

        int k = by.A.Rows;
        Matrix ofKnown = of(by.Inputs.Block(0, 0, k, known)).Transposed();
        Matrix ofNoise = of(by.Mix).Transposed().TimesTransposed(of(by.Inputs.Block(0, known, k, by.Mix.Rows)));
        return new Matrix(g.Columns, k, [.. ofKnown.Data, .. ofNoise.Data]);
    }
}
