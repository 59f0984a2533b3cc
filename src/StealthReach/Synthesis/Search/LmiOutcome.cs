using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Lmi;
using StealthReach.Synthesis.Requests;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Search;

/// <summary>The best solution of the paper's LMIs that passed the checks, or else why there is none.</summary>
internal sealed record LmiOutcome(CheckedDesign? Design, LmiCandidate? Solution, LmiObstacle? Obstacle)
{
    public static LmiOutcome NotTried { get; } = new(null, null, null);

    /// <exception cref="ModelException">They are the method that is asked for, and are too large.</exception>
    public static LmiOutcome Of(
        DesignProblem problem,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        bool isRequired = problem.Options.Method == DesignMethod.Lmi;
        if (!isRequired && problem.Options.KeepOrder && problem.Present!.Controller.A.Rows != problem.Plant.States)
        {
            return NotTried;
        }

        if (LmiSynthesis.WhyTooLarge(problem.Model, problem.Family) is { } size)
        {
            return isRequired ? throw Refusals.TooLarge(PaperUse.LmiMethod, size) : Without(size);
        }

        if (!isRequired && !LmiSynthesis.IsQuick(problem.Plant, problem.Family.Count))
        {
            return Without(new LmiObstacle.Slow());
        }

        IReadOnlyList<LmiCandidate> candidates = LmiSynthesis.Search(
            problem.Model,
            problem.Family,
            problem.LmiSettings,
            progress,
            cancellation
        );
        CheckedDesign? Check(LmiCandidate each) =>
            DesignCheck.Try(problem, problem.Plant.Gains(each.Controller, each.L), DesignOrigin.Lmi, cancellation);

        // The LMI's own bound ranks its solutions only roughly, so all are analysed.
        CheckedDesign?[] designs = Workers.Map(candidates, problem.Options.Threads, Check, cancellation);
        return CheckedDesign.Best(designs) is { } best
            ? new LmiOutcome(best, candidates[Array.IndexOf(designs, best)], null)
            : Without(candidates.Count == 0 ? new LmiObstacle.Infeasible() : new LmiObstacle.FailedChecks());
    }

    private static LmiOutcome Without(LmiObstacle obstacle) => new(null, null, obstacle);
}
