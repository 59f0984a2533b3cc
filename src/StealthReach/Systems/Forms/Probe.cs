using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>The point on the edge of stability beside a root, where a response is most sensitive to it.</summary>
/// <param name="Point">The point.</param>
/// <param name="Distance">How far the root is from it.</param>
/// <param name="Radius">The size of the numbers there: that of the root in s, and 1 in z.</param>
internal sealed record Probe(Complex Point, double Distance, double Radius)
{
    // A root whose distance is below this share of the radius is on the edge, where the response is zero or infinite.
    private const double OnEdge = 1e-7;

    /// <summary>A probe for each root that is off the edge.</summary>
    public static IEnumerable<Probe> Beside(IEnumerable<Complex> roots, bool isContinuous) =>
        from root in roots
        let point = isContinuous ? new Complex(0, root.Imaginary) : Complex.FromPolarCoordinates(1, root.Phase)
        let probe = new Probe(point, (root - point).Magnitude, isContinuous ? root.Magnitude : 1)
        where probe.Distance > OnEdge * probe.Radius
        select probe;

    /// <summary>|point − root|. No root counts as nearer than the probe's own, so it is never zero.</summary>
    public double Gap(Complex root) => Math.Max((Point - root).Magnitude, Distance);

    /// <summary>The magnitude of the monic polynomial that has these roots and their conjugates.</summary>
    public double Size(IEnumerable<Complex> roots) =>
        roots
            .Select(root => root.Imaginary == 0 ? Gap(root) : Gap(root) * Gap(Complex.Conjugate(root)))
            .Aggregate(1.0, (size, gap) => size * gap);
}
