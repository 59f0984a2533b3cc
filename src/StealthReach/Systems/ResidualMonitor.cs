using MathNet.Numerics.LinearAlgebra;

namespace StealthReach.Systems;

/// <summary>An alarm that rings when rᵀ Π r > 1. At exactly 1 it is quiet.</summary>
public sealed class ResidualMonitor : Detector
{
    /// <summary>
    /// Creates the monitor from a positive definite Π. Asymmetry at the level of rounding is removed.
    /// </summary>
    public ResidualMonitor(Matrix<double> pi)
        : base(new MonitorSettings { Weight = pi }) { }

    /// <summary>Π: the inverse of the shape of the quiet set.</summary>
    public Matrix<double> Pi => Settings.Weight!.ToMatrix();

    /// <inheritdoc/>
    public override string Type => "quadratic";

    internal override string Statistic => "rᵀΠr";

    internal override IReadOnlyList<MonitorKey> Keys => [MonitorKey.Weight("Pi")];

    /// <summary>
    /// The share of rᵀ Π r that rounding can change, for r in the given shape. A thin quiet set makes it large.
    /// </summary>
    internal static double Rounding(Dense pi, Dense shape)
    {
        double[] extents = Semidefinite.Extents(shape);
        return (pi.Rows + 2) * 2.3e-16 * Numerics.Kernels.Vectors.Dot(extents, pi.Abs() * extents);
    }

    /// <summary>A matrix N such that every quiet residual is r = N u with ‖u‖ ≤ 1, rounded outward.</summary>
    internal Dense UnitInput()
    {
        Dense root = Cholesky.TryFactor(Settings.Weight!)!.InverseLower().Transposed();
        return (1 + Rounding(Settings.Weight!, root.Gram())) * root;
    }

    internal override Alarm ToAlarm(Plant plant) => new QuadraticAlarm(Settings.Weight!.ToProof());

    internal override double[] Thresholds(Plant plant) => [1];

    internal override Detector WithThresholds(Plant plant, double[] thresholds) =>
        With(Settings with { Weight = 1 / thresholds[0] * Settings.Weight! });

    internal override double? WhiteInterval(int degrees, double bias, double threshold) =>
        1 / ChiSquaredQuantile.Tail(degrees, threshold);
}
