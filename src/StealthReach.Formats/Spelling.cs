using System.Globalization;

namespace StealthReach.Formats;

/// <summary>Matches a word to those expected, and helps when it is none of them.</summary>
internal static class Spelling
{
    private const int LongestWord = 60;
    private const int LongestList = 24;

    /// <summary>The place, from 0, of a name or of a number from 1, or -1. A name wins over a number.</summary>
    public static int PlaceOf(string word, string[] names)
    {
        int named = Array.IndexOf(names, word);
        return
            named < 0
            && int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number <= names.Length
            ? number - 1
            : named;
    }

    /// <summary>
    /// "Did you mean 'x'? " for a choice that the word is a near spelling of, and otherwise nothing. Letter case is
    /// free, and one slip is allowed for every four letters of the longer word, up to three.
    /// </summary>
    public static string Suggestion(string word, IEnumerable<string> choices, string prefix = "")
    {
        int Slips(string choice) => Distance(Comparable(word), Comparable(choice));
        string? nearest = choices
            .Where(choice => Slips(choice) <= Math.Min(3, Math.Max(word.Length, choice.Length) / 4))
            .MinBy(Slips);
        return nearest is null ? "" : $"Did you mean '{prefix}{nearest}'? ";
    }

    /// <summary>"a, b and c", cut short when there are many.</summary>
    public static string Some(IEnumerable<string> names, string conjunction = "and") =>
        Text.List(Text.Cut(names, LongestList), conjunction);

    private static string Comparable(string word) => word[..Math.Min(word.Length, LongestWord)].ToUpperInvariant();

    // The fewest letters to add, drop, change or swap with a neighbour.
    private static int Distance(string a, string b)
    {
        int[,] edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                int changed = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                int shifted = 1 + Math.Min(edits[i - 1, j], edits[i, j - 1]);
                edits[i, j] = Math.Min(Math.Min(changed, shifted), isSwap ? edits[i - 2, j - 2] + 1 : changed);
            }
        }

        return edits[a.Length, b.Length];
    }
}
