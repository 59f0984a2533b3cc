namespace StealthReach.Systems;

/// <summary>The checks that keep a model valid. Each returns what it was given, or throws with the key.</summary>
internal static class Require
{
    // Relative to √(Mᵢᵢ Mⱼⱼ): a symmetric matrix printed to seven digits passes.
    private const double AsymmetryTolerance = 1e-6;

    public static Dense Finite(string key, Dense matrix)
    {
        int index = matrix.IsFinite ? -1 : Array.FindIndex(matrix.Data, value => !double.IsFinite(value));
        return index < 0
            ? matrix
            : throw new ModelException(
                key,
                $"{key} has {Text.Number(matrix.Data[index])} in row {(index / matrix.Columns) + 1}, column "
                    + $"{(index % matrix.Columns) + 1}. Every entry must be a finite number."
            );
    }

    /// <summary>A finite matrix of the given size. <paramref name="meaning"/> reads like "states × inputs".</summary>
    public static Dense Size(string key, Dense matrix, int rows, int columns, string meaning)
    {
        if (matrix.Rows == rows && matrix.Columns == columns)
        {
            return Finite(key, matrix);
        }

        string hint = matrix.Rows == columns && matrix.Columns == rows ? " It may need transposing." : "";
        throw new ModelException(
            key,
            $"{key} is {matrix.Rows} × {matrix.Columns}, but must be {rows} × {columns} ({meaning}).{hint}"
        );
    }

    public static void Length(string key, int length, int expected, string noun)
    {
        if (length != expected)
        {
            throw new ModelException(
                key,
                $"{key} has {length} {(length == 1 ? "entry" : "entries")}, but must have {expected}: one for each {noun}."
            );
        }
    }

    /// <summary>A symmetric matrix, up to rounding. Returns its symmetric part.</summary>
    public static Dense Symmetric(string key, Dense matrix)
    {
        Size(key, matrix, matrix.Rows, matrix.Rows, "square");
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double scale = Math.Sqrt(Math.Abs(matrix[i, i])) * Math.Sqrt(Math.Abs(matrix[j, j]));
                if (Math.Abs(matrix[i, j] - matrix[j, i]) > AsymmetryTolerance * scale)
                {
                    throw new ModelException(
                        key,
                        $"{key} is not symmetric: entry ({i + 1}, {j + 1}) is {Text.Number(matrix[i, j], 8)} and entry "
                            + $"({j + 1}, {i + 1}) is {Text.Number(matrix[j, i], 8)}. Make them equal."
                    );
                }
            }
        }

        return matrix.Clone().Symmetrize();
    }

    /// <summary>A symmetric positive definite matrix. Returns its symmetric part.</summary>
    public static Dense PositiveDefinite(string key, Dense matrix)
    {
        Dense symmetric = Symmetric(key, matrix);

        // The margin turns away a singular matrix that rounding would let through.
        Dense shrunk = symmetric - (1e-14 * Dense.Diagonal(symmetric.Diagonal()));
        return Cholesky.TryFactor(shrunk) is not null
            ? symmetric
            : throw new ModelException(
                key,
                $"{key} is not positive definite, so it bounds nothing in some direction. All its eigenvalues "
                    + "must be above 0."
            );
    }

    public static double NotNegative(string key, double value) =>
        value >= 0 && double.IsFinite(value)
            ? value
            : throw new ModelException(key, $"{key} is {Text.Number(value)}, but must be a finite number, 0 or above.");

    public static double Positive(string key, double value) =>
        value > 0 && double.IsFinite(value)
            ? value
            : throw new ModelException(key, $"{key} is {Text.Number(value)}, but must be a finite number above 0.");

    public static double Probability(string key, double value) =>
        value is > 0 and < 1
            ? value
            : throw new ModelException(
                key,
                $"{key} is {Text.Number(value)}, but must lie between 0 and 1, both excluded."
            );

    /// <summary>The place, from 0, of the signal that has this name.</summary>
    public static int Place(string key, IReadOnlyList<Signal> signals, string name, string noun)
    {
        string[] names = [.. signals.Select(signal => signal.Name)];
        return Array.IndexOf(names, name) is >= 0 and var place
            ? place
            : throw new ModelException(key, $"The plant has no {noun} '{name}'. Its {noun}s are {Text.List(names)}.");
    }

    public static void DistinctNames(string key, IEnumerable<string> names)
    {
        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (string name in names)
        {
            if (string.IsNullOrWhiteSpace(name))
            {
                throw new ModelException(key, $"{key} has an empty name. Give each one a name.");
            }

            // The search for line endings is slow to start, and no printable ASCII is one.
            string oneLine = name.AsSpan().ContainsAnyExceptInRange(' ', '~') ? name.ReplaceLineEndings(" ") : name;
            if (oneLine != name)
            {
                throw new ModelException(key, $"{key} has a line break in the name '{oneLine}'. Put it on one line.");
            }

            if (!seen.Add(name))
            {
                throw new ModelException(key, $"{key} has the name '{name}' twice. Give each one its own name.");
            }
        }
    }
}
