using System.Diagnostics;
using System.Runtime.ExceptionServices;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Work;

/// <summary>Runs work that is dropped when its time is up. Times are <see cref="Stopwatch"/> timestamps.</summary>
internal static class Timed
{
    /// <summary>The time that never comes.</summary>
    public const long Never = long.MaxValue;

    public static long After(long start, TimeSpan span) =>
        start == Never || span.TotalDays >= 1000 ? Never : start + (long)(span.TotalSeconds * Stopwatch.Frequency);

    /// <summary>The result, or null if the token that the work is given stops it at that time.</summary>
    public static T? TryRun<T>(Func<CancellationToken, T> work, long end, CancellationToken cancellation)
        where T : class
    {
        if (end == Never)
        {
            using var scope = new Cancellable(cancellation);
            return work(cancellation);
        }

        using var timer = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        double left = Stopwatch.GetElapsedTime(Stopwatch.GetTimestamp(), end).TotalMilliseconds;
        timer.CancelAfter((int)Math.Clamp(left, 0, int.MaxValue));
        if (left <= 0)
        {
            timer.Cancel();
        }

        try
        {
            using var scope = new Cancellable(timer.Token);
            return work(timer.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
    }

    /// <summary>
    /// The same, without waiting for the work to look at its token, which the checker does not do within one matrix
    /// operation. The work has its own thread, which ends at its next look, and must change nothing that is shared.
    /// </summary>
    public static T? TryRunApart<T>(Func<CancellationToken, T> work, long end, CancellationToken cancellation)
        where T : class =>
        TryRun(end == Never ? work : token => Apart(work, token), end, cancellation);

    private static T Apart<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var done = new ManualResetEventSlim();
        (T? result, ExceptionDispatchInfo? failure) = (default, null);
        void Work()
        {
            try
            {
                result = work(cancellation);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            done.Set();
        }

        new Thread(Work) { IsBackground = true }.Start();
        done.Wait(cancellation);
        failure?.Throw();
        return result!;
    }
}
