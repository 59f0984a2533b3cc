using System.Numerics;
using StealthReach.Findings;
using StealthReach.Monitors;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>Finds why the attacks of a set have no bound.</summary>
internal static class UnboundedReason
{
    // The computed eigenvalues of a repeated mode scatter.
    private const double Scatter = 1e-2;

    /// <summary>The cause, for a set that is unbounded.</summary>
    public static Escape Of(LoopModel model, AttackSet attacked, IReadOnlyList<HiddenMode> modes)
    {
        Plant plant = model.Plant;
        int[] rows = attacked.Rows(plant);
        int[] free = [.. rows.Where(model.IsUnwatched)];
        HiddenMode? mode = modes.Count > 0 ? modes[0] : null;
        bool isPlants = mode is not null && IsModeOf(plant.A, mode.Eigenvalue);
        Escape By(EscapeRoute route, params int[] sensors) => new(route, plant, Names(plant, sensors), mode);
        if (mode is null || (free is not [] && !isPlants))
        {
            return model.Monitors is [] ? By(EscapeRoute.NoMonitor, free)
                : free.Intersect(HalfWatched(model)).Any() ? By(EscapeRoute.HalfWatchedSensor, free)
                : By(EscapeRoute.UnwatchedSensor, free);
        }

        if (OnlyPlantHides(model, attacked))
        {
            return By(EscapeRoute.UnseenMode);
        }

        bool drifts = (mode.Eigenvalue - 1).Magnitude <= Scatter;
        LoopModel withoutRates = model with
        {
            Monitors = [.. model.Monitors?.Where(one => one is not RateMonitor) ?? []],
        };
        if (drifts && rows.Except(free).Where(withoutRates.IsUnwatched).ToArray() is [_, ..] slow)
        {
            return By(EscapeRoute.SlowDrift, slow);
        }

        if (isPlants)
        {
            return By(model.Monitors is [] ? EscapeRoute.ModeWithoutMonitor : EscapeRoute.UnstoppedMode);
        }

        int[] ranged = [.. rows.Where(row => Watching(model, row).Any(monitor => monitor is RangeMonitor))];
        return drifts && ranged is not [] && model.Controller is OutputFeedback law && IsModeOf(law.A, mode.Eigenvalue)
            ? By(EscapeRoute.IntegratedReading, ranged)
            : By(EscapeRoute.UnstableRest);
    }

    /// <summary>Whether only sensors are attacked, and every sensor's residual is watched.</summary>
    public static bool OnlyPlantHides(LoopModel model, AttackSet attacked) =>
        attacked.Inputs.Count == 0
        && (
            model.Monitors is null
            || Enumerable
                .Range(0, model.Plant.SensorCount)
                .All(row => Watching(model, row).Any(monitor => monitor.WatchesResidual))
        );

    public static bool IsModeOf(Dense matrix, Complex value) =>
        matrix.Rows > 0
        && Spectrum.Eigenvalues(matrix).Any(own => (own - value).Magnitude <= Scatter * value.Magnitude);

    /// <summary>The sensors, by their places from 0, on which a range alarm has a min or a max but not both.</summary>
    public static int[] HalfWatched(LoopModel model) =>
        [
            .. Enumerable
                .Range(0, model.Plant.SensorCount)
                .Where(row => model.IsUnwatched(row) && Watching(model, row) is not []),
        ];

    public static string[] Names(Plant plant, int[] rows) => [.. rows.Select(row => plant.Sensors[row].Name)];

    private static Detector[] Watching(LoopModel model, int row) =>
        [.. model.Monitors?.Where(monitor => monitor.Rows(model.Plant).Contains(row)) ?? []];
}
