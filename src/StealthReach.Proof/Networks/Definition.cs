namespace StealthReach.Proof.Networks;

/// <summary>
/// How a signal gets its value: it is a state, a source, a linear form or a term. All are zero at rest.
/// </summary>
internal abstract record Definition
{
    /// <summary>The signals of the same step from which a replay computes it.</summary>
    public virtual Form Reads => Form.Zero;
}

/// <summary>A signal whose value at the next step is a form of this step's signals.</summary>
internal record State(Form Next) : Definition;

/// <summary>
/// A state that holds a signal for one step, so that it can be bounded as states are. Nothing reads it.
/// </summary>
internal sealed record Held(Wire Signal) : State((Form)Signal);

/// <summary>A source: one channel of a noise.</summary>
internal sealed record Sample(Noise Noise, int Channel) : Definition;

/// <summary>A source: a signal to which the attacker adds any amount.</summary>
internal sealed record Forged(Form Honest) : Definition
{
    public override Form Reads => Honest;
}

/// <summary>A source: a signal that the attacker may replace with any value in a range.</summary>
internal sealed record Driven(Form Honest, Interval Range) : Definition
{
    public override Form Reads => Honest;
}

/// <summary>A linear form of other signals.</summary>
internal sealed record Linear(Form Form) : Definition
{
    public override Form Reads => Form;
}

/// <summary>A signal that is not linear in its arguments. An enclosure replaces it with strips.</summary>
internal abstract record Term : Definition;

/// <summary>A term: the point of a range that is nearest to another signal.</summary>
internal sealed record Clip(Wire Argument, Interval Range) : Term
{
    public override Form Reads => Argument;
}

/// <summary>
/// A term: any w with |w| ≤ Σ bⱼ z̄ⱼ, where z̄ⱼ is the largest |zⱼ| so far. That covers Σ Δⱼ zⱼ with |Δⱼ| ≤ bⱼ, which
/// may vary with time, and the error of a reduction.
/// </summary>
/// <param name="Bounds">Σ bⱼ zⱼ.</param>
internal sealed record ModelError(Form Bounds) : Term
{
    public override Form Reads => Bounds;
}
