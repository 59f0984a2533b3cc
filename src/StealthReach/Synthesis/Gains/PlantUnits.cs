using StealthReach.Numerics.Kernels;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Gains;

/// <summary>The units of a <see cref="BalancedPlant"/>: x = T x̃, u = diag(i) ũ and y = diag(s) ỹ.</summary>
/// <param name="T">Lower triangular.</param>
/// <param name="Inputs">i.</param>
/// <param name="Sensors">s.</param>
internal sealed record PlantUnits(Dense T, double[] Inputs, double[] Sensors)
{
    // Whitening stretches no direction by more than the inverse root of this, beyond the states' own sizes.
    private const double Flatness = 1e-5;

    // A mode counts for at most about the inverse of this many steps in the whitened sizes of the states.
    private const double Damping = 1e-3;

    // For the diagonal units, the slowest mode is damped until it falls by at least this factor a step.
    private const double LeastDecay = 1.02;

    public static PlantUnits OfModel(Plant plant) =>
        new(Dense.Identity(plant.StateCount), Ones(plant.InputCount), Ones(plant.SensorCount));

    /// <summary>
    /// The diagonal units in which the noise moves each state and each sensor by about 1, and an input of 1 does as
    /// much. Sizes come from Gramians of A, damped so that they exist for every plant.
    /// </summary>
    public static PlantUnits Diagonal(LoopModel model)
    {
        var raw = new BalancedPlant(model, OfModel(model.Plant));
        Lyapunov damped = Lyapunov.TryCreate(1 / Math.Max(1, LeastDecay * Spectrum.Radius(raw.A)) * raw.A)
            ?? throw Failures.BadlyScaled();
        Dense gramian = damped.Solve(raw.NoiseShapes(0).Process);
        double[] byNoise = gramian.Diagonal();
        double[] inputs = new double[raw.B.Columns];
        for (int j = 0; j < inputs.Length; j++)
        {
            Dense own = damped.Solve(raw.B.SelectColumns([j]).Gram());
            double effect = byNoise.Select((size, i) => size > 0 ? own[i, i] / size : 0).Max();
            inputs[j] = 1 / RootOrOne(effect);
            gramian.Add(inputs[j] * inputs[j], own);
        }

        Dense measured = raw.SensorShapes.Aggregate(raw.C.Congruence(gramian), (sum, shape) => sum + shape);
        return new PlantUnits(Dense.Diagonal(Roots(gramian)), inputs, Roots(measured));
    }

    /// <summary>
    /// The units in which noise moves the state about as far in every direction, and each sensor by about 1. The L2
    /// gain weighs all channels of noise alike and sets the scale of the LMIs, so here they all have one size.
    /// </summary>
    public static PlantUnits Whitened(LoopModel model)
    {
        var raw = new BalancedPlant(model, OfModel(model.Plant));
        Dense damped = 1 / Math.Max(1, Spectrum.Radius(raw.A) * (1 + Damping)) * raw.A;
        Lyapunov? sums = Lyapunov.TryCreate(damped);
        Dense noise = (raw.NoiseSize * raw.E).Gram();
        Dense covariance = sums?.Solve(noise) ?? noise;
        Dense readings = raw.C.Congruence(covariance) + (raw.NoiseSize * raw.F).Gram();
        double[] sensorUnits = Roots(readings);

        // A state that no noise moves gets the size at which the sensors would notice it.
        Dense seen = raw.C.Scaled(Balancing.Reciprocals(sensorUnits), []).Transposed().Gram();
        double[] sight = (sums?.SolveAdjoint(seen) ?? seen).Diagonal();
        double[] floor =
        [
            .. covariance
                .Diagonal()
                .Zip(sight, (variance, notice) => variance > 0 ? Flatness * variance
                    : notice > 0 ? 1 / notice
                    : 1),
        ];
        Dense t = Cholesky.TryFactor(covariance + Dense.Diagonal(floor))?.Lower ?? raw.T;

        Dense b = raw.B.Clone();
        Triangular.SolveLower(t.View, b.View);
        return new PlantUnits(t, Balancing.Reciprocals(Roots(b.TransposedTimes(b))), sensorUnits);
    }

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    private static double[] Roots(Dense squares) => Array.ConvertAll(squares.Diagonal(), RootOrOne);

    private static double RootOrOne(double square) => square > 0 && double.IsFinite(square) ? Math.Sqrt(square) : 1;
}
