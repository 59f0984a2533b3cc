namespace StealthReach.Formats.Models.Tree;

/// <summary>A value in a YAML or JSON document, with the line on which it starts.</summary>
internal abstract record Node(int Line)
{
    /// <summary>How many values it holds, counting each use of an alias.</summary>
    public long Size { get; init; } = 1;

    /// <summary>The text as it stands in a YAML file, for MATLAB text whose line breaks YAML would fold away.</summary>
    public ReadOnlyMemory<char> Source { get; init; }
}

/// <summary>A number or a text. Its text is null for a null, or for a key without a value.</summary>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

/// <summary>A list of numbers inside a list: the row of a matrix, kept compact.</summary>
internal sealed record RowNode(int Line, double[] Numbers) : Node(Line);

/// <summary>A list.</summary>
internal sealed record ListNode(int Line, List<Node> Items) : Node(Line);

/// <summary>A mapping, as keys and values in turn, with any repeated keys.</summary>
internal sealed record MapNode(int Line, List<Node> KeysAndValues) : Node(Line);
