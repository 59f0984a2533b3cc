using System.Globalization;
using System.Runtime.CompilerServices;
using Spectre.Console;

namespace StealthReach.Cli.Display;

/// <summary>Measures and wraps text in the columns of a terminal.</summary>
internal static class TextLines
{
    /// <summary>The width of the widest line.</summary>
    public static int Width(string text) =>
        text.Split('\n').Max(line => Array.TrueForAll(line.ToCharArray(), IsSimple) ? line.Length : Measured(line));

    /// <summary>The width that keeps every number whole, and every word of up to so many columns.</summary>
    public static int WidestWord(string text, int most) =>
        text.Split(' ', '\n').Max(word => IsNumber(word) ? word.Length : Math.Min(most, Width(word)));

    public static string Pad(string line, int width, bool toRight)
    {
        string spaces = new(' ', Math.Max(0, width - Width(line)));
        return toRight ? spaces + line : line + spaces;
    }

    /// <summary>The text in lines, which break at spaces, and inside a word only if it is wider than a line.</summary>
    public static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        foreach (string given in text.Split('\n'))
        {
            string rest = given;
            while (Width(rest) > width && Break(rest, width) is var end && end < rest.Length)
            {
                lines.Add(rest[..end].TrimEnd(' '));
                rest = rest[end..].TrimStart(' ');
            }

            lines.Add(rest);
        }

        return lines;
    }

    private static int Break(string text, int width)
    {
        int end = StringInfo.GetNextTextElementLength(text);
        while (end < text.Length && end + StringInfo.GetNextTextElementLength(text, end) is var more)
        {
            if (Width(text[..more]) > width)
            {
                break;
            }

            end = more;
        }

        if (end < text.Length && text.LastIndexOf(' ', end) is > 0 and int space)
        {
            int bracket = text.LastIndexOf(" (", space, StringComparison.Ordinal);
            return bracket > 0 && !text[bracket..space].Contains(')') ? bracket : space;
        }

        // A number that is part of a long word stays whole too.
        int start = end;
        while (start > 0 && start < text.Length && IsOfNumber(text[start]) && IsOfNumber(text[start - 1]))
        {
            start--;
        }

        return start > 0 && text[start..end].Any(char.IsAsciiDigit) ? start : end;
    }

    private static bool IsOfNumber(char letter) => char.IsAsciiDigit(letter) || letter is '.' or '-' or '+' or 'e';

    private static bool IsNumber(string word) =>
        word.Length <= 26 && double.TryParse(word.Trim(',', ';', '(', ')'), CultureInfo.InvariantCulture, out _);

    // Each of these takes one column: Latin and Greek letters, superscripts and mathematical signs.
    private static bool IsSimple(char letter) =>
        letter is (>= ' ' and <= 'ſ') or (>= 'Α' and <= 'ω') or (>= '⁰' and <= '⁹') or (>= '∀' and <= '⋿');

    // Loading this library takes longer than a small analysis, so it is left to the text that needs it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Measured(string line) => line.GetCellWidth();
}
