using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>
/// Entries that are realised one by one each get their own copy of a pole, also where it is one mode of the plant.
/// The surplus copies cannot be moved or cannot be seen, so if they are not stable, no controller could make the
/// loop so. They are found by the Hautus test at each known pole, and removed. The response from rest stays the same.
/// </summary>
internal static class SharedModes
{
    // Two poles that differ by less than this share are the same pole, rounded twice.
    private const double SamePole = 1e-13;

    /// <param name="system">The system.</param>
    /// <param name="poles">Its poles in z, with their repeats. One of each complex pair is enough.</param>
    public static TappedSystem Merge(TappedSystem system, IEnumerable<Complex> poles)
    {
        List<Complex> left = [.. poles.Select(Upper)];
        while (left is [Complex pole, ..])
        {
            int copies = left.RemoveAll(other => !((other - pole).Magnitude > SamePole * pole.Magnitude));
            if (copies == 1 && pole.Magnitude < 1 - SamePole)
            {
                continue;
            }

            while (system.Order > 0 && Mode(system.A.Transposed(), pole, Drive(system, pole)) is { } unmoved)
            {
                system = WithoutUnmoved(system, unmoved, pole);
            }

            while (system.Order > 0 && Mode(system.A, pole, Rows(system.C)) is { } unseen)
            {
                system = WithoutUnseen(system, unseen);
            }
        }

        return system;
    }

    private static Complex Upper(Complex pole) =>
        new(pole.Real, Math.Abs(pole.Imaginary) <= SamePole * pole.Magnitude ? 0 : Math.Abs(pole.Imaginary));

    private static IEnumerable<Complex[]> Rows(Dense matrix) =>
        Enumerable.Range(0, matrix.Rows).Select(i => Array.ConvertAll(matrix.Row(i).ToArray(), x => (Complex)x));

    // For each source, Σⱼ Gⱼ λ⁻ʲ, or a multiple of it in which no power of λ is above 1.
    private static IEnumerable<Complex[]> Drive(TappedSystem system, Complex pole)
    {
        bool isStable = pole.Magnitude < 1;
        Complex factor = isStable ? pole : 1 / pole;
        Complex Horner(int state, int source)
        {
            double[] taps = system.G.Row(state)[system.Start[source]..system.Start[source + 1]].ToArray();
            Complex sum = 0;
            double size = 0;
            foreach (double tap in isStable ? taps : Enumerable.Reverse(taps))
            {
                sum = (sum * factor) + tap;
                size = (size * factor.Magnitude) + Math.Abs(tap);
            }

            return Cancellation.Net(sum, size);
        }

        return Enumerable
            .Range(0, system.SourceCount)
            .Select(source => Enumerable.Range(0, system.Order).Select(state => Horner(state, source)).ToArray());
    }

    // An eigenvector of the matrix to which all the given rows are blind.
    private static ModeRows? Mode(Dense a, Complex pole, IEnumerable<Complex[]> blind)
    {
        Complex[][] shifted = [.. Rows(a)];
        for (int i = 0; i < a.Rows; i++)
        {
            double gap = a[i, i] - pole.Real;
            shifted[i][i] = new Complex(Math.Abs(gap) <= SamePole * pole.Magnitude ? 0 : gap, -pole.Imaginary);
        }

        return Cancellation.NullVector([.. shifted, .. blind], a.Rows) is { } vector
            ? ModeRows.Of(vector, isPair: pole.Imaginary != 0)
            : null;
    }

    // ξ = W x obeys ξ⁺ = Λ ξ + Σⱼ W Gⱼ ω(k − j), and forgets each ω in the end. So ξ = Σⱼ Mⱼ ω(k − j), with M₀ = 0,
    // Mⱼ₊₁ = Λ Mⱼ + W Gⱼ, and 0 after the last tap. That gives the pivot states from the others and from the taps.
    private static TappedSystem WithoutUnmoved(TappedSystem system, ModeRows mode, Complex pole)
    {
        Dense lambda = (mode.Rows * system.A).SelectColumns(mode.Pivots);
        Dense drive = Cancellation.AddProduct(new Dense(lambda.Rows, system.G.Columns), mode.Rows, system.G);
        Dense? inverse = pole.Magnitude < 1 ? null : LinearSystem.TryInvert(lambda);
        var memory = new Dense(drive.Rows, drive.Columns);
        for (int s = 0; s < system.SourceCount; s++)
        {
            // The recursion runs in the direction in which its errors die out.
            var m = new Dense(drive.Rows, 1);
            for (int step = 1; step < system.Start[s + 1] - system.Start[s]; step++)
            {
                int tap = inverse is null ? system.Start[s] + step : system.Start[s + 1] - step;
                m = inverse is null
                    ? Cancellation.AddProduct(drive.SelectColumns([tap - 1]), lambda, m)
                    : Cancellation.AddProduct(inverse * m, -inverse, drive.SelectColumns([tap]));
                memory.SetBlock(0, tap, m);
            }
        }

        Dense a = system.A.SelectRows(mode.Others);
        Dense c = system.C;
        Dense others = -mode.Rows.SelectColumns(mode.Others);
        return system with
        {
            A = Cancellation.AddProduct(a.SelectColumns(mode.Others), a.SelectColumns(mode.Pivots), others),
            G = Cancellation.AddProduct(system.G.SelectRows(mode.Others), a.SelectColumns(mode.Pivots), memory),
            C = Cancellation.AddProduct(c.SelectColumns(mode.Others), c.SelectColumns(mode.Pivots), others),
            H = Cancellation.AddProduct(system.H, c.SelectColumns(mode.Pivots), memory),
        };
    }

    // The new state is x minus as much of the unseen mode as makes the pivot states zero.
    private static TappedSystem WithoutUnseen(TappedSystem system, ModeRows mode)
    {
        Dense others = -mode.Rows.SelectColumns(mode.Others).Transposed();
        Dense Quotient(Dense matrix) =>
            Cancellation.AddProduct(matrix.SelectRows(mode.Others), others, matrix.SelectRows(mode.Pivots));

        return system with
        {
            A = Quotient(system.A.SelectColumns(mode.Others)),
            G = Quotient(system.G),
            C = system.C.SelectColumns(mode.Others),
        };
    }

    // Real rows that span a mode, and that are the identity on the pivot states.
    private sealed record ModeRows(Dense Rows, int[] Pivots, int[] Others)
    {
        public static ModeRows? Of(Complex[] vector, bool isPair)
        {
            int first = Largest([.. vector.Select(entry => entry.Magnitude)]);
            Complex[] unit = Array.ConvertAll(vector, entry => entry / vector[first]);
            unit[first] = 1;
            var real = Dense.RowVector([.. unit.Select(entry => Part(entry.Real, entry))]);
            if (!isPair)
            {
                return With(real, [first]);
            }

            double[] imaginary = [.. unit.Select(entry => Part(entry.Imaginary, entry))];
            int second = Largest([.. imaginary.Select(Math.Abs)]);
            var other = Dense.RowVector([.. imaginary.Select(entry => entry / imaginary[second])]);
            real = Cancellation.AddProduct(real, -real.SelectColumns([second]), other);
            return With(Dense.Stack(real, other), [first, second]);
        }

        private static double Part(double part, Complex whole) =>
            Math.Abs(part) <= SamePole * whole.Magnitude ? 0 : part;

        // The first of the largest, so that rounding does not choose between equals: saved gains rest on the choice.
        private static int Largest(double[] sizes)
        {
            double largest = sizes.Max();
            return Math.Max(0, Array.FindIndex(sizes, size => size >= 0.93 * largest));
        }

        private static ModeRows? With(Dense rows, int[] pivots) =>
            rows.IsFinite ? new ModeRows(rows, pivots, [.. Enumerable.Range(0, rows.Columns).Except(pivots)]) : null;
    }
}
