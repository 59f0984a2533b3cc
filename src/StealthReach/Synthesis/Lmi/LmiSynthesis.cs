using StealthReach.Findings.Designs;
using StealthReach.Numerics.Sdp;
using StealthReach.Synthesis.Gains;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Lmi;

/// <summary>
/// Controller and observer design by linear matrix inequalities. The model needs its performance output.
/// </summary>
internal static class LmiSynthesis
{
    // An iteration costs the cube of the number of variables, and the cube of each block's order. At these limits a
    // search takes minutes.
    private const int MaxVariables = 4000;
    private const double MaxBlockWork = 1e8;
    private const int MaxSets = 256;

    // In attack sets × (order of an inequality)³. Above it the SDPs take far longer than the descent that they start.
    private const double MostQuickWork = 2e6;

    /// <summary>
    /// The feasible designs that the search met, by rising <see cref="LmiCandidate.Bound"/>. May be empty.
    /// </summary>
    public static IReadOnlyList<LmiCandidate> Search(
        LoopModel model,
        IReadOnlyList<AttackSet> family,
        LmiSettings settings,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var task = new LmiTask(model, family, settings);
        if (task.PrintedPoint is not { } point)
        {
            return new LmiSearch(task, progress, cancellation).Run();
        }

        var options = new SdpOptions { Threads = settings.Threads };
        return new LmiProgram(task, point).TrySolve(options, cancellation) is { } design ? [design] : [];
    }

    /// <summary>The SDP at the fixed a and b, or else at the search's first point, whether feasible or not.</summary>
    public static SdpProblem Problem(LoopModel model, IReadOnlyList<AttackSet> family, LmiSettings settings)
    {
        var task = new LmiTask(model, family, settings);
        return new LmiProgram(task, task.PrintedPoint ?? new LmiSearch(task, null, default).Start).Problem;
    }

    /// <summary>Whether the SDPs for so many attack sets are worth solving for a start alone.</summary>
    public static bool IsQuick(BalancedPlant plant, int sets) =>
        sets * Math.Pow((6 * plant.States) + (2 * plant.Sensors), 3) <= MostQuickWork;

    /// <summary>Why the model is too large for the design SDP. Null when it is not.</summary>
    public static LmiObstacle? WhyTooLarge(LoopModel model, IReadOnlyList<AttackSet> family)
    {
        Plant plant = model.Plant;
        long n = plant.StateCount;
        long m = plant.SensorCount;
        long variables = (3 * n * (n + 1) / 2) + ((n + plant.InputCount) * (n + m)) + (n * m) + (m * (m + 1) / 2);
        long order = (6 * n) + m + plant.SensorNoiseCount + plant.ProcessNoiseCount;
        long mostSets = Math.Min(MaxSets, (long)(MaxBlockWork / Math.Pow(order, 3)));
        int sets = LmiTask.Distinct(family).Length;
        if (variables > MaxVariables || mostSets < 1)
        {
            int mostOrder = (int)Math.Cbrt(MaxBlockWork);
            return new LmiObstacle.LargePlant((int)n, (int)m, variables, order, MaxVariables, mostOrder);
        }

        return sets <= mostSets ? null : new LmiObstacle.ManySets(sets, order, mostSets);
    }

    /// <summary>
    /// The least L2 gain found for a full-order controller, by the bounded-real inequality alone, and an effective
    /// controller that has at most that gain. Null when none was found.
    /// </summary>
    public static (double Gain, StateSpace Controller)? LeastGain(
        LoopModel model,
        CancellationToken cancellation = default
    ) => LmiLeastGain.Find(new BalancedPlant(model, PlantUnits.Whitened(model)), cancellation);
}
