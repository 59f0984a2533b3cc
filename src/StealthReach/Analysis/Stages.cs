using StealthReach.Reachability;

namespace StealthReach.Analysis;

/// <summary>
/// Work under a time limit. It is done first with no optimising at all, and then again with more and more effort. A
/// stage that the limit interrupts is dropped whole, and the best of the finished ones is kept. So what a stage gives
/// does not depend on the clock, and more time never gives a worse answer.
/// </summary>
internal static class Stages
{
    private static readonly double[] Shares = [1.0 / 16, 1];

    /// <summary>The best result. Null if not even the first stage is finished in time.</summary>
    public static T? Run<T>(Effort effort, TimeBudget time, Func<Effort, T> work, Func<T, T, T> better)
        where T : class
    {
        long first = time.End == Timed.Never ? Timed.Never : 0;
        T? best = time.TryFinish(token => work(new Effort(effort.Factor, first, token)), effort.Cancellation);
        for (int stage = 0; stage < Shares.Length && best is not null && time.IsRunning; stage++)
        {
            double factor = Shares[stage] * effort.Factor;
            T? next = time.TryImprove(token => work(new Effort(factor, Cancellation: token)), effort.Cancellation);
            best = next is null ? best : better(best, next);
        }

        return best;
    }

    /// <summary>The better proof and the better attack of two results for one limit. Of equals, the later.</summary>
    public static LimitResult Better(LimitResult earlier, LimitResult later)
    {
        LimitResult Least(Func<LimitResult, double?> cost) =>
            (cost(earlier) ?? double.PositiveInfinity) < (cost(later) ?? double.PositiveInfinity) ? earlier : later;

        LimitResult proof = Least(one => -one.Distance);
        LimitResult chance = Least(one => one.LeastProbability);
        LimitResult worst = Least(one => one.AttainedDistance);
        LimitResult quickest = Least(one => one.StepsToCross);
        bool holds =
            !earlier.ProofRefuted
            && !later.ProofRefuted
            && !Refutation.Is(worst.AttainedDistance, proof.Distance, later.Limit, later.Room);
        return new LimitResult(
            later.Limit,
            later.Room,
            holds
                ? Math.Min(proof.Distance, worst.AttainedDistance ?? double.PositiveInfinity)
                : double.NegativeInfinity,
            worst.AttainedDistance,
            quickest.StepsToCross
        )
        {
            ProofRefuted = !holds,
            RestsOnCancellation = proof.RestsOnCancellation,
            Certificate = holds ? proof.Certificate : null,
            LeastProbability = holds ? chance.LeastProbability : null,
            ChanceCertificate = holds ? chance.ChanceCertificate : null,
            PlantError = worst.PlantError,
            PlantVaries = worst.PlantVaries,
            Worst = worst.Worst,
            Quickest = quickest.Quickest,
        };
    }

    /// <summary>The better parts of two results for one attack set.</summary>
    public static AttackSetResult Better(AttackSetResult earlier, AttackSetResult later)
    {
        AttackSetResult status = earlier.Status < later.Status ? earlier : later;
        AttackSetResult set = earlier.Log10Volume < later.Log10Volume ? earlier : later;
        AttackSetResult response =
            (earlier.LongestSafeResponse ?? -1) > (later.LongestSafeResponse ?? -1) ? earlier : later;
        return new AttackSetResult(
            later.Attacked,
            status.Status,
            set.Set,
            [.. earlier.Limits.Zip(later.Limits, Better)],
            status.HiddenModes
        )
        {
            Cause = status.Cause,
            AllowedProbability = later.AllowedProbability,
            NeverSaturates = later.NeverSaturates,
            AssumptionFails = earlier.AssumptionFails && later.AssumptionFails,
            Certificate = set.Certificate,
            LongestSafeResponse = response.LongestSafeResponse,
            ResponseCertificates = response.ResponseCertificates,
        };
    }
}
