namespace StealthReach.Proof.Monitors;

/// <summary>Rings when |rᵢ − rᵢ⁻| &gt; τᵢ.</summary>
internal sealed class RateAlarm(double[] thresholds) : ThresholdAlarm(thresholds)
{
    public override int Memory => Thresholds.Length;

    public override int FilterStates => Memory;

    public override (Form[] Filtered, Form[] Next) Filter(Form[] memory, Form[] signal) => (signal - memory, signal);

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        base.Observe([.. signal.Zip(memory, (now, last) => now - last)], memory, statistics);
        signal.CopyTo(memory, 0);
    }
}
