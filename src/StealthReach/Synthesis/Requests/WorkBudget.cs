using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requests;

/// <summary>How long a search may go on. It is a count, so that the result is the same on every machine.</summary>
internal static class WorkBudget
{
    /// <summary>The most recent steps that a descent gives weights of their own.</summary>
    public const int LongestHorizon = 48;

    private const double Work = 1e8;
    private const int Fewest = 30;
    private const int Most = 500;
    private const double LargestEvaluation = 1.5e9;
    private const int MostEllipsoids = 2000;
    private const double LeastCountedEffort = 0.2;

    // A matrix equation costs about as much as this many steps of a recursion, and no matrix costs less than one of
    // this size.
    private const double StepsInEquation = 10;
    private const double Overhead = 22;

    /// <summary>
    /// The evaluations for one stage, when each solves so many equations of this size and takes so many steps after
    /// each.
    /// </summary>
    public static int Evaluations(int size, int equations, int steps, double effort) =>
        (int)Math.Clamp(effort * Math.Clamp(Work / Each(size, equations, steps), Fewest, Most), 5, 1e8);

    /// <summary>Refuses a refinement that would take hours, or more memory than is usual.</summary>
    /// <exception cref="ModelException">It would.</exception>
    public static void RequireFeasible(int states, long ellipsoids, double effort)
    {
        double excess =
            Each(3 * states, (int)Math.Min(ellipsoids, 1e9) + 1, LongestHorizon)
            * Math.Clamp(effort, LeastCountedEffort, 1)
            / LargestEvaluation;
        excess = Math.Max(excess, (double)ellipsoids / MostEllipsoids);
        if (excess > 1)
        {
            throw Refusals.TooLarge(states, ellipsoids, excess, LeastCountedEffort);
        }
    }

    private static double Each(int size, int equations, int steps) =>
        equations * (Math.Pow(size, 3) + Math.Pow(Overhead, 3)) * (1 + (steps / StepsInEquation));
}
