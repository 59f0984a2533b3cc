using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace StealthReach.Formats.Models.Tree;

/// <summary>Parses one YAML document into nodes that know their lines. An alias shares its anchor's node.</summary>
internal sealed class YamlTree(string text, string path)
{
    private const string StandardTag = "tag:yaml.org,2002:";

    private readonly TreeBuilder tree = new(path);
    private readonly Dictionary<string, Node> anchors = [];
    private readonly Stack<NodeEvent> starts = new();
    private int line = 1;

    public Node? Parse()
    {
        try
        {
            var parser = new Parser(new StringReader(text));
            while (parser.MoveNext())
            {
                Take(parser.Current!);
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            throw tree.Error(
                error is YamlException { Start.Line: > 1 and var start } ? (int)start : FirstTab() ?? line,
                $"This is not valid YAML. {error.Message} Check the brackets and quotes, and indent with spaces, not "
                    + "tabs. Put MATLAB or NumPy text in quotes, or on indented lines below a |.",
                error
            );
        }

        return tree.Root;
    }

    // Any other tag changes what its value means.
    private static bool IsPlainType(string tag) =>
        tag.Replace(StandardTag, "") is "str" or "int" or "float" or "null" or "seq" or "map" or "python/tuple";

    // The parser gives no place for a tab in the indentation.
    private int? FirstTab() =>
        text.IndexOf("\n\t", StringComparison.Ordinal) is >= 0 and int index
            ? text.AsSpan(0, index).Count('\n') + 2
            : null;

    private void Take(ParsingEvent current)
    {
        line = (int)current.Start.Line;
        switch (current)
        {
            case NodeEvent when starts.Count == 0 && tree.Root is not (null or ScalarNode { Text: null }):
                if (current is not Scalar { Value: "" })
                {
                    throw tree.Error(line, "A second YAML document starts here. Keep one model in a file.");
                }

                break;
            case NodeEvent { Tag: { IsEmpty: false, IsNonSpecific: false, Value: var tag } } when !IsPlainType(tag):
                throw tree.Error(
                    line,
                    $"The YAML tag {NumberText.Quote(tag.Replace(StandardTag, "!!"))} is not understood. Write plain "
                        + "numbers and lists. In Python, convert arrays with tolist() and numbers with float()."
                );
            case MappingStart or SequenceStart:
                starts.Push((NodeEvent)current);
                tree.Begin(line, current is MappingStart);
                break;
            case MappingEnd or SequenceEnd:
                NodeEvent start = starts.Pop();
                ReadOnlyMemory<char> source = start is SequenceStart { Style: SequenceStyle.Flow }
                    ? Slice(start.Start.Index, current.Start.Index + 1)
                    : default;
                Remember(start, tree.End(source[Math.Max(0, source.Span.IndexOf('['))..]));
                break;
            case Scalar scalar:
                bool isNull = scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" };
                var node = new ScalarNode(line, isNull ? null : scalar.Value) { Source = Unfolded(scalar) };
                tree.Add(node);
                Remember(scalar, node);
                break;
            case AnchorAlias alias:
                tree.Add(
                    anchors.GetValueOrDefault(alias.Value.Value)
                        ?? throw tree.Error(
                            line,
                            $"The alias *{alias.Value} has no finished anchor above it. Define &{alias.Value} first."
                        )
                );
                break;
            default:
                break;
        }
    }

    private void Remember(NodeEvent start, Node node)
    {
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = node;
        }
    }

    // A text over several lines, with the line breaks that YAML turns into spaces.
    private ReadOnlyMemory<char> Unfolded(Scalar scalar)
    {
        if (scalar.Start.Line == scalar.End.Line || scalar.Style == ScalarStyle.Literal)
        {
            return default;
        }

        ReadOnlyMemory<char> source = Slice(scalar.Start.Index, scalar.End.Index);
        if (source.Span is ['&' or '!', ..])
        {
            // An anchor or a tag stands before the text.
            source = source[Math.Max(0, source.Span.IndexOfAny(' ', '\n'))..].TrimStart();
        }

        return scalar.Style switch
        {
            ScalarStyle.Folded => source[(source.Span.IndexOf('\n') + 1)..],
            ScalarStyle.Plain => source,
            _ => source.Length < 2 || source.Span.Contains('\\') ? default : source[1..^1],
        };
    }

    private ReadOnlyMemory<char> Slice(long start, long end) =>
        text.AsMemory((int)start..(int)Math.Min(end, text.Length));
}
