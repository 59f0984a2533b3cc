using System.Numerics;

namespace StealthReach.Findings.Designs;

/// <summary>A mode that stands in the way of a design, with the names of the states that it mainly moves.</summary>
internal sealed record PlantMode(Complex Value, bool IsUnstable, IReadOnlyList<string> States);
