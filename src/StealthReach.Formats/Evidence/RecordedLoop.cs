using StealthReach.Analysis;
using StealthReach.Analysis.Evidence;
using StealthReach.Formats.Results;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Formats.Evidence;

/// <summary>
/// The loop for which a folder's certificates were made: the model, with the folder's reduction and with the monitors
/// that it records where the model leaves them open. Neither is trusted. Each is held against the model's own.
/// </summary>
internal sealed class RecordedLoop
{
    // A monitor that was designed on another reduction of the plant may be this much tighter than a valid one.
    private const double ReductionDoubt = 1e-3;

    private readonly string folder;
    private readonly CancellationToken cancellation;

    // It takes nothing from the folder but the question.
    private readonly SecurityAnalyzer own;
    private readonly ClosedLoop onOwnReduction;
    private bool isValid;

    public RecordedLoop(string folder, LoopModel model, JsonInput claims, CancellationToken cancellation)
    {
        this.folder = folder;
        this.cancellation = cancellation;
        var given = new ClosedLoop(model, ReductionFile.Read(folder, model, cancellation));
        own = SecurityAnalyzer.Create(model, Question(model, claims, given.Reduced is not null), cancellation);
        IReadOnlyList<Detector> ownMonitors = own.Model.Monitors!;
        Loop = given.With(
            model.Monitors is null
                ? WithRecorded(model, claims["monitor"]["Pi"])
                : model with { Monitors = ClaimedMonitors.Reconciled(claims, model, ownMonitors) }
        );
        onOwnReduction = new ClosedLoop(Loop.Model, own.Reduced);
        HasOtherMonitors = !ClaimedMonitors.AreSame(Loop.Model.Monitors!, ownMonitors);
        if (model.Monitors is null)
        {
            Notes.Add("The model has no monitor. The claims hold for the Π that is recorded with them.");
        }

        if (HasOtherMonitors)
        {
            Notes.Add(
                "The recorded monitors are not exactly those that the model gives here. The figures hold for the "
                    + "recorded ones. Each 'safe' is proved again for the model's own."
            );
        }
    }

    public ClosedLoop Loop { get; }

    public bool HasOtherMonitors { get; }

    public List<string> Notes { get; } = [];

    /// <summary>Throws unless noise alone is proved never to trip the recorded monitor.</summary>
    public void RequireValidMonitor()
    {
        // A certificate for the folder's reduction does not fit any other.
        Certificate certificate = Loop.Reduced is null
            ? CertificateFile.Read(Path.Join(folder, EvidenceFolder.MonitorFile))
            : EvidenceCheck.OfTightestMonitor(onOwnReduction, cancellation);
        try
        {
            EvidenceCheck.ValidMonitor(onOwnReduction, certificate, 1, cancellation);
            isValid = true;
        }
        catch (CertificateException) when (Loop.Reduced is not null)
        {
            EvidenceCheck.ValidMonitor(onOwnReduction, certificate, 1 + ReductionDoubt, cancellation);
            Notes.Add(
                "The monitor was designed on another reduction of the plant. Noise alone is proved to take it no "
                    + $"higher than {Text.Number(1 + ReductionDoubt)}, where the alarm rings above 1."
            );
        }
    }

    /// <summary>The peak of the noise has no saved certificate, so it is bracketed again.</summary>
    public MonitorCheck CheckMonitors() =>
        MonitorCheck.Of(onOwnReduction, isValid, new Effort(Cancellation: cancellation));

    /// <summary>Throws unless some limits are proved safe afresh, with nothing of the folder.</summary>
    public void RequireSafeUnderOwnMonitors(AttackSet attacked, string[] limits)
    {
        string[] open =
        [
            .. from result in own.AnalyzeSet(attacked, cancellation).Limits
            where limits.Contains(result.Limit.Name) && result.Verdict != Verdict.Safe
            select $"'{result.Limit.Name}'",
        ];
        Checks.Require(open.Length == 0, $"no distance above 0 is proved for {Text.List(open)}");
    }

    private static AnalysisOptions Question(LoopModel model, JsonInput claims, bool isReduced)
    {
        List<string> names = [.. model.Plant.Shown.Select(state => state.Name)];
        int[] chosen = [.. claims["states"].Strings().Intersect(names).Select(name => names.IndexOf(name))];
        bool areFew = chosen.Length is > 0 and <= Capacity.EllipsoidStates && chosen.Length < names.Count;
        return new AnalysisOptions
        {
            Method = claims["method"].Word<BoundMethod>(),
            Metrics = Metrics.Distance,
            States = areFew ? chosen : null,
            NoNoise = claims["noNoise"].Boolean(),
            BoundsOnly = true,
            FindsMargins = false,
            ReducesAbove = isReduced ? Capacity.Unreduced : Capacity.DenseStates,
        };
    }

    private static LoopModel WithRecorded(LoopModel model, JsonInput pi)
    {
        try
        {
            return model with { Monitor = new ResidualMonitor(pi.Matrix().ToMatrix()) };
        }
        catch (ModelException wrong)
        {
            throw pi.Error(wrong.Message);
        }
    }
}
