using StealthReach.Analysis;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Synthesis.Search;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Defence;

/// <summary>The checked design for some attack sets and how it fares, or the reason why there is none.</summary>
public sealed class TargetedDesign
{
    internal TargetedDesign(IReadOnlyList<AttackSet> targets) => Targets = targets;

    /// <summary>The attack sets that it was designed for.</summary>
    public IReadOnlyList<AttackSet> Targets { get; }

    /// <summary>The design, as a complete model. Null when there is none.</summary>
    public LoopModel? Model { get; internal init; }

    /// <summary>A checked upper bound on its L2 gain. Null when there is no design.</summary>
    public double? Gain { get; internal init; }

    /// <summary>
    /// Its tight analysis, for each attack set that the job tries it on. Empty when there is no design.
    /// </summary>
    public IReadOnlyList<AttackSetResult> Results { get; internal init; } = [];

    /// <summary>Whether it ignores a sensor, opens the loop or loses a safe verdict, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>Why there is no design. Null when there is one.</summary>
    public string? Failure { get; internal init; }

    /// <summary>The notes that say not to install it.</summary>
    internal IEnumerable<string> Against =>
        Notes.Where(note => note.StartsWith(Objections.Opening, StringComparison.Ordinal));

    /// <summary>Designs for the targets, then analyses the design on the trials.</summary>
    internal static TargetedDesign Make(
        LoopModel model,
        IReadOnlyList<AttackSet> targets,
        DesignOptions options,
        (IReadOnlyList<AttackSet> Sets, AnalysisOptions Options) trials,
        CancellationToken cancellation
    )
    {
        try
        {
            var problem = new DesignProblem(model, targets, options with { Threads = 1 }, cancellation);
            CheckedDesign best = new DesignSearch(problem, null, cancellation).Run().Design;
            var analyzer = SecurityAnalyzer.Create(best.Model, trials.Options with { Threads = 1 }, cancellation);
            IEnumerable<AttackSetResult> Verdicts(LoopModel? loop) =>
                loop is { Limits.Count: > 0 }
                && SecurityAnalyzer.Create(loop, DesignObjective.Distance.BoundsOnly(), cancellation) is var judge
                    ? problem.Family.Select(set => judge.AnalyzeSet(set, cancellation))
                    : [];

            return new TargetedDesign(targets)
            {
                Model = best.Model,
                Gain = best.Gain,
                Results = [.. trials.Sets.Select(set => analyzer.AnalyzeSet(set, cancellation))],
                Notes = NoteWording.Of([
                    .. Objections.To(problem, best, Verdicts(problem.Present?.Model), Verdicts(best.Model)),
                    .. DesignNotes.Form(problem, best, new ControlLoop(best.Model)),
                ]),
            };
        }
        catch (NoDesignException none)
        {
            return new TargetedDesign(targets) { Failure = none.Message };
        }
    }
}
