namespace StealthReach.Benchmarks.Soak;

/// <summary>
/// A mixed-integer linear program, for GLPK. It is exact under clipping: two binary variables choose the piece of each
/// command. A quadratic constraint is met only by zero.
/// </summary>
internal sealed class MixedProgram(int mostVariables) : SignalProgram(mostVariables)
{
    // How far past its range a command may go. An end that is missing is put this far out.
    private const double Far = 200;

    // Each is at least zero.
    private readonly List<double[]> slacks = [];
    private readonly List<int> binaries = [];

    public override void Below(Dense low, Dense high)
    {
        Dense slack = high - low;
        for (int i = 0; i < slack.Rows; i++)
        {
            slacks.Add([.. slack.Row(i)]);
        }
    }

    public override void Square(Dense weight, Dense x, Dense size)
    {
        Within(x, Zero(x.Rows));
        Below(Zero(1), size);
    }

    // x = s + above − below. An excess needs its binary to be 1, which puts s on that end.
    public override Dense Clipped(Dense x, double low, double high)
    {
        if (double.IsInfinity(low) && double.IsInfinity(high))
        {
            return x;
        }

        double bottom = Math.Max(low, -Far);
        double top = Math.Min(high, Far);
        Dense Excess(double end, out Dense isPast)
        {
            Dense excess = Variables(1);
            isPast = Variables(1);
            binaries.Add(Count);
            Between(0, isPast, double.IsFinite(end) ? 1 : 0);
            Below(Zero(1), excess);
            Below(excess, Far * isPast);
            return excess;
        }

        Dense clipped = x - Excess(high, out Dense isAbove) + Excess(low, out Dense isBelow);
        Below(Constant(bottom) + ((top - bottom) * isAbove), clipped);
        Below(clipped, Constant(top) - ((top - bottom) * isBelow));
        return clipped;
    }

    public override double? Largest(Dense signal) => Glpk.Largest(signal.Data[..(Count + 1)], slacks, binaries);
}
