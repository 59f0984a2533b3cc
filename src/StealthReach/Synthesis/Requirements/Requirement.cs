using StealthReach.Systems;

namespace StealthReach.Synthesis.Requirements;

/// <summary>One bound of a <see cref="Performance"/> on the control loop.</summary>
/// <param name="Key">Its key under performance.</param>
/// <param name="Noun">What it bounds, in words.</param>
/// <param name="Allowed">The bound.</param>
internal sealed record Requirement(string Key, string Noun, double Allowed)
{
    // A search stays this far inside a bound, which leaves the final check room for its rounding.
    private const double Clearance = 1 - 1e-5;
    private const double EstimateTolerance = 1e-4;

    private Func<ControlLoop, double>? Figure { get; init; }

    private Func<ControlLoop, StateSpace>? PeakOf { get; init; }

    /// <summary>The bounds that are given, the cheapest to test first, and γ last.</summary>
    public static Requirement[] Of(Performance asked)
    {
        Requirement?[] all =
        [
            asked.PoleRadius is { } radius
                ? new("poleRadius", "slowest pole", radius) { Figure = loop => loop.SpectralRadius }
                : null,
            asked.SettlingTime is { } time
                ? new("settlingTime", "settling time", time) { Figure = loop => loop.SettlingTime }
                : null,
            asked.H2 is { } h2 ? new("h2", "H2 norm", h2) { Figure = loop => ControlLoop.H2(loop.Noise(asked)) } : null,
            asked.SensitivityPeak is { } peak
                ? new("sensitivityPeak", "sensitivity peak", peak) { PeakOf = loop => loop.Sensitivity }
                : null,
            asked.Gamma is { } gamma ? new("gamma", "L2 gain", gamma) { PeakOf = loop => loop.Noise(asked) } : null,
        ];
        return [.. all.OfType<Requirement>()];
    }

    /// <summary>
    /// The loop's figure. A peak over the frequencies is an upper bound whose certificate is checked.
    /// </summary>
    public double Checked(ControlLoop loop, CancellationToken cancellation) =>
        Figure?.Invoke(loop) ?? HInfinityNorm.UpperBound(PeakOf!(loop), cancellation);

    /// <summary>The logarithm of the figure over the bound, to about four digits, for a search to bring down.</summary>
    public double Excess(ControlLoop loop) =>
        Math.Log((Figure?.Invoke(loop) ?? HInfinityNorm.Estimate(PeakOf!(loop), EstimateTolerance)) / Allowed);

    /// <summary>Whether a stable loop is inside, by a quick test that has no certificate.</summary>
    public bool SeemsMet(ControlLoop loop) =>
        Figure is null
            ? BoundedReal.TrySolve(BoundedReal.Normalized(PeakOf!(loop), Clearance * Allowed)) is not null
            : Figure(loop) <= Clearance * Allowed;
}
