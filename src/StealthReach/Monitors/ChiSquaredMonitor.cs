using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>A quadratic monitor whose Π is still to be tuned. Tuning gives a <see cref="ResidualMonitor"/>.</summary>
public sealed class ChiSquaredMonitor : Detector
{
    /// <summary>Creates the monitor.</summary>
    public ChiSquaredMonitor()
        : base(new MonitorSettings()) { }

    /// <inheritdoc/>
    public override string Type => "quadratic";

    internal override string Statistic => "rᵀΠr";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Weight("Pi")];

    internal override Alarm ToAlarm(Plant plant) => new QuadraticAlarm(Settings.Weight!.ToProof());

    internal override Detector WithThresholds(Plant plant, double[] thresholds) =>
        new ResidualMonitor(Settings.Weight!.ToMatrix()).With(Settings).WithThresholds(plant, thresholds);
}
