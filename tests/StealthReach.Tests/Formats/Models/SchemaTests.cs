using System.Reflection;
using System.Text.Json;
using StealthReach.Formats.Models;
using StealthReach.Formats.Models.Parts;

namespace StealthReach.Tests.Formats.Models;

public sealed class SchemaTests
{
    [Fact]
    public void The_schema_and_the_reader_know_the_same_keys()
    {
        var schema = JsonElement.Parse(ModelFile.Schema);
        JsonElement[] mappings =
        [
            schema,
            .. schema
                .GetProperty("definitions")
                .EnumerateObject()
                .Select(entry => entry.Value)
                .Where(value => value.TryGetProperty("properties", out _)),
        ];
        static string Sorted(IEnumerable<string> keys) => string.Join(' ', keys.Order(StringComparer.Ordinal));

        Assert.All(mappings, mapping => Assert.False(mapping.GetProperty("additionalProperties").GetBoolean()));
        Assert.Equal(
            typeof(ModelKeys)
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => Sorted((string[])field.GetValue(null)!))
                .ToHashSet(),
            [
                .. mappings.Select(mapping =>
                    Sorted(mapping.GetProperty("properties").EnumerateObject().Select(key => key.Name))
                ),
            ]
        );
    }
}
