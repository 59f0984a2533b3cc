namespace StealthReach.Findings.Designs;

/// <summary>Why the paper's LMIs gave no design.</summary>
internal abstract record LmiObstacle
{
    /// <summary>The number of variables of the SDP, or the order of a block, is above its limit.</summary>
    public sealed record LargePlant(int States, int Sensors, long Variables, long Order, int MaxVariables, int MaxOrder)
        : LmiObstacle;

    /// <summary>Each attack set needs an inequality of this order.</summary>
    public sealed record ManySets(int Sets, long Order, long MostSets) : LmiObstacle;

    public sealed record Slow : LmiObstacle;

    public sealed record Infeasible : LmiObstacle;

    public sealed record FailedChecks : LmiObstacle;
}
