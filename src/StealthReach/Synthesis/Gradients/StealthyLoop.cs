using StealthReach.Synthesis.Gains;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The loop as the residual drives it. In z = (x̂, xc) and e = x − x̂ it falls into two parts,
/// z⁺ = Acl z + T r and e⁺ = A e + E v − L r, where Acl is the attack-free loop and T = [L + B Dc; Bc].
/// </summary>
internal sealed class StealthyLoop
{
    private readonly FeedbackLoop feedback;
    private readonly LoopGains gains;

    public StealthyLoop(BalancedPlant plant, FeedbackLoop feedback, LoopGains gains)
    {
        Plant = plant;
        this.feedback = feedback;
        this.gains = gains;
        Known = feedback.Close(gains.Theta).A;
        Dynamics = Dense.Blocks([Known, null], [null, plant.A]);
        Dense driven = feedback.SensorInput(gains) + Dense.Stack(gains.L, new Dense(gains.Order, plant.Sensors));
        Input = Dense.Stack(driven, -gains.L);
    }

    public BalancedPlant Plant { get; }

    /// <summary>Acl.</summary>
    public Dense Known { get; }

    /// <summary>diag(Acl, A).</summary>
    public Dense Dynamics { get; }

    /// <summary>[T; −L].</summary>
    public Dense Input { get; }

    /// <summary>
    /// Adds a function's gradient in Θ and L, from its gradients in <see cref="Dynamics"/> and <see cref="Input"/>.
    /// </summary>
    public void AddGradient(Dense byDynamics, Dense byInput, LoopGains gradient)
    {
        int n = Plant.States;
        int m = Plant.Sensors;
        int size = feedback.Size;
        Dense byProduct = byDynamics
            .Block(0, 0, size, size)
            .TimesTransposed(feedback.Sensing)
            .Add(1, Dense.Join(byInput.Block(0, 0, size, m), new Dense(size, gains.Order)));
        gradient.Theta.Add(1, feedback.Actuation.TransposedTimes(byProduct));
        gradient.L.Add(1, byInput.Block(0, 0, n, m)).Add(-1, byInput.Block(size, 0, n, m));
    }
}
