using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StealthReach.Numerics.Kernels;

/// <summary>Operations on vectors. Sums are taken in the same order at every hardware vector width.</summary>
internal static class Vectors
{
    /// <summary>xᵀy over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        double sum = 0;
        int i = 0;
        if (x.Length >= 8)
        {
            Vector256<double> low = default;
            Vector256<double> high = default;
            for (; i + 8 <= x.Length; i += 8)
            {
                low = Vector256.MultiplyAddEstimate(
                    Vector256.LoadUnsafe(ref px, (nuint)i),
                    Vector256.LoadUnsafe(ref py, (nuint)i),
                    low
                );
                high = Vector256.MultiplyAddEstimate(
                    Vector256.LoadUnsafe(ref px, (nuint)i + 4),
                    Vector256.LoadUnsafe(ref py, (nuint)i + 4),
                    high
                );
            }

            low += high;
            sum = low[0] + low[1] + (low[2] + low[3]);
        }

        for (; i < x.Length; i++)
        {
            sum += Unsafe.Add(ref px, i) * Unsafe.Add(ref py, i);
        }

        return sum;
    }

    /// <summary>y += α x over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double alpha, ReadOnlySpan<double> x, Span<double> y)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        var scale = Vector256.Create(alpha);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            Vector256
                .MultiplyAddEstimate(
                    scale,
                    Vector256.LoadUnsafe(ref px, (nuint)i),
                    Vector256.LoadUnsafe(ref py, (nuint)i)
                )
                .StoreUnsafe(ref py, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            Unsafe.Add(ref py, i) = double.MultiplyAddEstimate(alpha, Unsafe.Add(ref px, i), Unsafe.Add(ref py, i));
        }
    }

    /// <summary>z += α x + β y over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTwoScaled(
        double alpha,
        ReadOnlySpan<double> x,
        double beta,
        ReadOnlySpan<double> y,
        Span<double> z
    )
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref double pz = ref MemoryMarshal.GetReference(z[..x.Length]);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            Vector256<double> sum = Vector256.MultiplyAddEstimate(
                Vector256.Create(alpha),
                Load(ref px, i),
                Load(ref pz, i)
            );
            Vector256.MultiplyAddEstimate(Vector256.Create(beta), Load(ref py, i), sum).StoreUnsafe(ref pz, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            z[i] = double.MultiplyAddEstimate(beta, y[i], double.MultiplyAddEstimate(alpha, x[i], z[i]));
        }
    }

    /// <summary>(x, y) = (c x + s y, c y − s x) over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(double c, double s, Span<double> x, Span<double> y)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        var cosine = Vector256.Create(c);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            Vector256<double> first = Load(ref px, i);
            Vector256<double> second = Load(ref py, i);
            Vector256.MultiplyAddEstimate(cosine, first, s * second).StoreUnsafe(ref px, (nuint)i);
            Vector256.MultiplyAddEstimate(cosine, second, -s * first).StoreUnsafe(ref py, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            (x[i], y[i]) = (
                double.MultiplyAddEstimate(c, x[i], s * y[i]),
                double.MultiplyAddEstimate(c, y[i], -s * x[i])
            );
        }
    }

    /// <summary>z = x + y over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref double pz = ref MemoryMarshal.GetReference(z[..x.Length]);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            (Load(ref px, i) + Load(ref py, i)).StoreUnsafe(ref pz, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            z[i] = x[i] + y[i];
        }
    }

    /// <summary>zᵢ = α xᵢ yᵢ over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double alpha, ReadOnlySpan<double> x, ReadOnlySpan<double> y, Span<double> z)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        ref double py = ref MemoryMarshal.GetReference(y[..x.Length]);
        ref double pz = ref MemoryMarshal.GetReference(z[..x.Length]);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            (alpha * Load(ref px, i) * Load(ref py, i)).StoreUnsafe(ref pz, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            z[i] = alpha * x[i] * y[i];
        }
    }

    /// <summary>x *= α.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(double alpha, Span<double> x)
    {
        ref double px = ref MemoryMarshal.GetReference(x);
        int i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            (alpha * Load(ref px, i)).StoreUnsafe(ref px, (nuint)i);
        }

        for (; i < x.Length; i++)
        {
            x[i] *= alpha;
        }
    }

    public static double[] Ones(int length)
    {
        double[] ones = new double[length];
        for (int i = 0; i < ones.Length; i++)
        {
            ones[i] = 1;
        }

        return ones;
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>The largest magnitude, NaN if any entry is NaN, and 0 for no entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxAbs(ReadOnlySpan<double> x)
    {
        // Without their signs, doubles are in the order of their bits, and NaN comes last.
        ReadOnlySpan<Vector256<long>> whole = MemoryMarshal.Cast<double, Vector256<long>>(x);
        Vector256<long> lanes = default;
        foreach (Vector256<long> bits in whole)
        {
            lanes = Vector256.Max(lanes, bits & Vector256.Create(long.MaxValue));
        }

        double largest = BitConverter.Int64BitsToDouble(
            Math.Max(Math.Max(lanes[0], lanes[1]), Math.Max(lanes[2], lanes[3]))
        );
        foreach (double value in x[(whole.Length * Vector256<double>.Count)..])
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Load(ref double start, int index) => Vector256.LoadUnsafe(ref start, (nuint)index);
}
