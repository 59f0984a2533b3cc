using StealthReach.Formats.MatrixFiles;
using StealthReach.Formats.MatrixFiles.Code;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Models.Parts;

/// <summary>
/// Reads a matrix in any of the forms that a model file allows. Wrong sizes are left to the model's checks.
/// </summary>
internal static class MatrixField
{
    /// <summary>A matrix of which the rows, the columns or both are known. A known side has no further limit.</summary>
    public static Dense Matrix(this Field field, int? rows, int? columns, int longestSide = InputLimits.MatrixSide)
    {
        Dense matrix = Read(field, new Shape(rows, columns), longestSide, Math.Max(rows ?? 0, columns ?? 0));
        return matrix.Data.Length == 0 && (rows ?? 0) * (columns ?? 0) == 0
            ? new Dense(rows ?? 0, columns ?? 0)
            : matrix;
    }

    /// <summary>A square matrix. A covariance or a Q that only its rounding makes indefinite is widened.</summary>
    public static Dense Square(this Field field, int longestSide = InputLimits.MatrixSide)
    {
        Dense matrix = Read(field, new Shape { IsSquare = true }, longestSide);
        return matrix.Data.Length == 0 ? new Dense(0, 0)
            : field.Name is "covariance" or "Q" ? Semidefinite(field, matrix)
            : matrix;
    }

    /// <summary>The entries of a row or a column, of which so many are expected.</summary>
    public static double[] Vector(this Field field, int? length)
    {
        Dense matrix = Read(field, new Shape(1, length) { EitherWay = true }, InputLimits.SparseStates);
        return matrix.Rows <= 1 || matrix.Columns <= 1
            ? Require.Finite(field.Key, matrix).Data
            : throw field.Error(
                $"{field.Key} is {matrix.Rows} × {matrix.Columns}, but must be one row or one column, with "
                    + "decimal points."
            );
    }

    /// <summary>One number for each channel. A lone number serves them all.</summary>
    public static double[] EachChannel(this Field field, int channels)
    {
        double[] values = field.Vector(channels);
        return values is [double value] && field.Node is ScalarNode ? [.. Enumerable.Repeat(value, channels)] : values;
    }

    private static Dense Semidefinite(Field field, Dense matrix)
    {
        if (PrintedRounding.Widened(matrix) is not { } widened)
        {
            return matrix;
        }

        field.Warn(
            $"{field.Key} has a negative eigenvalue that the rounding of its digits explains. It was widened to "
                + "cover every matrix that rounds to it, by adding at most "
                + $"{Text.Number((widened - matrix).MaxAbs(), 2)} to its diagonal. Give all digits to end this warning."
        );
        return widened;
    }

    private static Dense Read(Field field, Shape shape, int longestSide, int knownSide = 0)
    {
        Dense matrix;
        try
        {
            matrix = field.Node switch
            {
                MapNode => FromMapping(field.Section(ModelKeys.Matrix), shape),
                ScalarNode { Text: { } text } => FromText(field, text, shape),
                ListNode list when !list.Items.TrueForAll(item => item is ScalarNode) => FromRows(field, list),
                ListNode list => FromFlatList(field, list, shape),
                _ => throw field.Wrong("a matrix"),
            };
        }
        catch (FormatException error)
        {
            throw field.Error($"{field.Key}: {error.Message}", error);
        }

        // Lists and numbers that stand in the model file are plain to see.
        if (field.Node is not MapNode && !shape.EitherWay)
        {
            NoteInline(field, matrix);
        }

        return new[] { matrix.Rows, matrix.Columns }.All(side => side <= longestSide || side == knownSide)
            ? matrix
            : throw field.Error(
                $"{field.Key} is {matrix.Rows} × {matrix.Columns}, but the limit is {longestSide} states, sensors, "
                    + "inputs or noise channels. Reduce the model first."
            );
    }

    private static void NoteInline(Field field, Dense matrix) =>
        field.Source.Matrices.Add(new MatrixOrigin(field.Key, null, $"line {field.Line}", matrix.Rows, matrix.Columns));

    private static Dense FromMapping(Section section, Shape shape)
    {
        if (section.Form(["file", "variable", "sheet", "range"], ["diag"]) == "diag")
        {
            var diagonal = Dense.Diagonal(
                section["diag"] is { Node: not MapNode } entries
                    ? entries.Vector(shape.Rows ?? shape.Columns)
                    : throw section["diag"]!.Wrong("a list of numbers")
            );
            NoteInline(section.Owner, diagonal);
            return diagonal;
        }

        // A model that was written on Windows parts its folders with backslashes.
        Field owner = section.Owner;
        string name = section.Required("file", "the file that holds the matrix").Text();
        string Beside(string file) =>
            Path.IsPathRooted(file) ? file : Path.Join(Path.GetDirectoryName(owner.Source.Path), file);
        string place = "the whole file";
        var file = new MatrixFile(File.Exists(Beside(name)) ? Beside(name) : Beside(name.Replace('\\', '/')))
        {
            Variable = section["variable"]?.Text(),
            Sheet = section["sheet"]?.Text(),
            Range = section["range"]?.Text(),
            UsualName = UsualName(owner.Key),
            Shape = shape,
            Names = owner.Source.Names,
            Warn = owner.Source.Warn,
            Note = note => owner.Source.Notes.Add($"{owner.Key}: {note}"),
            Found = found => place = found,
        };
        try
        {
            Dense matrix = file.Read();
            owner.Source.Matrices.Add(new MatrixOrigin(owner.Key, name, place, matrix.Rows, matrix.Columns));
            return matrix;
        }
        catch (InputException error)
        {
            throw owner.Error($"{owner.Key}: {error.Message}", error);
        }
    }

    // Only keys that mean one thing: the A in a file is the plant's, not the controller's, and Q may be either's.
    private static string? UsualName(string key) =>
        key.Split('.') switch
        {
            ["plant" or "performance", string name] => name,
            [_, "K" or "L" or "Pi"] => key[(key.IndexOf('.') + 1)..],
            ["controller", string name] => $"{name}c",
            _ => null,
        };

    private static Dense FromText(Field field, string text, Shape shape)
    {
        if (!text.Contains('.') && text.Contains(',') && NumberText.TryParse(text, out _, ',') && shape.Fits(1, 1))
        {
            throw new FormatException(
                $"{NumberText.Quote(text)} may be two entries, or one with a decimal comma. "
                    + "Write a decimal point, or a space after the comma."
            );
        }

        void Warn(string warning) => field.Warn($"In {field.Key}, {warning}");
        ReadOnlyMemory<char> unfolded = field.Node.Source;
        try
        {
            // The author's line breaks end rows and comments. Those of a program that wraps long texts do not.
            Dense matrix = MatlabText.Parse(unfolded.IsEmpty ? text : unfolded.ToString(), shape, Warn);
            return
                unfolded.IsEmpty
                || shape.Fits(matrix.Rows, matrix.Columns)
                || !text.Contains(';')
                || Comments.NeedsLineBreaks(text)
                ? matrix
                : MatlabText.Parse(text, shape, Warn);
        }
        catch (FormatException) when (!unfolded.IsEmpty && text.Contains(';') && !Comments.NeedsLineBreaks(text))
        {
            return MatlabText.Parse(text, shape, Warn);
        }
    }

    // YAML reads [1 2; 3 4] as a list of one text, and each "- 1 2" of a list of rows as a text.
    private static Dense FromFlatList(Field field, ListNode list, Shape shape)
    {
        if (!list.Items.Exists(IsMatlabText))
        {
            return shape.Orient(Numbers(field));
        }

        bool isUnquoted = !list.Source.IsEmpty && list.Source.Span[1..].TrimStart() is not ['"' or '\'', ..];
        return MatlabText.Parse(
            isUnquoted ? list.Source.ToString() : string.Join('\n', field.Items().Select(RowText)),
            shape
        );
    }

    private static string RowText(Field item) =>
        item.Node is ScalarNode { Text: { } text } ? text : throw item.Wrong("a row of numbers");

    private static Dense FromRows(Field field, ListNode list)
    {
        // Rows such as [1 2] or [1/2, 0] are MATLAB text.
        if (!list.Source.IsEmpty && list.Items.Exists(row => row is ListNode inner && inner.Items.Exists(IsMatlabText)))
        {
            return MatlabText.Parse(list.Source.ToString(), new Shape());
        }

        if (MatlabEntries.PairsLookDecimal(list.Source.Span))
        {
            field.Warn(
                $"In {field.Key}, each comma was read as a separator of two entries. "
                    + "If decimal commas are meant, write points. If not, put a space after every comma."
            );
        }

        var rows = new List<double[]>();
        foreach (Field row in field.Items())
        {
            rows.Add(
                row.Node is RowNode or ListNode
                    ? Numbers(row)
                    : throw row.Wrong("a list of rows, each in its own brackets")
            );
            InputLimits.RequireMatrix(list.Items.Count, rows[^1].Length);
            if (rows[^1].Length != rows[0].Length)
            {
                throw row.Error(
                    $"Row {rows.Count} of {field.Key} has {rows[^1].Length} entries, but row 1 has {rows[0].Length}. "
                        + "Make them equal, and check that numbers have decimal points, not commas."
                );
            }
        }

        return Dense.FromRows([.. rows]);
    }

    private static bool IsMatlabText(Node item) =>
        item is ScalarNode { Text: { } text } && text.AsSpan().Trim().ContainsAny(" \t;/");

    private static double[] Numbers(Field row) =>
        row.Node is RowNode compact
            ? compact.Numbers
            : [.. row.Items().Select(item => (item with { Key = $"An entry of {row.Key}" }).Number())];
}
