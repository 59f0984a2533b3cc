using System.Diagnostics;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>What a time limit allows one call. Times are <see cref="Stopwatch"/> timestamps.</summary>
/// <param name="End">When optimising stops.</param>
/// <param name="Cutoff">When even work that gives a first answer is dropped.</param>
internal sealed record TimeBudget(long End, long Cutoff)
{
    /// <summary>Up to this many states a first answer takes a moment, and is always finished.</summary>
    public const int PromptStates = 60;

    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.7);

    /// <summary>Whether there is a limit, and time is left.</summary>
    public bool IsRunning => End != Timed.Never && Stopwatch.GetTimestamp() < End;

    /// <param name="limit">The limit. Null is none.</param>
    /// <param name="started">From when it counts. Null is now.</param>
    /// <param name="plant">The plant. Null where it is still to be read.</param>
    public static TimeBudget Of(TimeSpan? limit, long? started, Plant? plant)
    {
        long end = limit is { } span ? Timed.After(started ?? Stopwatch.GetTimestamp(), span) : Timed.Never;
        return new(end, plant?.StateCount <= PromptStates ? Timed.Never : Timed.After(end, Grace));
    }

    /// <summary>The budget of one of so many pieces that are still to run in turn.</summary>
    public TimeBudget Share(int pieces)
    {
        long now = Stopwatch.GetTimestamp();
        return End == Timed.Never ? this : this with { End = now + ((End - now) / pieces) };
    }

    /// <summary>The work's result, or null if it is not finished by the cutoff.</summary>
    public T? TryFinish<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class => Timed.TryRunApart(work, Cutoff, cancellation);

    /// <summary>The result of work that only improves an answer, or null if it is not finished by the end.</summary>
    public T? TryImprove<T>(Func<CancellationToken, T> work, CancellationToken cancellation)
        where T : class =>
        Cutoff == Timed.Never ? Timed.TryRun(work, End, cancellation) : Timed.TryRunApart(work, End, cancellation);

    /// <summary>The error for work without which there is no answer at all.</summary>
    public static NoAnswerException Passed(string during) =>
        new($"The time limit passed while {during}, so there is no answer. Allow more time.");
}
