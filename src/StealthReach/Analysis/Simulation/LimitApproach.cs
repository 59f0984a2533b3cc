using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>How near a simulated trajectory came to one limit.</summary>
public sealed class LimitApproach
{
    internal LimitApproach(Limit limit, IReadOnlyList<double> start)
    {
        Limit = limit;
        Add(0, limit.DistanceFrom(start));
    }

    /// <summary>The limit.</summary>
    public Limit Limit { get; }

    /// <summary>The least distance to it, which is negative inside the critical set.</summary>
    public double Distance { get; private set; } = double.PositiveInfinity;

    /// <summary>The number of steps after which that distance was first reached.</summary>
    public long NearestStep { get; private set; }

    /// <summary>The number of steps after which the state was first critical. Null when it never was.</summary>
    public long? FirstCrossing { get; private set; }

    /// <summary>Takes the state after a step, or for a limit that reads the inputs, the state at that step.</summary>
    internal void Add(SimulationSample sample)
    {
        if (Limit.ReadsInputs)
        {
            Add(sample.Step + 1, Limit.DistanceFrom(sample.State, sample.CountedInput));
        }
        else
        {
            Add(sample.Step + 1, Limit.DistanceFrom(sample.NextState));
        }
    }

    private void Add(long steps, double distance)
    {
        if (distance < Distance)
        {
            Distance = distance;
            NearestStep = steps;
        }

        if (distance <= 0)
        {
            FirstCrossing ??= steps;
        }
    }
}
