namespace StealthReach.Proof.Claims;

/// <summary>
/// Follows the distance of a replay to a limit. One of the state alone counts after each step, and any other at the
/// step. At the step that stops the run, only the states and what is driven are new.
/// </summary>
internal sealed class Approach
{
    private readonly Network network;
    private readonly HalfSpace limit;
    private readonly Form signal;
    private readonly Wire[] driven;
    private readonly double[] counted;

    public Approach(Network network, HalfSpace limit)
    {
        this.network = network;
        this.limit = limit;
        signal = network[limit.Signal].Reads;
        driven = network.All<Driven>();
        counted = new double[network.Definitions.Count];
        IsOfState = Wire.In(signal).All(wire => network[wire] is State);
        Take(counted);
    }

    public bool IsOfState { get; }

    public int Steps { get; private set; }

    /// <summary>The latest distance.</summary>
    public double Distance { get; private set; }

    /// <summary>The number of steps after which the limit was first crossed.</summary>
    public int? FirstCrossing { get; private set; }

    /// <summary>Takes the step that a replay has just made.</summary>
    public void Add(Replay replay, Excitation step, bool stops)
    {
        Steps++;
        foreach (int id in IsOfState ? [] : signal.Variables)
        {
            var wire = new Wire(id);
            int place = Array.IndexOf(driven, wire);
            bool isDriven = place >= 0 && place < step.Drives.Length && !double.IsNaN(step.Drives[place]);
            counted[id] = !stops || isDriven || network[wire] is State ? replay.Now[wire] : counted[id];
        }

        Take(IsOfState ? replay.Next : counted);
    }

    private void Take(double[] values)
    {
        Distance = (limit.Bound.Value - signal.At(values)) / limit.Norm;
        FirstCrossing ??= Distance <= 0 ? Steps : null;
    }
}
