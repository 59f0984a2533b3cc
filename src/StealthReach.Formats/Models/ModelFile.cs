using StealthReach.Formats.MatrixFiles;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Formats.Models;

/// <summary>Reads and writes model files, which are YAML or JSON.</summary>
public static class ModelFile
{
    /// <summary>The JSON Schema of the model file, with which editors complete and check it.</summary>
    public static string Schema => ExampleModels.Resource("schema/model.schema.json")!;

    /// <summary>Reads a model. Matrix files that it names are looked for beside it.</summary>
    /// <exception cref="InputException">The file cannot be read, or the model is wrong.</exception>
    public static LoopModel Load(string path) => Read(path).Model;

    /// <summary>As <see cref="Load"/>, with the reader's warnings.</summary>
    public static ModelDocument Read(string path)
    {
        if (Path.GetExtension(path).ToUpperInvariant() is ".MAT" or ".NPY" or ".NPZ" or ".XLSX" or ".CSV")
        {
            throw new InputException(
                path,
                null,
                $"This file holds matrices, but a model is YAML or JSON. Name it in a model, as in A: {{file: "
                    + $"{Path.GetFileName(path)}}}. 'stealthreach example' has models to start from."
            );
        }

        var source = new ModelSource(path);
        return new ModelDocument(TextFile.Read(path, source.Warn), source);
    }

    /// <summary>
    /// Writes the complete model with inline matrices, as JSON or YAML by the file's extension. Loading it gives
    /// the same numbers to the last bit. The file is replaced in one step.
    /// </summary>
    /// <exception cref="InputException">
    /// The extension is not .json, .yaml or .yml, or the file cannot be written.
    /// </exception>
    public static void Save(LoopModel model, string path)
    {
        bool isJson = IsJson(path);
        AtomicFile.WriteText(path, writer => new DocumentWriter(writer, isJson).Write(ModelLayout.Of(Whole(model))));
    }

    /// <summary>
    /// Writes the model's discrete matrices, names and limits as the variables of a .mat or an .npz file, by its
    /// extension. The file is replaced in one step.
    /// </summary>
    /// <exception cref="InputException">The extension is another, or the file cannot be written.</exception>
    public static void Export(LoopModel model, string path)
    {
        Whole(model);
        Action<Stream> write = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".MAT" => stream => ArrayWriter.WriteMat(stream, ModelArrays.Of(model)),
            ".NPZ" => stream => ArrayWriter.WriteNpz(stream, ModelArrays.Of(model)),
            _ => throw new InputException(
                path,
                null,
                "Matrices are exported as .mat or .npz, and a whole model as .yaml or .json."
            ),
        };
        AtomicFile.Write(path, write);
    }

    internal static string ToJson(LoopModel model)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new DocumentWriter(text, isJson: true).Write(ModelLayout.Of(Whole(model)));
        return text.ToString();
    }

    /// <summary>
    /// Throws unless <see cref="Save"/> knows the extension. A command checks this before its long work.
    /// </summary>
    internal static void RequireModelName(string path) => IsJson(path);

    internal static bool IsModelName(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".JSON" or ".YAML" or ".YML";

    internal static bool IsJson(string path) =>
        IsModelName(path)
            ? path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            : throw new InputException(
                path,
                null,
                "A model is saved as .yaml, .yml or .json. For MATLAB or Python, save it so and then run "
                    + "'stealthreach export MODEL -o FILE.mat' or '-o FILE.npz'."
            );

    // Every entry of every matrix is written, the zeros too.
    private static LoopModel Whole(LoopModel model)
    {
        Capacity.RequireDense(
            model.Plant,
            "Writing a model, as export, --save, --checkpoint and --shard do,",
            "Do without that."
        );
        return model;
    }
}
