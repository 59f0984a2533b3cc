namespace StealthReach.Numerics.Sdp;

/// <summary>
/// A primal-dual interior-point method for semidefinite programs: Mehrotra's predictor and corrector, with
/// Nesterov-Todd scaling, on the homogeneous self-dual embedding.
/// </summary>
public static class SdpSolver
{
    private const int MaxShortenings = 20;

    // No eigenvalue of S Z may fall below this share of their mean.
    private const double Centrality = 1e-3;

    /// <summary>Solves the problem. A problem that defeats the method ends with a status.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The tolerances and the iteration limit. Null takes the defaults.</param>
    /// <param name="progress">Told the number of each finished iteration.</param>
    /// <param name="cancellation">Checked at each iteration.</param>
    public static SdpSolution Solve(
        SdpProblem problem,
        SdpOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new SdpOptions();
        var iterate = new Embedding(problem);
        var newton = new NewtonSystem(iterate, options.Threads ?? Environment.ProcessorCount);
        var judge = new Termination(iterate, options);
        int iterations = 0;
        while (!judge.IsFinished(iterations) && newton.TryFactor(cancellation))
        {
            NewtonDirection predictor = newton.Predict();
            double sigma = Math.Pow(1 - Math.Min(1, predictor.Reach), 3);
            if (!TryStep(iterate, newton.Correct(sigma)))
            {
                break;
            }

            iterations++;
            progress?.Report(iterations);
        }

        return judge.Conclude(iterations);
    }

    // The reach is an estimate, so the step is shortened until it lands well inside the cones.
    private static bool TryStep(Embedding iterate, NewtonDirection step)
    {
        double mu = iterate.Mu;
        double share = 0.9 + (0.08 * Math.Min(1, step.Reach));
        double alpha = Math.Min(1, share * step.Reach);
        for (int tries = 0; tries < MaxShortenings && alpha > 0; tries++, alpha *= 0.8)
        {
            if (iterate.TryMove(alpha, step, Centrality * mu * (1 - (alpha * step.Reduction))))
            {
                return true;
            }
        }

        return false;
    }
}
