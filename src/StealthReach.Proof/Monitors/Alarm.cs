namespace StealthReach.Proof.Monitors;

/// <summary>
/// A monitor, stated twice: as the set of its quiet signals, for bounds, and as the statistics that it computes, for
/// replays. It rings when a statistic is above its threshold. Its memory starts at zero.
/// </summary>
/// <param name="thresholds">One for each statistic.</param>
internal abstract class Alarm(params double[] thresholds)
{
    public double[] Thresholds { get; } = thresholds;

    /// <summary>How many numbers it remembers.</summary>
    public virtual int Memory => 0;

    /// <summary>The power of the signal that its statistics are, which tells how far to scale a scenario.</summary>
    public virtual int Degree => 1;

    /// <summary>How many of them belong to a linear filter, and so become part of a system's state.</summary>
    public virtual int FilterStates => 0;

    /// <summary>The signal after that filter, and the filter's next state.</summary>
    public virtual (Form[] Filtered, Form[] Next) Filter(Form[] memory, Form[] signal) => (signal, memory);

    /// <summary>Every value that the filtered signal can take with no alarm.</summary>
    public abstract Form[] Quiet(SystemBuilder system);

    /// <summary>Takes one sample of the signal, updates the memory, and writes the statistics.</summary>
    public abstract void Observe(double[] signal, double[] memory, Span<double> statistics);

    /// <summary>The largest statistic as a share of its threshold. It rings unless that is at most 1.</summary>
    public double Level(double[] statistics)
    {
        double level = 0;
        for (int i = 0; i < statistics.Length; i++)
        {
            level = Math.Max(level, statistics[i] == 0 ? 0 : statistics[i] / Thresholds[i]);
        }

        return level;
    }

    /// <summary>xᵀ W x.</summary>
    protected static double Weighted(Matrix weight, double[] x)
    {
        double sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            sum += x[i] * Product.Dot(x, weight.Row(i));
        }

        return sum;
    }

    /// <summary>{x : xᵀ W x ≤ size}, and over time whatever else the group says of xᵀ W x / size.</summary>
    protected static Form[] Ellipsoid(SystemBuilder system, Matrix weight, Enclosure size, InputGroup group) =>
        Enclosure.Sqrt(size) * Shapes.Unwhiten(weight, system.Input(group));
}
