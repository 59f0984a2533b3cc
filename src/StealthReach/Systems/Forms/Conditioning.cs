namespace StealthReach.Systems.Forms;

/// <summary>Finds the transfer functions whose realisation may have another response than the user's system.</summary>
internal static class Conditioning
{
    // The share of a response that rounding may change without notice.
    private const double Harmless = 1e-5;

    // Near the loss at which SharedModes takes a mode that is seen for one that is not.
    private const double MostLoss = 1e9;

    /// <summary>A warning for each such entry.</summary>
    public static IEnumerable<string> Warnings(TransferMatrix matrix, string key)
    {
        foreach ((_, _, TransferFunction function, string name) in matrix.Entries(key))
        {
            var realised = ChainRealisation.Of(function, matrix.IsContinuous, key, name);
            Probe[] probes = [.. Probe.Beside(realised.Poles, matrix.IsContinuous)];
            double den = Polynomial.Sensitivity(Polynomial.Trimmed(function.Denominator), probes);
            double num = Polynomial.Sensitivity(Polynomial.Trimmed(function.Numerator), probes);
            double error = Math.Max(den, num);
            if (error > Harmless)
            {
                string share = error < 1 ? $"{Text.Number(100 * error, 2)} %" : "more than its size";
                yield return $"{name} has a {(den > Harmless ? "den" : "num")} that is too ill-conditioned to define "
                    + $"its roots: rounding alone can change the response by {share}, so results may be those of "
                    + "another system. Give gain, zeros and poles as they were designed, or A, B and C. Roots that "
                    + "are computed from this polynomial are no better.";
            }
            else if (realised.Loss > MostLoss)
            {
                yield return $"{name} is ill-conditioned: its output is a sum of terms that are up to "
                    + $"{Text.Number(realised.Loss, 2)} times as large, so rounding can change it and states can be "
                    + "lost. Give gain, zeros and poles in place of polynomials, or A, B and C.";
            }
        }
    }
}
