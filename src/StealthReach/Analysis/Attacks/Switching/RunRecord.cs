namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>The signals of the last steps of a replayed attack, by age.</summary>
internal sealed class RunRecord
{
    public RunRecord(WiredLoop loop, Scenario? scenario, int mostSteps)
    {
        Replay replay = loop.Start();
        int older = (scenario?.Count ?? 0) - mostSteps;
        var moments = new List<Moment>();
        foreach (Excitation step in scenario?.Excitations() ?? [])
        {
            if (older-- > 0)
            {
                replay.Advance(step);
            }
            else
            {
                moments.Add(replay.Step(step));
            }
        }

        moments.Reverse();
        Moments = moments;
    }

    public RunRecord(IEnumerable<Moment> moments) => Moments = [.. moments];

    public IReadOnlyList<Moment> Moments { get; }

    /// <summary>
    /// The record with its longest stretch of steps of some kind in it twice, which the oldest steps make room for.
    /// Null when there is none, or no room.
    /// </summary>
    public RunRecord? Stretched(Func<Moment, bool> isOfKind, int mostSteps)
    {
        int end = 0;
        int longest = 0;
        for (int age = 0, length = 0; age < Moments.Count; age++)
        {
            length = isOfKind(Moments[age]) ? length + 1 : 0;
            end = length > longest ? age + 1 : end;
            longest = Math.Max(longest, length);
        }

        // An even number of steps keeps a pattern that alternates.
        int added = Math.Min(longest, (mostSteps - end) / 2) & ~1;
        int middle = end - ((longest - added) / 2);
        return added == 0
            ? null
            : new RunRecord(Moments.Take(middle).Concat(Moments.Skip(middle - added)).Take(mostSteps));
    }

    /// <summary>The largest magnitude of one signal.</summary>
    public double Peak(Wire signal) => Moments.Select(now => Math.Abs(now[signal])).DefaultIfEmpty().Max();
}
