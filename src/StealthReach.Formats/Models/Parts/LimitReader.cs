using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads the critical set of a model file. A bound that stands for "none" gives no limit.</summary>
internal static class LimitReader
{
    // The usual stand-ins for infinity start here, far above any physical quantity, a mole of molecules included.
    private const double None = 1e30;

    public static List<Limit> Read(Field field, Plant plant)
    {
        var limits = new List<Limit>();
        var lines = new Dictionary<string, int>();
        int number = 0;
        foreach (Field item in field.Items())
        {
            number++;
            foreach (Limit limit in item.Checked(() => ReadOne(item.Section(ModelKeys.Limit), plant, number)))
            {
                limits.Add(
                    lines.TryAdd(limit.Name, item.Line)
                        ? limit
                        : throw item.Error(
                            $"critical has the name '{limit.Name}' twice, here and on line {lines[limit.Name]}. "
                                + "Give each limit its own name."
                        )
                );
            }
        }

        return limits;
    }

    private static Limit[] ReadOne(Section limit, Plant plant, int number)
    {
        string? name = limit["name"]?.Text().Trim();
        double weight = limit["weight"]?.Number() ?? 1;
        string[] subjects = ["state", "sensor", "input"];
        string? subject = Array.Find(subjects, key => limit[key] is not null);
        if (plant.Transfer is not null && (limit["state"] ?? limit["c"]) is { } onState)
        {
            throw onState.Error(
                "This limit is on the state, but a plant of transfer functions has only internal states. Put it on a "
                    + "sensor or an input, as in {sensor: level, max: 90}."
            );
        }

        string[] Keys(string key) => key == (subject ?? "state") ? [key, "min", "max"] : [key];
        if (limit.Form([.. subjects.Select(Keys), ["c", "b"]]) == "c")
        {
            int states = plant.GivenStateCount;
            double[] c = limit.Required("c", "the normal of the half-space cᵀx ≥ b").Vector(states);
            Require.Length("critical.c", c.Length, states, "state");
            Field bound = limit.Required("b", "the bound of the half-space cᵀx ≥ b");
            var halfSpace = new Limit(name ?? $"limit{number}", c, bound.Number(), weight);
            return IsNone(bound, halfSpace.B / Math.Max(1, halfSpace.Norm)) ? [] : [halfSpace];
        }

        subject = subject ?? throw limit.Owner.Error("This limit has no state, sensor or input. Name what it bounds.");
        IReadOnlyList<Signal> signals = subject switch
        {
            "sensor" => plant.Sensors,
            "input" => plant.Inputs,
            _ => [.. plant.States.Take(plant.GivenStateCount)],
        };
        int place = limit[subject]!.PlaceAmong(signals, subject);
        if (limit["min"] is null && limit["max"] is null)
        {
            throw limit.Owner.Error($"This limit names its {subject} but has no bound. Add min, max or both.");
        }

        double? min = limit["min"] is { } low && !IsNone(low, -low.Number()) ? low.Number() : null;
        double? max = limit["max"] is { } high && !IsNone(high, high.Number()) ? high.Number() : null;
        if (min >= max || min is double.PositiveInfinity or double.NaN || max is double.NegativeInfinity or double.NaN)
        {
            throw limit.Owner.Error(
                $"This limit has min {Text.Number(min ?? double.NegativeInfinity)} and max "
                    + $"{Text.Number(max ?? double.PositiveInfinity)}, so no state is safe. "
                    + "Give numbers with min below max."
            );
        }

        Limit[] Side(double? bound, int sign, string suffix)
        {
            string signal = signals[place].Name;
            string full = name is not null && (min is null || max is null) ? name : $"{name ?? signal}-{suffix}";
            if (bound is not { } value)
            {
                return [];
            }

            double[] c = [.. signals.Select((_, i) => i == place ? sign : 0)];
            return subject == "state"
                ? [new Limit(full, c, (sign * value) + 0.0, weight)]
                : [new Limit(plant, new SignalBound(subject == "input", signal, sign, value), full, weight)];
        }

        return [.. Side(min, -1, "low"), .. Side(max, 1, "high")];
    }

    private static bool IsNone(Field bound, double outward)
    {
        if (outward is >= None and < double.PositiveInfinity)
        {
            bound.Warn(
                $"{bound.Key} is {Text.Number(bound.Number())}, which is taken to mean no limit. "
                    + "Write Inf, or leave it out, to say so."
            );
        }

        return outward >= None;
    }
}
