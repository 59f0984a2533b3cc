using StealthReach.Analysis.Bounds;
using StealthReach.Proof.Networks;
using StealthReach.Systems;
using StealthReach.Wiring;

namespace StealthReach.Tests.Support;

internal static class Proofs
{
    /// <summary>The checker of a model's certificates for one attack set, and the model's first limit.</summary>
    public static (LoopProof Proof, HalfSpace Limit) Of(LoopModel model, AttackSet attacked)
    {
        var loop = WiredLoop.Of(model);
        var proof = new LoopProof(new AttackedLoop(loop, attacked.ToThreat(model.Plant)), CancellationToken.None);
        return (proof, loop.Network.Limits[0]);
    }
}
