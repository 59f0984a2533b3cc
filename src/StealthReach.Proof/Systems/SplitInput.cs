namespace StealthReach.Proof.Systems;

/// <summary>
/// A command written as u = s + t, where the clipped command s and the excess t are each a size times an input of the
/// system.
/// </summary>
/// <param name="Input">The plant's input, from 0.</param>
/// <param name="Columns">The places of s and t among the system's inputs.</param>
/// <param name="Sizes">Their sizes.</param>
internal sealed record SplitInput(int Input, int[] Columns, double[] Sizes);
