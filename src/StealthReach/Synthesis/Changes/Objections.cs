using StealthReach.Analysis;
using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Changes;

/// <summary>Why a design that meets its requirements is still not one to install, each with its cure.</summary>
internal static class Objections
{
    /// <summary>How each of them opens.</summary>
    public const string Opening = NoteWording.DoNotInstall;

    /// <summary>An objection without its opening.</summary>
    public static string Reason(string objection) => objection[(Opening.Length + 1)..];

    /// <summary>The objections to a design.</summary>
    /// <param name="problem">The request.</param>
    /// <param name="design">The design.</param>
    /// <param name="before">The present loop's verdicts for the attack sets. Empty without one.</param>
    /// <param name="after">The design's, in the same order.</param>
    public static IEnumerable<DesignNote> To(
        DesignProblem problem,
        CheckedDesign design,
        IEnumerable<AttackSetResult> before,
        IEnumerable<AttackSetResult> after
    ) => LostSensors(problem, design).Concat(LostSafety(problem, before, after));

    // A sensor that the present controller has no use for either is no loss.
    private static IEnumerable<DesignNote> LostSensors(DesignProblem problem, CheckedDesign design)
    {
        int[] ignored = SensorUse.Ignored(problem.Plant, design.Gains);
        int[] already = problem.Present is { } loop
            ? SensorUse.Ignored(problem.Plant, problem.Plant.Gains(loop.Controller, loop.L))
            : [];
        bool opens = ignored.Length == problem.Plant.Sensors && problem.Tunes(TunedParts.Controller);
        if (opens || ignored.Except(already).Any())
        {
            yield return new DesignNote.LostSensors(
                SensorUse.Notes(ignored, problem.Model.Plant).Single(),
                ControlLoop.TryStable(problem.Given) is not null && already.Length < problem.Plant.Sensors
            );
        }
    }

    // A smaller set can still reach further in one direction, and so cross a limit that was out of reach.
    private static IEnumerable<DesignNote> LostSafety(
        DesignProblem problem,
        IEnumerable<AttackSetResult> before,
        IEnumerable<AttackSetResult> after
    )
    {
        Plant plant = problem.Model.Plant;
        string[] lost =
        [
            .. before
                .Zip(after)
                .Where(pair => pair.First.Verdict == Verdict.Safe && pair.Second.Verdict != Verdict.Safe)
                .Select(pair => pair.First.Attacked.Describe(plant)),
        ];
        return lost is [] ? [] : [new DesignNote.LostSafety(lost, problem.Options.Objective)];
    }
}
