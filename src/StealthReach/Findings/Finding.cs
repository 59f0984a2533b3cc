namespace StealthReach.Findings;

/// <summary>What a user should know beside the figures of a result. It is data, and changes no verdict.</summary>
internal abstract record Finding;

/// <summary>A finding that was read from a checkpoint or a shard, which keep only its words.</summary>
internal sealed record SavedFinding(string Words) : Finding;
