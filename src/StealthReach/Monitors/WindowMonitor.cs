using MathNet.Numerics.LinearAlgebra;
using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Rings when the last so many values of rᵀ W r add up to more than τ.</summary>
public sealed class WindowMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public WindowMonitor(int steps, Matrix<double>? weight = null, double? threshold = null)
        : base(
            new MonitorSettings
            {
                Steps = steps,
                Weight = weight is null ? null : (Dense)weight,
                Threshold = MonitorSettings.List(threshold),
            }
        )
    { }

    /// <inheritdoc/>
    public override string Type => "window";

    /// <summary>The length of the window.</summary>
    public int Steps => Settings.Steps.GetValueOrDefault();

    /// <summary>W, over the watched sensors.</summary>
    public Matrix<double>? Weight => Settings.Weight?.ToMatrix();

    /// <summary>τ.</summary>
    public double? Threshold => Settings.Threshold?[0];

    internal override string Statistic => "Σ rᵀWr";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Steps, MonitorKey.Weight(), MonitorKey.Threshold(MonitorKeyShape.Number)];

    internal override double Span => 2 * Steps;

    internal override Alarm ToAlarm(Plant plant) =>
        new WindowAlarm(Steps, Settings.Weight!.ToProof(), Settings.Threshold![0]);

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        Steps == 1 ? 1 / ChiSquaredQuantile.Tail(degrees, threshold) : null;
}
