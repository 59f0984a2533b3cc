namespace StealthReach.Proof.Monitors;

/// <summary>q ← q + θ (r − q), and it rings when qᵀ W q &gt; τ.</summary>
internal sealed class EwmaAlarm(double smoothing, Matrix weight, double threshold)
    : Alarm(threshold)
{
    public override int Memory => weight.Rows;

    public override int Degree => 2;

    public override int FilterStates => Memory;

    public override (Form[] Filtered, Form[] Next) Filter(Form[] memory, Form[] signal)
    {
        Form[] average = ((1 - (Enclosure)smoothing) * memory) + (smoothing * signal);
        return (average, average);
    }

    public override Form[] Quiet(SystemBuilder system) =>
        Ellipsoid(system, weight, Thresholds[0], new InputGroup(weight.Rows));

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        for (int i = 0; i < signal.Length; i++)
        {
            memory[i] += smoothing * (signal[i] - memory[i]);
        }

        statistics[0] = Weighted(weight, memory);
    }
}
