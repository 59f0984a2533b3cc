namespace StealthReach.Formats.Models.Tree;

/// <summary>
/// A mapping in a model file, with no unknown or repeated key. A key whose value is [] counts as left
/// out, as MATLAB writes an unused field so. So does a null, with a warning, since JSON encoders write NaN so.
/// </summary>
internal sealed class Section
{
    private readonly Dictionary<string, Field> fields = [];
    private bool readsEmpty;

    public Section(Field owner, MapNode map, string[] keys)
    {
        Owner = owner;
        for (int i = 0; i < map.KeysAndValues.Count; i += 2)
        {
            ScalarNode key =
                map.KeysAndValues[i] as ScalarNode
                ?? throw owner.Error($"{Title} has a list or a mapping as a key. Check the brackets and the colons.");
            Node value = map.KeysAndValues[i + 1];
            string name = key.Text ?? "";
            var field = new Field(owner.Source, owner.Key.Length > 0 ? $"{owner.Key}.{name}" : name, key.Line, value);
            if (Array.IndexOf(keys, name) < 0)
            {
                throw field.Error($"{Title} has the unknown key {NumberText.Quote(name)}. {Advice(name, keys)}");
            }

            if (!fields.TryAdd(name, field))
            {
                throw field.Error(
                    $"The key '{name}' is repeated: {field.Key} is also on line {fields[name].Line}. Keep one."
                );
            }

            if (value is ScalarNode { Text: null } && !field.IsProse && name != "name")
            {
                field.Warn(
                    $"{field.Key} is null or has no value, and counts as left out. A script writes null for a NaN. "
                        + "Give it a value, or remove the key."
                );
            }

            owner.Source.Note(field.Key, field.Line);
        }
    }

    public Field Owner { get; }

    private string Title => Owner.Key.Length > 0 ? Owner.Key : "The model";

    /// <summary>The value of an optional key.</summary>
    public Field? this[string key] => Given(key) is { } found && (readsEmpty || !found.IsEmpty) ? found : null;

    /// <summary>
    /// The value of a key that must be there, where [] is an empty matrix. <paramref name="what"/> says what to give.
    /// </summary>
    public Field Required(string key, string what) =>
        Given(key) ?? throw Owner.Error($"{Title} has no {key}. Add it: {what}.");

    /// <summary>The value of a key that is given as [].</summary>
    public Field? Empty(string key) => Given(key) is { IsEmpty: true } found ? found : null;

    /// <summary>Which one of several forms is used. A form is a group of keys, and is known by its first.</summary>
    public string Form(params string[][] forms)
    {
        // Where nothing else is given, [] is an empty matrix, such as the K of a plant without inputs.
        readsEmpty |= forms.SelectMany(form => form).All(key => this[key] is null);
        string[][] used = Array.FindAll(forms, form => Array.Exists(form, key => this[key] is not null));
        if (used.Length == 1)
        {
            return used[0][0];
        }

        string found =
            used.Length == 0
                ? "is empty"
                : $"has {Text.List(used.Select(form => form.First(key => this[key] is not null)))}";
        IEnumerable<string> choices = forms.Select(form =>
            form.Length == 1 ? form[0] : $"{{{string.Join(", ", form)}}}"
        );
        throw Owner.Error($"{Title} {found}, but takes exactly one of {Text.List(choices, "or")}.");
    }

    private Field? Given(string key) =>
        fields.TryGetValue(key, out Field? found) && found.Node is not ScalarNode { Text: null } ? found : null;

    private static string Advice(string name, string[] keys)
    {
        // In {norm: 0,5} the digits after the comma are a key of their own.
        if (NumberText.TryParse(name, out _))
        {
            return "If it is part of a number with a decimal comma, write a decimal point.";
        }

        if (name.EndsWith(')'))
        {
            return "Between braces, put a text that has commas in quotes.";
        }

        return name.Contains(':')
            ? "Put a space after the colon."
            : $"{Spelling.Suggestion(name, keys)}The keys here are {Text.List(keys)}.";
    }
}
