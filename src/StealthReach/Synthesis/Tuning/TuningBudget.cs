using StealthReach.Monitors;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>How many rounds a tuning gets. It is a count, so that the result is the same on every machine.</summary>
internal static class TuningBudget
{
    private const double Work = 300;
    private const double CheapWork = 600;
    private const int Fewest = 12;

    // What these cost, in bounds on one limit.
    private const int ClippedRounds = 8;
    private const int SlowTuning = 5;

    // Beyond this many rounds for each variable a stage gains next to nothing.
    private const int RoundsPerVariable = 12;

    // A loop of this many states costs twice as much to analyse as the smallest.
    private const double Doubling = 16;

    /// <summary>The rounds of all stages together, when each loop that is tried is analysed.</summary>
    public static int Rounds(DesignProblem problem, Trial start, int sets)
    {
        LoopModel model = start.Model;
        Plant plant = start.Model.Plant;
        int limits = problem.Options.Objective == DesignObjective.Volume ? 1 : model.Limits.Count;

        // Clipping and model error need bounds on the commands and the states first, in several rounds each.
        int assumed =
            plant.Uncertainty is not null
                ? plant.InputCount + plant.StateCount
                : plant.Inputs.Count(input => (input.Min ?? input.Max) is not null);
        int bounds = limits + (start.Clips ? ClippedRounds * assumed : assumed);
        int memory = model.Monitors!.Any(monitor => monitor.Settings is { Bias: not null } or { Steps: > 1 }) ? 2 : 1;

        // A new observer needs new thresholds, which under Gaussian noise are simulated.
        bool isSlowToTune =
            model.Risk is not null
            || model.Monitors!.Any(monitor => monitor is CusumTwoSidedMonitor or WindowMonitor);
        int tuning = problem.TunesObserver && isSlowToTune ? SlowTuning : 0;

        // Most loops are given up after the first set.
        double each = Size(model) * ((memory * bounds * (1 + (0.3 * (sets - 1)))) + tuning);
        return Scaled(problem, Math.Max(Fewest, Work / each));
    }

    /// <summary>The rounds of one stage, given its share.</summary>
    public static int Stage(DesignProblem problem, double share, int variables) =>
        Math.Min((int)Math.Ceiling(share), Scaled(problem, RoundsPerVariable * variables));

    /// <summary>The rounds of a search that needs only the control loop's own figures.</summary>
    public static int CheapRounds(DesignProblem problem, LoopModel model) =>
        (int)Math.Min(1e8, Math.Max(1, problem.Options.Effort) * Math.Max(5 * Fewest, CheapWork / Size(model)));

    private static int Scaled(DesignProblem problem, double rounds) =>
        (int)Math.Clamp(problem.Options.Effort * rounds, 1, 1e8);

    private static double Size(LoopModel model) =>
        1 + Math.Pow((model.Plant.StateCount + ClosedLoop.EffectiveController(model).A.Rows) / Doubling, 3);
}
