using System.Globalization;

namespace StealthReach.Messages;

/// <summary>Wording for messages, the same in every culture.</summary>
internal static class Text
{
    /// <summary>A number with so many significant digits, as 0.001234 or 1.5e-07.</summary>
    public static string Number(double value, int digits = 4) =>
        double.IsInfinity(value)
            ? (value > 0 ? "∞" : "-∞")
            : value.ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>"a", "a and b" or "a, b and c".</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    /// <summary>The first few items, and then "3 more" if there are others.</summary>
    public static string[] Cut(IEnumerable<string> items, int most, string more = "more")
    {
        string[] all = [.. items];
        return all.Length > most ? [.. all[..most], $"{all.Length - most} {more}"] : all;
    }

    /// <summary>A list of the first few items, and of a last one where that would be "1 more".</summary>
    public static string Some(IReadOnlyList<string> items, int most, string more = "more") =>
        List(items.Count - 1 > most ? Cut(items, most, more) : items);

    public static string[] Quoted(IEnumerable<string> names) => [.. names.Select(name => $"'{name}'")];

    /// <summary>"1 sensor" or "3 sensors".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
