using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Rings when a reading changes too much in one step: |ȳᵢ − ȳᵢ⁻| &gt; τᵢ. It needs no observer.</summary>
public sealed class RateMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public RateMonitor(IEnumerable<double>? threshold = null)
        : base(new MonitorSettings { Threshold = threshold?.ToArray() }) { }

    /// <inheritdoc/>
    public override string Type => "rate";

    /// <summary>τ, for each watched sensor.</summary>
    public IReadOnlyList<double>? Threshold => Settings.Threshold?.AsReadOnly();

    internal override string Statistic => "|change|";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Threshold(MonitorKeyShape.PerSensor)];

    internal override bool WatchesResidual => false;

    internal override Alarm ToAlarm(Plant plant) => new RateAlarm(Settings.Threshold!);
}
