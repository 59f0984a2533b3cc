namespace StealthReach.Formats.Models.Tree;

/// <summary>Builds the nodes of a document from a parser's events, within <see cref="InputLimits"/>.</summary>
internal sealed class TreeBuilder(string path)
{
    private readonly Stack<Frame> open = new();
    private long values;
    private int nodes;

    /// <summary>The document, once its last event has come.</summary>
    public Node? Root { get; private set; }

    public InputException Error(int line, string problem, Exception? cause = null) =>
        new(path, $"line {line}", problem, cause);

    public void Begin(int line, bool isMap)
    {
        if (open.Count >= InputLimits.Nesting)
        {
            throw Error(
                line,
                $"Lists and mappings are nested more than {InputLimits.Nesting} deep. No model needs that: "
                    + "check the brackets."
            );
        }

        open.Push(new Frame(line, isMap, values, IsRow: !isMap && open.TryPeek(out Frame? parent) && !parent.IsMap));
    }

    public Node End(ReadOnlyMemory<char> source = default)
    {
        Frame frame = open.Pop();
        long size = values - frame.ValuesBefore + 1;
        Node node;
        if (frame.IsMap)
        {
            if (frame.Items.Count % 2 == 1)
            {
                throw Error(frame.Items[^1].Line, "A key here has no value. Check the colons, commas and brackets.");
            }

            node = new MapNode(frame.Line, frame.Items) { Size = size };
        }
        else if (frame.IsRow && Numbers(frame.Items) is { } numbers)
        {
            nodes -= numbers.Length;
            node = new RowNode(frame.Line, numbers) { Size = size };
        }
        else
        {
            node = new ListNode(frame.Line, frame.Items) { Size = size, Source = source };
        }

        Add(node, 1);
        return node;
    }

    /// <summary>Adds a scalar, or a node that an alias repeats.</summary>
    public void Add(Node node) => Add(node, node.Size);

    private static double[]? Numbers(List<Node> items)
    {
        double[] numbers = new double[items.Count];
        for (int i = 0; i < numbers.Length; i++)
        {
            if (items[i] is not ScalarNode scalar || !NumberText.TryParse(scalar.Text, out numbers[i]))
            {
                return null;
            }
        }

        return numbers;
    }

    private void Add(Node node, long size)
    {
        values += size;
        if (values > InputLimits.Values || ++nodes > InputLimits.Nodes)
        {
            throw Error(
                node.Line,
                "The file has too many values, counting those that aliases repeat. "
                    + $"The limit is {InputLimits.Values} in the rows of matrices and {InputLimits.Nodes} elsewhere."
            );
        }

        if (!open.TryPeek(out Frame? parent))
        {
            Root = node;
            return;
        }

        parent.Items.Add(node);
        int limit = parent.IsRow ? InputLimits.SparseStates : InputLimits.ListLength;
        if (parent.Items.Count > limit)
        {
            throw Error(
                parent.Line,
                $"This {(parent.IsRow ? "row" : "list")} has more entries than the limit of {limit}. "
                    + $"A plant may have up to {InputLimits.SparseStates} states. Reduce the model first."
            );
        }
    }

    private sealed record Frame(int Line, bool IsMap, long ValuesBefore, bool IsRow)
    {
        public List<Node> Items { get; } = [];
    }
}
