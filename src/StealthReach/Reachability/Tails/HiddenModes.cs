using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Tails;

/// <summary>The modes on or outside the unit circle that the constraint does not see: A v = λ v and C v = 0.</summary>
internal static class HiddenModes
{
    /// <summary>A mode this near the unit circle counts as on it.</summary>
    public const double OnCircle = 1e-10;

    // Rounding scatters a repeated eigenvalue by far more than itself, so candidates are taken from further in.
    private const double CandidateBand = 1e-4;
    private const double Invisible = 1e-12;
    private const double NoiseInVector = 1e-10;
    private const int Refinements = 4;

    /// <summary>The hidden modes of the watched states, fastest first, with one of each conjugate pair.</summary>
    public static IEnumerable<(Complex Eigenvalue, Complex[] Vector)> Find(DrivenSystem watched)
    {
        if (Spectrum.Radius(watched.A) < 1 - CandidateBand)
        {
            yield break;
        }

        double[] scale = Array.ConvertAll(watched.StateSizes(), Balancing.PowerOfTwo);
        Dense a = watched.A.Scaled(Balancing.Reciprocals(scale), scale);
        Dense c = watched.C.Scaled([], scale);
        c = c.Scaled(
            [.. Enumerable.Range(0, c.Rows).Select(i => 1 / Balancing.PowerOfTwo(Vectors.Norm(c.Row(i))))],
            []
        );
        Complex[] candidates =
        [
            .. Spectrum
                .Eigenvalues(a)
                .Where(value => value.Magnitude >= 1 - CandidateBand)
                .OrderByDescending(value => value.Magnitude),
        ];
        foreach ((Complex value, Complex[] vector) in Among(a, c, candidates, CandidateBand))
        {
            if (value.Magnitude >= 1 - OnCircle)
            {
                yield return (
                    value,
                    [.. vector.Select((entry, i) => entry.Magnitude < NoiseInVector ? 0 : entry * scale[i])]
                );
            }
        }
    }

    /// <summary>
    /// A subspace to divide out before bounding the rows: the watched states that have no path to the constraint or
    /// the rows, and then the hidden modes of the rest. <see cref="HiddenSubspace.DivideOut"/> judges it.
    /// </summary>
    public static HiddenSubspace Subspace(DrivenSystem system, Dense rows)
    {
        int[] isolated = Isolated(system, rows);
        var hidden = new HiddenSubspace(Dense.Identity(system.Order).SelectColumns(isolated).ToProof(), isolated);
        double[] allSizes = system.StateSizes();
        while (true)
        {
            int[] kept = [.. hidden.Kept.Where(state => state >= system.Unwatched)];
            Dense w = hidden.Projector.ToDense();
            w = w.Block(system.Unwatched, 0, kept.Length, w.Columns);
            var rest = new DrivenSystem(
                w * system.A.SelectColumns(kept),
                w * system.B,
                system.C.SelectColumns(kept),
                system.D,
                system.Inputs,
                0
            );
            if (Find(rest).Select(mode => mode.Vector).FirstOrDefault() is not { } vector)
            {
                return hidden;
            }

            double[] sizes = Array.ConvertAll(kept, state => allSizes[state]);
            int pivot = Enumerable
                .Range(0, kept.Length)
                .MaxBy(i => vector[i].Magnitude / Balancing.PowerOfTwo(sizes[i]));
            Complex[] turned = Array.ConvertAll(vector, entry => entry / vector[pivot]);
            turned[pivot] = 1;
            hidden = With(hidden, kept, pivot, Array.ConvertAll(turned, entry => entry.Real));

            // A complex mode spans a plane. Its second direction is zero at the first pivot.
            double Height(int i) =>
                Math.Abs(turned[i].Imaginary) * Balancing.PowerOfTwo(sizes[pivot]) / Balancing.PowerOfTwo(sizes[i]);
            int second = Enumerable.Range(0, kept.Length).MaxBy(Height);
            if (Height(second) > 1e-4)
            {
                hidden = With(
                    hidden,
                    kept,
                    second,
                    Array.ConvertAll(turned, entry => entry.Imaginary / turned[second].Imaginary)
                );
            }
        }
    }

    // Adds a direction that is 1 at its pivot, and clears that pivot from the earlier directions.
    private static HiddenSubspace With(HiddenSubspace hidden, int[] states, int pivot, double[] entries)
    {
        Dense basis = hidden.Basis.ToDense();
        Dense column = Dense.Identity(basis.Rows).SelectColumns(states) * Dense.ColumnVector(entries);
        Dense cleared = basis - (column * basis.SelectRows([states[pivot]]));
        for (int i = 0; i < cleared.Data.Length; i++)
        {
            cleared.Data[i] =
                Math.Abs(cleared.Data[i]) < NoiseInVector * Math.Abs(hidden.Basis.Data[i]) ? 0 : cleared.Data[i];
        }

        return new HiddenSubspace(Dense.Join(cleared, column).ToProof(), [.. hidden.Pivots, states[pivot]]);
    }

    private static int[] Isolated(DrivenSystem system, Dense rows)
    {
        Dense outputs = Dense.Stack(system.C, rows);
        var isolated = Enumerable.Range(0, system.Order).ToList();
        var connected = new Stack<double[]>(Enumerable.Range(0, outputs.Rows).Select(i => outputs.Row(i).ToArray()));
        while (connected.TryPop(out double[]? row))
        {
            foreach (int state in isolated.FindAll(state => row[state] != 0))
            {
                isolated.Remove(state);
                connected.Push(system.A.Row(state).ToArray());
            }
        }

        return [.. isolated.Where(state => state >= system.Unwatched)];
    }

    // The mean of a scattered eigenvalue is accurate where its copies are not. So each cluster is tried as one value
    // first, and is split if that fails.
    private static IEnumerable<(Complex Value, Complex[] Vector)> Among(
        Dense a,
        Dense c,
        Complex[] values,
        double width
    )
    {
        while (values.Length > 0)
        {
            Complex first = values[0];
            Complex[] cluster = Array.FindAll(values, value => (value - first).Magnitude <= width);
            values = Array.FindAll(values, value => (value - first).Magnitude > width);
            Complex mean = cluster.Aggregate(Complex.Add) / cluster.Length;
            bool isSingle = cluster.Length == 1 || width < Invisible;
            if (mean.Imaginary < -Invisible)
            {
                continue;
            }

            // Beside a repeated mode on the circle, nearly any value passes. So one that is inside settles nothing.
            IEnumerable<(Complex, Complex[])> found =
                TryVector(a, c, mean, isSingle ? Refinements : 1) is { } mode
                && (isSingle || mode.Value.Magnitude >= 1 - OnCircle)
                    ? [mode]
                : isSingle ? []
                : Among(a, c, cluster, width / 100);
            foreach ((Complex, Complex[]) each in found)
            {
                yield return each;
            }
        }
    }

    // The least singular vector of [A − λ I; C], with λ refined from it.
    private static (Complex Value, Complex[] Vector)? TryVector(Dense a, Dense c, Complex value, int rounds)
    {
        Matrix<Complex> dynamics = a.ToMatrix().ToComplex();
        Matrix<Complex> pencil = Dense.Stack(a, c).ToMatrix().ToComplex();
        double size = pencil.FrobeniusNorm();
        for (int round = 0; round < rounds; round++)
        {
            pencil.SetSubMatrix(0, 0, dynamics - (value * Matrix<Complex>.Build.DenseIdentity(a.Rows)));
            MathNet.Numerics.LinearAlgebra.Vector<Complex> vector = pencil.Svd().VT.Row(a.Rows - 1).Conjugate();
            double residual = (pencil * vector).L2Norm();
            if (residual <= Invisible * size)
            {
                return (value, vector.ToArray());
            }

            if (residual > CandidateBand * size)
            {
                break;
            }

            value = vector.ConjugateDotProduct(dynamics * vector);
        }

        return null;
    }
}
