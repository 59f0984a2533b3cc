using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace StealthReach.Numerics.LinearAlgebra;

/// <summary>Eigenvalues and the spectral radius.</summary>
internal static class Spectrum
{
    private const int Squarings = 44;
    private const int FewestSquarings = 12;
    private const int FewestForRough = 64;
    private const double Cancelling = 1e-4;
    private const int MostForEigenvalues = 200;

    /// <summary>The eigenvalues of a finite square matrix, which is balanced first.</summary>
    public static Complex[] Eigenvalues(Dense a)
    {
        static Complex[] Of(Dense matrix) => [.. matrix.ToMatrix().Evd(Symmetricity.Asymmetric).EigenValues];

        try
        {
            return a.Rows == 0 ? [] : Of(Balancing.Balance(a));
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            // The QR iteration can cycle on whole numbers. A reflection keeps the eigenvalues, and breaks the pattern.
            var normal = Dense.Generate(a.Rows, 1, (i, _) => Math.Sin(i + 1));
            Dense reflection = Dense.Identity(a.Rows) - (2 / normal.Dot(normal) * normal.Gram());
            return Of(reflection * Balancing.Balance(a) * reflection);
        }
    }

    /// <summary>A = V diag(values) Vᵀ for a finite symmetric matrix, with the values rising.</summary>
    public static (double[] Values, Dense Vectors) Symmetric(Dense a)
    {
        if (a.Rows == 0)
        {
            return ([], a);
        }

        Evd<double> evd = a.ToMatrix().Evd(Symmetricity.Symmetric);
        return (Array.ConvertAll(evd.EigenValues.ToArray(), value => value.Real), evd.EigenVectors);
    }

    /// <summary>
    /// ρ(A) = lim ‖Aᵏ‖^(1/k), by repeated squaring, which is far quicker than finding every eigenvalue. Infinite
    /// for a matrix that is not finite.
    /// </summary>
    public static double Radius(Dense a) => Radius(a, double.PositiveInfinity);

    /// <summary>
    /// ρ(A), on the right side of 1. For a large matrix its logarithm is only good to about a per cent, which takes
    /// half as many squarings.
    /// </summary>
    public static double RoughRadius(Dense a) => Radius(a, a.Rows < FewestForRough ? double.PositiveInfinity : 512);

    // Stops at the first power with |log ‖Aᵏ‖| above the given size.
    private static double Radius(Dense a, double enough)
    {
        Dense power = Balancing.Balance(a);
        var square = new Dense(a.Rows, a.Rows);
        double logRadius = 0;
        bool cancels = false;
        for (int k = 0; k <= Squarings; k++)
        {
            double size = power.MaxAbs();
            if (size == 0 || !double.IsFinite(size))
            {
                return size == 0 ? 0 : double.PositiveInfinity;
            }

            cancels |= k > 0 && size < Cancelling;
            logRadius += Math.ScaleB(Math.Log(size), -k);
            if (k >= FewestSquarings && Math.Abs(Math.ScaleB(logRadius, k)) > enough)
            {
                break;
            }

            Kernels.Vectors.Scale(1 / size, power.Data);
            (power, square) = (square.SetProduct(power.View, power.View), power);
        }

        // The powers of a companion form are small differences of large terms. Their rounding makes them seem to grow.
        return cancels && a.Rows <= MostForEigenvalues
            ? Math.Min(Math.Exp(logRadius), Eigenvalues(a).Max(value => value.Magnitude))
            : Math.Exp(logRadius);
    }
}
