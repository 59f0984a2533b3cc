using StealthReach.Analysis;
using StealthReach.Findings.Designs;
using StealthReach.Numerics.Sdp;
using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Lmi;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Synthesis.Search;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis;

/// <summary>Designs the controller, observer and monitor that leave a stealthy attacker the least room.</summary>
public static class LoopDesigner
{
    /// <summary>
    /// One design for the worst of the attack sets, subject to the model's <see cref="Performance"/>. The refined
    /// method never returns one that is worse than the LMI design, or than a present loop that meets the requirements
    /// and whose monitor is valid. The model needs no controller, observer or monitor. Without a performance block it
    /// needs a stable loop, whose behaviour is kept. Read <see cref="DesignResult.Objections"/> first.
    /// </summary>
    /// <exception cref="ModelException">The model lacks what the options need.</exception>
    /// <exception cref="NoDesignException">No design exists, or none was found.</exception>
    public static DesignResult Design(
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var problem = new DesignProblem(model, attackSets, options ?? new DesignOptions(), cancellation);
        CheckedLoop? before = MeasurePresent(problem, progress, cancellation);
        (CheckedDesign best, LmiOutcome lmi) = new DesignSearch(problem, progress, cancellation).Run();
        CheckedLoop after = Measure(problem, new ClosedLoop(best.Model), best.Gain, progress, cancellation);

        DesignObjective objective = problem.Options.Objective;
        double? withTightMonitor =
            before is not null && problem.Monitors.TryRetune(model, cancellation) is { } retuned
                ? objective.WorstValue(problem.Bounds(retuned, cancellation))
                : null;
        int[] ignored = SensorUse.Ignored(problem.Plant, best.Gains);
        var control = new ControlLoop(best.Model);
        return new DesignResult(problem, before, after, best.Origin)
        {
            Lmi = lmi.Solution is { } solved ? new LmiSolution(solved) : null,
            WorstWithTightMonitor = withTightMonitor,
            IgnoredSensors = ignored,
            Objections = NoteWording.Of(
                Objections.To(problem, best, before?.Analysis.Results ?? [], after.Analysis.Results)
            ),
            Cautions = NoteWording.Of(DesignNotes.Form(problem, best, control)),
            Settings = SettingChange.Between(
                model with { Monitors = before?.Analysis.Monitor.Monitors ?? model.Monitors },
                best.Model
            ),
            StepResponses = StepResponse.Of(model.Plant, ControlLoop.TryStable(model), control),
            Notes = NoteWording.Of([
                .. SensorUse.Notes(ignored, model.Plant),
                .. before is null ? [] : DesignNotes.Compare(problem, before, after, withTightMonitor),
                .. DesignNotes.Defaults(problem),
                .. DesignNotes.Coverage(problem),
                .. DesignNotes.Search(problem, best, lmi.Obstacle),
            ]),
        };
    }

    /// <summary>The SDP at the options' a and b, or else at the first point of the search for them.</summary>
    internal static SdpProblem FirstSdp(
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions options,
        CancellationToken cancellation
    )
    {
        if (DesignRules.Beyond(model, attackSets, options) is { } beyond)
        {
            throw Refusals.NotPapers(PaperUse.SdpExport, beyond);
        }

        var problem = new DesignProblem(model, [AttackSet.None], options, cancellation);
        return LmiSynthesis.WhyTooLarge(model, attackSets) is { } tooLarge
            ? throw Refusals.TooLarge(PaperUse.SdpExport, tooLarge)
            : LmiSynthesis.Problem(problem.Model, attackSets, problem.LmiSettings);
    }

    /// <summary>The present loop, analysed. Null when it is incomplete or unstable.</summary>
    internal static CheckedLoop? MeasurePresent(
        DesignProblem problem,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    ) =>
        problem.Present is null
            ? null
            : Measure(problem, problem.Present, problem.PresentGain!.Value, progress, cancellation);

    private static CheckedLoop Measure(
        DesignProblem problem,
        ClosedLoop loop,
        double gain,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        var options = new AnalysisOptions { Threads = problem.Options.Threads };
        var analyzer = SecurityAnalyzer.Create(loop.Model, options, cancellation);
        return new CheckedLoop(
            loop,
            problem.Performance,
            gain,
            analyzer.Analyze(problem.Family, progress, cancellation),
            isDesign: loop != problem.Present && problem.Monitors.IsTightest && !problem.Monitors.AreOwn(loop.Model),
            cancellation
        );
    }
}
