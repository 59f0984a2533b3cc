namespace StealthReach.Proof.Monitors;

/// <summary>Rings when the last so many values of rᵀ W r add up to more than τ.</summary>
internal sealed class WindowAlarm(int steps, Matrix weight, double threshold) : Alarm(threshold)
{
    public override int Memory => steps;

    public override int Degree => 2;

    public override Form[] Quiet(SystemBuilder system) =>
        Ellipsoid(
            system,
            weight,
            Thresholds[0],
            steps == 1 ? new InputGroup(weight.Rows) : new WindowGroup(weight.Rows, steps)
        );

    public override void Observe(double[] signal, double[] memory, Span<double> statistics)
    {
        Array.Copy(memory, 0, memory, 1, steps - 1);
        memory[0] = Weighted(weight, signal);
        statistics[0] = memory.Sum();
    }
}
