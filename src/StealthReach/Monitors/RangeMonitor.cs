using StealthReach.Systems;

namespace StealthReach.Monitors;

/// <summary>Rings when a reading itself leaves [minᵢ, maxᵢ], in absolute values. It needs no observer.</summary>
public sealed class RangeMonitor : Detector
{
    /// <summary>Creates the monitor.</summary>
    public RangeMonitor(IEnumerable<double>? min = null, IEnumerable<double>? max = null)
        : base(new MonitorSettings { Min = min?.ToArray(), Max = max?.ToArray() }) { }

    /// <inheritdoc/>
    public override string Type => "range";

    /// <summary>The lowest quiet reading of each watched sensor. −∞ is no end.</summary>
    public IReadOnlyList<double>? Min => Settings.Min?.AsReadOnly();

    /// <summary>The highest quiet reading of each watched sensor. +∞ is no end.</summary>
    public IReadOnlyList<double>? Max => Settings.Max?.AsReadOnly();

    internal override string Statistic => "share of the range";

    internal override IReadOnlyList<MonitorKey> Keys => [MonitorKey.Min, MonitorKey.Max];

    internal override bool WatchesResidual => false;

    internal override void RequireFits(Plant plant)
    {
        base.RequireFits(plant);
        foreach ((int i, int row) in Rows(plant).Index())
        {
            Signal sensor = plant.Sensors[row];
            if (Min?[i] >= sensor.OperatingPoint || Max?[i] <= sensor.OperatingPoint)
            {
                throw new ModelException(
                    "monitor",
                    $"The range alarm on '{sensor.Name}' would ring at rest: the sensor's operatingPoint, "
                        + $"{Text.Number(sensor.OperatingPoint)}, must lie between min and max. They are absolute "
                        + "readings, so give the sensor its operatingPoint."
                );
            }
        }
    }

    internal override Alarm ToAlarm(Plant plant) =>
        new RangeAlarm([.. Rows(plant).Select((row, i) => Around(plant.Sensors[row], i))]);

    // The way to the nearer end.
    internal override double[]? Thresholds(Plant plant) =>
        IsComplete ? [.. Centres(plant).Select((centre, i) => Math.Min(Max![i] - centre, centre - Min![i]))] : null;

    internal override Detector WithThresholds(Plant plant, double[] thresholds) =>
        With(
            Settings with
            {
                Min = [.. Centres(plant).Zip(thresholds, (centre, way) => -End(-centre, way))],
                Max = [.. Centres(plant).Zip(thresholds, End)],
            }
        );

    // The sum may round towards the centre.
    private static double End(double centre, double way) =>
        centre + way - centre >= way ? centre + way : Math.BitIncrement(centre + way);

    private IEnumerable<double> Centres(Plant plant) => Rows(plant).Select(row => plant.Sensors[row].OperatingPoint);

    private Interval Around(Signal sensor, int i) =>
        Interval.Around(
            sensor.OperatingPoint,
            double.IsFinite(Min![i]) ? Min[i] : null,
            double.IsFinite(Max![i]) ? Max[i] : null
        );
}
