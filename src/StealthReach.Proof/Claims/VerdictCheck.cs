namespace StealthReach.Proof.Claims;

/// <summary>
/// The way in for a verdict. It takes claims about one attacker and a network's limits, by their places, and throws a
/// <see cref="CertificateException"/> at one that does not follow. Only those that do follow count for the verdict.
/// </summary>
internal sealed class VerdictCheck(int limits)
{
    private readonly bool[] safe = new bool[limits];
    private readonly bool[] crossed = new bool[limits];

    /// <summary>Whether every limit has a proved distance above zero.</summary>
    public bool IsSafe => safe.All(each => each);

    /// <summary>Whether a replayed attack ends past a limit.</summary>
    public bool IsUnsafe => crossed.Any(each => each);

    public bool IsSafeFrom(int limit) => safe[limit];

    public bool Crosses(int limit) => crossed[limit];

    /// <summary>No run comes nearer to the limit than claimed.</summary>
    public void Distance(int limit, double claimed, SetProof proof, Certificate certificate)
    {
        double proved = proof.Distance(proof.Assumed.Network.Limits[limit], certificate);
        Require(
            claimed <= proved,
            $"the certificate proves a distance of only {Figure(proved)}, not {Figure(claimed)}"
        );
        safe[limit] |= claimed > 0;
    }

    /// <summary>
    /// An attack ends as near to the limit as claimed, to within some rounding. A crossing must be real.
    /// </summary>
    public void Attained(int limit, double claimed, AttackRun run, double rounding)
    {
        Require(run.Failure is null, run.Failure ?? "");
        Require(
            run.Distance <= claimed + rounding && (claimed > 0 || run.Distance <= 0),
            $"the replay ends at a distance of {Figure(run.Distance)}, not {Figure(claimed)}"
        );
        crossed[limit] |= claimed <= 0;
    }

    private static string Figure(double value) =>
        value.ToString("g12", System.Globalization.CultureInfo.InvariantCulture);
}
