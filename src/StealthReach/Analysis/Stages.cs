using System.Diagnostics;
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

    public static T Run<T>(Effort effort, Func<Effort, T> work, Func<T, T, T> better)
    {
        if (effort.Deadline == long.MaxValue)
        {
            return work(effort);
        }

        T best = work(effort with { Deadline = 0 });
        using var timer = CancellationTokenSource.CreateLinkedTokenSource(effort.Cancellation);
        double left = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), effort.Deadline).TotalMilliseconds;
        timer.CancelAfter((int)Math.Clamp(left, 0, int.MaxValue));
        try
        {
            foreach (double share in Shares.TakeWhile(_ => !effort.Expired))
            {
                best = better(best, work(new Effort(share * effort.Factor, Cancellation: timer.Token)));
            }
        }
        catch (OperationCanceledException) when (!effort.Cancellation.IsCancellationRequested)
        {
            // The time is up.
        }

        return best;
    }

    /// <summary>The better proof and the better attack of two results for one limit. Of equals, the later.</summary>
    public static LimitResult Better(LimitResult earlier, LimitResult later)
    {
        LimitResult Least(Func<LimitResult, double?> cost) =>
            (cost(earlier) ?? double.PositiveInfinity) < (cost(later) ?? double.PositiveInfinity) ? earlier : later;

        (LimitResult proof, LimitResult chance) = (Least(one => -one.Distance), Least(one => one.LeastProbability));
        (LimitResult worst, LimitResult quickest) = (
            Least(one => one.AttainedDistance),
            Least(one => one.StepsToCross)
        );
        bool holds = !(worst.AttainedDistance < proof.Distance);
        return new LimitResult(
            later.Limit,
            later.Room,
            holds ? proof.Distance : double.NegativeInfinity,
            worst.AttainedDistance,
            quickest.StepsToCross
        )
        {
            RestsOnCancellation = proof.RestsOnCancellation,
            Certificate = holds ? proof.Certificate : null,
            LeastProbability = chance.LeastProbability,
            ChanceCertificate = chance.ChanceCertificate,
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
            Reason = status.Reason,
            AllowedProbability = later.AllowedProbability,
            NeverSaturates = later.NeverSaturates,
            AssumptionFails = earlier.AssumptionFails && later.AssumptionFails,
            Certificate = set.Certificate,
            LongestSafeResponse = response.LongestSafeResponse,
            ResponseCertificates = response.ResponseCertificates,
        };
    }
}
