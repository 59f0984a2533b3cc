using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>The roots of a real polynomial, among which each complex one has its conjugate.</summary>
internal static class Conjugates
{
    // Programs compute the two roots of a pair apart, so they may differ by this share of their magnitude.
    private const double Rounding = 1e-12;

    /// <summary>The real roots, and the upper one of each pair. Throws if a root has no partner.</summary>
    public static Complex[] Paired(string key, IEnumerable<Complex> roots)
    {
        List<Complex> left = [.. roots];
        List<Complex> paired = [];
        if (!left.TrueForAll(root => double.IsFinite(root.Magnitude)))
        {
            throw new ModelException(key, $"{key} must hold finite numbers only.");
        }

        while (left is [Complex root, ..])
        {
            left.RemoveAt(0);
            double tolerance = Rounding * root.Magnitude;
            if (Math.Abs(root.Imaginary) <= tolerance)
            {
                paired.Add(root.Real);
                continue;
            }

            int partner = left.FindIndex(other => (Complex.Conjugate(other) - root).Magnitude <= tolerance);
            if (partner < 0)
            {
                throw new ModelException(
                    key,
                    $"{key} has the complex root {Written(root, part => Text.Number(part, 15))} without its "
                        + "conjugate. A model is real, so list both roots of each pair, with the same digits."
                );
            }

            left.RemoveAt(partner);
            paired.Add(new Complex(root.Real, Math.Abs(root.Imaginary)));
        }

        return [.. paired];
    }

    /// <summary>A root as in -1+2i, with its parts in the given spelling.</summary>
    public static string Written(Complex root, Func<double, string> spell) =>
        root.Imaginary == 0
            ? spell(root.Real)
            : $"{spell(root.Real)}{(root.Imaginary < 0 ? '-' : '+')}{spell(Math.Abs(root.Imaginary))}i";
}
