namespace StealthReach.Proof.Certificates;

/// <summary>Bounds that are assumed of a network's signals, and then proved with that assumption.</summary>
/// <param name="Boxes">The bounds.</param>
/// <param name="Certificates">One for each finite end of each box, in their order, the high end first.</param>
internal sealed record Premise(IReadOnlyList<Box> Boxes, IReadOnlyList<Certificate> Certificates)
{
    /// <summary>The premise that assumes nothing: a clip may be anywhere in its range.</summary>
    public static Premise Nothing { get; } = new([], []);

    /// <summary>Whether it is meant for the network without its alarms, which has more runs.</summary>
    public bool IgnoresAlarms { get; init; }
}

/// <summary>Low ≤ signal ≤ High, where an infinite end assumes nothing.</summary>
/// <param name="Signal">The signal.</param>
/// <param name="Low">The low end.</param>
/// <param name="High">The high end.</param>
/// <param name="Slope">For the argument of a clip, the slope of a single strip.</param>
/// <param name="IsOpen">Whether it is for the steps after an alarm, and not for the quiet ones.</param>
internal sealed record Box(Label Signal, double Low, double High, double Slope = 0, bool IsOpen = false)
{
    public bool HasAnEnd => !double.IsNegativeInfinity(Low) || !double.IsPositiveInfinity(High);

    public static Box Any(Label signal) => new(signal, double.NegativeInfinity, double.PositiveInfinity);
}

/// <summary>The name of a signal: its group, and its place in the group from 0.</summary>
internal sealed record Label(string Group, int Index);
