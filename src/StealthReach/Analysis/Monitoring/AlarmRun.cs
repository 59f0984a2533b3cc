namespace StealthReach.Analysis.Monitoring;

/// <summary>Feeds recorded signals to some alarms, step by step.</summary>
internal sealed class AlarmRun(NoiseRecord record, IEnumerable<Watcher> watchers)
{
    private readonly Running[] all =
    [
        .. watchers.Select(watcher => new Running(
            watcher.Alarm,
            record.Places(watcher),
            new double[watcher.Sensors.Length],
            new double[watcher.Alarm.Memory],
            new double[watcher.Alarm.Thresholds.Length]
        )),
    ];

    /// <summary>Clears the memories.</summary>
    public void Reset()
    {
        foreach (Running each in all)
        {
            Array.Clear(each.Memory);
        }
    }

    /// <summary>The largest statistic as a share of its threshold, after one more step of a stretch.</summary>
    public double Step(double[] stretch, int step)
    {
        double level = 0;
        foreach (Running each in all)
        {
            for (int i = 0; i < each.Places.Length; i++)
            {
                each.Signal[i] = stretch[(step * record.Width) + each.Places[i]];
            }

            each.Alarm.Observe(each.Signal, each.Memory, each.Statistics);
            level = Math.Max(level, each.Alarm.Level(each.Statistics));
        }

        return level;
    }

    private sealed record Running(Alarm Alarm, int[] Places, double[] Signal, double[] Memory, double[] Statistics);
}
