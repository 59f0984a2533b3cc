namespace StealthReach.Proof.Networks;

/// <summary>
/// How the linear system of a network is to be written. The search chooses it to suit its optimisers. Any choice is
/// sound: each gives a system that has all the network's runs.
/// </summary>
/// <param name="Coordinates">The system's states, in order. The memories of the alarms' filters follow them.</param>
internal sealed record Layout(IReadOnlyList<Coordinate> Coordinates)
{
    /// <summary>Further coordinates that are not followed, and so may be anything at each step.</summary>
    public IReadOnlyList<Coordinate> Forgotten { get; init; } = [];

    /// <summary>
    /// Signals that are first written as unknowns, so that they cancel exactly, and then solved for in this order.
    /// Each takes the first equality that states it outright: the definitions come first, and then the alarms.
    /// </summary>
    public IReadOnlyList<Wire> Unknowns { get; init; } = [];

    /// <summary>Those unknowns whose definitions come after the alarms, in this order.</summary>
    public IReadOnlyList<Wire> Deferred { get; init; } = [];

    /// <summary>
    /// Whether the equalities that are left are dropped, and noise that does nothing keeps its inputs.
    /// </summary>
    public bool IsRelaxed { get; init; }
}

/// <summary>A state, or the difference of two of which one is a coordinate too.</summary>
internal sealed record Coordinate(Wire State, Wire? Less = null)
{
    public Form Form => Less is { } other ? (Form)State - other : State;
}
