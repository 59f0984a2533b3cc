namespace StealthReach.Proof.Monitors;

/// <summary>Rings when |rᵢ| &gt; τᵢ.</summary>
internal class ThresholdAlarm(double[] thresholds) : Alarm(thresholds)
{
    public override Form[] Quiet(SystemBuilder system) =>
        Array.ConvertAll(Thresholds, threshold => system.Between(Interval.Within(threshold)));

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        for (int i = 0; i < signal.Length; i++)
        {
            statistics[i] = Math.Abs(signal[i]);
        }
    }
}
