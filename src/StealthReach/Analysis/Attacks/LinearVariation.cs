namespace StealthReach.Analysis.Attacks;

/// <summary>What makes a loop a linear system with bounded inputs whose runs are likely to be real ones.</summary>
internal sealed record LinearVariation : IVariation
{
    /// <summary>By how much the plant's matrices differ from the model's.</summary>
    public PlantNumbers? Difference { get; init; }

    /// <summary>A bound for each residual that nothing watches.</summary>
    public (int Sensor, double Size)[] Free { get; init; } = [];

    /// <summary>The range in which each command is held. Null leaves it free.</summary>
    public Interval?[] Held { get; init; } = [];

    public (Form[] OnState, Form[] OnSensors)? Error(
        SystemBuilder system,
        Form[] state,
        Form[] applied,
        Form[] noise
    ) => Difference is { } d ? ((d.A * state) + (d.B * applied) + (d.E * noise), d.C * state) : null;

    public Form[] Quiet(SystemBuilder system, Alarm alarm) => alarm.Quiet(system);

    public void Restrict(SystemBuilder system, Form[] commands, Form[] residuals)
    {
        foreach ((int i, double size) in Free)
        {
            system.Equate([residuals[i]], [system.Between(-size, size)]);
        }

        foreach ((int i, Interval? range) in Held.Index().Where(pair => pair.Item is not null))
        {
            system.Equate([commands[i]], [system.Between(range!.Low.Value, range.High.Value)]);
        }
    }
}
