using StealthReach.Numerics.Kernels;
using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Sdp;

/// <summary>
/// The iterate of the homogeneous self-dual embedding: S = 𝒜(x) − τ F₀, 𝒜*(Z) = τ c and κ = F₀ • Z − cᵀx, with S, Z,
/// τ and κ in their cones. In the limit, τ > 0 gives the optimum (x/τ, Z/τ), and κ > 0 proves that there is none.
/// </summary>
internal sealed class Embedding
{
    private const double NegligibleObjective = 1e-10;

    // The multipliers of control LMIs are large beside their costs, and a start below them wastes iterations.
    private const double DualStart = 100;

    private readonly BlockMatrix constant;
    private readonly int rowCount;

    // A bound on the norm of the first equation's residual at the start, and the share of that residual that is left.
    private readonly double startResidual;
    private double infeasibility = 1;

    public Embedding(SdpProblem problem)
    {
        (Orders, ArraySegment<SdpEntry> entries) = problem.Cones();
        C = [.. problem.Objective];
        Map = problem.Map(Orders, entries);
        Units = new Equilibration(C, Orders, entries);
        constant = new BlockMatrix(Orders);
        foreach (SdpEntry entry in entries.AsSpan())
        {
            if (entry.Matrix == 0)
            {
                constant[entry.Block][entry.Row, entry.Column] = constant[entry.Block][entry.Column, entry.Row] =
                    entry.Value;
            }
        }

        // In scaled units the start is S = I, Z = ζ I, τ = 1 and κ = ζ.
        double balance = Math.Sqrt(Math.Sqrt(DualStart * Units.DualUnit) / Math.Sqrt(Units.PrimalUnit));
        double[][] diagonal = Array.ConvertAll(Units.Rows, rows => Array.ConvertAll(rows, scale => balance * scale));
        Kappa = DualStart * Units.PrimalUnit * Units.DualUnit;
        Scaling = new NtScaling(Orders, diagonal, Math.Sqrt(Kappa));
        X = new double[C.Length];
        ScaledSlack = new BlockMatrix(Orders);
        rowCount = Orders.Sum();
        startResidual = 1 + (Units.Norm(constant) / Units.PrimalUnit);
        Evaluate();
    }

    public int[] Orders { get; }

    public double[] C { get; }

    public IConstraintMap Map { get; }

    public Equilibration Units { get; }

    public NtScaling Scaling { get; }

    public double[] X { get; }

    public double Tau { get; private set; } = 1;

    public double Kappa { get; private set; }

    /// <summary>G (𝒜(x) − τ F₀) Gᵀ, which is Λ plus the scaled primal residual.</summary>
    public BlockMatrix ScaledSlack { get; }

    /// <summary>𝒜*(Z) − τ c.</summary>
    public double[] DualResidual { get; private set; } = [];

    /// <summary>The mean eigenvalue of S Z, with τ κ as one more.</summary>
    public double Mu => (Scaling.Complementarity + (Tau * Kappa)) / (rowCount + 1);

    /// <summary>
    /// The size of 𝒜*(Z) over F₀ • Z. Any feasible x, in scaled units, has a 1-norm above its inverse.
    /// </summary>
    public double InfeasibilityError { get; private set; }

    /// <summary>
    /// How far 𝒜(x) is from semidefinite, over −cᵀx. Any feasible scaled Z has a trace above its inverse.
    /// </summary>
    public double UnboundednessError { get; private set; }

    /// <summary>
    /// The gap relative to the objective even when that is tiny, as it may be through the problem's units.
    /// </summary>
    public double StrictGap { get; private set; }

    /// <summary>
    /// The answer that this iterate offers. Its primal residual is what exact arithmetic would leave.
    /// </summary>
    public SdpPoint Point { get; private set; } = SdpPoint.None(double.NaN);

    /// <summary>Takes the step unless it leaves the cones, or leaves an eigenvalue of S Z below the floor.</summary>
    public bool TryMove(double alpha, NewtonDirection step, double floor)
    {
        double tau = Tau + (alpha * step.Tau);
        double kappa = Kappa + (alpha * step.Kappa);
        if (!(tau > 0 && tau * kappa > 0) || !Scaling.TryMove(alpha, step.S, step.Z, floor))
        {
            return false;
        }

        Vectors.AddScaled(alpha, step.X, X);
        Tau = tau;
        Kappa = kappa;
        infeasibility *= 1 - (alpha * step.Reduction);
        Evaluate();
        return true;
    }

    /// <summary>The point, with its primal residual measured from the data.</summary>
    public SdpPoint Measured(SdpPoint point)
    {
        var slack = new BlockMatrix(Orders);
        Map.Apply(point.X, slack);
        return point with { PrimalResidual = Units.Violation(slack.Add(-1, constant)) / Units.PrimalUnit };
    }

    /// <summary>
    /// How far the point is from feasible in the problem's own units, over the largest entry of 𝒜(x) and F₀, or over 1.
    /// Entries near zero can mislead the scales so far that they hide a broken constraint.
    /// </summary>
    public double PlainViolation(SdpPoint point)
    {
        var slack = new BlockMatrix(Orders);
        Map.Apply(point.X, slack);
        IEnumerable<int> blocks = Enumerable.Range(0, Orders.Length);
        double size = blocks.Select(k => Math.Max(slack[k].MaxAbs(), constant[k].MaxAbs())).Append(1).Max();
        slack.Add(-1, constant);
        return blocks.Select(k => -SymmetricEigen.Decompose(slack[k], null).Min()).Append(0).Max() / size;
    }

    /// <summary><see cref="UnboundednessError"/>, measured from the data.</summary>
    public double MeasuredUnboundednessError()
    {
        var image = new BlockMatrix(Orders);
        Map.Apply(X, image);
        return Ratio(Units.Violation(image) * Units.DualUnit, -Vectors.Dot(C, X));
    }

    private static double Ratio(double error, double size) => size > 0 ? error / size : double.PositiveInfinity;

    private void Evaluate()
    {
        Map.Apply(X, ScaledSlack);
        Scaling.ScalePrimal(ScaledSlack.Add(-Tau, constant));
        BlockMatrix z = Scaling.Dual();
        double primal = Vectors.Dot(C, X);
        double dual = constant.Dot(z);
        double primalResidual = infeasibility * startResidual;
        DualResidual = Map.Adjoint(z);
        InfeasibilityError = Ratio(Units.VariableNorm(DualResidual) * Units.PrimalUnit, dual);
        UnboundednessError = Ratio(
            (primalResidual + (Tau * startResidual)) * Units.PrimalUnit * Units.DualUnit,
            -primal
        );
        Vectors.AddScaled(-Tau, C, DualResidual);

        // The objectives differ by S • Z and a term from each residual. These can cancel, so each must be small.
        double gap = Math.Max(
            Math.Abs(primal - dual),
            Math.Max(Scaling.Complementarity, Math.Abs(Vectors.Dot(X, DualResidual))) / Tau
        );
        double size = Math.Max(Math.Abs(primal), Math.Abs(dual));
        double floor = Tau * Math.Min(1, Units.PrimalUnit * Units.DualUnit);
        StrictGap = gap / Math.Max(size, Vectors.MaxAbs(C) > 0 ? NegligibleObjective * floor : floor);
        Point = new SdpPoint(
            Array.ConvertAll(X, value => value / Tau),
            primal / Tau,
            dual / Tau,
            primalResidual / Tau,
            Units.VariableNorm(DualResidual) / (Tau * Units.DualUnit),
            gap / Math.Max(size, floor)
        );
    }
}
