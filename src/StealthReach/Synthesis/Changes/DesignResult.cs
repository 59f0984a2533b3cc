using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis;

/// <summary>A design that has passed every check, beside the loop that it replaces.</summary>
public sealed class DesignResult
{
    internal DesignResult(DesignProblem problem, CheckedLoop? before, CheckedLoop after, DesignOrigin origin)
    {
        Method = problem.Options.Method;
        Objective = problem.Options.Objective;
        Gamma = problem.Gamma;
        Before = before;
        After = after;
        Origin = origin;
    }

    /// <summary>
    /// The complete model: the plant as given, with the new controller, observer and monitor, and with each
    /// requirement that was used.
    /// </summary>
    public LoopModel Model => After.Model;

    /// <summary>How the design was found.</summary>
    public DesignMethod Method { get; }

    /// <summary>The metric that was improved.</summary>
    public DesignObjective Objective { get; }

    /// <summary>The largest L2 gain allowed. The design's is at most this.</summary>
    public double Gamma { get; }

    /// <summary>The present loop, with its own monitor, valid or not. Null when it is incomplete or unstable.</summary>
    public CheckedLoop? Before { get; }

    /// <summary>The design.</summary>
    public CheckedLoop After { get; }

    /// <summary>The objective's worst value for the present loop. Infinite where a set has no bound.</summary>
    public double? WorstBefore => Before is null ? null : Objective.WorstValue(Before.Analysis.Results);

    /// <summary>
    /// The same with its monitors tuned as a design's are. The rest of the way to <see cref="WorstAfter"/> is the work
    /// of the new controller and observer. Null when the monitors may not change.
    /// </summary>
    public double? WorstWithTightMonitor { get; internal init; }

    /// <summary>The objective's worst value for the design.</summary>
    public double WorstAfter => Objective.WorstValue(After.Analysis.Results);

    /// <summary>The loop from which the design was reached.</summary>
    public DesignOrigin Origin { get; }

    /// <summary>The SDP of the best LMI design, which the refined method took as a start. Null without one.</summary>
    public LmiSolution? Lmi { get; internal init; }

    /// <summary>The sensors that the new controller all but ignores, by their numbers from 1.</summary>
    public IReadOnlyList<int> IgnoredSensors { get; internal init; } = [];

    /// <summary>Whether the controller ignores every sensor.</summary>
    public bool OpensLoop => IgnoredSensors.Count == Model.Plant.SensorCount;

    /// <summary>
    /// Why the design is not one to install, each with its cure: it opens the loop, ignores a sensor that the present
    /// controller uses, or loses a safe verdict. Empty when nothing speaks against it.
    /// </summary>
    public IReadOnlyList<string> Objections { get; internal init; } = [];

    /// <summary>The settings of the controller, the observer and the monitors, old beside new.</summary>
    public IReadOnlyList<SettingChange> Settings { get; internal init; } = [];

    /// <summary>The responses to a step of each set point and of each load, before and after.</summary>
    public IReadOnlyList<StepResponse> StepResponses { get; internal init; } = [];

    /// <summary>The <see cref="Objections"/>, and then what qualifies each verdict.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. Objections,
            .. Cautions,
            .. After.Analysis.Warnings,

            // The notes say what is amiss with the present monitor.
            .. FindingWording.OfPresentLoop(
                Before?.Analysis,
                [.. After.Analysis.Warnings, Before?.Analysis.Monitor.Warning]
            ),
        ];

    /// <summary>What to know before using the design, in words.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The notes that no objection has said already.</summary>
    internal IEnumerable<string> OtherNotes =>
        Notes.Where(note => !Objections.Any(objection => objection.Contains(note, StringComparison.Ordinal)));

    /// <summary>What the options gave up of the present controller.</summary>
    internal IReadOnlyList<string> Cautions { get; init; } = [];
}
