namespace StealthReach.Numerics.Sdp;

/// <summary>A Newton direction of the <see cref="Embedding"/>. S and Z are in the scaled space.</summary>
internal sealed class NewtonDirection(int[] orders)
{
    public BlockMatrix S { get; } = new(orders);

    public BlockMatrix Z { get; } = new(orders);

    public double[] X { get; set; } = [];

    public double Tau { get; set; }

    public double Kappa { get; set; }

    /// <summary>The share of the residuals that a full step removes.</summary>
    public double Reduction { get; set; }

    /// <summary>The step length, perhaps above 1, at which an estimate puts the boundary of the cones.</summary>
    public double Reach { get; set; }
}
