namespace StealthReach.Formats;

/// <summary>
/// What is known of a matrix's size before it is read. It settles what a file leaves open, such as whether a flat
/// list is a row or a column. Wrong sizes are left to the model's own checks.
/// </summary>
internal sealed record Shape(int? Rows = null, int? Columns = null)
{
    public bool IsSquare { get; init; }

    /// <summary>Whether the transpose will do as well, as it does for a vector.</summary>
    public bool EitherWay { get; init; }

    public bool Fits(int rows, int columns) => FitsUpright(rows, columns) || (EitherWay && FitsUpright(columns, rows));

    /// <summary>A flat list as a column where only that fits, and otherwise as a row.</summary>
    public Dense Orient(double[] entries)
    {
        InputLimits.RequireMatrix(1, entries.Length);
        bool isColumn = !Fits(1, entries.Length) && (Fits(entries.Length, 1) || Rows == entries.Length);
        return isColumn ? new Dense(entries.Length, 1, entries) : new Dense(1, entries.Length, entries);
    }

    private bool FitsUpright(int rows, int columns) =>
        (Rows ?? rows) == rows && (Columns ?? columns) == columns && (!IsSquare || rows == columns);
}
