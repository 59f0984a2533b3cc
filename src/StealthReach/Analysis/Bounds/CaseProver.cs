using StealthReach.Reachability;
using StealthReach.Reachability.Supports;

namespace StealthReach.Analysis.Bounds;

/// <summary>
/// Proposes a certificate that tells apart where the commands of the last steps are clipped. It splits no further than
/// it takes to keep clear of the limit.
/// </summary>
internal static class CaseProver
{
    private const double Budget = 8e9;
    private const int MostNodes = 450;
    private const int LongestWindow = 300;

    // The share of the room that is kept for what the solver leaves out.
    private const double Clearance = 1e-3;

    /// <summary>A certificate for a split network, without its premise. Null when none is found.</summary>
    public static Certificate? Propose(AssumedNetwork split, Wire[] states, HalfSpace limit, Effort effort)
    {
        IReadOnlyList<SplitInput> splits = split.Enclosed.Splits;
        Goal goal = split.Toward(limit, effort.Cancellation);
        double target = ((1 - Clearance) * limit.Room.Value) - goal.Added.Bounded;
        if (
            splits is []
            || !(target > 0)
            || new SetProver(split, states, effort) is not { Tail: not null } prover
            || prover.Support(goal, effort) is not { Window: > 0 and <= LongestWindow, Certificate: var root } proposal
        )
        {
            return null;
        }

        Clipping[] clips = [.. splits.Select(input => split.Boxes.Of(input.Clip))];
        var program = new BoxedProgram(
            prover.System,
            prover.InBasis(goal.Row!.Value),
            root.Tail.Gain.ToDense(),
            effort
        );
        int steps = proposal.Window;
        Dense? start = SupportSearch.Start(prover.System, root.Tail);
        var tree = new CaseTree(
            splits,
            clips,
            program.Weights(steps),
            pieces => program.Solve(steps, CaseTree.Ranges(splits, clips, pieces), start, target),
            Math.Min(MostNodes, effort.Times(Budget, steps * program.StepCost))
        );
        return tree.Close(new ClipPiece[steps, splits.Count], target) is { } cases
            ? root with
            {
                Multipliers = new Matrix(1, 0),
                GroupMultipliers = [],
                Cases = cases,
            }
            : null;
    }
}
