using System.Runtime.CompilerServices;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// Solves a <see cref="SupportProblem"/> as a second-order cone program, by a primal-dual predictor-corrector method
/// whose Newton system is one <see cref="Smoother"/>. Both sides start feasible and stay so, so every iterate is both
/// an attack and a bound. Only under <see cref="StepRanges"/> do the inputs start off the constraint. Each step then
/// removes as much of that error as its length.
/// </summary>
internal sealed class ConeSolver
{
    /// <summary>About how many iterations a solve takes.</summary>
    public const int TypicalIterations = 16;

    private const int MaxIterations = 80;
    private const double Tolerance = 2e-6;
    private const double StepFraction = 0.98;

    // Monitors with a memory have flat optima, whose last digits cost many iterations.
    private const double ToleranceWithMemory = 2e-5;

    // With boxes: the share of the first error that counts as none, and how much further out the dual starts.
    private const double Feasible = 1e-9;
    private const double WideStart = 30;

    private readonly ConeProgram program;
    private readonly Cone[] cones;
    private readonly Smoother smoother;
    private readonly ConeScaling scaling;
    private readonly ConePoint point;
    private readonly ConePoint step;
    private readonly double[] y;
    private readonly double[] dy;
    private readonly double[] byAge;

    // The Gaussian ball's H is the smoother's less β w wᵀ. This is the response to a mean of w, for Sherman and
    // Morrison.
    private (double Beta, double[] W, double[] Terms, double[] Multipliers, double OnCentres)? gaussian;

    // What the multipliers' terms make of the boxes' centres, at the point and along the step.
    private (double Point, double Step) onCentres;
    private double error;

    private ConeSolver(ConeProgram program)
    {
        this.program = program;
        cones = program.Cones;
        smoother = new Smoother(program.System, program.Steps);
        point = new ConePoint(cones.Length, program.Length);
        step = new ConePoint(cones.Length, program.Length);
        (y, double[] terms) = program.FirstDual();
        dy = new double[y.Length];
        byAge = new double[program.Steps * program.System.Width];
        double[] supports = Array.ConvertAll(cones, cone => Support(terms.AsSpan(cone.Start, cone.Size), cone.Tilt));
        double mean = program.HoldsRest ? supports.Average() : WideStart * supports.Max();
        error = program.HoldsRest ? 0 : 1;
        terms.CopyTo(point.N, 0);
        Array.Fill(point.X0, 1);
        for (int j = 0; j < cones.Length; j++)
        {
            point.T[j] = (1.5 * supports[j]) + mean;
            point.N[cones[j].Start] += cones[j].Tilt * point.T[j];
        }

        scaling = new ConeScaling(cones, point);
    }

    /// <summary>
    /// Closes the gap, or stops as soon as it is clear that the optimum is outside the range of interest.
    /// </summary>
    public static SupportSolution Solve(SupportProblem problem, (double Low, double High)? interest, Effort effort)
    {
        var program = new ConeProgram(problem);
        var solver = new ConeSolver(program);
        double[] inputs = [.. solver.point.U];
        double[] multipliers = [.. solver.y];
        double value = program.HoldsRest ? 0 : double.NegativeInfinity;
        double bound = solver.Supports(0);
        double oldShare = 0;
        double tolerance = problem.System.HasMemory || !program.HoldsRest ? ToleranceWithMemory : Tolerance;
        double firstBound = bound + Math.Abs(program.Offset);
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            if (
                bound - value <= tolerance * Math.Abs(bound + program.Offset)
                || value + program.Offset >= interest?.High
                || bound + program.Offset < interest?.Low
                || effort.Expired
                || !solver.TryStep()
            )
            {
                break;
            }

            double upper = solver.Supports(0) + solver.onCentres.Point;
            if (upper < bound)
            {
                bound = upper;
                solver.y.CopyTo(multipliers, 0);
                oldShare = solver.Supports(problem.Steps - (problem.Steps / 16)) / (upper + program.Offset);
            }

            if (solver.error > Feasible)
            {
                // A bound below all that the boxes allow shows that no inputs keep the constraint.
                if (bound + program.Offset < -firstBound)
                {
                    break;
                }

                continue;
            }

            // g·u = m·u while the constraint holds. Their difference shows when rounding has taken over.
            double lower = Vectors.Dot(program.Objective, solver.point.U);
            double drift = Math.Abs(lower - (solver.point.T.Sum() + solver.onCentres.Point - solver.Gap(0, 0)));
            if (!(drift <= Math.Max(bound - lower, tolerance * bound)))
            {
                break;
            }

            if (lower > value)
            {
                solver.point.U.CopyTo(inputs, 0);
                value = lower;
            }
        }

        SupportSolution solution = program.Solution(inputs, multipliers, oldShare);
        return solution with
        {
            Value = double.IsFinite(value) ? solution.Value : value,
            Bound = bound + program.Offset,
        };
    }

    // The largest m·u in a cone: the least t with t ≥ ‖m + κ t e₁‖.
    private static double Support(ReadOnlySpan<double> m, double tilt)
    {
        double square = ConeScaling.Dot(m, m);
        double lead = tilt * m[0];
        return square == 0 ? 0 : square / (Math.Sqrt((lead * lead) + ((1 - (tilt * tilt)) * square)) - lead);
    }

    // 1/α for the step α at which (x₀, x) + α (d₀, d) leaves the cone, and at most 0 when it never does.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Haste(double x0, ReadOnlySpan<double> x, double d0, ReadOnlySpan<double> d)
    {
        double a = (d0 * d0) - ConeScaling.Dot(d, d);
        double b = (x0 * d0) - ConeScaling.Dot(x, d);
        double c = (x0 * x0) - ConeScaling.Dot(x, x);
        return (Math.Sqrt(Math.Max(0, (b * b) - (a * c))) - b) / c;
    }

    // The dual's value, from the given age back. A tilted cone has its t, which is at least its support.
    private double Supports(int fromAge)
    {
        double sum = 0;
        int end = fromAge > 0 && program.Length > program.GaussianIndex ? cones.Length - 1 : cones.Length;
        for (int j = fromAge * program.StepCones.Count; j < end; j++)
        {
            Span<double> terms = point.N.AsSpan(cones[j].Start, cones[j].Size);
            sum += cones[j].Tilt == 0 ? Math.Sqrt(ConeScaling.Dot(terms, terms)) : point.T[j];
        }

        return sum;
    }

    private bool TryStep()
    {
        scaling.Update();
        if (!TryFactor())
        {
            return false;
        }

        scaling.AimAtOptimum();
        FindDirection();
        (double primal, double dual) = LongestSteps(1);
        double gap = Gap(0, 0);
        double centring = Math.Pow(Gap(primal, dual) / gap, 2);

        scaling.AimAtPath(Math.Clamp(centring, 1e-3, 1) * gap / cones.Length, step);
        FindDirection();
        (primal, dual) = LongestSteps(StepFraction);
        if (!(primal + dual > 1e-6) || !double.IsFinite(Gap(primal, dual)))
        {
            return false;
        }

        Vectors.AddScaled(primal, step.X0, point.X0);
        Vectors.AddScaled(primal, step.U, point.U);
        Vectors.AddScaled(dual, step.N, point.N);
        Vectors.AddScaled(dual, step.T, point.T);
        Vectors.AddScaled(dual, dy, y);
        onCentres.Point += dual * onCentres.Step;
        error *= 1 - primal;
        return true;
    }

    private bool TryFactor()
    {
        Cone[] each = [.. program.StepCones];
        var start = new Dense(program.Start.Columns, program.Start.Columns);
        foreach ((int i, Cone cone) in program.StartCones.Index())
        {
            scaling.WriteRoot((program.Steps * each.Length) + i, start, cone.Start - program.StartIndex);
        }

        (double eta, double beta, double[] w) =
            program.Length > program.GaussianIndex ? scaling.Ball(cones.Length - 1) : (0, 0, []);
        int bounded = each.Sum(cone => cone.Size);
        bool factored = smoother.TryFactor((program.Start * start).Gram(), (age, root) =>
        {
            for (int i = 0; i < each.Length; i++)
            {
                scaling.WriteRoot((age * each.Length) + i, root, each[i].Start);
                root[each[i].Start, each[i].Start] *= program.HalfWidth(age, each[i].Start);
            }

            for (int i = bounded; i < root.Rows; i++)
            {
                root[i, i] = eta;
            }
        });
        if (factored && w.Length > 0)
        {
            double[] terms = new double[program.Length];
            double[] multipliers = new double[y.Length];
            double shift = Respond([.. new double[program.GaussianIndex], .. w], terms, multipliers, isPoint: false);
            gaussian = (beta, w, terms, multipliers, shift);
        }

        return factored;
    }

    private void FindDirection()
    {
        // The mean includes u itself, so that the step also removes what rounding has left in the constraint.
        scaling.WriteMeans(step.U);
        onCentres.Step = Respond(step.U, step.N, dy, isPoint: true);
        if (gaussian is var (beta, w, terms, multipliers, shift))
        {
            double Along(double[] vector) => beta * Vectors.Dot(w, vector.AsSpan(program.GaussianIndex));
            double share = Along(step.N) / (1 + Along(terms));
            Vectors.AddScaled(-share, terms, step.N);
            Vectors.AddScaled(-share, multipliers, dy);
            onCentres.Step -= share * shift;
        }

        scaling.Complete(step);
    }

    // The multipliers, and their terms, that bring inputs of these means back to the constraint. Returns the terms'
    // value at the boxes' centres.
    private double Respond(double[] means, double[] terms, double[] multipliers, bool isPoint)
    {
        program.Scatter(means, byAge, isPoint);
        View inputs = new Dense(1, byAge.Length, byAge).View;
        Dense oldest = smoother.Solve(
            inputs,
            Dense.RowVector(program.Start * means[program.StartIndex..program.GaussianIndex]),
            new Dense(1, multipliers.Length, multipliers).View,
            inputs
        );
        (oldest * program.Start).Data.CopyTo(terms, program.StartIndex);
        return program.Gather(byAge, terms);
    }

    private (double Primal, double Dual) LongestSteps(double fraction)
    {
        double primal = 0;
        double dual = 0;
        for (int j = 0; j < cones.Length; j++)
        {
            (int start, int size, _) = cones[j];
            primal = Math.Max(
                primal,
                Haste(point.X0[j], point.U.AsSpan(start, size), step.X0[j], step.U.AsSpan(start, size))
            );
            dual = Math.Max(
                dual,
                Haste(point.T[j], point.N.AsSpan(start, size), step.T[j], step.N.AsSpan(start, size))
            );
        }

        return (Math.Min(1, fraction / primal), Math.Min(1, fraction / dual));
    }

    // x·s after steps of the given lengths.
    private double Gap(double primal, double dual)
    {
        static double Of(ConePoint x, ConePoint s) => Vectors.Dot(x.X0, s.T) - Vectors.Dot(x.U, s.N);
        return Of(point, point)
            + (
                primal + dual == 0
                    ? 0
                    : (dual * Of(point, step)) + (primal * Of(step, point)) + (primal * dual * Of(step, step))
            );
    }
}
