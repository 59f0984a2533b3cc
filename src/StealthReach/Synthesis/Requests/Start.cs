using StealthReach.Systems;

namespace StealthReach.Synthesis.Requests;

/// <summary>A loop from which a search begins. It need not meet the requirements.</summary>
internal sealed record Start(LoopModel Model, DesignOrigin Origin);
