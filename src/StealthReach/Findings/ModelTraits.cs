using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Findings;

/// <summary>The traits of a model that qualify what its results claim.</summary>
internal static class ModelTraits
{
    /// <summary>The model's risk, unless it has no noise that needs one.</summary>
    public static Risk? RiskOf(LoopModel model) => model.IsRandom ? model.Risk : null;

    /// <summary>Whether a Gaussian noise is taken as bounded by its confidence.</summary>
    public static bool HasConfidence(LoopModel model) =>
        (model.ProcessNoise.Confidence ?? model.SensorNoise.Confidence) is not null;

    /// <summary>Whether a monitor's memory limits an attack in a way that an ellipsoid cannot use.</summary>
    public static bool HasSummingMonitor(LoopModel model) =>
        model.Monitors?.Any(monitor =>
            monitor is WindowMonitor or CusumMonitor or CusumAbsoluteMonitor or CusumTwoSidedMonitor
        ) == true;

    /// <summary>
    /// Whether a risk holds for any span of its length. The bound at one step holds however long the attack has run.
    /// But clipping and model error rest on bounds that must hold at every step since the start, and the chance that
    /// they fail is counted over the risk's steps only. A plant that is reduced has no risk.
    /// </summary>
    public static bool RiskHoldsAtAnyTime(Plant plant) => !plant.HasRanges && plant.Uncertainty is null;
}
