namespace StealthReach.Reachability.Tails;

/// <summary>The gain K that gives the least tail for a given rate and weights: a steady Kalman predictor.</summary>
internal static class StationaryGain
{
    // A trace of noise on every reachable state, so that K also damps the modes that the real inputs miss.
    private const double NoiseFloor = 1e-13;

    private const int MaxDoublings = 48;

    /// <summary>
    /// K for (A/√a, C/√a) and inputs of covariance I/wᵢ. Null when the Riccati equation does not settle.
    /// </summary>
    public static Dense? TryFind(DrivenSystem system, double rate, double[] weights)
    {
        if (system.Constraints == 0)
        {
            return new Dense(system.Order, 0);
        }

        double[] roots = system.PerColumn(i => 1 / Math.Sqrt(weights[i]));
        DrivenSystem scaled = system with
        {
            A = 1 / Math.Sqrt(rate) * system.A,
            B = system.B.Scaled([], roots),
            C = 1 / Math.Sqrt(rate) * system.C,
            D = system.D.Scaled([], roots),
        };
        DrivenSystem watched = scaled.Watched;
        if (TryPredict(watched) is not var (covariance, gain))
        {
            return null;
        }

        // The unwatched states need only their covariance X with the watched ones: a Sylvester equation.
        int free = system.Unwatched;
        Dense a = scaled.A.Block(0, 0, free, free);
        Dense b = scaled.B.Block(0, 0, free, system.Width);
        DrivenSystem closed = watched.WithGain(gain);
        Dense driven = scaled.A.Block(0, free, free, watched.Order) * covariance;
        Dense cross = SumOfPowers(a, b.TimesTransposed(closed.B) + driven.TimesTransposed(closed.A), closed.A);
        Dense innovation = watched.C.Congruence(covariance) + watched.D.Gram();
        Dense? freeGain = Cholesky
            .TryFactor(innovation)
            ?.Solve(watched.C.TimesTransposed((a * cross) + driven) + watched.D.TimesTransposed(b));
        return Dense.Stack(
            freeGain is { IsFinite: true } ? freeGain.Transposed() : new Dense(free, system.Constraints),
            gain
        );
    }

    /// <summary>For a system with no tail: a gain under which nothing grows faster than its hidden modes do.</summary>
    public static Dense Restraining(DrivenSystem system, double growth) =>
        TryFind(system, Math.Pow(1.001 * Math.Max(1, growth), 2), [.. system.Inputs.Select(_ => 1.0)])
        ?? new Dense(system.Order, system.Constraints);

    // Elimination is the one step whose rounding depends on units, so the states are balanced for it.
    private static (Dense Covariance, Dense Gain)? TryPredict(DrivenSystem system)
    {
        double[] sizes = system.StateSizes();
        double[] scale = Array.ConvertAll(sizes, Balancing.PowerOfTwo);
        double[] inverse = Balancing.Reciprocals(scale);
        Dense b = system.B.Scaled(inverse, []);
        var floor = Dense.Diagonal([.. sizes.Select((size, i) => NoiseFloor * Math.Pow(size * inverse[i], 2))]);
        return
            Riccati.TrySolvePredictor(
                system.A.Scaled(inverse, scale),
                system.C.Scaled([], scale),
                b.Gram() + floor,
                system.D.Gram(),
                b.TimesTransposed(system.D)
            )
                is var (covariance, gain)
            ? (covariance.Scaled(scale, scale), gain.Scaled(scale, []))
            : null;
    }

    // Σ Aᵏ W Bᵏᵀ by doubling, in place of W.
    private static Dense SumOfPowers(Dense a, Dense w, Dense b)
    {
        (a, b) = (a.Clone(), b.Clone());
        var (half, step) = (new Dense(w.Rows, w.Columns), new Dense(w.Rows, w.Columns));
        var (nextA, nextB) = (new Dense(a.Rows, a.Rows), new Dense(b.Rows, b.Rows));
        for (int round = 0; round < MaxDoublings; round++)
        {
            w.Add(1, step.SetProduct(half.SetProduct(a.View, w.View).View, b.View.T));
            int settled = 0;
            while (settled < w.Data.Length && !(Math.Abs(step.Data[settled]) > 1e-10 * Math.Abs(w.Data[settled])))
            {
                settled++;
            }

            if (settled == w.Data.Length)
            {
                break;
            }

            (a, nextA) = (nextA.SetProduct(a.View, a.View), a);
            (b, nextB) = (nextB.SetProduct(b.View, b.View), b);
        }

        return w;
    }
}
