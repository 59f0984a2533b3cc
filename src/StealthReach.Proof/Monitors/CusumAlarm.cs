namespace StealthReach.Proof.Monitors;

/// <summary>S ← max(0, S + rᵀ W r − b), and it rings when S &gt; τ.</summary>
internal sealed class CusumAlarm(Matrix weight, double bias, double threshold)
    : Alarm(threshold)
{
    public override int Memory => 1;

    public override int Degree => 2;

    public override Form[] Quiet(SystemBuilder system) =>
        Ellipsoid(
            system,
            weight,
            (Enclosure)bias + Thresholds[0],
            CusumGroup.Scaled(weight.Rows, Increment.Square, bias, Thresholds[0])
        );

    public override void Observe(double[] signal, double[] memory, Span<double> statistics) =>
        statistics[0] = memory[0] = Math.Max(0, memory[0] + Weighted(weight, signal) - bias);
}
