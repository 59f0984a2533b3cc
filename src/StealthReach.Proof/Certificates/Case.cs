namespace StealthReach.Proof.Certificates;

/// <summary>A node of a tree of cases.</summary>
internal abstract record Case;

/// <summary>One input's command at one age is below its range, within it or above it.</summary>
/// <param name="Age">The age.</param>
/// <param name="Input">The plant's input, from 0.</param>
/// <param name="Parts">A tree for each of the three, in that order.</param>
internal sealed record Split(int Age, int Input, IReadOnlyList<Case> Parts) : Case;

/// <summary>
/// The multipliers of a <see cref="Certificate"/>, for the runs that are in every case on the way here.
/// </summary>
internal sealed record Leaf(Matrix Multipliers, double[][] GroupMultipliers) : Case;
