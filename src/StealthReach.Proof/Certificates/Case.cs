namespace StealthReach.Proof.Certificates;

/// <summary>A node of a tree of cases.</summary>
internal abstract record Case;

/// <summary>The argument of one clip at one age is below its range, within it or above it.</summary>
/// <param name="Age">The age.</param>
/// <param name="Argument">The argument.</param>
/// <param name="Parts">A tree for each of the three, in that order.</param>
internal sealed record Split(int Age, Label Argument, IReadOnlyList<Case> Parts) : Case;

/// <summary>
/// The multipliers of a <see cref="Certificate"/>, for the runs that are in every case on the way here.
/// </summary>
internal sealed record Leaf(Matrix Multipliers, double[][] GroupMultipliers) : Case;
