using System.Text.Json;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Models;

/// <summary>A model as it was read from a file: the model, the reader's warnings, and where each part stood.</summary>
public sealed class ModelDocument
{
    private readonly ModelSource source;

    internal ModelDocument(string text, ModelSource source)
    {
        this.source = source;

        // Text copied from a page or a paper has no-break spaces, also in its indentation.
        Node root = Parse(text.Replace('\u00A0', ' '), source.Path) ?? new ScalarNode(1, null);
        try
        {
            Model = ModelReader.Read(new Field(source, "", root.Line, root));
        }
        catch (ModelException error)
        {
            throw Locate(error);
        }
    }

    /// <summary>
    /// The model. A continuous plant or controller is sampled, and gains and monitors that the file asks for are
    /// computed.
    /// </summary>
    public LoopModel Model { get; }

    /// <summary>What was read in a way that the author may not have meant.</summary>
    public IReadOnlyList<string> Warnings => source.Warnings;

    /// <summary>Which cells or variables were taken, for each matrix file of which others were passed over.</summary>
    public IReadOnlyList<string> Notes => [.. source.Notes.Distinct()];

    internal IReadOnlyList<MatrixOrigin> Matrices => [.. source.Matrices.Distinct()];

    /// <summary>
    /// Gives a fault that a later call finds in the model, such as an unstable loop, its file and line.
    /// </summary>
    public InputException Locate(ModelException error) => source.Locate(error);

    private static Node? Parse(string text, string path)
    {
        bool namedJson = path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        if (text.AsSpan().TrimStart() is not (['{', ..] or ['/', '/' or '*', ..]))
        {
            return new YamlTree(text, path).Parse();
        }

        try
        {
            return JsonTree.Parse(text, path);
        }
        catch (InputException error)
            when (error.InnerException is JsonException { Message: var message }
                && (!namedJson || message is ['\'', 'I' or 'N', '\'', ..])
            )
        {
            // YAML may open with a brace too, and it reads the Infinity and NaN that Python puts into JSON.
            return new YamlTree(text, path).Parse();
        }
    }
}
