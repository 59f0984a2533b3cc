using StealthReach.Findings;
using StealthReach.Sets;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis;

/// <summary>Whether the stealthy attacks of one set can move the plant only so far.</summary>
public enum BoundStatus
{
    /// <summary>They can, and a checked certificate proves it.</summary>
    Bounded,

    /// <summary>
    /// The attacker can drive the plant at will: through a sensor that nothing watches, or a mode on or outside the
    /// unit circle that no monitor sees.
    /// </summary>
    Unbounded,

    /// <summary>This method found no bound. The set may or may not be bounded.</summary>
    NoBound,
}

/// <summary>Whether a critical state can be reached.</summary>
public enum Verdict
{
    /// <summary>It is proved that no stealthy attack reaches one.</summary>
    Safe,

    /// <summary>A replayed stealthy attack reaches one.</summary>
    Unsafe,

    /// <summary>Neither is known.</summary>
    Undecided,
}

/// <summary>
/// How far the stealthy attacks on one set of sensors can push the plant, from rest and for all time.
/// </summary>
public sealed class AttackSetResult
{
    internal AttackSetResult(
        AttackSet attacked,
        BoundStatus status,
        Ellipsoid? set,
        IReadOnlyList<LimitResult> limits,
        IReadOnlyList<HiddenMode> hiddenModes
    )
    {
        Attacked = attacked;
        Status = status;
        Set = set;
        Limits = limits;
        HiddenModes = hiddenModes;
    }

    /// <summary>The attacked sensors. None stands for noise alone.</summary>
    public AttackSet Attacked { get; }

    /// <summary>Whether the reachable set is bounded.</summary>
    public BoundStatus Status { get; }

    /// <summary>Unsafe if any limit is, safe if all are, and otherwise undecided. Null without limits.</summary>
    public Verdict? Verdict =>
        Limits.Count == 0 ? null
        : Limits.Any(limit => limit.Verdict == Analysis.Verdict.Unsafe) ? Analysis.Verdict.Unsafe
        : Limits.All(limit => limit.Verdict == Analysis.Verdict.Safe) ? Analysis.Verdict.Safe
        : Analysis.Verdict.Undecided;

    /// <summary>
    /// An ellipsoid proved to hold the chosen states, in deviations from the operating point. Null when there is
    /// none, or it was not asked for.
    /// </summary>
    public Ellipsoid? Set { get; }

    /// <summary>The volume of <see cref="Set"/>, and +∞ when there is none.</summary>
    public double Volume => Set?.Volume ?? double.PositiveInfinity;

    /// <summary>log₁₀ of <see cref="Volume"/>, which does not overflow.</summary>
    public double Log10Volume => Set?.Log10Volume ?? double.PositiveInfinity;

    /// <summary>One result for each limit of the model, in its order.</summary>
    public IReadOnlyList<LimitResult> Limits { get; }

    /// <summary>
    /// The limit with the largest <see cref="LimitResult.MarginUsed"/>, which does not depend on units. Of limits
    /// without a bound it is the one to which an attack came nearest, and of equals the first. Null without limits.
    /// </summary>
    public LimitResult? NearestLimit =>
        Nearest(Limits.Where(limit => limit.Verdict != Analysis.Verdict.Safe)) ?? Nearest(Limits);

    /// <summary>The modes that make the set unbounded, fastest first.</summary>
    public IReadOnlyList<HiddenMode> HiddenModes { get; }

    /// <summary>Why the set is unbounded, in words that can follow "because". Null unless it is.</summary>
    public string? Reason => Cause?.InWords();

    /// <summary>The finding behind <see cref="Reason"/>.</summary>
    internal Finding? Cause { get; init; }

    /// <summary>Whether it is proved that no command ever leaves its range. Null when no input has a range.</summary>
    public bool? NeverSaturates { get; internal init; }

    /// <summary>
    /// Whether there is no bound because none could be proved on the commands or the states, which clipping and the
    /// model's error need. The error may be able to make the loop unstable.
    /// </summary>
    public bool AssumptionFails { get; internal init; }

    /// <summary>
    /// For a model with a <see cref="LoopModel.Response"/>: the most steps of response for which the set is proved
    /// safe, up to <see cref="Response.MaxSteps"/>. Null when not even 0 is, and for noise alone.
    /// </summary>
    public int? LongestSafeResponse { get; internal init; }

    /// <summary>
    /// Under a <see cref="LoopModel.Risk"/>, and for a safe set: the least chance of crossing any limit that was
    /// proved.
    /// </summary>
    public double? LeastProbability =>
        Limits.Count > 0 && Limits.All(limit => limit.LeastProbability is not null)
            ? Math.Min(AllowedProbability, Limits.Sum(limit => limit.LeastProbability!.Value))
            : null;

    /// <summary>
    /// The limit to show beside the verdict: the nearest, or for an unsafe set the nearest that an attack has crossed.
    /// </summary>
    internal LimitResult DecisiveLimit =>
        Nearest(Limits.Where(limit => limit.Verdict == Analysis.Verdict.Unsafe)) ?? NearestLimit!;

    /// <summary>
    /// The limit with the least proved distance as a bare number, which the objective 'distance' goes by. Null without
    /// limits.
    /// </summary>
    internal LimitResult? LeastDistant =>
        Limits.MinBy(limit => (limit.Distance, limit.AttainedDistance ?? double.PositiveInfinity));

    /// <summary>
    /// The risk's probability, which a safe verdict proves. The limits' own chances may add up to more, because each
    /// counts again the chance that an assumed bound fails.
    /// </summary>
    internal double AllowedProbability { get; init; } = 1;

    /// <summary>The certificate of <see cref="Set"/>, when evidence is kept.</summary>
    internal Certificate? Certificate { get; init; }

    /// <summary>
    /// The certificates of <see cref="LongestSafeResponse"/>, one a finite limit, when evidence is kept.
    /// </summary>
    internal IReadOnlyList<Certificate>? ResponseCertificates { get; init; }

    private static LimitResult? Nearest(IEnumerable<LimitResult> limits)
    {
        LimitResult[] leading = [.. LimitResult.Leading(limits, limit => limit.MarginUsed)];
        return leading is [{ MarginUsed: double.PositiveInfinity }, ..]
            ? LimitResult.Leading(leading, limit => limit.MarginAttained).First()
            : leading.FirstOrDefault();
    }
}
