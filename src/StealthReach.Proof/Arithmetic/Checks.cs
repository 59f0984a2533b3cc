using System.Diagnostics.CodeAnalysis;

namespace StealthReach.Proof.Arithmetic;

/// <summary>The constants of rounding, and the one way in which a check fails.</summary>
internal static class Checks
{
    /// <summary>
    /// A sum of n products is off by less than n · Unit times the sum of their magnitudes, in any order. It is 8 %
    /// above 2⁻⁵³, which covers the rounding of such an estimate itself.
    /// </summary>
    public const double Unit = 1.2e-16;

    /// <summary>A factor on an estimate of an error, which more than covers the rounding of that estimate.</summary>
    public const double Ample = 1.01;

    /// <summary>
    /// The most by which a product that should be I may miss it. The estimates that follow rest on this.
    /// </summary>
    public const double LargestLack = 0.25;

    /// <summary>The square of anything smaller may underflow, so nothing that can move gets less room.</summary>
    public const double Floor = 1e-145;

    /// <summary>The largest number, or NaN if any is. LINQ's Max passes over a NaN, and so over an overflow.</summary>
    public static double Largest(this IEnumerable<double> numbers) => numbers.Aggregate(Math.Max);

    public static void Require([DoesNotReturnIf(false)] bool condition, string failure)
    {
        if (!condition)
        {
            throw new CertificateException(failure);
        }
    }
}

/// <summary>A certificate or a scenario does not prove its claim. The message says which step fails.</summary>
internal sealed class CertificateException(string message) : Exception(message);
