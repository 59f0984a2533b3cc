using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Gains;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requests;

/// <summary>Facts about the plant that rule out every design, whatever the method.</summary>
internal static class Obstacles
{
    // In balanced units, a mode that is moved or seen by less than this counts as not at all.
    private const double RankTolerance = 1e-11;
    private const double UnitCircle = 1 - 1e-11;
    private const double Unfelt = 1e-7;

    // The gain floor is sought from π down to this share of it, and gives up a share of the response for rounding.
    private const int Frequencies = 48;
    private const double LowestFrequency = 1e-4;
    private const double Rounding = 1e-8;

    // A mode is named by the states that it moves by at least this share of the most.
    private const double MainShare = 0.1;
    private const int MostNames = 6;

    /// <exception cref="NoDesignException">
    /// No loop is stable, or no observer has its eigenvalues in the disk.
    /// </exception>
    public static void RequireStabilizable(LoopModel model, BalancedPlant plant)
    {
        foreach (Mode mode in Unseen(plant.A.Transposed(), plant.B.Transposed(), IsUnstable))
        {
            throw Failures.Unmoved(mode.Named(model.Plant));
        }

        foreach (Mode mode in Unseen(plant.A, plant.C, IsUnstable))
        {
            throw Failures.Unseen(mode.Named(model.Plant));
        }

        if (model.Performance!.ObserverDisk is { } disk)
        {
            foreach (Mode mode in Unseen(plant.A, plant.C, value => (value - disk.Center).Magnitude > disk.Radius))
            {
                throw Failures.UnseenOutsideDisk(mode.Named(model.Plant));
            }
        }
    }

    /// <summary>
    /// Whether the honest sensors see every unstable mode, and the error if one that they miss makes a term infinite.
    /// </summary>
    public static (bool IsBounded, NoDesignException? Obstacle) Hidden(
        LoopModel model,
        BalancedPlant plant,
        AttackSet set,
        IReadOnlyList<MetricTerm> terms
    )
    {
        Mode[] hidden = [.. Unseen(plant.A, plant.C.SelectRows(set.HonestRows(model.Plant)), IsUnstable)];
        Mode? mode = Array.Find(hidden, mode =>
            terms.Any(term => term.Direction is null || mode.Moves(term.Direction))
        );
        string attacked = set.Describe(model.Plant);
        return (hidden.Length == 0, mode is null ? null : Failures.Hidden(mode.Named(model.Plant), attacked));
    }

    /// <summary>
    /// A gain that no controller gets below. At each frequency the loop is P₁₁ + P₁₂ Q P₂₁ for some Q, which cannot
    /// change the part of P₁₁ that lies outside the range of P₁₂, or in the kernel of P₂₁.
    /// </summary>
    public static double GainFloor(BalancedPlant plant, CancellationToken cancellation)
    {
        SignalPath noise = plant.Noise;
        int noises = noise.Direct.Columns;
        Matrix<Complex> a = Lift(plant.A);
        Matrix<Complex> inputs = Lift(Dense.Join(noise.OnState, plant.B));
        Matrix<Complex> outputs = Lift(Dense.Stack(noise.FromState, plant.C));
        Matrix<Complex> direct = Lift(Dense.Blocks([noise.Direct, noise.FromInput], [noise.OnReading, null]));
        double floor = Unavoidable(direct, plant.Cs.Rows, noises);
        for (int k = 0; k <= Frequencies; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            var z = Complex.FromPolarCoordinates(1, Math.PI * Math.Pow(LowestFrequency, (double)k / Frequencies));
            Matrix<Complex> response =
                (outputs * ((z * Matrix<Complex>.Build.DenseIdentity(plant.States)) - a).Solve(inputs)) + direct;
            floor = Math.Max(floor, Unavoidable(response, plant.Cs.Rows, noises));
        }

        return floor;
    }

    private static double Unavoidable(Matrix<Complex> p, int outputs, int noises)
    {
        if (outputs == 0 || noises == 0 || !double.IsFinite(p.FrobeniusNorm()))
        {
            return 0;
        }

        Matrix<Complex> open = p.SubMatrix(0, outputs, 0, noises);
        double unreached = Outside(open, p.SubMatrix(0, outputs, noises, p.ColumnCount - noises));
        double unseen = Outside(
            open.ConjugateTranspose(),
            p.SubMatrix(outputs, p.RowCount - outputs, 0, noises).ConjugateTranspose()
        );
        return Math.Max(unreached, unseen) - (Rounding * open.FrobeniusNorm());
    }

    // The norm of the part of M outside a space that holds the range. Taking the range too large only weakens the
    // floor.
    private static double Outside(Matrix<Complex> m, Matrix<Complex> range)
    {
        MathNet.Numerics.LinearAlgebra.Vector<Complex>[] columns =
        [
            .. range.EnumerateColumns().Where(column => column.L2Norm() > 0).Select(column => column.Normalize(2)),
        ];
        if (columns.Length == 0 || columns.Length >= m.RowCount)
        {
            return columns.Length == 0 ? m.L2Norm() : 0;
        }

        Matrix<Complex> basis = Matrix<Complex>.Build.DenseOfColumnVectors(columns).Svd().U;
        return basis
            .SubMatrix(0, m.RowCount, columns.Length, m.RowCount - columns.Length)
            .ConjugateTransposeThisAndMultiply(m)
            .L2Norm();
    }

    private static bool IsUnstable(Complex value) => value.Magnitude >= UnitCircle;

    private static Matrix<Complex> Lift(Dense m) => Matrix<Complex>.Build.Dense(m.Rows, m.Columns, (i, j) => m[i, j]);

    // The Hautus test: [A − λ I; C] has a kernel.
    private static IEnumerable<Mode> Unseen(Dense a, Dense c, Func<Complex, bool> matters)
    {
        foreach (
            Complex value in Spectrum.Eigenvalues(a).Where(value => value.Imaginary >= 0 && matters(value)).Distinct()
        )
        {
            Matrix<Complex> pencil = Lift(Dense.Stack(a, c));
            pencil.SetDiagonal(pencil.Diagonal() - value);
            Svd<Complex> svd = pencil.Svd();
            for (int i = a.Rows - 1; i >= 0 && svd.S[i].Magnitude <= RankTolerance; i--)
            {
                yield return new Mode(value, [.. svd.VT.Row(i).Conjugate()]);
            }
        }
    }

    private sealed record Mode(Complex Value, Complex[] Shape)
    {
        public bool Moves(Dense row) =>
            Shape.Select((entry, i) => entry * row[0, i]).Aggregate(Complex.Add).Magnitude
            > Unfelt * row.FrobeniusNorm();

        public PlantMode Named(Plant plant)
        {
            double largest = Shape.Max(entry => entry.Magnitude);
            IEnumerable<string> states = plant
                .ShownFrom(Enumerable.Range(0, Shape.Length).Where(i => Shape[i].Magnitude > MainShare * largest))
                .Take(MostNames)
                .Select(i => plant.Shown[i].Name);
            return new PlantMode(Value, IsUnstable(Value), [.. states]);
        }
    }
}
