using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using StealthReach.Synthesis.Gains;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requirements;

/// <summary>A controller's poles at 1, and what they do for the loop.</summary>
internal static class IntegralAction
{
    // A pole this near to 1 integrates. Rounding splits a double pole by about the root of its own size.
    private const double Near = 1e-6;

    // In balanced units, a lasting error below this is none. A design may have ten times as much, for its rounding.
    private const double NoError = 1e-7;

    /// <summary>The number of integrators of the model's controller, in whatever form it is given.</summary>
    public static int Count(LoopModel model) =>
        Law(model) is { A.Rows: > 0 } law ? Spectrum.Eigenvalues(law.A).Count(pole => (pole - 1).Magnitude < Near) : 0;

    /// <summary>
    /// The controller in coordinates in which A is diag(integrators, the rest), and whether the first block is I.
    /// Otherwise some integrators feed others.
    /// </summary>
    public static (StateSpace Controller, bool AreSeparate) Split(LoopModel model)
    {
        StateSpace law = Law(model)!;
        double[] scales = Balancing.Scales(law.A);
        Dense a = law.A.Scaled(Balancing.Reciprocals(scales), scales);
        int order = a.Rows;
        int count = Count(model);

        // The kernel and the range of (A − I)ᵖ are the two invariant subspaces, once p is large enough.
        Dense shifted = a - Dense.Identity(order);
        Dense power = shifted;
        Svd<double> svd = power.ToMatrix().Svd();
        int chain = 1;
        for (; chain < count && svd.S[order - count] > 10 * Near * Math.Max(1, svd.S[0]); chain++)
        {
            power *= shifted;
            svd = power.ToMatrix().Svd();
        }

        Dense basis = Dense
            .Join(
                ((Dense)svd.VT).Block(order - count, 0, count, order).Transposed(),
                ((Dense)svd.U).Block(0, 0, order, order - count)
            )
            .Scaled(scales, []);
        Dense inverse = LinearSystem.TryInvert(basis) ?? throw Refusals.MixedIntegrators();
        Dense mixed = inverse * law.A * basis;
        var split = new Dense(order, order);
        split.SetBlock(0, 0, chain == 1 ? Dense.Identity(count) : mixed.Block(0, 0, count, count));
        split.SetBlock(count, count, mixed.Block(count, count, order - count, order - count));
        return (new StateSpace(split, inverse * law.B, law.C * basis, law.D), chain == 1);
    }

    /// <summary>
    /// Whether each constant offset, load or disturbance that left no lasting error in one stable loop leaves none in
    /// the other, and each output that had none still has none.
    /// </summary>
    public static bool IsKept(ControlLoop before, ControlLoop after, PlantUnits units)
    {
        double[] perSensor = Balancing.Reciprocals(units.Sensors);
        (Func<ControlLoop, StateSpace> Path, double[] Units)[] paths =
        [
            (loop => loop.Sensitivity, units.Sensors),
            (loop => loop.Load, units.Inputs),
        ];
        return paths.All(each =>
            Steady(each.Path(before))?.Scaled(perSensor, each.Units) is { } was
            && Steady(each.Path(after))?.Scaled(perSensor, each.Units) is { } now
            && HoldsKernel(was, now)
            && HoldsKernel(was.Transposed(), now.Transposed())
        );
    }

    /// <summary>C (I − A)⁻¹ B + D: where a step leaves the output. Null for a pole at 1.</summary>
    public static Dense? Steady(StateSpace system) =>
        LinearSystem.TrySolve(Dense.Identity(system.A.Rows) - system.A, system.B) is { } state
            ? (system.C * state) + system.D
            : null;

    private static StateSpace? Law(LoopModel model) =>
        model switch
        {
            { Controller: OutputFeedback law } => new StateSpace(law.A, law.B, law.C, law.D),
            { Controller: StateFeedback, Observer: not null } => Observed(model),
            _ => null,
        };

    private static StateSpace Observed(LoopModel model) =>
        Law(
            model with
            {
                Controller = OutputFeedback.FromEffective(ClosedLoop.EffectiveController(model), model.Plant),
            }
        )!;

    // A direction in which the plant itself has no steady gain is in both kernels, whatever the controller.
    private static bool HoldsKernel(Dense was, Dense now)
    {
        Svd<double> svd = was.ToMatrix().Svd();
        Matrix<double> moved = now.ToMatrix() * svd.VT.Transpose();
        return Enumerable
            .Range(0, was.Columns)
            .All(i => (i < svd.S.Count && svd.S[i] > NoError) || moved.Column(i).L2Norm() <= 10 * NoError);
    }
}
