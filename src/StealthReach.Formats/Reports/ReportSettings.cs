using StealthReach.Findings;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports;

/// <summary>What a <see cref="Report"/> shows beyond its result.</summary>
public sealed record ReportSettings
{
    /// <summary>
    /// The words of the command that reproduces the page, with the program first. None leaves it out.
    /// </summary>
    public IReadOnlyList<string> Command
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Pairs of states to plot, by their places from 0, after the pairs that matter for the limits.</summary>
    public IReadOnlyList<(int Across, int Up)> StatePairs
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>Warnings to list before the result's own, such as those from reading the model.</summary>
    public IReadOnlyList<string> Warnings
    {
        get;
        init => field = [.. value];
    } = [];

    /// <summary>The model as it was read, where the result holds one with a designed monitor or controller.</summary>
    internal LoopModel? Given { get; init; }

    /// <summary>Where the model's matrices were read.</summary>
    internal IReadOnlyList<MatrixOrigin> Matrices { get; init; } = [];

    /// <summary>The file of signals or costs that was read.</summary>
    internal string? DataFile { get; init; }

    /// <summary>With the warnings of some findings after these.</summary>
    internal ReportSettings With(IEnumerable<Finding> found) =>
        this with { Warnings = [.. Warnings, .. found.InWords()] };
}
