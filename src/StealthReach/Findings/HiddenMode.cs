using System.Numerics;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>A mode of the plant, on or outside the unit circle, that no honest sensor sees.</summary>
public sealed class HiddenMode
{
    internal HiddenMode(Complex eigenvalue, IReadOnlyList<int> states)
    {
        Eigenvalue = eigenvalue;
        States = states;
    }

    /// <summary>Its eigenvalue. Of a conjugate pair, this is the one above the real axis.</summary>
    public Complex Eigenvalue { get; }

    /// <summary>The states that it moves, or a transfer plant's outputs, by their places from 0.</summary>
    public IReadOnlyList<int> States { get; }

    /// <summary>In words, as in "the mode at 1.105, which moves x1 and x3".</summary>
    public string Describe(Plant plant) => EscapeWording.Of(this, plant);
}
