namespace StealthReach.Proof.Certificates;

/// <summary>
/// The numbers from which a <see cref="Sweep"/> derives a bound on R ζ. Nothing about them is trusted.
/// Steps are counted backward: age 0 is the last one.
/// </summary>
/// <param name="Tail">Holds the state before the steps.</param>
/// <param name="Steps">T: how many steps are followed one by one.</param>
/// <param name="Multipliers">
/// yₖ for ages 0, 1, … side by side, with a row for each row of R. Later ones are zero.
/// </param>
/// <param name="Weights">
/// For an ellipsoid, one for each age and group, then one for the tail. Null for one direction.
/// </param>
/// <param name="Hidden">A subspace that is divided out first. The other numbers then belong to the quotient.</param>
internal sealed record Certificate(
    Tail Tail,
    int Steps,
    Matrix Multipliers,
    double[]? Weights,
    HiddenSubspace? Hidden = null
)
{
    /// <summary>
    /// For each group, the multipliers of its own bound over time. None at all is the one-step bound.
    /// </summary>
    public double[][] GroupMultipliers { get; init; } = [];

    /// <summary>
    /// Where the state may be when the attack begins. Needed under Gaussian noise, and otherwise null.
    /// </summary>
    public SteadyState? Steady { get; init; }

    /// <summary>Coordinates in which all the other numbers are given. Null for the system's own.</summary>
    public Basis? Basis { get; init; }

    /// <summary>
    /// For one direction: how many blocks of 2^<see cref="Doublings"/> steps follow the T single ones.
    /// </summary>
    public int Leaps { get; init; }

    public int Doublings { get; init; }

    /// <summary>The bounds that are assumed, each with its own certificate. Null where none is needed.</summary>
    public Premise? Premise { get; init; }

    /// <summary>For one direction: a tree of cases, each leaf of which has multipliers in place of these.</summary>
    public Case? Cases { get; init; }

    /// <summary>
    /// For a limit that is not of the state alone: that of its value at the step that rings. It shares the premise.
    /// </summary>
    public Certificate? AtStop { get; init; }

    /// <summary>Whether it, or a part of it, takes terms that cancel to rounding as zero.</summary>
    public bool RestsOnCancellation =>
        Hidden is { RestsOnCancellation: true }
        || AtStop is { RestsOnCancellation: true }
        || Premise?.Certificates.Any(part => part.RestsOnCancellation) == true;
}

/// <summary>
/// An ellipsoid that holds the state at all times, because
/// Q ⪰ (A − K C) Q (A − K C)ᵀ / a + Σ (Bᵢ − K Dᵢ)(Bᵢ − K Dᵢ)ᵀ / ((1 − a) wᵢ) with 0 &lt; a &lt; 1 and Σ wᵢ ≤ 1.
/// </summary>
/// <param name="Gain">K.</param>
/// <param name="Rate">a.</param>
/// <param name="Weights">The wᵢ.</param>
/// <param name="Shape">Q.</param>
internal sealed record Tail(Matrix Gain, double Rate, double[] Weights, Matrix Shape);

/// <summary>
/// The attack-free system in steady operation: a Gaussian part, and a part that the bounded noise causes.
/// </summary>
/// <param name="Covariance">P₀ ⪰ A P₀ Aᵀ + G Gᵀ, with G the Gaussian columns of B.</param>
/// <param name="Bounded">A tail for the other columns.</param>
internal sealed record SteadyState(Matrix Covariance, Tail Bounded)
{
    /// <summary>
    /// For attacks shorter than Attacks steps, the bounded part is followed for Steps steps before its tail.
    /// </summary>
    public (int Attacks, int Steps) Followed { get; init; }

    /// <summary>The reach of one of some rows on the steady state.</summary>
    public Reach Along(EnclosedMatrix rows, int place)
    {
        Matrix row = rows.Value.Block(place, 0, 1, rows.Value.Columns);
        double Extent(Matrix shape) =>
            ((1 + (4 * Unit)) * Math.Sqrt(Shapes.Image(row, shape)[0, 0]))
            + (Ample * Product.Dot(rows.Radius.Row(place), Shapes.Extents(shape)));
        return new Reach([new ReachCase(Extent(Bounded.Shape), Extent(Covariance))]);
    }
}
