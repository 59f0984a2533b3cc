using StealthReach.Numerics.Kernels;

namespace StealthReach.Numerics.Sdp;

/// <summary>
/// The Newton equations of the <see cref="Embedding"/>. With θ = dτ/τ and dx = u + θ x, the constant F₀ drops out,
/// and with it the cancellation between 𝒜(dx) and dτ F₀ that costs digits near the optimum.
/// </summary>
internal sealed class NewtonSystem(Embedding iterate, int threads)
{
    // A direction may miss the dual equation by this share of the residual that it is meant to remove.
    private const double Accuracy = 0.02;

    private readonly SchurSystem schur = new(iterate.Map, iterate.Scaling, iterate.Units, iterate.Orders, threads);

    private readonly int corrections = CountCorrections(iterate);
    private NewtonDirection latest = new(iterate.Orders);
    private NewtonDirection spare = new(iterate.Orders);

    // The part of every direction that is proportional to θ.
    private readonly BlockMatrix thetaZ = new(iterate.Orders);
    private double[] thetaAdjoint = [];
    private double[] thetaU = [];
    private double thetaWeight;
    private double tolerance;

    /// <summary>Factors the equations at the present iterate. False when rounding has made that impossible.</summary>
    public bool TryFactor(CancellationToken cancellation)
    {
        if (!schur.TryFactor(cancellation))
        {
            return false;
        }

        tolerance =
            Accuracy
            * Math.Max(iterate.Units.VariableNorm(iterate.DualResidual), 0.01 * iterate.Mu / iterate.Units.PrimalUnit);
        thetaAdjoint = schur.Adjoint(thetaZ.Set(-1, iterate.ScaledSlack));
        thetaU = schur.Solve(thetaZ, thetaAdjoint, Scaled(iterate.Tau, iterate.C), tolerance);

        // The two forms are equal for an exact solve. The first is safe from cancellation. The second is the one that
        // holds when the Fᵢ are dependent and c has a part that no Z can match.
        thetaWeight = Math.Max(
            thetaZ.Dot(thetaZ),
            -iterate.ScaledSlack.Dot(thetaZ) - (iterate.Tau * Vectors.Dot(iterate.C, thetaU))
        );
        return true;
    }

    /// <summary>The affine direction, which aims at S Z = 0 with no residual.</summary>
    public NewtonDirection Predict()
    {
        NewtonDirection result = latest;
        result.S.Clear().AddDiagonal(-1, iterate.Scaling.Lambda);
        Solve(1, -iterate.Tau * iterate.Kappa, isPredictor: true, result);

        // Here dS + dZ = −Λ, so one range of eigenvalues serves both.
        double limit = ScalarLimit(result);
        (double least, double greatest) = iterate.Scaling.RelativeRange(result.S, (limit, -1 - limit));
        result.Reach = -1 / Math.Min(least, -1 - greatest);
        return result;
    }

    /// <summary>
    /// The direction that aims at S Z = σ μ I, with the predictor's second-order term. Where the factor is dear beside
    /// a solve, that term is renewed from the corrector itself for as long as the step grows.
    /// </summary>
    public NewtonDirection Correct(double sigma)
    {
        for (int round = 0; round < corrections && (round == 0 || latest.Reach < 1); round++)
        {
            Correct(sigma, latest, spare);
            if (round > 0 && !(spare.Reach > latest.Reach))
            {
                break;
            }

            (latest, spare) = (spare, latest);
        }

        return latest;
    }

    // A factor costs the cube of the variables, and a solve the cubes of the blocks' orders.
    private static int CountCorrections(Embedding iterate) =>
        (Math.Pow(iterate.C.Length, 3) / iterate.Orders.Sum(order => Math.Pow(order, 3))) switch
        {
            > 2000 => 3,
            > 300 => 2,
            _ => 1,
        };

    private void Correct(double sigma, NewtonDirection earlier, NewtonDirection result)
    {
        double target = sigma * iterate.Mu;
        iterate.Scaling.Centring(target, earlier.S, earlier.Z, result.S);
        Solve(
            1 - sigma,
            target - (iterate.Tau * iterate.Kappa) - (earlier.Tau * earlier.Kappa),
            isPredictor: false,
            result
        );
        (double Least, double Greatest) range = (ScalarLimit(result), double.PositiveInfinity);
        result.Reach =
            -1 / iterate.Scaling.RelativeRange(result.Z, iterate.Scaling.RelativeRange(result.S, range)).Least;
    }

    private static double[] Scaled(double factor, double[] x) => Array.ConvertAll(x, value => factor * value);

    // On entry result.S holds D, for dS + dZ = D. The scalar counterpart is κ dτ + τ dκ = d.
    private void Solve(double reduction, double d, bool isPredictor, NewtonDirection result)
    {
        double[][] lambda = iterate.Scaling.Lambda;
        BlockMatrix slack = iterate.ScaledSlack;
        double tauKappa = iterate.Tau * iterate.Kappa;
        result.Z.Set(1, result.S).Add(-reduction, slack).AddDiagonal(reduction, lambda);

        // The predictor has the right-hand side of θ's part. It only guides the corrector, so it is not refined.
        double[] u = schur.Solve(
            result.Z,
            isPredictor ? thetaAdjoint : schur.Adjoint(result.Z),
            Scaled(-reduction, iterate.DualResidual),
            isPredictor ? double.PositiveInfinity : tolerance
        );

        // The equation for κ fixes θ.
        double known =
            (reduction * (slack.DotDiagonal(lambda) + tauKappa))
            + d
            + slack.Dot(result.Z)
            + (iterate.Tau * Vectors.Dot(iterate.C, u));
        double theta = known / (thetaWeight + tauKappa);

        Vectors.AddScaled(theta, thetaU, u);
        Vectors.AddScaled(theta, iterate.X, u);
        result.S.Add(-1, result.Z.Add(theta, thetaZ));
        result.X = u;
        result.Tau = theta * iterate.Tau;
        result.Kappa = (d / iterate.Tau) - (theta * iterate.Kappa);
        result.Reduction = reduction;
    }

    // The quickest relative fall of τ and κ. No step is longer than 1, so a fall slower than 0.9 does not matter.
    private double ScalarLimit(NewtonDirection step) =>
        Math.Min(-0.9, Math.Min(step.Tau / iterate.Tau, step.Kappa / iterate.Kappa));
}
