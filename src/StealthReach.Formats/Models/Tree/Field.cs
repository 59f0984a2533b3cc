namespace StealthReach.Formats.Models.Tree;

/// <summary>A value in a model file, which knows its key and line and so can word its own errors.</summary>
internal sealed record Field(ModelSource Source, string Key, int Line, Node Node)
{
    /// <summary>The last part of the key.</summary>
    public string Name => Key[(Key.LastIndexOf('.') + 1)..];

    /// <summary>Whether the value is [].</summary>
    public bool IsEmpty => Node is ScalarNode { Text: "[]" } or ListNode { Items: [] };

    /// <summary>Whether the value is only ever shown, so that no result depends on it.</summary>
    public bool IsProse => Name is "description" or "unit" or "timeUnit" or "$schema";

    public InputException Error(string problem, Exception? cause = null) =>
        new(Source.Path, $"line {Line}", problem, cause);

    public void Warn(string warning) => Source.Warn($"{Source.Path}, line {Line}: {warning}");

    /// <summary>A text, which is on one line unless it is prose.</summary>
    public string Text()
    {
        string text = Node is ScalarNode { Text: { } found } ? found : throw Wrong("a text");
        return IsProse || !text.Trim().ReplaceLineEndings("\n").Contains('\n')
            ? text
            : throw Error($"{Key} has a line break in {NumberText.Quote(text)}. Write a name on one line.");
    }

    public double Number()
    {
        if (Node is not ScalarNode { Text: { } text })
        {
            throw Wrong("a number");
        }

        string cure = NumberText.TryParse(text, out _, ',')
            ? "Write it with a decimal point, not a comma."
            : "Write it like 0.25 or 1e-3, without a unit or a formula.";
        return NumberText.TryParse(text, out double value)
            ? value
            : throw Error($"{Key} is {NumberText.Quote(text)}, but must be a number. {cure}");
    }

    /// <summary>The items of a list. A value that is not a list counts as a list of one.</summary>
    public IEnumerable<Field> Items() =>
        Node is ListNode list ? list.Items.Select(item => this with { Line = item.Line, Node = item }) : [this];

    /// <summary>The value as a mapping that may have these keys, each once.</summary>
    public Section Section(string[] keys) =>
        Node is MapNode map
            ? new Section(this, map, keys)
            : throw Wrong($"a mapping of keys to values: {Spelling.Some(keys, "or")}");

    /// <summary>Makes a part of the model whose own checks do not know where in the file it stands.</summary>
    public T Checked<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ModelException error)
        {
            bool namesKey = error.Message.Contains(Key, StringComparison.Ordinal);
            throw Error(namesKey ? error.Message : $"{Key}: {error.Message}", error);
        }
    }

    public InputException Wrong(string wanted)
    {
        string found = Node switch
        {
            ScalarNode { Text: { } text } => NumberText.Quote(text),
            ScalarNode => "empty",
            MapNode => "a mapping",
            _ => "a list",
        };
        return Error($"{(Key.Length > 0 ? Key : "The file")} is {found}, but must be {wanted}.");
    }
}
