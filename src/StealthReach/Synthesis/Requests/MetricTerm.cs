namespace StealthReach.Synthesis.Requests;

/// <summary>
/// One of the sizes whose worst is minimised: an attack set's mean radius, or its reach towards one limit.
/// </summary>
/// <param name="Set">The attack set's place in the family.</param>
/// <param name="Honest">The rows of C that are not attacked.</param>
internal sealed record MetricTerm(int Set, int[] Honest)
{
    // As in the analysis, a flat set counts as slightly inflated.
    private const double Inflation = 1e-9;
    private const double Floor = 1e-24;

    /// <summary>The limit's place in the model. Not used for a volume.</summary>
    public int Limit { get; init; }

    /// <summary>
    /// The row that takes the balanced state to the distance moved towards the limit. Null for a volume.
    /// </summary>
    public Dense? Direction { get; init; }

    /// <summary>The rows over the balanced state whose volume counts. Null when all states are the user's.</summary>
    public Dense? Shown { get; init; }

    /// <summary>The distance from the operating point to the limit.</summary>
    public double Margin { get; init; }

    /// <summary>Whether the reach counts as a share of the margin, and not by what it leaves of it.</summary>
    public bool IsRelative { get; init; }

    /// <summary>
    /// The logarithm of the size of an ellipsoid, and its gradient in the shape. Null for a broken shape.
    /// </summary>
    public (double Value, Dense Gradient)? TryLogSize(Dense shape)
    {
        if (Direction is { } row)
        {
            double square = row.Congruence(shape)[0, 0] + (Floor * row.Dot(row));
            return square > 0 ? (Math.Log(square) / 2, 0.5 / square * row.TransposedTimes(row)) : null;
        }

        return Shown is null ? TryLogRadius(shape)
            : TryLogRadius(Shown.Congruence(shape)) is var (value, gradient)
                ? (value, Shown.Transposed().Congruence(gradient))
            : null;
    }

    private static (double Value, Dense Gradient)? TryLogRadius(Dense shape)
    {
        Dense padding = Dense.Diagonal(Array.ConvertAll(shape.Diagonal(), entry => (Inflation * entry) + Floor));
        if (Cholesky.TryFactor(shape + padding) is not { } factor)
        {
            return null;
        }

        Dense inverse = factor.Inverse();
        inverse.Add(Inflation, Dense.Diagonal(inverse.Diagonal()));
        return (factor.LogDeterminant / (2 * shape.Rows), 0.5 / shape.Rows * inverse);
    }
}
