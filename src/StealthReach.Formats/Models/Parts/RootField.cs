using System.Numerics;
using System.Text.RegularExpressions;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems.Forms;

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads and lays out zeros or poles. A complex one is a text such as -1+2i.</summary>
internal static partial class RootField
{
    public static (double[] Real, Complex[] Others) Read(Field? field)
    {
        if (field is null || !field.Items().Any(item => Words(item).Any(word => NumberText.IsComplex(word))))
        {
            return (field?.Vector(null) ?? [], []);
        }

        Complex[] roots = [.. field.Items().SelectMany(Roots)];
        return (
            [.. roots.Where(root => root.Imaginary == 0).Select(root => root.Real)],
            [.. roots.Where(root => root.Imaginary != 0)]
        );
    }

    public static object[]? Layout(IEnumerable<double> real, IEnumerable<Complex> others)
    {
        IEnumerable<string> texts = others.Select(root => Conjugates.Written(root, NumberText.Write));
        object[] roots = [.. real, .. texts];
        return roots is [] ? null : roots;
    }

    private static string[] Words(Field item) =>
        item.Node is ScalarNode { Text: { } text }
            ? text.Trim()
                .Trim('[', ']')
                .Split([',', ';', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            : [];

    private static IEnumerable<Complex> Roots(Field item) =>
        Words(item) is { Length: > 0 } words
            ? words.Select(word => Root(item, word))
            : throw (item with { Key = $"An entry of {item.Key}" }).Wrong("a root such as -1 or -1+2i");

    private static Complex Root(Field item, string word)
    {
        if (NumberText.TryParse(word, out double real))
        {
            return real;
        }

        string plain = string.Concat(word.Select(letter => NumberText.IsMinus(letter) ? '-' : letter));
        GroupCollection parts = ComplexNumber().Match(plain is ['(', .. var inner, ')'] ? inner : plain).Groups;
        return
            NumberText.TryParse(parts["real"].Success ? parts["real"].Value : "0", out real)
            && NumberText.TryParse(parts["sign"].Value + parts["size"].Value, out double imaginary)
            ? new Complex(real, imaginary)
            : throw item.Error(
                $"{item.Key} has {NumberText.Quote(word)}, which is not one root. Write the roots with commas "
                    + "between them and no space inside, as in [-3, -1+2i, -1-2i]."
            );
    }

    // "-1 +2i" is two roots to MATLAB and one to NumPy, so a sign has a space on both sides or on neither.
    [GeneratedRegex(
        @"^(?:(?<real>[-+]?[0-9.]+(?:[eE][-+]?[0-9]+)?)(?:(?<sign>[-+])| +(?<sign>[-+]) +)|(?<sign>[-+]?))"
            + "(?<size>[0-9.]+(?:[eE][-+]?[0-9]+)?)[ij]$"
    )]
    private static partial Regex ComplexNumber();
}
