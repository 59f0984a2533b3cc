using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace StealthReach.Numerics.Kernels;

/// <summary>
/// One row times a large matrix. Each entry of the matrix is used once, so it is read where it lies, four rows or
/// columns at a time.
/// </summary>
internal static unsafe class RowProduct
{
    /// <summary>y += α x B, where the rows or the columns of B are contiguous. The caller checks the sizes.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Add(double alpha, ReadOnlySpan<double> x, in View b, Span<double> y)
    {
        fixed (
            double* px = x,
                pb = &b.Data[b.Offset],
                py = y
        )
        {
            if (b.ColumnStride == 1)
            {
                int k = 0;
                for (; k + 4 <= b.Rows; k += 4)
                {
                    AddRows(alpha * Vector256.Load(px + k), pb + ((nint)k * b.RowStride), b.RowStride, py, b.Columns);
                }

                for (; k < b.Rows; k++)
                {
                    Vectors.AddScaled(alpha * x[k], b.Row(k), y);
                }
            }
            else
            {
                int j = 0;
                for (; j + 4 <= b.Columns; j += 4)
                {
                    Vector256<double> sums = Dots(px, pb + ((nint)j * b.ColumnStride), b.ColumnStride, b.Rows);
                    (Vector256.Load(py + j) + (alpha * sums)).Store(py + j);
                }

                for (; j < b.Columns; j++)
                {
                    y[j] += alpha * Vectors.Dot(x, b.T.Row(j));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddRows(Vector256<double> x, double* b, nint stride, double* y, nint length)
    {
        if (x == Vector256<double>.Zero)
        {
            return;
        }

        var x0 = Vector256.Create(x[0]);
        var x1 = Vector256.Create(x[1]);
        var x2 = Vector256.Create(x[2]);
        var x3 = Vector256.Create(x[3]);
        double* b1 = b + stride;
        double* b2 = b1 + stride;
        double* b3 = b2 + stride;
        nint j = 0;
        for (; j + 4 <= length; j += 4)
        {
            Vector256<double> sum = Vector256.MultiplyAddEstimate(x0, Vector256.Load(b + j), Vector256.Load(y + j));
            sum = Vector256.MultiplyAddEstimate(x1, Vector256.Load(b1 + j), sum);
            sum = Vector256.MultiplyAddEstimate(x2, Vector256.Load(b2 + j), sum);
            Vector256.MultiplyAddEstimate(x3, Vector256.Load(b3 + j), sum).Store(y + j);
        }

        for (; j < length; j++)
        {
            y[j] += (x0[0] * b[j]) + (x1[0] * b1[j]) + (x2[0] * b2[j]) + (x3[0] * b3[j]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector256<double> Dots(double* x, double* b, nint stride, nint length)
    {
        double* b1 = b + stride;
        double* b2 = b1 + stride;
        double* b3 = b2 + stride;
        Vector256<double> s0 = default, s1 = default, s2 = default, s3 = default;
        nint k = 0;
        for (; k + 4 <= length; k += 4)
        {
            var part = Vector256.Load(x + k);
            s0 = Vector256.MultiplyAddEstimate(part, Vector256.Load(b + k), s0);
            s1 = Vector256.MultiplyAddEstimate(part, Vector256.Load(b1 + k), s1);
            s2 = Vector256.MultiplyAddEstimate(part, Vector256.Load(b2 + k), s2);
            s3 = Vector256.MultiplyAddEstimate(part, Vector256.Load(b3 + k), s3);
        }

        var sums = Vector256.Create(Vector256.Sum(s0), Vector256.Sum(s1), Vector256.Sum(s2), Vector256.Sum(s3));
        for (; k < length; k++)
        {
            sums += x[k] * Vector256.Create(b[k], b1[k], b2[k], b3[k]);
        }

        return sums;
    }
}
