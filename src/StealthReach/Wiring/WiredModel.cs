using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Wiring;

/// <summary>A model's network, and the one on which its bounds are proved and its attacks are sought.</summary>
internal sealed class WiredModel
{
    private readonly Lazy<WiredLoop> whole;
    private readonly Lazy<WiredLoop> small;

    /// <param name="model">A model whose monitors are complete.</param>
    /// <param name="reduced">Its reduction, if it has one.</param>
    public WiredModel(LoopModel model, ReducedPlant? reduced)
    {
        Model = model;
        Reduced = reduced;
        whole = new Lazy<WiredLoop>(() => WiredLoop.Of(Model));
        small = Reduced is null ? whole : new(() => new WiredLoop(Reduced.Small.Of(LoopNumbers.Of(Model))));
    }

    public LoopModel Model { get; }

    /// <summary>The stand-in for a large plant. Null for a plant that is analysed as it is.</summary>
    public ReducedPlant? Reduced { get; }

    /// <summary>The loop on which a replay counts.</summary>
    public WiredLoop Whole => whole.Value;

    /// <summary>The reduced loop, or else the whole one.</summary>
    public WiredLoop Small => small.Value;

    /// <summary>The rows on the state of <see cref="Small"/> that give some of the shown signals.</summary>
    public Dense ShownRows(IReadOnlyList<int> places) =>
        Reduced?.Rows(Model.Plant.ShownRows(places)) ?? Model.Plant.ShownRows(places);
}
