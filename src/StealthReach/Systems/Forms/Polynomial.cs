using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>Real polynomials, as their coefficients from the highest power down.</summary>
internal static class Polynomial
{
    // Roots count as one multiple root only if that changes no coefficient by more than this share.
    private const double Rounding = 1e-13;

    private const double HalfUlp = 1.0 / (1L << 53);

    public static double[] Trimmed(IEnumerable<double> p) => [.. p.SkipWhile(coefficient => coefficient == 0)];

    public static double[] Times(double[] p, double[] q)
    {
        double[] product = new double[p.Length + q.Length - 1];
        for (int i = 0; i < p.Length; i++)
        {
            for (int j = 0; j < q.Length; j++)
            {
                product[i + j] += p[i] * q[j];
            }
        }

        return product;
    }

    /// <summary>s − root for a real root, and (s − root)(s − conjugate) for a complex one.</summary>
    public static double[] Factor(Complex root) =>
        root.Imaginary == 0
            ? [1, -root.Real]
            : [1, -2 * root.Real, (root.Real * root.Real) + (root.Imaginary * root.Imaginary)];

    /// <summary>p times the <see cref="Factor"/> of each root.</summary>
    public static double[] WithRoots(double[] p, Complex[] roots) => roots.Select(Factor).Aggregate(p, Times);

    /// <summary>p = quotient · monic + remainder. The remainder has one coefficient fewer than the divisor.</summary>
    public static (double[] Quotient, double[] Remainder) Divide(double[] p, double[] monic)
    {
        int degree = monic.Length - 1;
        double[] work = [.. new double[Math.Max(0, degree - p.Length)], .. p];
        for (int i = 0; i < work.Length - degree; i++)
        {
            for (int j = 1; j <= degree; j++)
            {
                work[i + j] -= work[i] * monic[j];
            }
        }

        return (work[..^degree], work[^degree..]);
    }

    /// <summary>The real roots, and the upper one of each complex pair. A multiple root is repeated exactly.</summary>
    public static Complex[] Roots(double[] p)
    {
        int degree = Array.FindLastIndex(p, coefficient => coefficient != 0);
        double[] monic = [.. p.Take(degree + 1).Select(coefficient => coefficient / p[0])];
        if (!monic.All(double.IsFinite))
        {
            return [double.NaN];
        }

        Complex[] roots = Spectrum.Eigenvalues(
            Dense.Generate(degree, degree, (i, j) => i == 0 ? -monic[j + 1] : i == j + 1 ? 1 : 0)
        );

        // Rounding splits a root of multiplicity k by about ε^(1/k), but leaves the mean of the parts accurate.
        double[] radii = [3e-2, 1e-3, 1e-5, 1e-7];
        Complex[] chosen =
            radii.Select(radius => Gathered(roots, radius)).FirstOrDefault(gathered => Rebuilds(gathered, monic))
            ?? [.. roots.Where(root => root.Imaginary >= 0)];
        return [.. chosen, .. new Complex[p.Length - 1 - degree]];
    }

    /// <summary>
    /// The largest share by which p can move at a probe, through the rounding of its coefficients and of its computed
    /// roots. The roots alone are no measure, since those of (s + 1)⁸ move far while its values stay.
    /// </summary>
    public static double Sensitivity(double[] p, IEnumerable<Probe> probes)
    {
        Complex[] roots = Roots(p);
        double[] rebuilt = WithRoots([p[0]], roots);
        double[] changes = [.. p.Zip(rebuilt, (one, other) => (HalfUlp * Math.Abs(one)) + Math.Abs(one - other))];
        double Change(Probe probe) => changes.Aggregate((sum, next) => (sum * probe.Radius) + next);

        return probes.Select(probe => Change(probe) / probe.Size(roots)).Append(0).Max() / Math.Abs(p[0]);
    }

    private static Complex[] Gathered(Complex[] roots, double radius)
    {
        Complex Mean(Complex root)
        {
            Complex[] near = Array.FindAll(roots, other => (other - root).Magnitude <= radius * root.Magnitude);
            Complex mean = near.Aggregate(Complex.Zero, Complex.Add) / near.Length;
            return Math.Abs(mean.Imaginary) <= Rounding * mean.Magnitude ? mean.Real : mean;
        }

        return [.. roots.Select(Mean).Where(root => root.Imaginary >= 0)];
    }

    private static bool Rebuilds(Complex[] roots, double[] monic)
    {
        double[] rebuilt = [1];
        double[] size = [1];
        foreach (Complex root in roots)
        {
            double r = root.Magnitude;
            rebuilt = Times(rebuilt, Factor(root));
            size = Times(size, root.Imaginary == 0 ? [1, r] : [1, 2 * r, r * r]);
        }

        return rebuilt.Length == monic.Length
            && Enumerable.Range(0, monic.Length).All(i => Math.Abs(rebuilt[i] - monic[i]) <= Rounding * size[i]);
    }
}
