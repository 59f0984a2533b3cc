using MathNet.Numerics.LinearAlgebra;
using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Averages the residual by q ← q + θ (r − q), and rings when qᵀ W q &gt; τ.</summary>
public sealed class EwmaMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public EwmaMonitor(double smoothing, Matrix<double>? weight = null, double? threshold = null)
        : base(
            new MonitorSettings
            {
                Smoothing = smoothing,
                Weight = weight is null ? null : (Dense)weight,
                Threshold = MonitorSettings.List(threshold),
            }
        )
    { }

    /// <inheritdoc/>
    public override string Type => "ewma";

    /// <summary>θ, above 0 and at most 1.</summary>
    public double Smoothing => Settings.Smoothing.GetValueOrDefault();

    /// <summary>W, over the watched sensors.</summary>
    public Matrix<double>? Weight => Settings.Weight?.ToMatrix();

    /// <summary>τ.</summary>
    public double? Threshold => Settings.Threshold?[0];

    internal override string Statistic => "qᵀWq";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [MonitorKey.Smoothing, MonitorKey.Weight(), MonitorKey.Threshold(MonitorKeyShape.Number)];

    internal override double Span => 3 / Smoothing;

    internal override Alarm ToAlarm(Plant plant) =>
        new EwmaAlarm(Smoothing, Settings.Weight!.ToProof(), Settings.Threshold![0]);

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        RunLengths.Ewma(degrees, Smoothing, threshold);
}
