namespace StealthReach.Formats.Models.Tree;

/// <summary>The file behind a model: the line of each key that was read, and the warnings that came up.</summary>
internal sealed class ModelSource(string path)
{
    private readonly Dictionary<string, int> lines = [];

    public string Path => path;

    public List<string> Warnings { get; } = [];

    /// <summary>What was taken from a file of which something else was passed over.</summary>
    public List<string> Notes { get; } = [];

    public List<MatrixOrigin> Matrices { get; } = [];

    /// <summary>The names of the states, the sensors and the inputs, as far as they are known yet.</summary>
    public List<IReadOnlyList<string>> Names { get; } = [];

    public void Note(string key, int line) => lines[key] = line;

    public void Warn(string warning)
    {
        if (!Warnings.Contains(warning))
        {
            Warnings.Add(warning);
        }
    }

    /// <summary>The error at the line of its key, or else of the nearest mapping around that key.</summary>
    public InputException Locate(ModelException error)
    {
        for (string key = error.Key; key.Length > 0; key = key[..Math.Max(0, key.LastIndexOf('.'))])
        {
            if (lines.TryGetValue(key, out int line))
            {
                return new InputException(path, $"line {line}", error.Message, error);
            }
        }

        return new InputException(path, null, error.Message, error);
    }
}
