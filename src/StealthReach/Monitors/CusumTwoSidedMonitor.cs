using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>For each sensor, keeps S ← max(0, S + r − b) and the same on −r, and rings when one is above τ.</summary>
public sealed class CusumTwoSidedMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public CusumTwoSidedMonitor(IEnumerable<double>? bias = null, IEnumerable<double>? threshold = null)
        : base(new MonitorSettings { Bias = bias?.ToArray(), Threshold = threshold?.ToArray() }) { }

    /// <inheritdoc/>
    public override string Type => "cusumTwoSided";

    /// <summary>b, for each watched sensor.</summary>
    public IReadOnlyList<double>? Bias => Settings.Bias?.AsReadOnly();

    /// <summary>τ, for each watched sensor.</summary>
    public IReadOnlyList<double>? Threshold => Settings.Threshold?.AsReadOnly();

    internal override string Statistic => "larger sum S";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Bias(MonitorKeyShape.PerSensor), MonitorKey.Threshold(MonitorKeyShape.PerSensor, mayBeZero: true)];

    internal override Increment Increment => Increment.EachSign;

    internal override Alarm ToAlarm(Plant plant) =>
        new SeparateCusumAlarm(Increment.EachSign, Settings.Bias!, Settings.Threshold!);

    // When one sum rings, the other is at zero, so their rates add.
    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        RunLengths.Cusum(RunLengths.NormalTail, 1, bias, threshold) / 2;
}
