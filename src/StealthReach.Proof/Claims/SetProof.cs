namespace StealthReach.Proof.Claims;

/// <summary>
/// The way in: from a model's own numbers and a certificate to a bound on every stealthy attack of one threat. Each
/// method throws a <see cref="CertificateException"/> when its certificate proves nothing.
/// <para>
/// A premise holds by induction. Suppose that it first fails at some step. The assumed system's trajectories form a
/// convex set around zero, so a smaller multiple of the run is one of them, and just touches a bound at that step. But
/// they are all proved to stay strictly inside.
/// </para>
/// </summary>
internal sealed class SetProof(Loop loop, Threat threat, bool relaxed, CancellationToken cancellation)
{
    private (Premise? Premise, AssumedLoop Loop)? known;

    /// <summary>The premise that assumes nothing: any input that clips may be anywhere in its range.</summary>
    public static Premise Nothing(Loop loop) =>
        new(
            [.. loop.Ranges.Select(_ => CommandRange.Any)],
            [.. loop.OperatingPoint.Select(_ => double.PositiveInfinity)],
            []
        )
        {
            Residuals = [.. Enumerable.Repeat(double.PositiveInfinity, loop.Error?.L?.Columns ?? 0)],
        };

    /// <summary>The loop under a premise, once each of its bounds is proved.</summary>
    public AssumedLoop Under(Premise? premise)
    {
        if (known is not { } last || !ReferenceEquals(last.Premise, premise))
        {
            var assumed = new AssumedLoop(new LoopEquations(loop, threat, premise ?? Nothing(loop), relaxed));
            (Goal Goal, double Most)[] obligations = [.. assumed.Obligations(cancellation)];
            Require(obligations.Length == (premise?.Certificates.Count ?? 0), "an assumed bound lacks its certificate");
            foreach ((int i, (Goal goal, double most)) in obligations.Index())
            {
                Reach reach = assumed.Reach(goal, premise!.Certificates[i], cancellation);
                Require(reach.At(assumed.Deviations) < most, "an assumed bound on a command or a state is not proved");
            }

            known = last = (premise, assumed);
        }

        return last.Loop;
    }

    /// <summary>No stealthy attack comes nearer to the limit. Under Gaussian noise, but for the loop's risk.</summary>
    public double Distance(HalfSpace limit, Certificate certificate)
    {
        AssumedLoop assumed = Under(certificate.Premise);
        Reach reach = certificate.Cases is null
            ? assumed.Reach(assumed.Toward(limit, cancellation), certificate, cancellation)
            : CaseCheck.Reach(assumed.Split, assumed.Split.Toward(limit, cancellation), certificate, cancellation);
        return (limit.Room(loop.OperatingPoint) - reach.At(assumed.Deviations)).Lower;
    }

    /// <summary>
    /// At least the chance that this limit is crossed within the risk's steps, or that the premise fails on the way.
    /// </summary>
    public double Chance(HalfSpace limit, Certificate certificate)
    {
        AssumedLoop assumed = Under(certificate.Premise);
        Reach reach = assumed.Reach(assumed.Toward(limit, cancellation), certificate, cancellation);
        double z = Math.Min(1e3, reach.Deviations(limit.Room(loop.OperatingPoint).Lower));
        return Math.Min(
            1,
            (1 + (8 * Unit)) * (loop.Risk?.Steps ?? 1) * (NormalLaw.Tail(z) + (loop.Assumptions * loop.Chance))
        );
    }

    /// <summary>
    /// The shape of an ellipsoid that holds these rows times x until the first alarm. Under Gaussian noise it has the
    /// chance that one limit has.
    /// </summary>
    public Matrix Shape(Matrix onState, Certificate certificate)
    {
        AssumedLoop assumed = Under(certificate.Premise);
        EnclosedMatrix? rows = assumed.Rows(onState);
        Require(rows is not null, "a signal that nothing watches moves what is being bounded");
        double radius = loop.IsRandom ? NormalLaw.Radius(onState.Rows, loop.Chance) : 0;
        return ShapeCheck.Shape(assumed.Built.System, rows, certificate, assumed.Steady, radius, cancellation);
    }
}
