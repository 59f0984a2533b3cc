using System.Text.Json;
using StealthReach.Formats.Results;
using StealthReach.Proof.Certificates;
using StealthReach.Wiring;

namespace StealthReach.Formats.Evidence;

/// <summary>
/// A premise in a certificate's file. Each kind of signal has a list, by the signals' numbers. An end that is null or
/// missing assumes nothing.
/// </summary>
internal static class PremiseJson
{
    // In the order of the premise's certificates.
    private static readonly (string Name, string Group, bool IsOpen)[] Lists =
    [
        ("commands", LoopWires.CommandGroup, false),
        ("commandsAfterAlarm", LoopWires.CommandGroup, true),
        ("states", LoopWires.StateGroup, false),
        ("statesAfterAlarm", LoopWires.StateGroup, true),
        ("residuals", LoopWires.ResidualGroup, false),
    ];

    public static void Write(Utf8JsonWriter json, Premise premise, Action<Utf8JsonWriter, Certificate> writePart)
    {
        foreach ((string name, string group, bool isOpen) in Lists)
        {
            var boxes = premise
                .Boxes.Where(box => box.Signal.Group == group && box.IsOpen == isOpen)
                .ToDictionary(box => box.Signal.Index);
            if (boxes.Count > 0 || name is "commands" or "states")
            {
                json.WriteObjects(name, Enumerable.Range(0, boxes.Keys.Append(-1).Max() + 1), i =>
                    Write(json, boxes.GetValueOrDefault(i) ?? Box.Any(new Label(group, i)))
                );
            }
        }

        json.WriteBoolean("ignoresMonitors", premise.IgnoresAlarms);
        json.WriteObjects("certificates", premise.Certificates, part => writePart(json, part));
    }

    public static Premise Read(JsonInput premise, Func<JsonInput, Certificate> readPart)
    {
        IEnumerable<Box> boxes =
            from list in Lists
            from pair in (premise.Optional(list.Name)?.Items() ?? []).Index()
            select Read(pair.Item, new Label(list.Group, pair.Index)) with { IsOpen = list.IsOpen };
        return new Premise([.. boxes.Where(box => box.HasAnEnd)], [.. premise["certificates"].Items().Select(readPart)])
        {
            IgnoresAlarms = premise.Optional("ignoresMonitors")?.Boolean() ?? false,
        };
    }

    private static void Write(Utf8JsonWriter json, Box box)
    {
        if (box.Signal.Group != LoopWires.CommandGroup)
        {
            json.WriteFinite("magnitude", box.High);
            return;
        }

        json.WriteFinite("low", box.Low);
        json.WriteFinite("high", box.High);
        json.WriteNumber("slope", box.Slope);
    }

    private static Box Read(JsonInput item, Label signal)
    {
        double End(string name, int sign) => item.Optional(name)?.Number() ?? (sign * double.PositiveInfinity);
        return signal.Group == LoopWires.CommandGroup
            ? new Box(signal, End("low", -1), End("high", 1), item["slope"].Number())
            : new Box(signal, -End("magnitude", 1), End("magnitude", 1));
    }
}
