using StealthReach.Analysis;
using StealthReach.Sets;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>What one panel of a projection shows.</summary>
internal sealed record Panel(string Title)
{
    /// <summary>The ellipsoid around what the attack reaches.</summary>
    public Ellipsoid? Set { get; init; }

    /// <summary>The proved distances.</summary>
    public IReadOnlyList<LimitResult> Limits { get; init; } = [];

    public Verdict? Verdict { get; init; }

    /// <summary>What noise alone reaches.</summary>
    public AttackSetResult? Noise { get; init; }

    /// <summary>The run whose path is drawn.</summary>
    public Recording? Run { get; init; }

    public string PathLabel { get; init; } = "worst attack";

    /// <summary>Whether the analysis gave no bound on the set as a whole.</summary>
    public bool LacksBound { get; init; }

    /// <summary>Why there is no ellipsoid.</summary>
    public string? Remark { get; init; }

    public static Panel Of(string title, Exhibit exhibit) =>
        Of(title, exhibit.Result, exhibit.Analysis.AttackFree, exhibit.Attack?.Run);

    public static Panel Of(string title, AttackSetResult result, AttackSetResult? noise, Recording? run = null)
    {
        string verdict = result.Verdict is null ? "" : $": {((Cell)result.Verdict).Text}";
        return new Panel(title + verdict + (result.Status == BoundStatus.Unbounded ? " (unbounded)" : ""))
        {
            Set = result.Set,
            Limits = result.Limits,
            Verdict = result.Verdict,
            Noise = noise,
            Run = run,
            LacksBound = result is { Set: null, Status: not BoundStatus.Bounded },
            Remark =
                result.Set is not null ? null
                : result.Status == BoundStatus.Unbounded ? "no ellipsoid: the set is unbounded"
                : result.Status == BoundStatus.NoBound ? "no ellipsoid: no bound was found"
                : "no ellipsoid was computed",
        };
    }
}
