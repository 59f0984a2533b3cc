using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requirements;

/// <summary>What a design must keep where the model does not say: the present loop's behaviour.</summary>
internal static class Defaults
{
    private const double Allowance = 1.1;

    /// <summary>The model's requirements, with those that it leaves open taken from its present loop.</summary>
    /// <param name="model">The model.</param>
    /// <param name="gamma">A γ in place of the model's.</param>
    /// <param name="keepsIntegrators">
    /// Whether integral action stays. Unless the loop must also settle, a design could slow it without end.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">There is no γ, and none can be taken.</exception>
    public static Performance Complete(
        LoopModel model,
        double? gamma,
        bool keepsIntegrators,
        CancellationToken cancellation
    )
    {
        Performance asked = model.Performance ?? new Performance();
        var present = ControlLoop.TryStable(model);
        double? Near(Func<ControlLoop, double> figure) =>
            present is not null && figure(present) is > 0 and < double.PositiveInfinity and var value
                ? Allowance * value
                : null;

        bool isOpen = model.Performance is null;
        bool mustSettle = isOpen || (keepsIntegrators && asked.PoleRadius is null);
        return new Performance(asked)
        {
            Gamma =
                gamma
                ?? asked.Gamma
                ?? Near(loop => HInfinityNorm.UpperBound(loop.Noise(asked), cancellation))
                ?? throw Refusals.NoGamma(),
            SettlingTime = asked.SettlingTime ?? (mustSettle ? Near(loop => loop.SettlingTime) : null),
            SensitivityPeak = isOpen
                ? Near(loop => HInfinityNorm.UpperBound(loop.Sensitivity, cancellation))
                : asked.SensitivityPeak,
        };
    }
}
