using System.Text;
using System.Text.Json;

namespace StealthReach.Formats.Models.Tree;

/// <summary>Parses JSON into nodes that know their lines. Comments and trailing commas are allowed.</summary>
internal static class JsonTree
{
    /// <exception cref="InputException">
    /// The text is not JSON, and the inner exception is a <see cref="JsonException"/>.
    /// </exception>
    public static Node? Parse(string text, string path)
    {
        var tree = new TreeBuilder(path);
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
        );
        int line = 1;
        int counted = 0;
        try
        {
            while (reader.Read())
            {
                line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
                counted = (int)reader.TokenStartIndex;
                switch (reader.TokenType)
                {
                    case JsonTokenType.StartObject or JsonTokenType.StartArray:
                        tree.Begin(line, reader.TokenType == JsonTokenType.StartObject);
                        break;
                    case JsonTokenType.EndObject or JsonTokenType.EndArray:
                        tree.End();
                        break;
                    case JsonTokenType.String or JsonTokenType.PropertyName or JsonTokenType.Null:
                        tree.Add(new ScalarNode(line, reader.GetString()));
                        break;
                    default:
                        tree.Add(new ScalarNode(line, Encoding.UTF8.GetString(reader.ValueSpan)));
                        break;
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw tree.Error(
                (int?)(error as JsonException)?.LineNumber + 1 ?? line,
                "This is not valid JSON. "
                    + $"{error.Message.Split(" LineNumber:")[0]} Check the commas, quotes and brackets, "
                    + "and that numbers have a decimal point.",
                error
            );
        }

        return tree.Root;
    }
}
