using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>
/// Some settings of a loop as the variables of a search. At zero they are as they were, and a step of length 1 changes
/// the loop by about its own size.
/// </summary>
/// <param name="Count">The number of variables.</param>
/// <param name="Apply">Gives the loop those settings. Throws a <see cref="ModelException"/> if they make none.</param>
internal sealed record TuningVariables(int Count, Func<LoopModel, double[], LoopModel> Apply)
{
    public static TuningVariables None { get; } = new(0, (model, _) => model);

    /// <summary>Four digits, as someone would type a setting. The design is checked as it is rounded.</summary>
    public static double Typed(double value) => Digits.Nearest(value, 4);

    public TuningVariables And(TuningVariables other) =>
        new(Count + other.Count, (model, x) => other.Apply(Apply(model, x[..Count]), x[Count..]));
}
