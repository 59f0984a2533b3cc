namespace StealthReach.Reachability.Supports;

/// <summary>
/// The set ‖u‖ ≤ 1 + κ u₁, for the entries of a vector from Start on. A tilt κ of 0 is a ball. In one dimension, a tilt
/// below 1 is an interval that is not symmetric, and a tilt of 1 the half-line u ≥ −½. In more, a tilt of 1 is the
/// paraboloid ‖ū‖² ≤ 1 + 2 u₁. Zero is strictly inside each.
/// </summary>
internal readonly record struct Cone(int Start, int Size, double Tilt = 0);

/// <summary>
/// One step of a system with any groups of inputs, rewritten with <see cref="Cone"/>s alone. A monitor's memory
/// becomes further states and equalities. They are deviations from a steady run that is strictly quiet, so they have no
/// constant terms, and their multipliers are the group's own.
/// </summary>
internal sealed class ConeStep
{
    // An end that is nearer to zero than this would leave the solver no room to start from.
    private const double Narrowest = 1e-5;

    private readonly List<Cone> cones = [];
    private readonly List<(int Input, int Column, double Factor)> expansion = [];
    private readonly List<(int Row, int State, int Column, double Factor)> onEqualities = [];
    private readonly List<(int Row, int State, int Column, double Factor)> onMemories = [];
    private readonly List<(double Size, double Tilt)> memories = [];
    private readonly List<int> owners = [];
    private int width;

    /// <param name="watched">The watched states.</param>
    /// <param name="boxed">The places of scalar inputs that become plain balls, whatever their groups.</param>
    public ConeStep(DrivenSystem watched, params int[] boxed)
    {
        // Without a constraint, the states tie nothing together, and only the groups with a memory need a solver.
        bool tied = watched.Constraints > 0;
        Solved = [.. watched.Groups.Select(group => tied || group.Multipliers > 0)];
        foreach (
            (int i, InputGroup group) in watched
                .Groups.Index()
                .Where(pair => Solved[pair.Index] && pair.Item is not GaussianGroup)
        )
        {
            Add(i, boxed.Contains(watched.Inputs[i].Start) ? new InputGroup(1) : group, watched.Inputs[i].Start);
        }

        Bounded = width;
        foreach (InputPart part in watched.Inputs.Where((_, i) => tied && watched.Groups[i] is GaussianGroup))
        {
            Expand(part.Start, width, part.Size, watched.Deviations);
            width += part.Size;
        }

        Expansion = new Dense(watched.Width, width);
        expansion.ForEach(entry => Expansion[entry.Input, entry.Column] = entry.Factor);
        (int n, int h) = (tied ? watched.Order : 0, watched.Constraints);
        (Dense a, Dense b) = Fill(memories.Count, onMemories);
        (Dense c, Dense d) = Fill(owners.Count, onEqualities);
        System = new DrivenSystem(
            Dense.Blocks([watched.A.Block(0, 0, n, n), null], [null, a]),
            Dense.Stack(watched.B.Block(0, 0, n, watched.Width) * Expansion, b),
            Dense.Blocks([watched.C.Block(0, 0, h, n), null], [null, c]),
            Dense.Stack(watched.D * Expansion, d),
            [],
            0
        );
    }

    /// <summary>The system of the watched states and then the memories. Its equalities are in the same order.</summary>
    public DrivenSystem System { get; }

    /// <summary>Whether each group is in the system. The others can be chosen step by step.</summary>
    public bool[] Solved { get; }

    /// <summary>The given inputs, as a matrix on the new ones.</summary>
    public Dense Expansion { get; }

    /// <summary>
    /// The cones of one step. They cover the first <see cref="Bounded"/> inputs, and the rest are Gaussian.
    /// </summary>
    public IReadOnlyList<Cone> Cones => cones;

    public int Bounded { get; }

    /// <summary>Each memory may start at its size times any point of a cone of one dimension.</summary>
    public IReadOnlyList<(double Size, double Tilt)> Memories => memories;

    /// <summary>The group of each further equality.</summary>
    public IReadOnlyList<int> Owners => owners;

    private void Add(int index, InputGroup group, int first)
    {
        switch (group)
        {
            case IntervalGroup interval:
                (double low, double high) = (Math.Max(-interval.Low, Narrowest), Math.Max(interval.High, Narrowest));
                Expand(first, NewCone(1, (high - low) / (high + low)), 1, 2 * high * low / (high + low));
                break;
            case WindowGroup window:
                AddWindow(index, window, first);
                break;
            case CusumGroup cusum:
                AddCusum(index, cusum, first);
                break;
            default:
                Expand(first, NewCone(group.Size, 0), group.Size, 1);
                break;
        }
    }

    // z + (the earlier z) + slack = 1, around z = 1/(2 w) and a slack of ½.
    private void AddWindow(int index, WindowGroup window, int first)
    {
        double steady = 0.5 / window.Steps;
        int z = Square(first, window.Size, steady);
        int row = NewEquality(index, (z, -2 * steady), (NewCone(1, 1), -1));
        for (int j = 1; j < window.Steps; j++)
        {
            int state = memories.Count;
            memories.Add((2 * steady, 1));
            onMemories.Add(j == 1 ? (state, -1, z, 2 * steady) : (state, state - 1, -1, 1));
            onEqualities.Add((row, state, -1, -1));
        }
    }

    // S = S⁻ + z − b with 0 ≤ S ≤ τ, for a z that is at least the increment, around z = b and S = τ/2.
    private void AddCusum(int index, CusumGroup cusum, int first)
    {
        double bias = Math.Max(cusum.Bias, Narrowest);
        void Sum(params (int Column, double Factor)[] z)
        {
            int sum = NewCone(1, 0);
            int row = NewEquality(
                index,
                [(sum, cusum.Threshold / 2), .. z.Select(term => (term.Column, -term.Factor))]
            );
            onEqualities.Add((row, memories.Count, -1, -1));
            onMemories.Add((memories.Count, -1, sum, cusum.Threshold / 2));
            memories.Add((cusum.Threshold / 2, 0));
        }

        if (cusum.Increment == Increment.Square)
        {
            Sum((Square(first, cusum.Size, bias), 2 * bias));
        }
        else if (cusum.Increment == Increment.Magnitude)
        {
            (int above, int below) = (NewCone(1, 1), NewCone(1, 1));
            Expand(first, above, 1, bias);
            Expand(first, below, 1, -bias);
            Sum((above, bias), (below, bias));
        }
        else
        {
            int u = NewCone(1, 0);
            Expand(first, u, 1, 1);
            Sum((u, 1), (NewCone(1, 1), 2 * bias));
            Sum((u, -1), (NewCone(1, 1), 2 * bias));
        }
    }

    // ‖u‖² ≤ z = steady · (1 + 2 ẑ). Returns the column of ẑ.
    private int Square(int first, int size, double steady)
    {
        int z = NewCone(size + 1, 1);
        Expand(first, z + 1, size, Math.Sqrt(steady));
        return z;
    }

    private int NewCone(int size, double tilt)
    {
        cones.Add(new Cone(width, size, tilt));
        width += size;
        return width - size;
    }

    private int NewEquality(int owner, params (int Column, double Factor)[] terms)
    {
        onEqualities.AddRange(terms.Select(term => (owners.Count, -1, term.Column, term.Factor)));
        owners.Add(owner);
        return owners.Count - 1;
    }

    private void Expand(int input, int column, int count, double factor) =>
        expansion.AddRange(Enumerable.Range(0, count).Select(i => (input + i, column + i, factor)));

    // Each entry is on a state or on an input, and has −1 for the other.
    private (Dense OnStates, Dense OnInputs) Fill(
        int rows,
        List<(int Row, int State, int Column, double Factor)> entries
    )
    {
        var (states, inputs) = (new Dense(rows, memories.Count), new Dense(rows, width));
        foreach ((int row, int state, int column, double factor) in entries)
        {
            (state >= 0 ? states : inputs)[row, Math.Max(state, column)] = factor;
        }

        return (states, inputs);
    }
}
