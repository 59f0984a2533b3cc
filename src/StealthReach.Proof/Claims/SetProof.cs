namespace StealthReach.Proof.Claims;

/// <summary>
/// The way in: from a model's own numbers and a certificate to a bound on every stealthy attack of one threat. Each
/// method throws a <see cref="CertificateException"/> when its certificate proves nothing.
/// <para>
/// A premise holds by induction. Take the first step at which it fails, so that all earlier steps are steps of the
/// assumed system. A state, or a command that follows from the state, is then bounded by those steps alone. A command
/// that is bounded at its own step needs more. The system's trajectories form a convex set around zero, so shrink the
/// run until the commands of that step just touch their bounds, and clip them as they then are. No monitor of that step
/// sees the clipping (<see cref="LoopEquations.HoldsCommands"/>), so this is a trajectory of the system. But they are
/// all proved to stay strictly inside.
/// </para>
/// </summary>
internal sealed class SetProof(Loop loop, Threat threat, bool relaxed, CancellationToken cancellation)
{
    // Beyond this many deviations, the normal law's tail is below the least double.
    private const double MostDeviations = 1e3;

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
        double reach = Reaches(assumed, limit, certificate).Max(each => each.At(assumed.DeviationsFor(limit)));
        return (limit.Room(loop.OperatingPoint) - reach).Lower;
    }

    /// <summary>
    /// At least the chance that this limit is crossed within the risk's steps, or that the premise fails on the way.
    /// </summary>
    public double Chance(HalfSpace limit, Certificate certificate)
    {
        AssumedLoop assumed = Under(certificate.Premise);
        double room = limit.Room(loop.OperatingPoint).Lower;
        double perStep = loop.Assumptions * loop.Chance;
        foreach (Reach reach in Reaches(assumed, limit, certificate))
        {
            perStep += NormalLaw.Tail(Math.Min(MostDeviations, reach.Deviations(room)));
        }

        return Math.Min(1, (1 + (8 * Unit)) * (loop.Risk?.Steps ?? 1) * perStep);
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

    // The limit's reach over the quiet steps, and then at the step that rings.
    private List<Reach> Reaches(AssumedLoop assumed, HalfSpace limit, Certificate certificate)
    {
        Reach Of(AssumedLoop taken, Certificate own) =>
            own.Cases is null
                ? taken.Reach(taken.Toward(limit, cancellation), own, cancellation)
                : CaseCheck.Reach(taken.Split, taken.Split.Toward(limit, cancellation), own, cancellation);

        List<Reach> reaches = [Of(assumed, certificate)];
        if (assumed.Equations.NeedsStop(limit))
        {
            Require(certificate.AtStop is not null, "the limit has no bound at the step that rings");
            reaches.Add(Of(assumed.AtStop, certificate.AtStop));
        }

        return reaches;
    }
}
