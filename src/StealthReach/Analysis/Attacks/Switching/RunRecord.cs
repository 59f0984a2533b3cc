namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>The signals of the last steps of a replayed attack, by age.</summary>
internal sealed class RunRecord
{
    public RunRecord(Loop loop, Scenario? scenario, int mostSteps)
    {
        var replay = new Replay(loop with { Alarms = [] });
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

    private RunRecord(IEnumerable<Moment> moments) => Moments = [.. moments];

    public IReadOnlyList<Moment> Moments { get; }

    /// <summary>The run under one constant lie and no noise, whether or not it is quiet.</summary>
    public static RunRecord OfLie(Loop loop, int sensor, double lie, int steps)
    {
        var replay = new Replay(loop with { Alarms = [] });
        double[] lies = new double[loop.Plant.C.Rows];
        lies[sensor] = lie;
        var step = new Excitation(lies, new double[loop.Plant.E.Columns], new double[loop.Plant.F.Columns], [], null);
        return new RunRecord(Enumerable.Repeat(step, steps).Select(replay.Step).Reverse());
    }

    /// <summary>
    /// The record with its longest stretch of steps of some kind in it twice, which the oldest steps make room for.
    /// Null when there is none, or no room.
    /// </summary>
    public RunRecord? Stretched(Func<Moment, bool> isOfKind, int mostSteps)
    {
        (int end, int longest) = (0, 0);
        for (int age = 0, length = 0; age < Moments.Count; age++)
        {
            length = isOfKind(Moments[age]) ? length + 1 : 0;
            (end, longest) = length > longest ? (age + 1, length) : (end, longest);
        }

        // An even number of steps keeps a pattern that alternates.
        int added = Math.Min(longest, (mostSteps - end) / 2) & ~1;
        int middle = end - ((longest - added) / 2);
        return added == 0
            ? null
            : new RunRecord(Moments.Take(middle).Concat(Moments.Skip(middle - added)).Take(mostSteps));
    }

    /// <summary>The largest magnitude of one signal.</summary>
    public double Peak(Func<Moment, double> signal) =>
        Moments.Select(now => Math.Abs(signal(now))).DefaultIfEmpty().Max();
}
