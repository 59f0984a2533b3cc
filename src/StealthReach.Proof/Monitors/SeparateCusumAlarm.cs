namespace StealthReach.Proof.Monitors;

/// <summary>
/// For each signal, S ← max(0, S + z − b), and it rings when S &gt; τ. Either z = |r|, or there is one sum on z = r and
/// one on z = −r.
/// </summary>
internal sealed class SeparateCusumAlarm(Increment increment, double[] biases, double[] thresholds)
    : Alarm(thresholds)
{
    public override int Memory => 2 * Thresholds.Length;

    public override Form[] Quiet(SystemBuilder system) =>
        [
            .. biases.Zip(Thresholds, (bias, threshold) =>
                ((Enclosure)bias + threshold) * system.Input(CusumGroup.Scaled(1, increment, bias, threshold))[0]
            ),
        ];

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        for (int i = 0; i < signal.Length; i++)
        {
            double z = increment == Increment.Magnitude ? Math.Abs(signal[i]) : signal[i];
            memory[2 * i] = Math.Max(0, memory[2 * i] + z - biases[i]);
            memory[(2 * i) + 1] = Math.Max(0, memory[(2 * i) + 1] - z - biases[i]);
            statistics[i] = Math.Max(memory[2 * i], memory[(2 * i) + 1]);
        }
    }
}
