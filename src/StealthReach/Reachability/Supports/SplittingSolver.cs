using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// Solves a <see cref="SupportProblem"/> from rest that is too large for a Riccati recursion, by primal-dual splitting:
/// u ← clip(u + σ m) and y ← y − τ (C ζ + D u). The stationary gain makes the constraint's residual nearly white, so
/// steps that follow the slow decay of the terms are nearly exact projections.
/// </summary>
internal sealed class SplittingSolver
{
    private const double Budget = 1.2e11;
    private const int FewestRounds = 60;
    private const int MostRounds = 600;
    private const int PowerRounds = 5;
    private const int RoundsPerEnvelope = 20;
    private const double Tolerance = 1e-4;
    private const double Relaxation = 1.7;

    // How far a typical term moves its input in one round.
    private const double Stride = 0.3;

    private readonly SupportProblem problem;
    private readonly double[] weights;
    private readonly IHorizonMap map;
    private readonly Dense precision;
    private readonly double[] envelope;
    private readonly double[] residuals;
    private readonly double[] step;
    private readonly double[] change;
    private double stiffness = 1;

    private SplittingSolver(SupportProblem problem, double[] weights)
    {
        this.problem = problem;
        this.weights = weights;
        DrivenSystem system = problem.System;
        map = ConvolvedSystem.Pays(system, problem.Steps)
            ? new ConvolvedSystem(system, problem.Steps)
            : new LiftedSystem(system, problem.Steps);
        envelope = new double[problem.Steps];
        (residuals, step) = (
            new double[problem.Steps * system.Constraints],
            new double[problem.Steps * system.Constraints]
        );
        change = new double[problem.Objective.Length];

        double[] roots = system.PerColumn(i => 1 / Math.Sqrt(weights[i]));
        Dense covariance = system.D.Scaled([], roots).Gram();
        Dense? state = Lyapunov.TrySolve(system.A, system.B.Scaled([], roots).Gram());
        precision = Cholesky.TryFactor(state is null ? covariance : covariance + system.C.Congruence(state))?.Inverse()
            ?? new Dense(system.Constraints, system.Constraints);
    }

    /// <summary>The most steps on which the effort allows enough rounds: a multiple of the block.</summary>
    public static int LongestHorizon(DrivenSystem system, Effort effort) =>
        Math.Min(
            effort.Times(Budget, 2 * FewestRounds * LiftedSystem.StepCost(system)),
            Effort.MostNumbers / (4 * Math.Max(1, system.Width))
        )
        / LiftedSystem.BlockSteps
        * LiftedSystem.BlockSteps;

    /// <param name="problem">The problem, whose steps are a multiple of the block.</param>
    /// <param name="weights">The weights of the inputs for which the system's gain was found.</param>
    /// <param name="effort">How many rounds to run.</param>
    public static SupportSolution Solve(SupportProblem problem, double[] weights, Effort effort)
    {
        var solver = new SplittingSolver(problem, weights);
        int rounds = Math.Clamp(
            effort.Times(Budget, 2 * problem.Steps * LiftedSystem.StepCost(problem.System)),
            FewestRounds,
            MostRounds
        );
        return solver.Iterate(rounds, effort);
    }

    /// <summary>
    /// Moves inputs that nearly keep the constraint to ones that keep it more nearly, by accelerated projection.
    /// </summary>
    public static double[] Polish(SupportProblem problem, double[] weights, double[] inputs, Effort effort)
    {
        var solver = new SplittingSolver(problem, weights);
        Array.Fill(solver.envelope, 1);
        solver.MeasureStiffness();
        double[] u = [.. inputs];
        double[] ahead = [.. inputs];
        int rounds = Math.Clamp(
            effort.Times(Budget / 2, 2 * problem.Steps * LiftedSystem.StepCost(problem.System)),
            FewestRounds,
            MostRounds
        );
        for (int round = 0; round < rounds && !effort.Expired; round++)
        {
            solver.Respond(ahead);
            solver.Move(ahead, solver.change, clip: true);
            double momentum = round / (round + 3.0);
            for (int i = 0; i < u.Length; i++)
            {
                (u[i], ahead[i]) = (ahead[i], ahead[i] + (momentum * (ahead[i] - u[i])));
            }
        }

        return u;
    }

    private SupportSolution Iterate(int rounds, Effort effort)
    {
        double[] m = [.. problem.Objective];
        double[] y = new double[step.Length];
        double[] u = problem.Unconstrained().Inputs;
        double[] next = new double[u.Length];
        double[] ahead = new double[u.Length];
        double[] best = [.. y];
        double bound = problem.SumOfNorms(m);
        double earlier = double.PositiveInfinity;
        for (int round = 0; round < rounds && !effort.Expired; round++)
        {
            if (round % RoundsPerEnvelope == 0)
            {
                if (earlier - bound < Tolerance * bound)
                {
                    break;
                }

                earlier = bound;
                if (round <= RoundsPerEnvelope)
                {
                    FollowEnvelope(m);
                    MeasureStiffness();
                }
            }

            u.CopyTo(next, 0);
            Move(next, m, clip: true);
            for (int i = 0; i < u.Length; i++)
            {
                ahead[i] = (2 * next[i]) - u[i];
                u[i] += Relaxation * (next[i] - u[i]);
            }

            Respond(ahead);
            Vectors.AddScaled(Relaxation, step, y);
            Vectors.AddScaled(Relaxation, change, m);
            double sum = problem.SumOfNorms(m);
            if (sum < bound)
            {
                bound = sum;
                y.CopyTo(best, 0);
            }
        }

        return new SupportSolution(next, best, Vectors.Dot(problem.Objective, next));
    }

    // The terms' size at each age, averaged over a span that grows with the age so that oscillations even out.
    private void FollowEnvelope(double[] terms)
    {
        double[] sums = [0, .. ImpulseResponse.Sizes(problem.System, terms)];
        for (int age = 1; age < sums.Length; age++)
        {
            sums[age] += sums[age - 1];
        }

        double floor = 1e-5 * sums[^1] / envelope.Length;
        for (int age = 0; age < envelope.Length; age++)
        {
            int from = Math.Max(0, age - (age / 4) - 16);
            int to = Math.Min(envelope.Length, age + (age / 4) + 16);
            envelope[age] = (((sums[to] - sums[from]) / (to - from)) + floor) / Stride;
        }
    }

    // The largest eigenvalue of τ 𝒯ᵀ σ 𝒯, by power iteration. The method converges when τ is divided by it.
    private void MeasureStiffness()
    {
        var random = new Random(0);
        double[] u = [.. change.Select(_ => random.NextDouble() - 0.5)];
        stiffness = 1;
        double growth = 1;
        for (int round = 0; round < PowerRounds; round++)
        {
            double before = Energy(u);
            Respond(u);
            Array.Clear(u);
            Move(u, change, clip: false);
            growth = Math.Sqrt(Energy(u) / before);
        }

        stiffness = double.IsNormal(growth) ? 1.15 * growth : 1;
    }

    private double Energy(double[] u) =>
        problem.Balls.Select((ball, j) => Math.Pow(Vectors.Norm(u.AsSpan(ball.Start, ball.Size)), 2) / Sigma(j)).Sum();

    private double Sigma(int ball) => 1 / (envelope[ball / weights.Length] * weights[ball % weights.Length]);

    // The step in y that answers the constraint's residual for u, and the change that it makes in m.
    private void Respond(double[] u)
    {
        int h = precision.Rows;
        map.Residuals(u, residuals);
        Array.Clear(step);
        Gemm.Add(
            -1 / stiffness,
            new Dense(problem.Steps, h, residuals).View,
            precision.View,
            new Dense(problem.Steps, h, step).View
        );
        for (int i = 0; i < step.Length; i++)
        {
            step[i] *= envelope[i / h];
        }

        map.Terms(step, change);
    }

    // u += σ m, and then back into each ball.
    private void Move(double[] u, double[] terms, bool clip)
    {
        for (int j = 0; j < problem.Balls.Length; j++)
        {
            (int start, int size) = problem.Balls[j];
            Span<double> input = u.AsSpan(start, size);
            Vectors.AddScaled(Sigma(j), terms.AsSpan(start, size), input);
            double norm = Vectors.Norm(input);
            if (clip && norm > 1)
            {
                Vectors.Scale(1 / norm, input);
            }
        }
    }
}
