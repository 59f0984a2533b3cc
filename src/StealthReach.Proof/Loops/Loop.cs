namespace StealthReach.Proof.Loops;

/// <summary>
/// A model's own numbers, in deviations from its operating point.
/// <code>
/// plant        x⁺ = A x + B a + E v          ȳ = C x + D a + F η + δ
/// observer     x̂⁺ = A x̂ + B s + L r          r = ȳ − C x̂ − D s
/// controller   xc⁺ = Ac xc + Bc ȳ            u = Cc xc + Dc ȳ + K x̂
/// actuators    s is u clipped to its range.  a = s, or on an attacked input anything in that range.
/// </code>
/// </summary>
internal sealed record Loop(
    PlantNumbers Plant,
    double[] OperatingPoint,
    Interval[] Ranges,
    Noise Process,
    Noise Sensor,
    ControlLaw Law
)
{
    /// <summary>L. Null when neither the controller nor a monitor needs an observer.</summary>
    public Matrix? Observer { get; init; }

    public IReadOnlyList<Alarm> Alarms { get; init; } = [];

    public IReadOnlyList<HalfSpace> Limits { get; init; } = [];

    /// <summary>
    /// Bounds on the error in each entry of A, B, C and E, which may vary with time. Null when exact.
    /// </summary>
    public PlantNumbers? Error { get; init; }

    /// <summary>The chance that is allowed for a crossing within so many steps, under Gaussian noise.</summary>
    public (double Probability, double Steps)? Risk { get; init; }

    /// <summary>How many steps an attack goes on in the open, the one with the first alarm included.</summary>
    public int Response { get; init; }

    /// <summary>
    /// The inputs whose commands need an assumed bound: those that clip, or that an error multiplies.
    /// </summary>
    public int[] AssumedCommands =>
        [.. Enumerable.Range(0, Ranges.Length).Where(i => Ranges[i].HasAnEnd || Uses(Error?.B, i))];

    /// <summary>The states that an error multiplies.</summary>
    public int[] AssumedStates =>
        [.. Enumerable.Range(0, Plant.A.Rows).Where(i => Uses(Error?.A, i) || Uses(Error?.C, i))];

    /// <summary>The residuals that an error of the observer multiplies.</summary>
    public int[] AssumedResiduals =>
        Law.K is null && !Alarms.Any(alarm => alarm.WatchesResidual)
            ? []
            : [.. Enumerable.Range(0, Plant.C.Rows).Where(i => Uses(Error?.L, i))];

    /// <summary>How many assumed bounds Gaussian noise could break at each step. Each has two sides.</summary>
    public int Assumptions =>
        2
        * (
            AssumedCommands.Length
            + AssumedStates.Length
            + AssumedResiduals.Length
            + (Process.IsGaussian && Error is { E.IsZero: false } ? Plant.E.Columns : 0)
        );

    /// <summary>
    /// ε: the allowed chance, shared among the steps and the limits. Each limit may have a premise of its own, so each
    /// shares its part with the assumed bounds.
    /// </summary>
    public double Chance =>
        Risk is var (probability, steps)
            ? (1 - (6 * Unit)) * probability / steps / Math.Max(1, Limits.Count) / (1 + Assumptions)
            : 0;

    public bool IsRandom => Process.IsGaussian || Sensor.IsGaussian;

    /// <summary>z = Φ⁻¹(1 − ε), or that for so many events that share ε. Zero under bounded noise.</summary>
    public double Deviations(int events = 1) => IsRandom ? NormalLaw.Quantile(Chance / events) : 0;

    /// <summary>|ΔA| x̄ + |ΔB| ā + |ΔE| v̄: the most that the model's error adds to each state.</summary>
    public double[] StateError(double[] states, double[] applied) =>
        Error is null
            ? new double[Plant.A.Rows]
            : Spread([Error.A, Error.B, Error.E], [states, applied, Process.Magnitudes(Deviations())]);

    /// <summary>|ΔB| s̄ + |ΔL| r̄: the most that it adds to each estimate, where the observer has an error.</summary>
    public double[] EstimateError(double[] clipped, double[] residuals) =>
        Error?.L is { } gain ? Spread([Error.B, gain], [clipped, residuals]) : new double[Plant.A.Rows];

    /// <summary>|ΔC| x̄: the most that it adds to each sensor.</summary>
    public double[] SensorError(double[] states) =>
        Error is null ? new double[Plant.C.Rows] : Spread([Error.C], [states]);

    private static bool Uses(Matrix? bounds, int column) =>
        bounds is not null && Enumerable.Range(0, bounds.Rows).Any(row => bounds[row, column] != 0);

    private static double[] Spread(Matrix[] bounds, double[][] sizes)
    {
        var sums = new Enclosure[bounds[0].Rows];
        foreach ((Matrix bound, double[] size) in bounds.Zip(sizes))
        {
            for (int k = 0; k < bound.Data.Length; k++)
            {
                sums[k / bound.Columns] += bound.Data[k] == 0 ? 0 : (Enclosure)bound.Data[k] * size[k % bound.Columns];
            }
        }

        // A size with no bound leaves an enclosure that is not a number.
        return Array.ConvertAll(sums, sum => double.IsNaN(sum.Upper) ? double.PositiveInfinity : sum.Upper);
    }
}

/// <summary>The matrices of a discrete plant.</summary>
internal sealed record PlantNumbers(Matrix A, Matrix B, Matrix C, Matrix D, Matrix E, Matrix F)
{
    /// <summary>
    /// Only in bounds on an error: that of the observer's L. Its B is then as uncertain as the plant's.
    /// </summary>
    public Matrix? L { get; init; }
}

/// <summary>(Ac, Bc, Cc, Dc), of any order, and K, which is null for a controller that does not use x̂.</summary>
internal sealed record ControlLaw(Matrix A, Matrix B, Matrix C, Matrix D, Matrix? K);

/// <summary>The critical set cᵀx + dᵀa ≥ b, for the absolute state. Distances to it are divided by Norm.</summary>
internal sealed record HalfSpace(double[] C, double[] D, double B, double Norm)
{
    public bool HasInputs => D.Any(entry => entry != 0);

    /// <summary>The distance from the operating point.</summary>
    public Enclosure Room(double[] point) =>
        C.Zip(point, (c, x) => (Enclosure)c * x).Aggregate((Enclosure)B, (rest, term) => rest - term) / Norm;
}

/// <summary>The sensors and the inputs that the attacker owns, from 0. With none, monitors are not heeded.</summary>
internal sealed record Threat(int[] Sensors, int[] Inputs)
{
    public bool IsNone => Sensors.Length + Inputs.Length == 0;
}
