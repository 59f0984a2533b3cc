using StealthReach.Analysis;
using StealthReach.Analysis.Evidence;
using StealthReach.Formats.Results;
using StealthReach.Formats.Scenarios;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Proof.Claims;
using StealthReach.Systems;
using StealthReach.Wiring;
using static StealthReach.Formats.Evidence.EvidenceFolder;
using static StealthReach.Proof.Arithmetic.Checks;

namespace StealthReach.Formats.Evidence;

/// <summary>Reads each claim of a folder, and puts it with its file to an <see cref="EvidenceCheck"/>.</summary>
internal sealed class Verifier(string folder, LoopModel model, CancellationToken cancellation)
{
    private const string CancellationNote =
        "A bound is finite only because an unbounded mode cancels out of it, to within rounding. It holds only if "
        + "the real plant has that symmetry exactly.";

    private const string TieNote =
        "A bound was saved without the step that rings. With that step, its distance is proved to within a millionth "
        + "of the reach.";

    private readonly List<CheckedClaim> outcomes = [];
    private readonly List<string> notes = [];
    private readonly List<string> conditions = [];
    private readonly List<string> finite =
    [
        .. from limit in model.Limits where double.IsFinite(limit.B) select limit.Name,
    ];
    private readonly ClaimFields fields = new(model);

    public Verification Run(IProgress<WorkProgress>? progress)
    {
        string path = Path.Join(folder, ClaimsFile);
        JsonInput claims = File.Exists(path)
            ? JsonInput.Open(path)
            : throw new InputException(
                folder,
                null,
                $"There is no {ClaimsFile} here. Give the folder that 'analyze --evidence' wrote."
            );
        BoundMethod method = claims["method"].Word<BoundMethod>();
        string[] states = claims["states"].Strings();
        bool noNoise = claims["noNoise"].Boolean();
        var recorded = new RecordedLoop(folder, model, claims, cancellation);
        ClosedLoop loop = recorded.Loop;
        conditions.AddRange(model.Monitors is null ? ["with the recorded monitor"] : []);
        if (model.Monitors is null || claims["monitor"]["designed"].Boolean())
        {
            Record(AttackSet.None, "noise alone never trips the recorded monitor", recorded.RequireValidMonitor);
        }

        MonitorCheck monitor = recorded.CheckMonitors();
        notes.AddRange(recorded.Notes);
        if (noNoise)
        {
            notes.Add("The evidence was made with --no-noise. Its claims hold only for a loop with no noise at all.");
            conditions.Add("with no noise");
            loop = loop.With(loop.Model.WithoutNoise());
        }

        conditions.AddRange(ConditionWording.Conditions(loop.Model));
        AttackSet[] claimed = [.. claims["results"].Items().Select(result => result.Attacked())];
        notes.AddRange(Caveats.OfClaims(loop.Model, claimed, monitor).InWords());
        AddFaults(AttackSet.None, ConditionClaims.Faults(claims, model));
        outcomes.AddRange(fields.OfDocument(claims, monitor));
        string summary = claims["summary"].String();
        JsonInput[] results = [claims["attackFree"], .. claims["results"].Items()];
        var wired = new WiredModel(loop.Model, loop.Reduced);
        for (int i = 0; i < results.Length; i++)
        {
            progress?.Report(new WorkProgress("Verifying", i, results.Length));
            string[] safe = CheckSet(wired, method, states, results[i], i == 0 ? "" : summary);
            if (recorded.HasOtherMonitors && i > 0 && safe is not [])
            {
                AttackSet attacked = results[i].Attacked();
                Record(attacked, "each safe limit is safe under the model's own monitors", () =>
                    recorded.RequireSafeUnderOwnMonitors(attacked, safe)
                );
            }
        }

        if (results.Any(result => result["status"].Word<BoundStatus>() == BoundStatus.Unbounded))
        {
            notes.Add("'Unbounded' itself is not checked. No 'safe' rests on it, and its crossing attack is replayed.");
        }

        if (notes.Contains(CancellationNote))
        {
            conditions.Add("if the cancelling terms cancel exactly");
        }

        (AttackSet Attacked, Verdict?)[] covered =
        [
            .. results.Select(result => (result.Attacked(), result.Optional("verdict")?.Word<Verdict>())),
        ];
        NoteUnclaimed(covered.Select(set => set.Attacked));
        return new Verification(outcomes, [.. notes.Distinct()], new Coverage(covered, noNoise, conditions));
    }

    private void NoteUnclaimed(IEnumerable<AttackSet> covered)
    {
        string[] others =
        [
            .. Directory
                .GetDirectories(folder, "sensors-*")
                .Select(place => Path.GetFileName(place))
                .Except(covered.Select(set => SetFolder("", set)))
                .Order(StringComparer.Ordinal),
        ];
        if (others.Length > 0)
        {
            notes.Add(
                $"The folder also holds {Spelling.Some(others)}, of which {ClaimsFile} says nothing. That is left from "
                    + "another run, or a result was deleted. --attack and --up-to demand the sets that matter."
            );
        }
    }

    // Returns the limits that are proved safe.
    private string[] CheckSet(WiredModel loop, BoundMethod method, string[] states, JsonInput result, string summary)
    {
        AttackSet attacked = result.Attacked();
        outcomes.AddRange(fields.OfResult(attacked, result));
        string place = SetFolder(folder, attacked);
        var verdict = new VerdictCheck(finite.Count);
        var check = new Lazy<EvidenceCheck>(() => new EvidenceCheck(loop, attacked, method, verdict, cancellation));
        bool Holds(string claim, Action test) => Record(attacked, claim, test);

        // A certificate that divides something out may still leave some of the plant's states unbounded.
        bool bounded = false;
        var passed = new List<Certificate>();
        void Prove(string file, Action<Certificate> test)
        {
            Certificate certificate = CertificateFile.Read(Path.Join(place, file));
            test(certificate);
            passed.Add(certificate);
            bounded |= check.Value.BoundsPlant(certificate);
            notes.AddRange(certificate.RestsOnCancellation ? [CancellationNote] : []);
        }

        if ((result.Optional("shape") ?? result.Optional("volume") ?? result.Optional("log10Volume")) is not null)
        {
            Holds("the ellipsoid holds every reachable state", () =>
                Prove(VolumeFile, certificate =>
                    check.Value.Set(
                        [.. states.Select(StateNamed)],
                        result["shape"].Matrix(),
                        ClaimedVolume(result),
                        certificate
                    )
                )
            );
        }

        foreach ((int i, JsonInput claim) in result["limits"].Items().Index())
        {
            string name = claim["name"].String();
            IEnumerable<ScenarioStep> Scenario(string file) => ScenarioFile.Read(Path.Join(place, file), loop.Model);
            if (
                claim.Optional("distance")?.Number() is { } distance
                && Holds($"the distance to '{name}' is at least {AnalysisWording.Proved(distance)}", () =>
                    Prove(BoundFile(i), certificate =>
                        notes.AddRange(check.Value.Distance(LimitNamed(name), distance, certificate) ? [] : [TieNote])
                    )
                )
            )
            {
                double? summarised = ClaimFields.SummaryDistance(summary, model, LimitNamed(name));
                if (summarised > distance && result.Optional("verdict")?.Word<Verdict>() == Verdict.Safe)
                {
                    Holds($"the summary's distance holds for '{name}'", () =>
                        Prove(BoundFile(i), proof => check.Value.Distance(LimitNamed(name), summarised.Value, proof))
                    );
                }
            }

            if (claim.Optional("attainedDistance")?.Number() is { } attained)
            {
                IEnumerable<ScenarioStep> Worst() => ConditionClaims.OnClaimedPlant(claim, Scenario(WorstFile(i)));
                Holds($"a scenario reaches a distance of {AnalysisWording.AtMost(attained)} to '{name}'", () =>
                    check.Value.Attained(LimitNamed(name), attained, Worst())
                );
            }

            if (claim.Optional("stepsToCross")?.Integer() is { } steps)
            {
                Holds($"a scenario crosses '{name}' in {Text.Count(steps, "step")}", () =>
                    check.Value.Crossing(LimitNamed(name), steps, Scenario(QuickestFile(i)))
                );
            }

            Verdict own = claim["verdict"].Word<Verdict>();
            if (own != Verdict.Undecided && !(own == Verdict.Safe ? IsSafe(verdict, name) : Crosses(verdict, name)))
            {
                outcomes.Add(
                    new CheckedClaim(attacked, $"'{name}' is {JsonOutput.Word(own)}", "no checked claim shows it")
                );
            }
        }

        if (result["status"].Word<BoundStatus>() == BoundStatus.Bounded && !bounded)
        {
            outcomes.Add(new CheckedClaim(attacked, "the set is bounded", "no checked certificate shows it"));
        }

        if (result["status"].Word<BoundStatus>() == BoundStatus.Unbounded && bounded)
        {
            outcomes.Add(new CheckedClaim(attacked, "the set is unbounded", "its own certificate bounds it"));
        }

        CheckConditions(new ConditionClaims(model, place, check), result, passed);
        CheckVerdict(attacked, result.Optional("verdict")?.Word<Verdict>(), verdict);
        return [.. finite.Where(name => IsSafe(verdict, name))];
    }

    private void CheckConditions(ConditionClaims claims, JsonInput result, List<Certificate> passed)
    {
        AddFaults(result.Attacked(), claims.Faults(result));
        foreach ((string claim, Action test) in claims.Proved(result, passed))
        {
            Record(result.Attacked(), claim, test);
        }

        if (ConditionClaims.ClaimsNoSaturation(result) && passed is [])
        {
            notes.Add("'neverSaturates' is not checked for a set that has no bound. No 'safe' rests on it.");
        }
    }

    private void AddFaults(AttackSet attacked, IEnumerable<(string Claim, string Failure)> faults) =>
        outcomes.AddRange(faults.Select(fault => new CheckedClaim(attacked, fault.Claim, fault.Failure)));

    // A limit that nothing reaches needs no proof.
    private bool IsSafe(VerdictCheck verdict, string limit) =>
        finite.Contains(limit) ? verdict.IsSafeFrom(finite.IndexOf(limit)) : model.Limits.Any(own => own.Name == limit);

    private bool Crosses(VerdictCheck verdict, string limit) =>
        finite.Contains(limit) && verdict.Crosses(finite.IndexOf(limit));

    private void CheckVerdict(AttackSet attacked, Verdict? claimed, VerdictCheck verdict)
    {
        string[] open = [.. finite.Where(name => !IsSafe(verdict, name)).Select(name => $"'{name}'")];
        if (claimed == Verdict.Safe)
        {
            Record(attacked, "the verdict is safe", () =>
                Require(verdict.IsSafe, $"no distance above 0 is proved for {Text.List(open)}")
            );
        }
        else if (claimed == Verdict.Unsafe)
        {
            Record(attacked, "the verdict is unsafe", () =>
                Require(verdict.IsUnsafe, "no replayed scenario crosses a limit")
            );
        }
    }

    // The volume is claimed twice, and the smaller claim is the one to check. A volume of null says nothing, and one
    // too small for a double says only that.
    private static double ClaimedVolume(JsonInput result) =>
        Math.Min(
            result.Optional("log10Volume")?.Number() ?? double.NegativeInfinity,
            result.Optional("volume")?.Number() is { } volume
                ? Math.Log10(volume is >= 0 and < 1e-300 ? 1e-300 : volume)
                : double.PositiveInfinity
        );

    private bool Record(AttackSet attacked, string claim, Action test)
    {
        string? failure = null;
        try
        {
            test();
        }
        catch (Exception error) when (error is CertificateException or InputException or ModelException)
        {
            failure = error.Message;
        }

        outcomes.Add(new CheckedClaim(attacked, claim, failure));
        return failure is null;
    }

    private Limit LimitNamed(string name) =>
        model.Limits.FirstOrDefault(limit => limit.Name == name)
        ?? throw new CertificateException($"the model has no limit '{name}'");

    private int StateNamed(string name) =>
        model.Plant.Shown.Select(state => state.Name).ToList().IndexOf(name) is >= 0 and var index
            ? index
            : throw new CertificateException($"the model has no state '{name}'");
}
