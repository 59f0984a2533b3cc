namespace StealthReach.Proof.Monitors;

/// <summary>
/// Rings when rᵢ leaves its range, which has zero inside it. The statistic is the share of the way to the nearer end.
/// A range with only one end is taken to bound nothing.
/// </summary>
internal sealed class RangeAlarm(Interval[] ranges) : Alarm([.. ranges.Select(_ => 1.0)])
{
    public override Form[] Quiet(SystemBuilder system) => Array.ConvertAll(ranges, system.Between);

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        for (int i = 0; i < signal.Length; i++)
        {
            statistics[i] = signal[i] / (signal[i] < 0 ? ranges[i].Low : ranges[i].High).Value;
        }
    }
}
