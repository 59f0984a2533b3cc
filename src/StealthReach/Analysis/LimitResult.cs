using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>How near one attack set can come to one limit. The true distance lies between the two given here.</summary>
public sealed class LimitResult
{
    private const double Tie = 1e-6;

    internal LimitResult(
        Limit limit,
        double room,
        double distance,
        double? attainedDistance = null,
        int? stepsToCross = null
    )
    {
        Limit = limit;
        Room = room;
        Distance = distance;
        AttainedDistance = attainedDistance;
        StepsToCross = stepsToCross;
    }

    /// <summary>The limit.</summary>
    public Limit Limit { get; }

    /// <summary>Proved: no stealthy attack comes nearer. Negative past the limit, and −∞ without a bound.</summary>
    public double Distance { get; }

    /// <summary>Reached by a replayed stealthy attack. Null when none was looked for, or found.</summary>
    public double? AttainedDistance { get; }

    /// <summary>The steps of the shortest replayed attack that crosses the limit. Null when none does.</summary>
    public int? StepsToCross { get; }

    /// <summary>Unsafe when the attained distance is at most 0, else safe when the proved one is above 0.</summary>
    public Verdict Verdict =>
        AttainedDistance <= 0 ? Verdict.Unsafe
        : Distance > 0 ? Verdict.Safe
        : Verdict.Undecided;

    /// <summary>
    /// The proved reach, as a share of the way from the operating point to the limit. It has no unit, and is below 1
    /// for a safe limit. It is +∞ without a bound, or when the operating point is already critical.
    /// </summary>
    public double MarginUsed => Share(Distance);

    /// <summary>
    /// Under a <see cref="LoopModel.Risk"/>, and for a safe limit: the least chance of crossing it within the risk's
    /// steps that was proved. Otherwise null.
    /// </summary>
    public double? LeastProbability { get; internal init; }

    /// <summary>
    /// The plant on which <see cref="AttainedDistance"/> was reached, as in <see cref="ScenarioStep.PlantError"/>.
    /// Empty when <see cref="PlantVaries"/>.
    /// </summary>
    public IReadOnlyList<double> PlantError { get; internal init; } = [];

    /// <summary>Whether that plant's error changes from step to step. The scenario then holds it.</summary>
    public bool PlantVaries { get; internal init; }

    /// <summary>
    /// Whether a replayed attack came nearer than a proof allowed. That is a fault of this program. The proof is then
    /// dropped, and no other bound of the same model should be trusted.
    /// </summary>
    public bool ProofRefuted { get; internal init; }

    /// <summary>The distance from the operating point.</summary>
    internal double Room { get; }

    /// <summary>As <see cref="MarginUsed"/>, for the replayed attack. It is −∞ without one.</summary>
    internal double MarginAttained => AttainedDistance is { } attained ? Share(attained) : double.NegativeInfinity;

    /// <summary>The certificate of <see cref="LeastProbability"/>, when evidence is kept.</summary>
    internal Certificate? ChanceCertificate { get; init; }

    /// <summary>
    /// Whether the distance takes a coupling to a hidden mode as zero, because it cancels to rounding.
    /// </summary>
    internal bool RestsOnCancellation { get; init; }

    /// <summary>The certificate of <see cref="Distance"/>, when evidence is kept.</summary>
    internal Certificate? Certificate { get; init; }

    /// <summary>The scenario of <see cref="AttainedDistance"/>, when evidence is kept.</summary>
    internal Scenario? Worst { get; init; }

    /// <summary>The scenario of <see cref="StepsToCross"/>, when evidence is kept.</summary>
    internal Scenario? Quickest { get; init; }

    /// <summary>
    /// The results with the largest share, in their order. Shares that differ only as the solver's tolerance does count
    /// as equal, so that a change of units cannot swap a limit for its mirror image.
    /// </summary>
    internal static IEnumerable<LimitResult> Leading(IEnumerable<LimitResult> results, Func<LimitResult, double> share)
    {
        LimitResult[] all = [.. results];
        double most = all.Select(share).DefaultIfEmpty().Max();
        return all.Where(result => share(result) == most || share(result) >= most - (Tie * Math.Abs(most)));
    }

    private double Share(double distance) =>
        double.IsPositiveInfinity(Room) ? 0
        : Room > 0 ? (Room - distance) / Room
        : double.PositiveInfinity;
}
