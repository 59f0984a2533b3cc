using StealthReach.Reachability;
using StealthReach.Reachability.Supports;

namespace StealthReach.Analysis.Bounds;

/// <summary>The cone programs of one system and one row, in which some inputs have a range for each step.</summary>
internal sealed class BoxedProgram
{
    private readonly DrivenSystem closed;
    private readonly DrivenSystem watched;
    private readonly ImpulseResponse response;
    private readonly Effort effort;

    public BoxedProgram(DrivenSystem system, Dense row, Dense gain, Effort effort)
    {
        closed = system.WithGain(gain);
        this.effort = effort;
        watched = closed.Watched;
        response = new ImpulseResponse(closed, row);
        StepCost = ConeSolver.TypicalIterations * ConeProgram.StepCost(watched);
    }

    /// <summary>About the multiply-adds of one age of one solve.</summary>
    public double StepCost { get; }

    /// <summary>How much each of so many ages matters. None is zero, and none is above a younger one.</summary>
    public double[] Weights(int steps)
    {
        double[] weights = ImpulseResponse.Sizes(closed, response.Terms(steps).Data);
        for (int age = steps - 1; age >= 0; age--)
        {
            weights[age] = Math.Max(weights[age], age + 1 < steps ? weights[age + 1] : 1e-100);
        }

        return weights;
    }

    /// <summary>Solves over so many steps. It stops early once the optimum is known to be below the floor.</summary>
    public SupportSolution Solve(
        int steps,
        IEnumerable<(int Column, Func<int, Interval> AtAge)> ranges,
        Dense? start,
        double floor
    )
    {
        (int Column, Func<int, Interval> AtAge)[] all = [.. ranges];
        var boxes = new StepRanges(
            [.. all.Select(range => range.Column)],
            Dense.Generate(steps, all.Length, (age, i) => all[i].AtAge(age).Low.Value),
            Dense.Generate(steps, all.Length, (age, i) => all[i].AtAge(age).High.Value)
        );
        return ConeSolver.Solve(
            new SupportProblem(watched, response.Terms(steps).Data, start) { StepRanges = boxes },
            (floor, double.PositiveInfinity),
            effort
        );
    }
}
