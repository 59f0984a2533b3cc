using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StealthReach.Numerics.Kernels;

/// <summary>
/// A polynomial of n coefficients as its values at the roots of xⁿ − i, and back. Modulo xⁿ − i, the product of two
/// real polynomials is (its first n coefficients) + i (the others), so a convolution needs no padding. Each array holds
/// n real parts and then n imaginary parts.
/// </summary>
internal sealed unsafe class Fourier
{
    // Node k of the tree splits a remainder modulo x²ᵐ − t² into those modulo xᵐ − t and xᵐ + t: nodes 2k and 2k + 1.
    private readonly double[] cosines;
    private readonly double[] sines;

    /// <summary>Prepares for at least so many coefficients.</summary>
    public Fourier(int least)
    {
        Length = LengthFor(least);
        (cosines, sines) = (new double[Length], new double[Length]);
        double[] turns = new double[Length];
        for (int k = 1; k < Length; k++)
        {
            turns[k] = k == 1 ? 0.25 : (turns[k / 2] + (k % 2)) / 2;
            (sines[k], cosines[k]) = double.SinCosPi(turns[k]);
        }
    }

    /// <summary>n.</summary>
    public int Length { get; }

    public static int LengthFor(int least) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, least));

    /// <summary>Replaces coefficients by values.</summary>
    public void Forward(double[] data)
    {
        for (int half = Length / 2; half > 0; half /= 2)
        {
            Level(data, half, inverse: false);
        }
    }

    /// <summary>Replaces values by n times the coefficients.</summary>
    public void Inverse(double[] data)
    {
        for (int half = 1; half < Length; half *= 2)
        {
            Level(data, half, inverse: true);
        }
    }

    /// <summary>sum += x y, value by value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(double[] x, double[] y, double[] sum)
    {
        int n = Length;
        fixed (
            double* px = x.AsSpan(0, 2 * n),
                py = y.AsSpan(0, 2 * n),
                ps = sum.AsSpan(0, 2 * n)
        )
        {
            for (nint j = 0; j < n; j += 4)
            {
                (Vector256<double> a, Vector256<double> b) = (Vector256.Load(px + j), Vector256.Load(px + n + j));
                (Vector256<double> c, Vector256<double> d) = (Vector256.Load(py + j), Vector256.Load(py + n + j));
                (Vector256.Load(ps + j) + ((a * c) - (b * d))).Store(ps + j);
                (Vector256.Load(ps + n + j) + ((a * d) + (b * c))).Store(ps + n + j);
            }
        }
    }

    // (a, b) becomes (a + t b, a − t b), or inversely (a + b, (a − b)/t).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Level(double[] data, int half, bool inverse)
    {
        nint n = Length;
        int first = Length / (2 * half);
        fixed (double* start = data.AsSpan(0, 2 * Length))
        {
            double* a = start;
            for (int k = first; k < 2 * first; k++, a += half)
            {
                (double c, double s) = (cosines[k], sines[k]);
                double* end = a + half;
                for (; a + 4 <= end; a += 4)
                {
                    double* b = a + half;
                    (Vector256<double> p, Vector256<double> q) = (Vector256.Load(a), Vector256.Load(a + n));
                    (Vector256<double> u, Vector256<double> v) = (Vector256.Load(b), Vector256.Load(b + n));
                    if (inverse)
                    {
                        (p + u).Store(a);
                        (q + v).Store(a + n);
                        ((c * (p - u)) + (s * (q - v))).Store(b);
                        ((c * (q - v)) - (s * (p - u))).Store(b + n);
                    }
                    else
                    {
                        (u, v) = ((c * u) - (s * v), (c * v) + (s * u));
                        (p + u).Store(a);
                        (q + v).Store(a + n);
                        (p - u).Store(b);
                        (q - v).Store(b + n);
                    }
                }

                for (; a < end; a++)
                {
                    double* b = a + half;
                    (double p, double q, double u, double v) = (*a, a[n], *b, b[n]);
                    if (inverse)
                    {
                        (*a, a[n]) = (p + u, q + v);
                        (*b, b[n]) = ((c * (p - u)) + (s * (q - v)), (c * (q - v)) - (s * (p - u)));
                    }
                    else
                    {
                        (u, v) = ((c * u) - (s * v), (c * v) + (s * u));
                        (*a, a[n], *b, b[n]) = (p + u, q + v, p - u, q - v);
                    }
                }
            }
        }
    }
}
