using MathNet.Numerics.LinearAlgebra;

namespace StealthReach.Systems;

/// <summary>x̂⁺ = A x̂ + B u + L r, with the residual r = ȳ − C x̂ − D u.</summary>
public sealed class Observer
{
    private readonly Dense l;

    /// <summary>Creates the observer from its predictor gain L, which is states × sensors.</summary>
    public Observer(Matrix<double> l) => this.l = Require.Finite("observer.L", l);

    /// <summary>The gain.</summary>
    public Matrix<double> L => l.ToMatrix();

    /// <summary>The Q for which this is the Kalman predictor. Null for a gain that was given.</summary>
    public Matrix<double>? ProcessCovariance => Kalman?.Q.ToMatrix();

    /// <summary>The R for which this is the Kalman predictor. Null for a gain that was given.</summary>
    public Matrix<double>? SensorCovariance => Kalman?.R.ToMatrix();

    /// <summary>What a Kalman predictor was computed from.</summary>
    internal (PlantMatrices Plant, Dense Q, Dense R)? Kalman { get; init; }

    /// <summary>Whether a design found the gain, for the sampled plant.</summary>
    internal bool IsDesigned { get; private init; }

    internal static Observer Designed(Dense l) => new(l.ToMatrix()) { IsDesigned = true };
}
