using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Monitoring;
using StealthReach.Reachability;
using StealthReach.Sets;
using StealthReach.Systems;
using static StealthReach.Proof.Arithmetic.Checks;

namespace StealthReach.Analysis.Evidence;

/// <summary>
/// Puts claims about one attack set to the checker, with the model's networks. A claim that does not follow throws a
/// <see cref="CertificateException"/>.
/// </summary>
/// <param name="loop">The model.</param>
/// <param name="attacked">The attack set.</param>
/// <param name="method">The method of its bounds.</param>
/// <param name="verdict">Is told of the distances, by the places of the model's finite limits.</param>
/// <param name="cancellation">Ends a check.</param>
internal sealed class EvidenceCheck(
    WiredModel loop,
    AttackSet attacked,
    BoundMethod method,
    VerdictCheck verdict,
    CancellationToken cancellation
)
{
    // A volume is computed from a determinant, in plain floating point.
    private const double VolumeRounding = 1e-5;
    private const double Tie = 1e-6;

    private readonly AttackedLoop small = new(
        loop.Small,
        attacked.ToThreat(loop.Model.Plant),
        method == BoundMethod.Invariant
    );

    private (AttackedLoop Loop, Premise Premise, SetProof Proof)? last;

    private Wire[] States => loop.Small.Wires.States;

    /// <summary>The certificate that noise alone never trips the tightest monitor of a loop.</summary>
    public static Certificate OfTightestMonitor(ClosedLoop loop, CancellationToken cancellation) =>
        TightestWeight.Certificate(MonitorTuner.Residuals(loop), new Effort(Cancellation: cancellation));

    /// <summary>
    /// Noise alone takes the loop's one quadratic monitor no higher than a level, where 1 is its alarm.
    /// </summary>
    public static void ValidMonitor(
        ClosedLoop loop,
        Certificate certificate,
        double level,
        CancellationToken cancellation
    )
    {
        Require(
            loop.Model is { Monitor: not null, IsRandom: false },
            "only one quadratic monitor is ever designed, for bounded noise, and the model has others"
        );
        Require(
            MonitorTuner.Residuals(loop).IsQuiet(loop.Model.Monitor.Pi, level, certificate, cancellation),
            "the quiet set does not contain the proved ellipsoid of the residual"
        );
    }

    /// <summary>No stealthy attack comes nearer to the limit than claimed. Nothing reaches an infinite one.</summary>
    /// <returns>
    /// False when it is shown only to within a millionth of the reach, and with the same sign. That is allowed where a
    /// part that had to be proposed ties with the saved one, because two searches never agree in all digits.
    /// </returns>
    public bool Distance(Limit limit, double claimed, Certificate certificate)
    {
        if (!double.IsFinite(limit.B))
        {
            return true;
        }

        SetProof proof = Under(small, certificate);
        Certificate whole = Completed(proof, Target(limit), certificate);
        double proved = ReferenceEquals(whole, certificate) ? claimed : proof.Distance(Target(limit), whole);
        bool isTie =
            proved < claimed
            && claimed - proved <= Tie * (Target(limit).Room.Value - proved)
            && proved > 0 == claimed > 0;
        verdict.Distance(loop.Small.Place(limit), isTie ? proved : claimed, proof, whole);
        return !isTie;
    }

    /// <summary>The chance of crossing the limit within the risk's steps is at most as claimed.</summary>
    public void Chance(Limit limit, double claimed, Certificate certificate)
    {
        SetProof proof = Under(small, certificate);
        double proved = proof.Chance(Target(limit), Completed(proof, Target(limit), certificate));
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
        IReadOnlyList<HalfSpace> limits = loop.Small.Network.Limits;
        Require(
            steps is >= 0 and <= Systems.Conditions.Response.MaxSteps && certificates.Count == limits.Count,
            "the response does not fit the model"
        );
        AttackedLoop longer = small with { Response = small.Threat.IsNone ? 0 : steps };
        foreach ((HalfSpace limit, Certificate certificate) in limits.Zip(certificates))
        {
            SetProof proof = Under(longer, certificate);
            Require(
                proof.Distance(limit, Completed(proof, limit, certificate)) > 0,
                "a limit is not proved safe for that long"
            );
        }
    }

    /// <summary>Whether a certificate's premise holds, and shows that no command is ever clipped.</summary>
    public bool NeverSaturates(Certificate certificate) =>
        certificate.Premise is not null && SetProver.Checked(() => Under(small, certificate).NeverClips);

    /// <summary>Whether a certificate, once it has passed, bounds every state of the plant.</summary>
    public bool BoundsPlant(Certificate certificate) =>
        SetProver.Checked(() =>
        {
            EnclosedNetwork enclosed = Under(small, certificate).Assumed.Enclosed;
            EnclosedMatrix? rows = enclosed.Rows(States.Forms);
            _ = rows is null ? null : certificate.Hidden?.DivideOut(enclosed.System, rows);
            return rows is not null;
        });

    /// <summary>
    /// The claimed ellipsoid holds these states under every stealthy attack, and has no more than the claimed volume.
    /// </summary>
    public void Set(IReadOnlyList<int> states, Dense claimed, double log10Volume, Certificate certificate)
    {
        Require(claimed.Rows == states.Count && claimed.Columns == states.Count, "the shape does not fit its states");
        var set = new Ellipsoid(claimed.ToMatrix());
        Matrix proved = Under(small, certificate).Shape(loop.ShownRows(states).ToProof() * States, certificate);
        Require(
            Shapes.Contains(((Dense)set.Shape).ToProof(), proved),
            "the claimed ellipsoid does not contain the proved one"
        );
        Require(
            log10Volume >= set.Log10Volume - VolumeRounding,
            "the claimed volume is less than that of the claimed ellipsoid"
        );
    }

    /// <summary>The scenario is stealthy, and ends as near to the limit as claimed.</summary>
    public void Attained(Limit limit, double claimed, IEnumerable<ScenarioStep> scenario)
    {
        AttackRun run = Replay(limit, scenario);
        double room = limit.DistanceFrom(loop.Model.Plant.OperatingPoint);
        double rounding = (Headroom.Share * Math.Abs(room - run.Distance)) + Refutation.Rounding(limit, room);
        verdict.Attained(loop.Whole.Place(limit), claimed, run, rounding);
    }

    /// <summary>The scenario is stealthy, and crosses the limit within so many steps.</summary>
    public void Crossing(Limit limit, double steps, IEnumerable<ScenarioStep> scenario)
    {
        AttackRun run = Replay(limit, scenario);
        Require(run.Failure is null, run.Failure ?? "");
        Require(
            run.FirstCrossing <= steps,
            $"the replay does not cross the limit within {Text.Number(steps, 12)} steps"
        );
    }

    private HalfSpace Target(Limit limit) => loop.Small.Target(limit);

    private SetProof Under(AttackedLoop taken, Certificate certificate)
    {
        Premise premise = certificate.Premise ?? Premise.Nothing;
        if (last is not { } known || known.Loop != taken || !ReferenceEquals(known.Premise, premise))
        {
            Network network = taken.For(premise);
            known = (taken, premise, new SetProof(network, Renewed(network, premise), cancellation));
            last = known;
        }

        return known.Proof;
    }

    // Release 0.2.0 bounded each held command at its own step, even where an alarm sees its clip. Certificates for the
    // step before are then proposed here, for the checker to judge.
    private Premise Renewed(Network network, Premise premise)
    {
        bool isAffected = network.Assumed.Any(each =>
            network.HolderOf(each) is not null && network.IsSeenPastItsClip(each)
        );
        if (!isAffected || SetProver.Checked(() => new SetProof(network, premise, cancellation)) is not null)
        {
            return premise;
        }

        var effort = new Effort(Cancellation: cancellation);
        var prover = new SetProver(new AssumedNetwork(network, premise), States, effort);
        IEnumerable<Proposal?> found = prover
            .Assumed.Obligations(cancellation)
            .Select(each => prover.Support(each.Goal, effort));
        return premise with { Certificates = [.. found.OfType<Proposal>().Select(proposal => proposal.Certificate)] };
    }

    // Release 0.2.0 saved no part for the step that rings. One is proposed here, for the checker to judge.
    private Certificate Completed(SetProof proof, HalfSpace limit, Certificate certificate)
    {
        if (certificate.AtStop is not null || !proof.Assumed.NeedsStop(limit))
        {
            return certificate;
        }

        var effort = new Effort(Cancellation: cancellation);
        var prover = new SetProver(proof.Assumed.AtStop, States, effort);
        return certificate with { AtStop = prover.Toward(limit, effort) };
    }

    private AttackRun Replay(Limit limit, IEnumerable<ScenarioStep> scenario)
    {
        Require(double.IsFinite(limit.B), "nothing comes near an infinite limit");
        IEnumerable<Excitation> steps = scenario.Select(ScenarioStep.Exciter(loop.Model.Plant, loop.Whole));
        return loop.Whole.Check(small.Threat).Of(loop.Whole.Target(limit), steps, true, true, cancellation);
    }
}
