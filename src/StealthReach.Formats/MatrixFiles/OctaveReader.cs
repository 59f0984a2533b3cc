using System.Globalization;
using Member = (string Name, System.Func<StealthReach.Formats.MatrixFiles.Variable> Open);

namespace StealthReach.Formats.MatrixFiles;

/// <summary>
/// Reads Octave's text format, in which each value is a block: "# name:", other "# key:" lines, and data.
/// </summary>
internal sealed class OctaveReader
{
    private const string Start = "# name: ";

    private readonly string text;
    private int position;
    private int blocks;

    private OctaveReader(string text)
    {
        this.text = text;
        position = NextStart(0);
    }

    public static bool Recognises(string text) =>
        text.Contains(Start, StringComparison.Ordinal) && text.Contains("\n# type: ", StringComparison.Ordinal);

    public static Variable Open(string text)
    {
        var reader = new OctaveReader(text);
        foreach (ReadOnlySpan<char> line in text.AsSpan(0, reader.position).EnumerateLines())
        {
            if (line.Trim() is [not ('#' or '%'), ..])
            {
                throw Variable.Damaged($"{NumberText.Quote(line)} stands before the first variable");
            }
        }

        var variables = new List<(string, Func<Variable>)>();
        while (reader.position < text.Length)
        {
            variables.Add(reader.ReadValue(depth: 0));
        }

        return new Variable.Fields(variables);
    }

    private Member ReadValue(int depth)
    {
        if (position == text.Length || depth > InputLimits.Nesting || ++blocks > InputLimits.Nodes)
        {
            throw Variable.Damaged($"a value is missing, or values are nested more than {InputLimits.Nesting} deep");
        }

        int end = NextStart(position + 1);
        var block = new VariableText(text.AsMemory(position..end));
        position = block.Type is "string" or "sq_string" ? AfterText(block, end) : end;
        long count = block.Type switch
        {
            "cell" => block.Sides().Aggregate(1L, (product, side) => Math.Min(product * side, int.MaxValue)),
            "scalar struct" or "struct" or "class" or "function handle" when block["length"] is not null => block.Count(
                "length"
            ),
            "lazy_index" => 1,
            _ => 0,
        };
        var children = new List<Member>();
        while (children.Count < count)
        {
            children.Add(ReadValue(depth + 1));
        }

        return (block["name"] ?? "", () => ToVariable(block, children));
    }

    // A text may itself hold lines that look like the start of a variable. Its length counts bytes.
    private int AfterText(VariableText block, int end)
    {
        if (block["elements"] != "1")
        {
            return end;
        }

        int bytes = block.Count("length");
        int at = text.IndexOf('\n', text.IndexOf("# length:", position, StringComparison.Ordinal));
        while (at >= 0 && at < text.Length - 1 && bytes > 0)
        {
            bytes -= System.Text.Encoding.UTF8.GetByteCount(text.AsSpan(++at, 1));
        }

        return at < end ? end : NextStart(at);
    }

    private int NextStart(int from)
    {
        int index =
            from == 0 && text.StartsWith(Start, StringComparison.Ordinal)
                ? 0
                : text.IndexOf("\n" + Start, from, StringComparison.Ordinal);
        return index < 0 ? text.Length
            : text[index] == '\n' ? index + 1
            : index;
    }

    private static Variable ToVariable(VariableText block, List<Member> children) =>
        block.Type switch
        {
            "scalar struct" => new Variable.Fields(children),
            "struct" => StructArray(children),
            "cell" => new Variable.Elements(children.Count, index => children[index].Open()),
            "lazy_index" => children[0].Open(),
            "class" => new Variable.Instance(block["classname"] ?? ""),
            "range" or "double_range" => Range(block.Numbers(3)),
            var type when type.Contains("complex", StringComparison.Ordinal) => Variable.Complex,
            var type when type is "bool" || type.EndsWith("scalar", StringComparison.Ordinal) => Variable.Array(
                [1, 1],
                (_, _) => new Dense(1, 1, block.Numbers(1))
            ),
            not "permutation matrix" when block.Type.EndsWith("matrix", StringComparison.Ordinal) => Variable.Array(
                block.Sides(),
                (rows, columns) => Matrix(block, rows, columns)
            ),
            var type => Variable.Other($"of the type '{type}'"),
        };

    // Each field of a struct array is a cell array.
    private static Variable StructArray(List<Member> fields)
    {
        Variable.Elements[] cells =
        [
            .. fields.Select(field =>
                field.Open() as Variable.Elements ?? throw Variable.Damaged("a struct array has no cells")
            ),
        ];
        int count = cells.Length == 0 ? 1 : cells.Min(cell => cell.Count);
        Variable Element(int index) =>
            new Variable.Fields([
                .. fields.Select((field, i) => (field.Name, (Func<Variable>)(() => cells[i].Open(index)))),
            ]);
        return count == 1 ? Element(0) : new Variable.Elements(count, Element);
    }

    private static Variable Range(double[] range)
    {
        double first = range[0];
        double last = range[1];
        double step = range[2];

        // The last step may pass the limit by rounding alone, and then ends on it.
        double slack = 3 * Math.ScaleB(Math.Max(Math.Abs(first), Math.Abs(last)), -52) / Math.Abs(step);
        long count = step == 0 ? (long)last : (long)Math.Max(0, Math.Floor(((last - first) / step) + slack) + 1);
        double Within(double value) => step != 0 && (value - last) * double.CopySign(1, step) > 0 ? last : value;
        return Variable.Array([1, count], (rows, columns) =>
            Dense.Generate(rows, columns, (_, j) => Within(first + (j * step)))
        );
    }

    private static Dense Matrix(VariableText block, int rows, int columns)
    {
        if (block.Type.EndsWith("diagonal matrix", StringComparison.Ordinal))
        {
            double[] diagonal = block.Numbers(Math.Min(rows, columns));
            return Dense.Generate(rows, columns, (i, j) => i == j ? diagonal[i] : 0);
        }

        if (!block.Type.StartsWith("sparse", StringComparison.Ordinal))
        {
            // With "ndims", the sides come first and the entries follow column by column.
            return block["ndims"] is null
                ? new Dense(rows, columns, block.Numbers(rows * columns))
                : new Dense(
                    columns,
                    rows,
                    block.Numbers(block.Count("ndims") + (rows * columns))[block.Count("ndims")..]
                ).Transposed();
        }

        var matrix = new Dense(rows, columns);
        foreach (double[] entry in block.Numbers(3L * block.Count("nnz")).Chunk(3))
        {
            bool isInside = entry[0] >= 1 && entry[0] <= rows && entry[1] >= 1 && entry[1] <= columns;
            if (!isInside || !double.IsInteger(entry[0]) || !double.IsInteger(entry[1]))
            {
                throw Variable.Damaged("an entry of a sparse matrix lies outside it");
            }

            matrix[(int)entry[0] - 1, (int)entry[1] - 1] = entry[2];
        }

        return matrix;
    }

    private sealed class VariableText(ReadOnlyMemory<char> text)
    {
        public string Type => (this["type"] ?? "").Replace("global ", "");

        public string? this[string key]
        {
            get
            {
                int start = text.Span.IndexOf($"# {key}:");
                ReadOnlySpan<char> rest = start < 0 ? [] : text.Span[(start + key.Length + 3)..];
                return start < 0 ? null : (rest.Contains('\n') ? rest[..rest.IndexOf('\n')] : rest).Trim().ToString();
            }
        }

        public int Count(string key) =>
            int.TryParse(this[key], NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            && count <= InputLimits.Values
                ? count
                : throw Variable.Damaged($"{this["name"]} has no valid '{key}'");

        public long[] Sides() =>
            this["ndims"] is null
                ? [Count("rows"), Count("columns")]
                : Array.ConvertAll(Read(Count("ndims"), all: false), side => (long)Math.Clamp(side, 0, int.MaxValue));

        /// <summary>The block's data, which must be so many numbers.</summary>
        public double[] Numbers(long count) =>
            Type.StartsWith("float", StringComparison.Ordinal)
                ? Array.ConvertAll(Read(count, all: true), single => (double)(float)single)
                : Read(count, all: true);

        private double[] Read(long count, bool all)
        {
            var numbers = new List<double>();
            foreach (ReadOnlySpan<char> line in text.Span.EnumerateLines())
            {
                ReadOnlySpan<char> data = line is ['#', ..] ? [] : line;
                foreach (Range word in data.SplitAny(" \t"))
                {
                    if (data[word].Length > 0 && numbers.Count < count + (all ? 1 : 0))
                    {
                        numbers.Add(
                            NumberText.TryParse(data[word], out double value)
                                ? value
                                : throw new FormatException(
                                    $"{this["name"]} has the entry {NumberText.Quote(data[word])}, which is not a "
                                        + "number. Replace it."
                                )
                        );
                    }
                }
            }

            return numbers.Count == count
                ? [.. numbers]
                : throw Variable.Damaged($"{this["name"]} does not have as many entries as its size says");
        }
    }
}
