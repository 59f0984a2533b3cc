using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Monitoring;
using StealthReach.Reachability;
using StealthReach.Sets;
using StealthReach.Systems;
using static StealthReach.Proof.Arithmetic.Checks;

namespace StealthReach.Analysis.Evidence;

/// <summary>
/// Compares claims about one attack set with what the checker proves from the model. A claim that does not follow
/// throws a <see cref="CertificateException"/>.
/// </summary>
internal sealed class EvidenceCheck(
    ClosedLoop loop,
    AttackSet attacked,
    BoundMethod method,
    CancellationToken cancellation
)
{
    private readonly Threat threat = attacked.ToThreat(loop.Model.Plant);
    private SetProof? proof;

    private SetProof Proof => proof ??= ProofOf(loop.Small.Numbers);

    /// <summary>Noise alone takes the loop's one quadratic monitor no higher than a level, where 1 is its alarm.</summary>
    public static void ValidMonitor(
        ClosedLoop loop,
        Certificate certificate,
        double level,
        CancellationToken cancellation
    )
    {
        Require(
            loop.Model.Monitor is not null,
            "only one quadratic monitor is ever designed, and the model has others"
        );
        QuietSystem residual = QuietSystem.Residual(loop);
        Dense shape = residual.Shape(residual.Output, certificate, cancellation);
        Dense root = Cholesky.TryFactor(loop.Model.Monitor!.Pi)!.Lower.Transposed();
        Require(
            Cholesky.TryFactor((level * Dense.Identity(root.Rows)) - root.Congruence(shape)) is not null,
            "the quiet set does not contain the proved ellipsoid of the residual"
        );
    }

    /// <summary>No stealthy attack comes nearer to the limit than claimed.</summary>
    public void Distance(Limit limit, double claimed, Certificate certificate)
    {
        double proved = double.IsFinite(limit.B) ? Proved(Proof, loop.OnSmall(limit).HalfSpace, certificate) : limit.B;
        Require(
            claimed <= proved,
            $"the certificate proves a distance of only {Text.Number(proved, 12)}, not {Text.Number(claimed, 12)}"
        );
    }

    /// <summary>The chance of crossing the limit within the risk's steps is at most as claimed.</summary>
    public void Chance(Limit limit, double claimed, Certificate certificate)
    {
        double proved = Proof.Chance(limit.HalfSpace, Completed(Proof, limit.HalfSpace, certificate));
        Require(
            claimed >= proved,
            $"the certificate proves a probability of only {Text.Number(proved)}, not {Text.Number(claimed)}"
        );
    }

    /// <summary>
    /// Every limit is safe under a response of so many steps. There is a certificate for each finite limit.
    /// </summary>
    public void Response(int steps, IReadOnlyList<Certificate> certificates)
    {
        Require(
            steps is >= 0 and <= Systems.Conditions.Response.MaxSteps
                && certificates.Count == loop.Numbers.Limits.Count,
            "the response does not fit the model"
        );
        SetProof longer = ProofOf(loop.Small.Numbers with { Response = steps });
        Require(
            loop.Small.Numbers.Limits.Zip(certificates).All(pair => Proved(longer, pair.First, pair.Second) > 0),
            "a limit is not proved safe for that long"
        );
    }

    /// <summary>Whether a certificate's premise holds, and shows that no command is ever clipped.</summary>
    public bool NeverSaturates(Certificate certificate) =>
        certificate.Premise is { } premise
        && SetProver.Checked(() => Proof.Under(premise)) is not null
        && loop.Numbers.Ranges.Zip(premise.Commands).All(pair => new Clipping(pair.First, pair.Second).IsIdle);

    /// <summary>Whether a certificate, once it has passed, bounds every state of the plant.</summary>
    public bool BoundsPlant(Certificate certificate) =>
        SetProver.Checked(() =>
        {
            AssumedLoop assumed = Proof.Under(certificate.Premise);
            EnclosedMatrix? rows = assumed.Rows(Matrix.Identity(loop.Small.A.Rows));
            _ = rows is null ? null : certificate.Hidden?.DivideOut(assumed.Built.System, rows);
            return rows is not null;
        });

    /// <summary>
    /// The claimed ellipsoid holds these states under every stealthy attack, and has no more than the claimed volume.
    /// </summary>
    public void Set(IReadOnlyList<int> states, Dense claimed, double log10Volume, Certificate certificate)
    {
        Require(claimed.Rows == states.Count && claimed.Columns == states.Count, "the shape does not fit its states");
        var set = new Ellipsoid(claimed.ToMatrix());
        Matrix proved = Proof.Shape(loop.ShownRows(states).ToProof(), certificate);
        Require(
            Shapes.Contains(((Dense)set.Shape).ToProof(), proved),
            "the claimed ellipsoid does not contain the proved one"
        );
        Require(log10Volume >= set.Log10Volume - 1e-5, "the claimed volume is less than that of the claimed ellipsoid");
    }

    /// <summary>
    /// The scenario is stealthy, and ends as near to the limit as claimed. A claimed crossing must be a real one.
    /// </summary>
    public void Attained(Limit limit, double claimed, IEnumerable<ScenarioStep> scenario)
    {
        double distance = Replay(limit, scenario).Distance;
        double rounding = Margins.Headroom * Math.Abs(limit.DistanceFrom(loop.Model.Plant.OperatingPoint) - distance);
        Require(
            distance <= claimed + rounding && (claimed > 0 || distance <= 0),
            $"the replay ends at a distance of {Text.Number(distance, 12)}, not {Text.Number(claimed, 12)}"
        );
    }

    /// <summary>The scenario is stealthy, and crosses the limit within so many steps.</summary>
    public void Crossing(Limit limit, double steps, IEnumerable<ScenarioStep> scenario) =>
        Require(
            Replay(limit, scenario).FirstCrossing <= steps,
            $"the replay does not cross the limit within {Text.Number(steps, 12)} steps"
        );

    private double Proved(SetProof by, HalfSpace limit, Certificate certificate) =>
        by.Distance(limit, Completed(by, limit, certificate));

    // Release 0.2.0 saved no part for the step that rings. One is proposed here, for the checker to judge.
    private Certificate Completed(SetProof by, HalfSpace limit, Certificate certificate)
    {
        AssumedLoop assumed = by.Under(certificate.Premise);
        if (certificate.AtStop is not null || !assumed.Equations.NeedsStop(limit))
        {
            return certificate;
        }

        var effort = new Effort(Cancellation: cancellation);
        return certificate with { AtStop = new SetProver(assumed.AtStop, effort).Toward(limit, effort) };
    }

    private SetProof ProofOf(Loop numbers) => new(numbers, threat, method == BoundMethod.Invariant, cancellation);

    private AttackCheck Replay(Limit limit, IEnumerable<ScenarioStep> scenario)
    {
        var check = AttackCheck.Of(
            loop.Numbers,
            threat,
            limit.HalfSpace,
            ScenarioStep.Excitations(loop.Model.Plant, scenario),
            cancellation
        );
        Require(check.Failure is null, check.Failure ?? "");
        return check;
    }
}
