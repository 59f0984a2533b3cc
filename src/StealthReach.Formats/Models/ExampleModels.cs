using StealthReach.Formats.Models.Tree;

namespace StealthReach.Formats.Models;

/// <summary>The built-in example models, which are YAML files with comments that teach.</summary>
public static class ExampleModels
{
    private const string Folder = "examples/";
    private const string Extension = ".yaml";

    /// <summary>The examples' names, in alphabetical order.</summary>
    public static IReadOnlyList<string> Names =>
        [
            .. typeof(ExampleModels)
                .Assembly.GetManifestResourceNames()
                .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
                .Select(resource => resource[Folder.Length..^Extension.Length])
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>An example's model.</summary>
    /// <exception cref="ModelException">There is no example of that name.</exception>
    public static Systems.LoopModel Load(string name) => Read(name).Model;

    /// <summary>An example's YAML text, with its comments.</summary>
    /// <exception cref="ModelException">There is no example of that name.</exception>
    public static string Yaml(string name) =>
        Resource(Folder + name.ToLowerInvariant() + Extension)
        ?? throw new ModelException(
            "",
            $"There is no example {NumberText.Quote(name)}. "
                + $"{Spelling.Suggestion(name, Names)}The examples are {Text.List(Names)}."
        );

    internal static ModelDocument Read(string name) => new(Yaml(name), new ModelSource($"example:{name}"));

    internal static string? Resource(string name)
    {
        using Stream? stream = typeof(ExampleModels).Assembly.GetManifestResourceStream(name);
        return stream is null ? null : TextFile.Decode(InputFile.ReadAtMost(stream, InputLimits.Bytes), name);
    }
}
