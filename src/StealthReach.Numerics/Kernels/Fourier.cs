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

    // The t of the even nodes of the last level. That of the next node is i t.
    private readonly double[] lastCosines;
    private readonly double[] lastSines;

    /// <summary>Prepares for at least so many coefficients.</summary>
    public Fourier(int least)
    {
        Length = LengthFor(least);
        (cosines, sines) = (new double[Length / 2], new double[Length / 2]);
        (lastCosines, lastSines) = (new double[Length / 2], new double[Length / 2]);
        double[] turns = new double[Length / 2];
        for (int k = 1; k < turns.Length; k++)
        {
            turns[k] = k == 1 ? 0.25 : (turns[k / 2] + (k % 2)) / 2;
            (sines[k], cosines[k]) = double.SinCosPi(turns[k]);
            (lastSines[k], lastCosines[k]) = double.SinCosPi(turns[k] / 2);
        }
    }

    /// <summary>n.</summary>
    public int Length { get; }

    public static int LengthFor(int least) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(16, least));

    /// <summary>Replaces coefficients by values.</summary>
    public void Forward(double[] data)
    {
        for (int half = Length / 2; half >= 4; half /= 2)
        {
            Level(data, half, inverse: false);
        }

        LastLevels(data, inverse: false);
    }

    /// <summary>Replaces values by n times the coefficients.</summary>
    public void Inverse(double[] data)
    {
        LastLevels(data, inverse: true);
        for (int half = 4; half < Length; half *= 2)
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
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Four A, Four B) Butterfly(Four a, Four b, Four t, bool inverse)
    {
        b = inverse ? b : new((t.Re * b.Re) - (t.Im * b.Im), (t.Re * b.Im) + (t.Im * b.Re));
        Four d = new(a.Re - b.Re, a.Im - b.Im);
        d = inverse ? new((t.Re * d.Re) + (t.Im * d.Im), (t.Re * d.Im) - (t.Im * d.Re)) : d;
        return (new(a.Re + b.Re, a.Im + b.Im), d);
    }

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
                Four t = new(Vector256.Create(cosines[k]), Vector256.Create(sines[k]));
                for (double* end = a + half; a < end; a += 4)
                {
                    (Four low, Four high) = Butterfly(Four.Load(a, n), Four.Load(a + half, n), t, inverse);
                    low.Store(a, n);
                    high.Store(a + half, n);
                }
            }
        }
    }

    // Remainders of four coefficients are split four at a time, one in each lane. Their values stay in that order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LastLevels(double[] data, bool inverse)
    {
        nint n = Length;
        fixed (double* start = data.AsSpan(0, 2 * Length))
        {
            double* x = start;
            for (int k = Length / 4; k < Length / 2; k += 4, x += 16)
            {
                Four t = new(Vector256.Create(cosines, k), Vector256.Create(sines, k));
                Four even = new(Vector256.Create(lastCosines, k), Vector256.Create(lastSines, k));
                Four odd = new(-even.Im, even.Re);
                Four a, b, c, d;
                if (inverse)
                {
                    (a, b) = Butterfly(Four.Load(x, n), Four.Load(x + 4, n), even, inverse: true);
                    (c, d) = Butterfly(Four.Load(x + 8, n), Four.Load(x + 12, n), odd, inverse: true);
                    ((a, c), (b, d)) = (Butterfly(a, c, t, inverse: true), Butterfly(b, d, t, inverse: true));
                    a.Scatter(x, n);
                    b.Scatter(x + 1, n);
                    c.Scatter(x + 2, n);
                    d.Scatter(x + 3, n);
                }
                else
                {
                    (a, c) = Butterfly(Four.Gather(x, n), Four.Gather(x + 2, n), t, inverse: false);
                    (b, d) = Butterfly(Four.Gather(x + 1, n), Four.Gather(x + 3, n), t, inverse: false);
                    ((a, b), (c, d)) = (Butterfly(a, b, even, inverse: false), Butterfly(c, d, odd, inverse: false));
                    a.Store(x, n);
                    b.Store(x + 4, n);
                    c.Store(x + 8, n);
                    d.Store(x + 12, n);
                }
            }
        }
    }

    // Four complex numbers. In memory the imaginary parts lie n further on, and gathered numbers four apart.
    private readonly record struct Four(Vector256<double> Re, Vector256<double> Im)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four Load(double* x, nint n) => new(Vector256.Load(x), Vector256.Load(x + n));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Four Gather(double* x, nint n) =>
            new(Vector256.Create(*x, x[4], x[8], x[12]), Vector256.Create(x[n], x[n + 4], x[n + 8], x[n + 12]));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Store(double* x, nint n)
        {
            Re.Store(x);
            Im.Store(x + n);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Scatter(double* x, nint n)
        {
            (*x, x[4], x[8], x[12]) = (Re[0], Re[1], Re[2], Re[3]);
            (x[n], x[n + 4], x[n + 8], x[n + 12]) = (Im[0], Im[1], Im[2], Im[3]);
        }
    }
}
