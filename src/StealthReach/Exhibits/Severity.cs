using StealthReach.Analysis;

namespace StealthReach.Exhibits;

/// <summary>The order in which results are shown.</summary>
internal static class Severity
{
    /// <summary>A key that sorts unsafe before undecided before safe, and then by margin and by volume.</summary>
    public static (int, double, double) Of(AttackSetResult result) =>
        (
            result.Verdict switch
            {
                Verdict.Unsafe => 0,
                Verdict.Undecided => 1,
                _ => 2,
            },
            -(result.DecisiveLimit?.MarginUsed ?? 0),
            -result.Log10Volume
        );

    public static AttackSetResult[] WorstFirst(this IEnumerable<AttackSetResult> results) => [.. results.OrderBy(Of)];
}
