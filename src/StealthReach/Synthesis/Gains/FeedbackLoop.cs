namespace StealthReach.Synthesis.Gains;

/// <summary>
/// The attack-free linear loop as an affine function of Θ: [A, B; C, D] = M + Left · Θ · Right. Its state is (x, xc),
/// and its input and output are those of a <see cref="SignalPath"/>. A design closes a loop nowhere else.
/// </summary>
internal sealed class FeedbackLoop
{
    // Less strain than this earns nothing, so that a loop far inside γ is not pulled further in.
    private const double SlightStrain = 1e-3;

    private const double GainTolerance = 1e-6;

    private readonly Dense constant;
    private readonly Dense left;
    private readonly Dense right;

    /// <summary>The loop from (η, v) to s, in balanced units.</summary>
    public FeedbackLoop(BalancedPlant plant, int order)
        : this(plant.A, plant.B, plant.C, plant.Noise, order) { }

    /// <summary>The loop of the plant (A, B, C) and a controller with so many states.</summary>
    public FeedbackLoop(Dense a, Dense b, Dense c, SignalPath path, int order)
    {
        var identity = Dense.Identity(order);
        Size = a.Rows + order;
        constant = Dense.Blocks(
            [a, null, path.OnState],
            [null, new Dense(order, order), null],
            [path.FromState, null, path.Direct]
        );
        left = Dense.Blocks([b, null], [null, identity], [path.FromInput, null]);
        right = Dense.Blocks([c, null, path.OnReading], [null, identity, null]);
        Actuation = left.Block(0, 0, Size, left.Columns);
        Sensing = right.Block(0, 0, right.Rows, Size);
    }

    /// <summary>The length of (x, xc).</summary>
    public int Size { get; }

    /// <summary>diag(B, I): how (u, xc⁺) enters the next state.</summary>
    public Dense Actuation { get; }

    /// <summary>diag(C, I): what the controller reads of the state.</summary>
    public Dense Sensing { get; }

    public StateSpace Close(Dense theta)
    {
        Dense all = (left * theta * right).Add(1, constant);
        int outputs = all.Rows - Size;
        int inputs = all.Columns - Size;
        return new StateSpace(
            all.Block(0, 0, Size, Size),
            all.Block(0, Size, Size, inputs),
            all.Block(Size, 0, outputs, Size),
            all.Block(Size, Size, outputs, inputs)
        );
    }

    /// <summary>diag(B, I) Θ [I; 0]: how a change of the sensor values enters the next state.</summary>
    public Dense SensorInput(LoopGains gains) => Actuation * gains.Theta.Block(0, 0, gains.Theta.Rows, gains.L.Columns);

    /// <summary>
    /// The same controller in coordinates that suit this loop. A search lets them drift until its entries cancel.
    /// </summary>
    public LoopGains Tidied(LoopGains gains)
    {
        if (Lyapunov.TryCreate(Close(gains.Theta).A) is not { } equation)
        {
            return gains;
        }

        int n = Size - gains.Order;
        Dense plantStates = Dense.Identity(Size).Block(0, 0, Size, n).Gram();
        Dense Own(Dense gramian) => gramian.Block(n, n, gains.Order, gains.Order);
        Dense moved = equation.Solve(plantStates + SensorInput(gains).Gram());
        return LoopGains.From(
            Realization.Decoupled(gains.Controller, Own(moved), Own(equation.SolveAdjoint(plantStates))),
            gains.L
        );
    }

    /// <summary>The L2 gain to six digits, without a certificate. Infinite for an unstable loop.</summary>
    public double Gain(Dense theta) => HInfinityNorm.Estimate(Close(theta), GainTolerance);

    /// <summary>
    /// A barrier for the L2 gain, and its gradient in Θ: the logarithm of the strain. Null unless the gain is below γ.
    /// </summary>
    public (double Value, Dense Gradient)? TryGainBarrier(Dense theta, double gamma)
    {
        if (BoundedReal.TryStrain(BoundedReal.Normalized(Close(theta), gamma)) is not var (strain, gradient))
        {
            return null;
        }

        (Dense a, Dense b, Dense c, Dense d) = BoundedReal.Normalized(gradient, gamma);
        strain += SlightStrain;
        return (
            Math.Log(strain),
            1 / strain * left.TransposedTimes(Dense.Blocks([a, b], [c, d])).TimesTransposed(right)
        );
    }
}
