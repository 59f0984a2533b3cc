namespace StealthReach.Benchmarks.Soak;

/// <summary>
/// Constraints on signals, for a solver. A vector of signals is a matrix with one row for each: its column 0 is a
/// constant, and its column i multiplies variable i. Where a solver cannot state a constraint, it states a narrower
/// one.
/// </summary>
/// <param name="mostVariables">How many variables there may be.</param>
internal abstract class SignalProgram(int mostVariables)
{
    /// <summary>How many variables there are.</summary>
    protected int Count { get; private set; }

    public Dense Zero(int size) => new(size, mostVariables + 1);

    public Dense Constant(params IReadOnlyList<double> values) =>
        Dense.ColumnVector([.. values]).Padded(values.Count, mostVariables + 1);

    public Dense Variables(int size)
    {
        Dense signals = Zero(size);
        signals.SetBlock(0, Count + 1, Dense.Identity(size));
        Count += size;
        return signals;
    }

    /// <summary>|x| ≤ size, row by row.</summary>
    public void Within(Dense x, Dense size)
    {
        Below(x, size);
        Below(-size, x);
    }

    /// <summary>low ≤ x ≤ high for one signal. An end may be infinite.</summary>
    public void Between(double low, Dense x, double high)
    {
        if (double.IsFinite(low + high))
        {
            Within(x - Constant((low + high) / 2), Constant((high - low) / 2));
        }
        else if (double.IsFinite(low))
        {
            Below(Constant(low), x);
        }
        else if (double.IsFinite(high))
        {
            Below(x, Constant(high));
        }
    }

    /// <summary>low ≤ high, row by row.</summary>
    public abstract void Below(Dense low, Dense high);

    /// <summary>xᵀ W x ≤ size.</summary>
    public abstract void Square(Dense weight, Dense x, Dense size);

    /// <summary>One signal, clipped to a range. An end may be infinite.</summary>
    public abstract Dense Clipped(Dense x, double low, double high);

    /// <summary>The largest value of a signal that has no constant. Null when the solver does not find it.</summary>
    public abstract double? Largest(Dense signal);
}
