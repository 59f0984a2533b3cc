namespace StealthReach.Analysis.Bounds;

/// <summary>
/// Takes the certificates of one attacked loop to the checker, each on the network for which its premise is meant. They
/// mostly share a premise, which is proved once.
/// </summary>
internal sealed class LoopProof(AttackedLoop loop, CancellationToken cancellation)
{
    private SetProof? last;

    /// <exception cref="CertificateException">The premise is not proved.</exception>
    public SetProof Under(Premise? premise)
    {
        premise ??= Premise.Nothing;
        return last = ReferenceEquals(last?.Assumed.Premise, premise)
            ? last
            : new SetProof(loop.For(premise), premise, cancellation);
    }

    public double Distance(HalfSpace limit, Certificate certificate) =>
        Under(certificate.Premise).Distance(limit, certificate);

    public double Chance(HalfSpace limit, Certificate certificate) =>
        Under(certificate.Premise).Chance(limit, certificate);

    /// <summary>The shape around some rows times the plant's state.</summary>
    public Matrix Shape(Matrix onState, Certificate certificate) =>
        Under(certificate.Premise).Shape(onState * loop.Loop.Wires.States, certificate);
}
