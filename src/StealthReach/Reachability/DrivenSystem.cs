namespace StealthReach.Reachability;

/// <summary>
/// A <see cref="BoundedSystem"/> as the optimisers take it: ζ⁺ = A ζ + B u from rest, with 0 = C ζ + D u at every
/// step. The input is split into parts, and each part has ‖uᵢ‖ ≤ 1. C may have no rows.
/// </summary>
/// <param name="A">The state matrix.</param>
/// <param name="B">The input matrices Bᵢ, side by side.</param>
/// <param name="C">The constraint's matrix on the state.</param>
/// <param name="D">The constraint's matrix on the input. It has full row rank.</param>
/// <param name="Inputs">The columns of each part.</param>
/// <param name="Unwatched">
/// How many leading states neither enter the constraint nor drive the later, watched states. It only saves work.
/// </param>
internal sealed record DrivenSystem(Dense A, Dense B, Dense C, Dense D, IReadOnlyList<InputPart> Inputs, int Unwatched)
{
    public int Order => A.Rows;

    public int Width => B.Columns;

    public int Constraints => C.Rows;

    /// <summary>What else bounds each part. By default nothing does.</summary>
    public IReadOnlyList<InputGroup> Groups { get; init; } = [.. Inputs.Select(part => new InputGroup(part.Size))];

    /// <summary>The radius of the one ball that holds all Gaussian samples.</summary>
    public double Deviations { get; init; }

    /// <summary>The spectral radius of the unwatched states, where it is known. No gain changes it.</summary>
    public double? UnwatchedRadius { get; private init; }

    /// <summary>Whether every part is a unit ball and no more.</summary>
    public bool IsPlain => Groups.All(group => group.GetType() == typeof(InputGroup));

    /// <summary>Whether some part's bound ties its steps together.</summary>
    public bool HasMemory => Groups.Any(group => group.Multipliers > 0);

    /// <summary>[A B; C D].</summary>
    public Dense Matrix => Dense.Blocks([A, B], [C, D]);

    /// <summary>The system as the checker takes it.</summary>
    public BoundedSystem Checked => Source ?? new BoundedSystem(Matrix.ToProof(), Order, Groups);

    /// <summary>The system of the watched states alone.</summary>
    public DrivenSystem Watched
    {
        get
        {
            int n = Order - Unwatched;
            return this with
            {
                A = A.Block(Unwatched, Unwatched, n, n),
                B = B.Block(Unwatched, 0, n, Width),
                C = C.Block(0, Unwatched, Constraints, n),
                Unwatched = 0,
                UnwatchedRadius = 0,
                Source = null,
            };
        }
    }

    private BoundedSystem? Source { get; init; }

    /// <summary>ζ⁺ = A ζ + Σ Bᵢ uᵢ, with no constraint.</summary>
    public static DrivenSystem Unconstrained(Dense a, IReadOnlyList<Dense> inputs)
    {
        Dense b = Dense.Join([new Dense(a.Rows, 0), .. inputs]);
        return new(
            a,
            b,
            new Dense(0, a.Rows),
            new Dense(0, b.Columns),
            InputPart.Of(inputs.Select(input => input.Columns)),
            a.Rows
        );
    }

    /// <summary>The middle of a system's enclosure.</summary>
    /// <param name="system">The system.</param>
    /// <param name="deviations">The radius of its Gaussian ball.</param>
    /// <param name="mostUnwatched">
    /// Its leading states up to here are left unwatched, if they can be and are stable.
    /// </param>
    public static DrivenSystem Of(BoundedSystem system, double deviations = 0, int mostUnwatched = 0)
    {
        (Dense all, int n, int h) = (system.Matrix.Value.ToDense(), system.Order, system.Equalities);
        int free = Math.Min(n, mostUnwatched);
        for (int row = all.Rows - 1; row >= free; row--)
        {
            free = all.Row(row)[..free].IndexOfAnyExcept(0.0, -0.0) is >= 0 and var first ? first : free;
        }

        double radius = Spectrum.RoughRadius(all.Block(0, 0, free, free));
        bool isStable = radius < 1 - 1e-11;
        return new DrivenSystem(
            all.Block(0, 0, n, n),
            all.Block(0, n, n, system.Width),
            all.Block(n, 0, h, n),
            all.Block(n, n, h, system.Width),
            InputPart.Of(system.Groups.Select(group => group.Size)),
            isStable ? free : 0
        )
        {
            Groups = system.Groups,
            Deviations = deviations,
            UnwatchedRadius = isStable ? radius : 0,
            Source = system,
        };
    }

    /// <summary>The same trajectories, after subtracting K · 0 = K (C ζ + D u) from the state equation.</summary>
    public DrivenSystem WithGain(Dense k) =>
        this with
        {
            A = (-k * C).Add(1, A),
            B = (-k * D).Add(1, B),
            Source = null,
        };

    /// <summary>The system with its Gaussian inputs multiplied by a factor.</summary>
    public DrivenSystem WithGaussian(double factor)
    {
        double[] scales = PerColumn(i => Groups[i] is GaussianGroup ? factor : 1);
        return this with { B = B.Scaled([], scales), D = D.Scaled([], scales), Source = null };
    }

    /// <summary>
    /// The size that the inputs give each state over a few steps, ignoring signs. It changes with the states' units
    /// as they do, and is zero only for a state that no input reaches.
    /// </summary>
    public double[] StateSizes()
    {
        Dense a = A.Abs();
        a = 1 / Math.Max(1, Spectrum.RoughRadius(a)) * a;
        double[] push = B.Abs() * PerColumn(_ => 1);
        double[] sizes = push;
        for (int step = 0; step < Math.Max(8, Order); step++)
        {
            double[] next = [.. push];
            a.AddTimes(sizes, next);
            sizes = next;
        }

        return sizes;
    }

    /// <summary>One factor for each column of B, from one for each part.</summary>
    public double[] PerColumn(Func<int, double> ofPart) => BoundedSystem.PerInput(Groups, ofPart);
}

/// <summary>The columns that belong to one bounded input.</summary>
internal readonly record struct InputPart(int Start, int Size)
{
    public static InputPart[] Of(IEnumerable<int> sizes)
    {
        var parts = new List<InputPart>();
        int start = 0;
        foreach (int size in sizes)
        {
            parts.Add(new InputPart(start, size));
            start += size;
        }

        return [.. parts];
    }
}
