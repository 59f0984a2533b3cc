using MathNet.Numerics.LinearAlgebra;
using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Keeps S ← max(0, S + rᵀ W r − b), and rings when S &gt; τ.</summary>
public sealed class CusumMonitor : Detector
{
    /// <summary>Creates the monitor. A setting that is null is tuned to the noise.</summary>
    public CusumMonitor(Matrix<double>? weight = null, double? bias = null, double? threshold = null)
        : base(
            new MonitorSettings
            {
                Weight = weight is null ? null : (Dense)weight,
                Bias = MonitorSettings.List(bias),
                Threshold = MonitorSettings.List(threshold),
            }
        )
    { }

    /// <inheritdoc/>
    public override string Type => "cusum";

    /// <summary>W, over the watched sensors.</summary>
    public Matrix<double>? Weight => Settings.Weight?.ToMatrix();

    /// <summary>b.</summary>
    public double? Bias => Settings.Bias?[0];

    /// <summary>τ.</summary>
    public double? Threshold => Settings.Threshold?[0];

    internal override string Statistic => "sum S";

    internal override IReadOnlyList<MonitorKey> Keys =>
        [
            MonitorKey.Weight(),
            MonitorKey.Bias(MonitorKeyShape.Number),
            MonitorKey.Threshold(MonitorKeyShape.Number, mayBeZero: true),
        ];

    internal override Alarm ToAlarm(Plant plant) =>
        new CusumAlarm(Settings.Weight!.ToProof(), Settings.Bias![0], Settings.Threshold![0]);

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        RunLengths.Cusum(z => ChiSquaredQuantile.Tail(degrees, z), Math.Sqrt(2 * degrees), bias, threshold);
}
