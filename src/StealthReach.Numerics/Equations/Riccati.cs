using StealthReach.Numerics.Kernels;
using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Equations;

/// <summary>The discrete algebraic Riccati equation, by structure-preserving doubling.</summary>
internal static class Riccati
{
    private const int MaxDoublings = 60;
    private const double Tolerance = 1e-14;

    /// <summary>
    /// The predictor for x⁺ = A x + w, y = C x + n with covariances Q of w, R ≻ 0 of n, and S between them:
    /// P = A P Aᵀ + Q − L (C P Cᵀ + R) Lᵀ with L = (A P Cᵀ + S)(C P Cᵀ + R)⁻¹. Null when the iteration does not
    /// settle. It gives the least solution, which leaves A − L C unstable where Q does not excite an unstable mode,
    /// so callers check the result, or use <see cref="StabilisingGain"/>.
    /// </summary>
    public static (Dense Covariance, Dense Gain)? TrySolvePredictor(Dense a, Dense c, Dense q, Dense r, Dense? s = null)
    {
        if (Cholesky.TryFactor(r) is not { } noise)
        {
            return null;
        }

        s ??= new Dense(a.Rows, c.Rows);
        Dense whiteC = noise.SolveLower(c);
        Dense whiteS = noise.SolveLower(s.Transposed());
        Dense? p = TryDouble(
            a - whiteS.TransposedTimes(whiteC),
            whiteC.TransposedTimes(whiteC),
            q - whiteS.TransposedTimes(whiteS)
        );
        if (p is null || Cholesky.TryFactor(c.Congruence(p) + r) is not { } innovation)
        {
            return null;
        }

        return (p, innovation.Solve((a * p.TimesTransposed(c) + s).Transposed()).Transposed());
    }

    // P = A P (I + G P)⁻¹ Aᵀ + H. After j rounds, H is the covariance after 2ʲ steps from zero. The
    // arguments are used up.
    private static Dense? TryDouble(Dense a, Dense g, Dense h)
    {
        int n = a.Rows;
        var (first, second, both) = (new Dense(n, n), new Dense(n, n), new Dense(n, 2 * n));
        for (int round = 0; round < MaxDoublings; round++)
        {
            first.SetProduct(h.View, g.View);
            for (int i = 0; i < n; i++)
            {
                first[i, i] += 1;
            }

            both.SetBlock(0, 0, a);
            both.SetBlock(0, n, h);
            if (LinearSystem.TrySolveInPlace(first, both) is null)
            {
                return null;
            }

            View damped = both.View.Block(0, 0, n, n);
            g.AddSymmetric(a.View.T, first.SetProduct(g.View, damped).View);
            Array.Clear(second.Data);
            Dense step = second.AddSymmetric(first.SetProduct(a.View, both.View.Block(0, n, n, n)).View, a.View.T);
            h.Add(1, step);
            (a, first) = (first.SetProduct(a.View, damped), a);
            if (!h.IsFinite)
            {
                return null;
            }

            if (
                1L << round >= n
                && Enumerable.Range(0, n).All(i => Math.Abs(step[i, i]) <= Tolerance * Math.Abs(h[i, i]))
            )
            {
                return h.Symmetrize();
            }
        }

        return null;
    }
}
