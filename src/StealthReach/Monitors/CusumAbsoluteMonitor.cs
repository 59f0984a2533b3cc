using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>For each sensor, keeps S ← max(0, S + |r| − b), and rings when S &gt; τ.</summary>
public sealed class CusumAbsoluteMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public CusumAbsoluteMonitor(IEnumerable<double>? bias = null, IEnumerable<double>? threshold = null)
        : base(new MonitorSettings { Bias = bias?.ToArray(), Threshold = threshold?.ToArray() }) { }

    /// <inheritdoc/>
    public override string Type => "cusumAbsolute";

    /// <summary>b, for each watched sensor.</summary>
    public IReadOnlyList<double>? Bias => Settings.Bias?.AsReadOnly();

    /// <summary>τ, for each watched sensor.</summary>
    public IReadOnlyList<double>? Threshold => Settings.Threshold?.AsReadOnly();

    internal override string Statistic => "sum S";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Bias(MonitorKeyShape.PerSensor), MonitorKey.Threshold(MonitorKeyShape.PerSensor, mayBeZero: true)];

    internal override Alarm ToAlarm(Plant plant) =>
        new SeparateCusumAlarm(Increment.Magnitude, Settings.Bias!, Settings.Threshold!);

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        RunLengths.Cusum(z => 2 * RunLengths.NormalTail(Math.Max(0, z)), 0.6, bias, threshold);
}
