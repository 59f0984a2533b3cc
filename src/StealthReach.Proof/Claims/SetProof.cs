namespace StealthReach.Proof.Claims;

/// <summary>
/// The way in for a bound: from a network and a certificate to a bound on every one of its runs. It exists only once
/// its premise is proved. Each method throws a <see cref="CertificateException"/> when its certificate proves nothing.
/// </summary>
internal sealed class SetProof
{
    // Beyond this many deviations, the normal law's tail is below the least double.
    private const double MostDeviations = 1e3;

    private readonly CancellationToken cancellation;

    // Opposite goals have the same row and certificate, which are checked once.
    private (AssumedNetwork Of, double[] Row, Certificate Certificate, Reach Reach)? last;

    public SetProof(Network network, Premise premise, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Assumed = new AssumedNetwork(network, premise);
        (Goal Goal, double Most)[] obligations = [.. Assumed.Obligations(cancellation)];
        Require(obligations.Length == premise.Certificates.Count, "an assumed bound lacks its certificate");
        foreach (((Goal goal, double most), Certificate certificate) in obligations.Zip(premise.Certificates))
        {
            double proved = Reach(Assumed, goal, certificate).At(Assumed.Deviations);
            Require(proved < most, "an assumed bound on a command or a state is not proved");
        }
    }

    public AssumedNetwork Assumed { get; }

    /// <summary>Whether no clip ever acts before the first alarm.</summary>
    public bool NeverClips => Network.Definitions.OfType<Clip>().All(clip => Assumed.Boxes.Of(clip).IsIdle);

    private Network Network => Assumed.Network;

    /// <summary>No run comes nearer to the limit. Under Gaussian noise, but for the network's risk.</summary>
    public double Distance(HalfSpace limit, Certificate certificate)
    {
        double z = Assumed.DeviationsFor(limit);
        return (limit.Room - Reaches(limit, certificate).Select(reach => reach.At(z)).Largest()).Lower;
    }

    /// <summary>
    /// At least the chance that this limit is crossed within the risk's steps, or that the premise fails on the way.
    /// </summary>
    public double Chance(HalfSpace limit, Certificate certificate)
    {
        double perStep = Network.Assumptions * Network.Chance;
        foreach (Reach reach in Reaches(limit, certificate))
        {
            perStep += NormalLaw.Tail(Math.Min(MostDeviations, reach.Deviations(limit.Room.Lower)));
        }

        return Math.Min(1, (1 + (8 * Unit)) * (Network.Risk?.Steps ?? 1) * perStep);
    }

    /// <summary>
    /// The shape of an ellipsoid that holds some forms of the states until the first alarm. Under Gaussian noise it has
    /// the chance that one limit has.
    /// </summary>
    public Matrix Shape(Form[] signals, Certificate certificate)
    {
        EnclosedMatrix? rows = Assumed.Enclosed.Rows(signals);
        Require(rows is not null, "a signal that nothing watches moves what is being bounded");
        double radius = Network.IsRandom ? NormalLaw.Radius(signals.Length, Network.Chance) : 0;
        return ShapeCheck.Shape(Assumed.Enclosed.System, rows, certificate, Assumed.Steady, radius, cancellation);
    }

    /// <summary>
    /// Whether zᵀ W z stays below a level, for some forms z of the states. On a network without attack, that shows that
    /// noise cannot trip a quadratic alarm. With L Lᵀ ⪰ W and z in the shape Q, it follows from Lᵀ Q L ⪯ level · I.
    /// </summary>
    public bool IsQuiet(Form[] signals, Matrix weight, double level, Certificate certificate)
    {
        int size = signals.Length;
        Matrix? lower = Shapes.TryFactor(Shapes.Inflate(weight, (size + 4.0) * size * Unit));
        return lower is not null
            && Shapes.Contains(
                level * Matrix.Identity(size),
                Shapes.Image(lower.Transposed(), Shape(signals, certificate))
            );
    }

    // The limit's reach over the quiet steps and the response, and then at the step that rings.
    private List<Reach> Reaches(HalfSpace limit, Certificate certificate)
    {
        Reach Of(AssumedNetwork taken, Certificate own)
        {
            Goal goal = (own.Cases is null ? taken : taken.Split).Toward(limit, cancellation);
            return own.Cases is null
                ? Reach(taken, goal, own)
                : CaseCheck.Reach(taken.Split, goal, own, cancellation).Plus(goal.Added);
        }

        Require(Network.Limits.Any(own => own.Signal == limit.Signal), "the limit is not one of the network's");
        List<Reach> reaches = [Of(Assumed, certificate)];
        if (Assumed.NeedsStop(limit))
        {
            Require(certificate.AtStop is not null, "the limit has no bound at the step that rings");
            reaches.Add(Of(Assumed.AtStop, certificate.AtStop));
        }

        return reaches;
    }

    private Reach Reach(AssumedNetwork taken, Goal goal, Certificate certificate)
    {
        double[] row = goal.Row is null ? [double.NaN] : [.. goal.Row.Value.Data, .. goal.Row.Radius.Data];
        if (
            last is not { } known
            || known.Of != taken
            || known.Certificate != certificate
            || !known.Row.SequenceEqual(row)
        )
        {
            known = (taken, row, certificate, taken.Reach(goal, certificate, cancellation));
            last = known;
        }

        return taken.Completed(known.Reach, goal, certificate);
    }
}
