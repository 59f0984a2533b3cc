using StealthReach.Analysis;
using StealthReach.Synthesis.Gains;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Requests;

/// <summary>A complete loop that has passed the <see cref="DesignCheck"/>.</summary>
/// <param name="Model">The loop, with its monitor.</param>
/// <param name="Gains">Its controller and observer in balanced units.</param>
/// <param name="Gain">A checked upper bound on its L2 gain.</param>
/// <param name="Results">The tight bounds on the objective's metric, for each attack set of the family.</param>
/// <param name="Cost">The worst <see cref="Score"/> among them.</param>
/// <param name="Origin">Where the search for it began.</param>
internal sealed record CheckedDesign(
    LoopModel Model,
    LoopGains Gains,
    double Gain,
    IReadOnlyList<AttackSetResult> Results,
    double Cost,
    DesignOrigin Origin
)
{
    /// <summary>The first of the cheapest. A design without a bound is none.</summary>
    public static CheckedDesign? Best(IEnumerable<CheckedDesign?> designs) =>
        designs
            .OfType<CheckedDesign>()
            .Where(design => design.Cost < double.PositiveInfinity)
            .MinBy(design => design.Cost);
}
