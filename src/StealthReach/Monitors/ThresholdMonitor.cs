using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Rings when a sensor's residual leaves its band: |rᵢ| &gt; τᵢ.</summary>
public sealed class ThresholdMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public ThresholdMonitor(IEnumerable<double>? threshold = null)
        : base(new MonitorSettings { Threshold = threshold?.ToArray() }) { }

    /// <inheritdoc/>
    public override string Type => "threshold";

    /// <summary>τ, for each watched sensor.</summary>
    public IReadOnlyList<double>? Threshold => Settings.Threshold?.AsReadOnly();

    internal override string Statistic => "|r|";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Threshold(MonitorKeyShape.PerSensor)];

    internal override Alarm ToAlarm(Plant plant) => new ThresholdAlarm(Settings.Threshold!);

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        0.5 / RunLengths.NormalTail(threshold);
}
