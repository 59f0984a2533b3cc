using System.Text.Json;
using StealthReach.Formats.Results;
using StealthReach.Proof.Certificates;
using StealthReach.Systems.Numbers;
using StealthReach.Wiring;

namespace StealthReach.Formats.Evidence;

/// <summary>A tree of cases as a flat list, in which each split is followed by the trees of its three parts.</summary>
internal static class CaseJson
{
    private const int MaxDepth = 200;

    public static void Write(Utf8JsonWriter json, Case tree) =>
        json.WriteObjects("cases", InOrder(tree), node =>
        {
            if (node is Split split)
            {
                json.WriteNumber("age", split.Age);
                json.WriteNumber("input", split.Argument.Index + 1);
            }
            else if (node is Leaf leaf)
            {
                json.WriteMatrix("multipliers", leaf.Multipliers.ToDense());
                CertificateFile.WriteGroups(json, leaf.GroupMultipliers);
            }
        });

    /// <exception cref="InputException">The list is not one whole tree.</exception>
    public static Case Read(JsonInput list)
    {
        var nodes = new Queue<JsonInput>(list.Items());
        Case Next(int depth) =>
            depth > MaxDepth || !nodes.TryDequeue(out var node) ? throw Broken(list)
            : node.Optional("age") is { } age
                ? new Split(
                    age.Integer(),
                    new Label(LoopWires.CommandGroup, node["input"].Integer() - 1),
                    [Next(depth + 1), Next(depth + 1), Next(depth + 1)]
                )
            : new Leaf(node["multipliers"].Matrix().ToProof(), CertificateFile.ReadGroups(node["groups"]));

        Case tree = Next(0);
        return nodes.Count == 0 ? tree : throw Broken(list);
    }

    private static IEnumerable<Case> InOrder(Case node) =>
        node is Split split ? split.Parts.SelectMany(InOrder).Prepend(node) : [node];

    private static InputException Broken(JsonInput list) =>
        list.Error("The cases must list each split and then its three parts.");
}
