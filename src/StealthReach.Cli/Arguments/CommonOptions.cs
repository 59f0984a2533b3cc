using System.CommandLine;
using System.Globalization;
using StealthReach.Formats.Models;
using StealthReach.Formats.Results;

namespace StealthReach.Cli.Arguments;

/// <summary>Options that several commands take, and the kinds of value that options have.</summary>
internal static class CommonOptions
{
    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document instead of a table." };

    public static Option<bool> Actuators(string description) => new("--actuators") { Description = description };

    public static Option<double?> Effort() =>
        Positive("--effort", "Multiply the count of work allowed (default 1). More tightens large or slow loops.");

    public static Option<string> Output(string description, string helpName = "FILE") =>
        new("--output", "-o") { Description = description, HelpName = helpName };

    /// <summary>The model file that an option names, if any. The name is checked now, and not after the work.</summary>
    public static string? ModelPath(ParseResult parsed, Option<string> output)
    {
        string? path = parsed.GetValue(output);
        if (path is not null)
        {
            ModelFile.RequireModelName(path);
        }

        return path;
    }

    /// <summary>A number that is read the same way in every culture, and must pass a test.</summary>
    /// <param name="name">The flag.</param>
    /// <param name="description">The help text.</param>
    /// <param name="accepts">The test.</param>
    /// <param name="wanted">What passes it, as in "a number above 0".</param>
    public static Option<double?> Number(string name, string description, Func<double, bool> accepts, string wanted) =>
        Parsed<double>(name, description, "X", $"{wanted}, with a decimal point if any", text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            && accepts(value)
                ? value
                : null
        );

    public static Option<double?> Positive(string name, string description) =>
        Number(name, description, value => value > 0, "a number above 0");

    public static Option<double?> FalseAlarmInterval(string description) =>
        Number(
            "--false-alarm-interval",
            description,
            value => value is > 1 and < 1e18,
            "a number of steps above 1 and below 1e18"
        );

    public static Option<double?> Fraction(string name, string description) =>
        Number(name, description, value => value is > 0 and < 1, "a number between 0 and 1");

    /// <summary>A whole number that is at least <paramref name="least"/>.</summary>
    public static Option<int?> Count(string name, string description, int least) =>
        Parsed<int>(name, description, "N", $"a whole number from {least} up", text =>
            int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value) && value >= least
                ? value
                : null
        );

    /// <summary>One value of an enum, by its name in any letter case.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(values, JsonOutput.Word);
        return Parsed<T>(name, description, string.Join('|', words), Text.List(words, "or"), text =>
        {
            int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
            return index >= 0 ? values[index] : null;
        });
    }

    private static Option<T?> Parsed<T>(
        string name,
        string description,
        string helpName,
        string wanted,
        Func<string, T?> tryParse
    )
        where T : struct =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                T? value = tryParse(text);
                if (value is null)
                {
                    result.AddError($"{name} takes {wanted}, but got '{text}'.");
                }

                return value;
            },
        };
}
