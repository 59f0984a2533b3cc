namespace StealthReach.Formats.Models.Tree;

/// <summary>Where a matrix of a model was read.</summary>
/// <param name="Key">Its key, such as plant.A.</param>
/// <param name="File">The file as the model names it. Null for the model file itself.</param>
/// <param name="Place">The line, the variable or the cells.</param>
/// <param name="Rows">The number of its rows.</param>
/// <param name="Columns">The number of its columns.</param>
internal sealed record MatrixOrigin(string Key, string? File, string Place, int Rows, int Columns)
{
    /// <summary>The columns of a table that lists a model's matrices.</summary>
    public static IReadOnlyList<(string Heading, Func<MatrixOrigin, string> Cell)> Table { get; } =
    [
        ("Matrix", origin => origin.Key),
        ("File", origin => origin.File ?? "the model file"),
        ("Place", origin => origin.Place),
        ("Size", origin => $"{origin.Rows} × {origin.Columns}"),
    ];
}
