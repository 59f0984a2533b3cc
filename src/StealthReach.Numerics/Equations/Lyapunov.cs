using StealthReach.Numerics.Kernels;
using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Equations;

/// <summary>
/// Solves X = A X Aᵀ + W by doubling: X = Σ Aᵏ W Aᵏᵀ, with twice as many terms at each step. The powers of A are
/// kept, so further equations in the same A cost less. A diagonal change of units changes no rounding.
/// </summary>
internal sealed class Lyapunov
{
    // 2⁴⁸ terms are enough for a spectral radius of 1 − 1e-12.
    private const int MaxDoublings = 48;
    private const double Negligible = 1e-10;

    private readonly List<Dense> powers;

    private Lyapunov(List<Dense> powers) => this.powers = powers;

    /// <summary>Prepares the equations in A. Null when the powers of A do not die out.</summary>
    public static Lyapunov? TryCreate(Dense a)
    {
        double[] scale = Balancing.Scales(a);
        double[] inverse = Balancing.Reciprocals(scale);
        double[] balanced = new double[a.Rows];
        var powers = new List<Dense>();
        for (Dense power = a; powers.Count < MaxDoublings; power *= power)
        {
            double size = 0;
            for (int i = 0; i < a.Rows; i++)
            {
                Vectors.Multiply(inverse[i], power.Row(i), scale, balanced);
                size += Vectors.Dot(balanced, balanced);
            }

            size = Math.Sqrt(size);
            if (size < Negligible * Negligible || (size < Negligible && 1L << powers.Count >= a.Rows))
            {
                return new Lyapunov(powers);
            }

            if (!(size < 1e100))
            {
                break;
            }

            powers.Add(power);
        }

        return null;
    }

    /// <summary>The X with X = A X Aᵀ + W, or null when A is not stable.</summary>
    public static Dense? TrySolve(Dense a, Dense w) => TryCreate(a)?.Solve(w);

    /// <summary>The X with X = A X Aᵀ + W, for a symmetric W.</summary>
    public Dense Solve(Dense w) => Sum(w, transposed: false);

    /// <summary>The X with X = Aᵀ X A + W, for a symmetric W.</summary>
    public Dense SolveAdjoint(Dense w) => Sum(w, transposed: true);

    /// <summary>
    /// The diagonal of the X for W = B Bᵀ, to within a small factor and far more cheaply. A few random columns Z have
    /// Z Zᵀ = W on average, and each doubling adds the power's image of them, mixed anew.
    /// </summary>
    public double[] EstimateDiagonal(Dense b)
    {
        const int Columns = 48;
        var random = new Random(0);
        Dense z = b * Dense.Generate(b.Columns, Columns, (_, _) => ((2 * random.Next(2)) - 1) / Math.Sqrt(Columns));
        foreach (Dense power in powers)
        {
            int[] order = [.. Enumerable.Range(0, Columns)];
            random.Shuffle(order);
            z += (power * z).SelectColumns(order).Scaled([], [.. order.Select(_ => (2.0 * random.Next(2)) - 1)]);
        }

        return [.. Enumerable.Range(0, z.Rows).Select(i => Vectors.Dot(z.Row(i), z.Row(i)))];
    }

    private Dense Sum(Dense w, bool transposed)
    {
        Dense x = w.Clone();
        var half = new Dense(x.Rows, x.Rows);
        foreach (Dense power in powers)
        {
            View a = transposed ? power.View.T : power.View;
            x.AddSymmetric(half.SetProduct(a, x.View).View, a.T);
        }

        return x.Symmetrize();
    }
}
