using System.Runtime.ExceptionServices;

namespace StealthReach.Work;

/// <summary>Runs independent pieces of work side by side.</summary>
internal static class Workers
{
    /// <summary>
    /// The results in the order of the items, which are started in that order. An error is thrown as itself.
    /// </summary>
    public static TResult[] Map<T, TResult>(
        IReadOnlyList<T> items,
        int threads,
        Func<T, TResult> work,
        CancellationToken cancellation
    ) => Map(items, threads, work, null, "", cancellation);

    /// <summary>The same, with a report after each item.</summary>
    public static TResult[] Map<T, TResult>(
        IReadOnlyList<T> items,
        int threads,
        Func<T, TResult> work,
        IProgress<WorkProgress>? progress,
        string stage,
        CancellationToken cancellation
    )
    {
        var results = new TResult[items.Count];
        (int started, int done) = (0, 0);
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                for (int i; failure is null && (i = Interlocked.Increment(ref started) - 1) < results.Length;)
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[i] = work(items[i]);
                    progress?.Report(new WorkProgress(stage, Interlocked.Increment(ref done), results.Length));
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        // Plain threads, because the pool and its parallel loops take longer to start than a small analysis.
        progress?.Report(new WorkProgress(stage, 0, results.Length));
        var helpers = new Thread[Math.Max(0, Math.Min(threads, results.Length) - 1)];
        for (int i = 0; i < helpers.Length; i++)
        {
            helpers[i] = new Thread(Work) { IsBackground = true };
            helpers[i].Start();
        }

        Work();
        foreach (Thread helper in helpers)
        {
            helper.Join();
        }

        failure?.Throw();
        cancellation.ThrowIfCancellationRequested();
        return results;
    }
}
