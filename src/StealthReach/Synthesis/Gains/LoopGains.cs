namespace StealthReach.Synthesis.Gains;

/// <summary>
/// What a design chooses, in the units of a <see cref="BalancedPlant"/>. A gradient has the same form.
/// </summary>
/// <param name="Theta">Θ = [Dc, Cc; Bc, Ac], which takes (ȳ, xc) to (u, xc⁺).</param>
/// <param name="L">The observer's gain.</param>
internal sealed record LoopGains(Dense Theta, Dense L)
{
    /// <summary>The number of controller states.</summary>
    public int Order => Theta.Columns - L.Columns;

    /// <summary>(Ac, Bc, Cc, Dc).</summary>
    public StateSpace Controller
    {
        get
        {
            int inputs = Theta.Rows - Order;
            int sensors = L.Columns;
            return new StateSpace(
                Theta.Block(inputs, sensors, Order, Order),
                Theta.Block(inputs, 0, Order, sensors),
                Theta.Block(0, sensors, inputs, Order),
                Theta.Block(0, 0, inputs, sensors)
            );
        }
    }

    public static LoopGains From(StateSpace controller, Dense l) => new(ThetaOf(controller), l);

    public static Dense ThetaOf(StateSpace controller) =>
        Dense.Blocks([controller.D, controller.C], [controller.B, controller.A]);

    public LoopGains Zero() => new(new Dense(Theta.Rows, Theta.Columns), new Dense(L.Rows, L.Columns));
}
