namespace StealthReach.Synthesis.Gains;

/// <summary>
/// The variables in which a search moves: Θ = Θ₀ + P X Rᵀ, and likewise for L. R whitens the signal that the matrix
/// reads, and P the effect of what it writes. A step of length 1 in any direction then changes the loop by about its
/// own size, whatever the controller's coordinates and however slow the plant is.
/// </summary>
internal sealed class GainCoordinates
{
    // Bounds the stretch of a direction that the present loop does not use.
    private const double Ridge = 1e-4;
    private const double OwnShare = 0.01;
    private const double NoiseFloor = 1e-9;

    // A variance below the first is zero, and that of the output counts as at least the second.
    private const double NoVariance = 1e-30;
    private const double LeastOutput = 1e-100;

    private readonly LoopGains origin;
    private readonly (Dense Writes, Dense Reads) controller;
    private readonly (Dense Writes, Dense Reads) observer;

    /// <param name="plant">The plant.</param>
    /// <param name="feedback">Its loop with a controller of the origin's order.</param>
    /// <param name="origin">Θ₀ and L₀.</param>
    /// <param name="writes">The rows of Θ that move. Null is all.</param>
    /// <param name="reads">The columns of Θ that move. Null is all.</param>
    public GainCoordinates(
        BalancedPlant plant,
        FeedbackLoop feedback,
        LoopGains origin,
        int[]? writes = null,
        int[]? reads = null
    )
    {
        this.origin = origin;
        (Dense process, Dense sensor) = plant.NoiseShapes(NoiseFloor);
        var controllerStates = new Dense(origin.Order, origin.Order);
        Dense Padded(Dense block) => Dense.Blocks([block, null], [null, controllerStates]);

        StateSpace loop = feedback.Close(origin.Theta);
        Dense estimation = plant.ObserverError(origin.L);
        Dense error = Gramian(estimation, process + origin.L.Congruence(sensor));
        Dense residual = plant.C.Congruence(error) + sensor;
        Dense state = Gramian(loop.A, Padded(process) + feedback.SensorInput(origin).Congruence(residual));

        // A change counts by its effect on the plant state and on the performance output, each against its size.
        // The controller's own state counts a little, or the poles of a part that has no effect yet would move without
        // limit.
        double[] weights =
        [
            .. state.Diagonal().Select((size, i) => (i < plant.States ? 1 : OwnShare) / (size > NoVariance ? size : 1)),
        ];
        Dense stateWeight = Dense.Diagonal(weights.AsSpan(0, plant.States));
        double output = 1 / Math.Max(loop.C.Congruence(state).Trace(), LeastOutput);
        Dense effect = Gramian(
            loop.A.Transposed(),
            Dense.Diagonal(weights).Add(output, loop.C.TransposedTimes(loop.C))
        );
        controller = (
            Whitener(feedback.Actuation.Transposed().Congruence(effect), writes),
            Whitener(feedback.Sensing.Congruence(state) + Padded(residual), reads)
        );

        Dense residualWeight = Whitener(residual).TransposedTimes(plant.C);
        observer = (
            Whitener(Gramian(estimation.Transposed(), stateWeight + residualWeight.TransposedTimes(residualWeight))),
            Whitener(residual)
        );
    }

    /// <summary>The number of variables: those of Θ, then those of L.</summary>
    public int Count => ControllerCount + origin.L.Data.Length;

    /// <summary>The number of those of Θ.</summary>
    public int ControllerCount => controller.Writes.Columns * controller.Reads.Columns;

    /// <summary>The gains at the first <see cref="Count"/> entries of x. Zeros give the origin.</summary>
    public LoopGains At(double[] x) =>
        new(
            ControllerStep(x[..ControllerCount]).Add(1, origin.Theta),
            ObserverStep(x[ControllerCount..Count]).Add(1, origin.L)
        );

    /// <summary>Θ − Θ₀ at its own variables.</summary>
    public Dense ControllerStep(double[] x) => Step(controller, x);

    /// <summary>L − L₀ at its own variables.</summary>
    public Dense ObserverStep(double[] x) => Step(observer, x);

    /// <summary>A gradient in Θ and L, as one in the variables.</summary>
    public double[] Gradient(LoopGains gradient) =>
        [
            .. controller.Writes.TransposedTimes(gradient.Theta * controller.Reads).Data,
            .. observer.Writes.TransposedTimes(gradient.L * observer.Reads).Data,
        ];

    private static Dense Step((Dense Writes, Dense Reads) frame, double[] x) =>
        (frame.Writes * new Dense(frame.Writes.Columns, frame.Reads.Columns, x)).TimesTransposed(frame.Reads);

    private static Dense Gramian(Dense a, Dense w) => Lyapunov.TrySolve(a, w) ?? w;

    private static Dense Whitener(Dense m, int[]? places) =>
        places is null
            ? Whitener(m)
            : Dense.Identity(m.Rows).SelectColumns(places) * Whitener(m.SelectRows(places).SelectColumns(places));

    // A W with Wᵀ M W ≈ I. A signal that is exactly zero keeps its units.
    private static Dense Whitener(Dense m)
    {
        double[] ridge = Array.ConvertAll(m.Diagonal(), size => size > NoVariance ? Ridge * size : 1);
        return Cholesky.TryFactor(m + Dense.Diagonal(ridge))?.InverseLower().Transposed() ?? Dense.Identity(m.Rows);
    }
}
