namespace StealthReach.Systems;

/// <summary>
/// A monitor of any type. Its memory starts at zero, and at exactly its threshold it is quiet. A setting that is left
/// out is tuned to the model's noise when the loop is analysed.
/// </summary>
public abstract class Detector
{
    private protected Detector(MonitorSettings settings) => Settings = Checked(settings);

    /// <summary>Its <c>type</c> in a model file.</summary>
    public abstract string Type { get; }

    /// <summary>
    /// The sensors that it watches, by their numbers from 1, in the order of its lists. Null watches all.
    /// </summary>
    public IReadOnlyList<int>? Sensors
    {
        get => Settings.Sensors;
        init => Settings = Settings with { Sensors = value is null ? null : [.. value] };
    }

    /// <summary>
    /// The mean number of steps between false alarms under Gaussian noise, to which a threshold that is left out is
    /// tuned. Null when none is asked for.
    /// </summary>
    public double? FalseAlarmInterval
    {
        get => Settings.FalseAlarmInterval;
        init => Settings = Checked(Settings with { FalseAlarmInterval = value });
    }

    /// <summary>Whether it has every setting that it needs to run.</summary>
    public bool IsComplete => Keys.All(key => key.Of(Settings) is not null);

    internal MonitorSettings Settings { get; private set; }

    /// <summary>The settings that this type has.</summary>
    internal abstract IReadOnlyList<MonitorKey> Keys { get; }

    /// <summary>What it compares with its threshold, for the axis of a plot.</summary>
    internal abstract string Statistic { get; }

    /// <summary>Whether it watches the residual, and so needs an observer.</summary>
    internal virtual bool WatchesResidual => true;

    /// <summary>What it makes of one filtered sample: rᵀ W r, or for each sensor |r|, or r and −r.</summary>
    internal virtual Increment Increment =>
        Keys.Any(key => key.Shape == MonitorKeyShape.Matrix) ? Increment.Square : Increment.Magnitude;

    /// <summary>Whether it is a cumulative sum, which forgets by its bias.</summary>
    internal bool HasBias => Keys.Any(key => key.Name == "bias");

    /// <summary>For about how many steps its filter or its window remembers a sample.</summary>
    internal virtual double Span => 1;

    /// <summary>The threshold of each of its statistics. Null while they are still to be tuned.</summary>
    internal virtual double[]? Thresholds(Plant plant) => Settings.Threshold;

    /// <summary>The same monitor with other thresholds.</summary>
    internal virtual Detector WithThresholds(Plant plant, double[] thresholds) =>
        With(Settings with { Threshold = thresholds });

    /// <summary>
    /// The mean number of steps to the first alarm of one statistic, on white residuals of unit variance and with a
    /// unit weight. Null where only a simulation can tell.
    /// </summary>
    internal virtual double? WhiteInterval(int degrees, double bias, double threshold) => null;

    /// <summary>The watched rows of C, from 0.</summary>
    internal int[] Rows(Plant plant) =>
        [.. Sensors?.Select(sensor => sensor - 1) ?? Enumerable.Range(0, plant.SensorCount)];

    /// <summary>The same type with other settings.</summary>
    internal Detector With(MonitorSettings settings)
    {
        var copy = (Detector)MemberwiseClone();
        copy.Settings = Checked(settings);
        return copy;
    }

    /// <summary>The monitor as the checker takes it. It must be complete.</summary>
    internal abstract Alarm ToAlarm(Plant plant);

    /// <summary>The same, with what it watches.</summary>
    internal Watcher ToWatcher(Plant plant) => new(ToAlarm(plant), Rows(plant), WatchesResidual);

    /// <summary>Throws unless its sensors and sizes fit the plant.</summary>
    internal virtual void RequireFits(Plant plant)
    {
        int[] rows = Rows(plant);
        if (
            rows.Length == 0
            || rows.Distinct().Count() < rows.Length
            || rows.Any(row => row < 0 || row >= plant.SensorCount)
        )
        {
            throw new ModelException(
                "monitor.sensors",
                $"monitor.sensors must name at least one of the plant's {Text.Count(plant.SensorCount, "sensor")}, and "
                    + "each only once."
            );
        }

        foreach (MonitorKey key in Keys)
        {
            if (key.Of(Settings) is { } value && key.Shape == MonitorKeyShape.PerSensor)
            {
                Require.Length(
                    $"monitor.{key.Name}",
                    value.Data.Length,
                    rows.Length,
                    "sensor that the monitor watches"
                );
            }
            else if (key.Of(Settings) is { } matrix && key.Shape == MonitorKeyShape.Matrix)
            {
                Require.Size($"monitor.{key.Name}", matrix, rows.Length, rows.Length, "sensors × sensors");
            }
        }
    }

    private MonitorSettings Checked(MonitorSettings settings)
    {
        if (settings.FalseAlarmInterval is { } interval && !(interval is > 1 and < 1e18))
        {
            throw new ModelException(
                "monitor.falseAlarmInterval",
                $"monitor.falseAlarmInterval is {Text.Number(interval)}, but must be a number of steps "
                    + "above 1 and below 1e18."
            );
        }

        return Keys.Aggregate(settings, (all, key) => key.Of(all) is { } value ? key.With(all, key.Check(value)) : all);
    }
}
