using StealthReach.Formats.Models.Tree;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Systems.Numbers;
using Entries = (string Key, object? Value)[];

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads and lays out the monitors of a model file. Each type says which settings it has.</summary>
internal static class MonitorField
{
    public static IReadOnlyList<Detector> Read(Field field, LoopModel model) =>
        field.Node switch
        {
            ScalarNode { Text: { } word } when word.Trim().Equals("none", StringComparison.OrdinalIgnoreCase) => [],
            ScalarNode => throw field.Wrong(
                "a monitor such as {type: threshold, threshold: 0.3}, a list of them, or none"
            ),
            ListNode => [.. field.Items().Select(item => ReadOne(item, model))],
            _ => [ReadOne(field, model)],
        };

    public static object? Layout(IReadOnlyList<Detector>? monitors, Plant plant) =>
        monitors switch
        {
            null => null,
            [] => "none",
            [var only] => Layout(only, plant),
            _ => monitors.Select(monitor => (object)Layout(monitor, plant)).ToList(),
        };

    /// <summary>One monitor in the keys of a model file.</summary>
    public static Entries Layout(Detector monitor, Plant plant)
    {
        object? Value(MonitorKey key) =>
            key.Of(monitor.Settings) is not { } value ? null
            : key.Shape == MonitorKeyShape.Matrix ? value
            : key.Shape == MonitorKeyShape.Number ? value[0, 0]
            : value.Data.All(double.IsInfinity) ? null
            : value.Data;

        return
        [
            ("type", monitor is ResidualMonitor { FalseAlarmInterval: null } ? null : monitor.Type),
            ("sensors", monitor.Sensors?.Select(sensor => (object)plant.Sensors[sensor - 1].Name).ToList()),
            .. monitor.Keys.Select(key => (key.Name, Value(key))),
            ("falseAlarmInterval", monitor.FalseAlarmInterval),
        ];
    }

    private static Detector ReadOne(Field field, LoopModel model)
    {
        Section section = field.Section(ModelKeys.Monitor);
        string[] types = [.. MonitorTypes.Untuned.Select(monitor => monitor.Type)];
        string type = section["type"]?.Text().Trim() ?? "quadratic";
        Detector blank = MonitorTypes.Untuned.FirstOrDefault(monitor =>
            monitor.Type.Equals(type, StringComparison.OrdinalIgnoreCase)
        )
            ?? throw section["type"]!.Error(
                $"There is no monitor of type {NumberText.Quote(type)}. {Spelling.Suggestion(type, types)}"
                    + $"The types are {Text.List(types)}."
            );
        RequireOwnKeys(section, blank);

        Plant plant = model.Plant;
        Field? named = section["sensors"];
        int[]? sensors = named is null
            ? null
            :
            [
                .. (named.Node is ListNode ? named.Items() : [named]).Select(item =>
                    item.PlaceAmong(plant.Sensors, "sensor") + 1
                ),
            ];
        int count = sensors?.Length ?? plant.SensorCount;
        if (section["falseAlarmRate"] is { } rate)
        {
            section.Form(["Pi"], ["falseAlarmRate"], ["falseAlarmInterval"]);
            return sensors is null
                ? Lqg.ChiSquaredMonitor(model, rate.Number())
                : new ChiSquaredMonitor
                {
                    Sensors = sensors,
                    FalseAlarmInterval = 1 / Require.Probability(rate.Key, rate.Number()),
                };
        }

        var settings = new MonitorSettings
        {
            Sensors = sensors,
            FalseAlarmInterval = section["falseAlarmInterval"]?.Number(),
        };
        foreach (MonitorKey key in blank.Keys)
        {
            // What a type cannot be made without is never guessed.
            Field? given = key.Of(blank.Settings) is null
                ? section[key.Name]
                : section.Required(key.Name, $"a {blank.Type} monitor needs it");
            settings = given?.Checked(() => key.With(settings, key.Check(Value(given, key.Shape, count)))) ?? settings;
        }

        if (blank is RangeMonitor && (settings.Min ?? settings.Max) is not null)
        {
            double[] Open(double end) => [.. Enumerable.Repeat(end, count)];
            settings = settings with
            {
                Min = settings.Min ?? Open(double.NegativeInfinity),
                Max = settings.Max ?? Open(double.PositiveInfinity),
            };
        }

        return field.Checked(() =>
        {
            Detector monitor = (
                blank is ChiSquaredMonitor && settings.Weight is { } pi ? new ResidualMonitor(pi.ToMatrix()) : blank
            ).With(settings);
            monitor.RequireFits(plant);
            return monitor;
        });
    }

    private static Dense Value(Field field, MonitorKeyShape shape, int sensors) =>
        shape switch
        {
            MonitorKeyShape.Matrix => field.Square(),
            MonitorKeyShape.PerSensor => Dense.RowVector(field.EachChannel(sensors)),
            _ => Dense.RowVector(
                field.Vector(1) is [var one] ? [one] : throw field.Wrong("one number for this type of monitor")
            ),
        };

    private static void RequireOwnKeys(Section section, Detector blank)
    {
        string[] own =
        [
            "type",
            "sensors",
            .. blank.Keys.Select(key => key.Name),
            "falseAlarmInterval",
            .. blank is ChiSquaredMonitor ? ["falseAlarmRate"] : Array.Empty<string>(),
        ];
        if (
            ModelKeys.Monitor.Except(own).Select(key => section[key]).FirstOrDefault(field => field is not null) is
            { } stray
        )
        {
            string cure = section["type"] is null
                ? "Say which type it is, as in type: threshold."
                : $"Its keys are {Text.List(own)}.";
            throw stray.Error($"A monitor of type {blank.Type} has no {stray.Name}. {cure}");
        }

        if (section["type"] is null)
        {
            section.Form(["Pi"], ["falseAlarmRate"], ["falseAlarmInterval"]);
        }
    }
}
