namespace StealthReach.Proof.Monitors;

/// <summary>Rings when rᵀ Π r &gt; 1.</summary>
internal sealed class QuadraticAlarm(Matrix pi) : Alarm(1)
{
    public override int Degree => 2;

    public override Form[] Quiet(SystemBuilder system) => Ellipsoid(system, pi, 1, new InputGroup(pi.Rows));

    public override void Observe(double[] signal, double[] memory, Span<double> statistics) =>
        statistics[0] = Weighted(pi, signal);
}
