using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using StealthReach.Systems;

namespace StealthReach.Formats.Results;

/// <summary>
/// What all result documents share: a format version, full precision, and null for what is not finite.
/// </summary>
internal static class JsonOutput
{
    public const int FormatVersion = 1;

    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A document that first lists the warnings, for a script that does not read standard error.</summary>
    public static string Document(IEnumerable<string> warnings, Action<Utf8JsonWriter> writeFields) =>
        Document(json =>
        {
            json.WriteStrings("warnings", warnings.Select(CommandTerms.In));
            writeFields(json);
        });

    /// <summary>One object that opens with formatVersion, followed by the fields that the caller writes.</summary>
    public static string Document(Action<Utf8JsonWriter> writeFields)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, Options))
        {
            json.WriteStartObject();
            json.WriteNumber("formatVersion", FormatVersion);
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(stream.GetBuffer(), 0, (int)stream.Length);
    }

    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            json.WriteNumber(name, number);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    /// <summary>Writes true, false or null.</summary>
    public static void WriteFlag(this Utf8JsonWriter json, string name, bool? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is { } flag ? (flag ? "true" : "false") : "null");
    }

    /// <summary>A list of numbers on one line.</summary>
    public static void WriteVector(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(Row(values), skipInputValidation: true);
    }

    /// <summary>A list of rows, one row a line, or null.</summary>
    public static void WriteMatrix(this Utf8JsonWriter json, string name, Dense? matrix)
    {
        json.WritePropertyName(name);
        if (matrix is null)
        {
            json.WriteNullValue();
            return;
        }

        string indent = "\n" + new string(' ', 2 * json.CurrentDepth);
        IEnumerable<string> rows = Enumerable
            .Range(0, matrix.Rows)
            .Select(i => $"{indent}  {Row(matrix.Row(i).ToArray())}");
        json.WriteRawValue(matrix.Rows == 0 ? "[]" : $"[{string.Join(',', rows)}{indent}]", skipInputValidation: true);
    }

    /// <summary>Writes a set's sensors under a name, and its inputs under that name with "Inputs" after it.</summary>
    public static void WriteSet(this Utf8JsonWriter json, string name, AttackSet set)
    {
        json.WriteVector(name, set.Sensors.Select(sensor => (double)sensor));
        json.WriteVector($"{name}Inputs", set.Inputs.Select(input => (double)input));
    }

    /// <summary>Writes "attacked" and "attackedInputs".</summary>
    public static void WriteAttacked(this Utf8JsonWriter json, AttackSet set) => json.WriteSet("attacked", set);

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
        {
            json.WriteStringValue(value);
        }

        json.WriteEndArray();
    }

    /// <summary>A list of objects, whose fields the caller writes.</summary>
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeFields
    )
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeFields(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>One object, whose fields the caller writes, or null.</summary>
    public static void WriteObject<T>(this Utf8JsonWriter json, string name, T? item, Action<T> writeFields)
        where T : class
    {
        if (item is null)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        writeFields(item);
        json.WriteEndObject();
    }

    /// <summary>The name of an enum value as JSON spells it: NoBound is noBound.</summary>
    public static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static string Row(IEnumerable<double> values) =>
        $"[{string.Join(", ", values.Select(value => double.IsFinite(value) ? NumberText.Write(value) : "null"))}]";
}
