using System.Diagnostics;
using StealthReach.Analysis;
using StealthReach.Findings;

namespace StealthReach.Wording;

/// <summary>Turns findings into words. A cure names a call or an option of the library, and never a flag.</summary>
internal static class FindingWording
{
    public static IReadOnlyList<string> InWords(this IEnumerable<Finding> findings) => [.. findings.Select(InWords)];

    public static string InWords(this Finding finding) =>
        finding switch
        {
            Slip slip => SlipWording.Of(slip),
            Caveat caveat => CaveatWording.Of(caveat),
            MonitorFinding monitor => MonitorWording.Of(monitor),
            Escape escape => EscapeWording.Of(escape),
            SavedFinding saved => saved.Words,
            _ => throw Missing(finding),
        };

    /// <summary>The caveats of the present loop, shown beside a design, that have not been said already.</summary>
    public static IEnumerable<string> OfPresentLoop(AnalysisResult? present, IEnumerable<string?> said) =>
        present?.Warnings.Except(said).Select(caveat => $"For the present loop: {caveat}") ?? [];

    public static UnreachableException Missing(Finding finding) => new($"{finding} has no wording.");
}
