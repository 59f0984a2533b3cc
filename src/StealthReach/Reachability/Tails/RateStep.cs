namespace StealthReach.Reachability.Tails;

/// <summary>
/// The next rate and weights of a <see cref="TailSearch"/>. They minimise a model of the cost that has the right
/// slopes at the present point and a pole at a = ρ²:  log Σ sᵢ/wᵢ − log(1 − a) − κ log(1 − ρ²/a).
/// </summary>
internal static class RateStep
{
    /// <summary>What weights add up to: a little under 1, so that their sum stays under 1 through rounding.</summary>
    public const double Whole = 1 - 1e-11;

    private const double SmallestShare = 1e-9;
    private const int GoldenSteps = 32;

    /// <param name="rate">The present a.</param>
    /// <param name="radius">ρ.</param>
    /// <param name="meanAge">The mean age of the terms in Q, which is the slope of the cost against −log a.</param>
    /// <param name="shares">The sᵢ.</param>
    /// <param name="capWeights">Whether to keep wᵢ ≤ 1/(N − a).</param>
    public static (double Rate, double[] Weights) Propose(
        double rate,
        double radius,
        double meanAge,
        double[] shares,
        bool capWeights
    )
    {
        double pole = Math.Max(radius * radius, 1e-8);
        double kappa = meanAge * (rate - pole) / pole;
        double[] sizes = Array.ConvertAll(shares, Math.Sqrt);
        int[] order = LargestFirst(sizes);

        // The search runs on the logit of (a − ρ²)/(1 − ρ²), which resolves both ends: sampled plants have ρ = 0.9999.
        double RateAt(double logit) => pole + ((1 - pole) / (1 + Math.Exp(-logit)));
        double Cost(double logit)
        {
            double a = RateAt(logit);
            double[] weights = Share(sizes, order, a, capWeights);
            double forced = 0;
            for (int i = 0; i < shares.Length; i++)
            {
                forced += shares[i] / weights[i];
            }

            return Math.Log(forced)
                - Math.Log(1 - a)
                - (kappa * Math.Log(1 - (pole / a)));
        }

        double best = RateAt(Minimise(Cost, Math.Log(Math.Max(1e-6, 1e-3 * pole)), 7));
        return (best, Share(sizes, best, capWeights));
    }

    /// <summary>Weights in proportion to the sizes, but for those that meet the cap 1/(N − a).</summary>
    public static double[] Share(double[] sizes, double rate, bool capWeights) =>
        Share(sizes, LargestFirst(sizes), rate, capWeights);

    // By insertion: there are few, and the general sort is slow to start.
    private static int[] LargestFirst(double[] sizes)
    {
        int[] order = new int[sizes.Length];
        for (int i = 0; i < sizes.Length; i++)
        {
            int place = i;
            for (; place > 0 && sizes[order[place - 1]] < sizes[i]; place--)
            {
                order[place] = order[place - 1];
            }

            order[place] = i;
        }

        return order;
    }

    private static double[] Share(double[] sizes, int[] order, double rate, bool capWeights)
    {
        double cap = capWeights ? 1 / (sizes.Length - rate) : 1;
        double floor = Math.Max(SmallestShare * (order is [var largest, ..] ? sizes[largest] : 0), double.Epsilon);
        double[] weights = new double[sizes.Length];
        double left = Whole;
        for (int rank = 0; rank < order.Length; rank++)
        {
            double rest = 0;
            foreach (int i in order.AsSpan(rank))
            {
                rest += sizes[i] + floor;
            }

            weights[order[rank]] = Math.Min(cap, left * ((sizes[order[rank]] + floor) / rest));
            left -= weights[order[rank]];
        }

        return weights;
    }

    private static double Minimise(Func<double, double> cost, double low, double high)
    {
        double ratio = (Math.Sqrt(5) - 1) / 2;
        double inner = low + (ratio * (high - low));
        double least = cost(inner);
        for (int step = 0; step < GoldenSteps; step++)
        {
            // The interval is kept with its ends in either order, so that the probe always mirrors the inner point.
            double probe = inner + ((1 - ratio) * (low - inner));
            double value = cost(probe);
            (low, high, inner, least) = value < least ? (low, inner, probe, value) : (high, probe, inner, least);
        }

        return inner;
    }
}
