using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// Fills in the settings that monitors lack. Under bounded noise they become the tightest that are proved to give no
/// false alarm. Under Gaussian noise they meet <see cref="Detector.FalseAlarmInterval"/>. The same model always gives
/// the same settings, to six digits.
/// </summary>
public static class MonitorTuner
{
    /// <summary>The model with every one of its monitors complete. Settings that are given stay.</summary>
    /// <exception cref="ModelException">
    /// What a monitor watches is missing, unstable or free of noise, or no threshold suits the given settings.
    /// </exception>
    /// <exception cref="NoAnswerException">The noise could not be bounded.</exception>
    public static LoopModel Tune(LoopModel model, CancellationToken cancellation = default)
    {
        if (model.Monitors?.All(monitor => monitor.IsComplete) != false)
        {
            return model;
        }

        var noise = new NoiseAlone(model, new Effort(Cancellation: cancellation));
        return model with { Monitors = [.. model.Monitors.Select(monitor => Tune(noise, monitor))] };
    }

    /// <summary>The loop with the monitors that are run. A model that leaves them out gets the quadratic one.</summary>
    internal static ClosedLoop Completed(ClosedLoop loop, Effort effort) =>
        loop.Model.Monitors is not { } monitors ? loop.With(loop.Model with { Monitor = Quadratic(loop, effort) })
        : monitors.All(monitor => monitor.IsComplete) ? loop
        : loop.With(Tune(loop.Model, effort.Cancellation));

    /// <summary>The quadratic monitor on every sensor, whose tightest weight is all that there is to tune.</summary>
    internal static ResidualMonitor Quadratic(ClosedLoop loop, Effort effort) =>
        loop.Model.IsRandom
            ? throw new ModelException(
                "monitor",
                "Gaussian noise trips every monitor now and then, so there is no tightest one. Give the "
                    + "monitor, such as {type: quadratic, falseAlarmInterval: 10000}."
            )
            : new ResidualMonitor(TightestWeight.Of(Residuals(loop), loop.Model.Plant.Sensors, effort).ToMatrix());

    /// <summary>What noise alone does to a loop's residuals.</summary>
    internal static QuietSystem Residuals(ClosedLoop loop) =>
        QuietSystem.Residuals(new WiredModel(loop.Model, loop.Reduced).Small);

    /// <summary>
    /// Tunes afresh, for the observer and the controller of another loop. Each monitor keeps its type, its sensors and
    /// its window or smoothing. Under Gaussian noise it keeps its false-alarm interval, and under bounded noise it
    /// becomes the tightest with no false alarm.
    /// </summary>
    /// <param name="model">The new loop. Its own monitors are ignored.</param>
    /// <param name="blanks">What <see cref="Blanks"/> gave for the old loop.</param>
    /// <param name="cancellation">Ends the call with an exception.</param>
    internal static LoopModel Retune(
        LoopModel model,
        IReadOnlyList<Detector>? blanks,
        CancellationToken cancellation
    ) => Tune(model with { Monitors = blanks }, cancellation);

    /// <summary>
    /// A model's monitors without the settings that depend on the loop. Range and rate alarms that were given stay as
    /// they are, because they are set from the process and not from the noise.
    /// </summary>
    internal static IReadOnlyList<Detector>? Blanks(LoopModel model, CancellationToken cancellation)
    {
        NoiseAlone? noise = null;
        Detector Stripped(Detector monitor)
        {
            if (!monitor.WatchesResidual || monitor.Thresholds(model.Plant) is null)
            {
                return monitor;
            }

            if (!model.IsRandom)
            {
                return Blank(monitor, monitor.FalseAlarmInterval);
            }

            noise ??= new NoiseAlone(model, new Effort(Cancellation: cancellation));
            double interval = new GaussianTuning(noise, Tune(noise, monitor)).Interval().Interval;
            return Blank(monitor, Math.Clamp(Digits.Nearest(interval), 2, 1e17));
        }

        return model.Monitors?.Select(Stripped).ToArray();
    }

    /// <summary>The monitor with only its type, its sensors, and its window or smoothing.</summary>
    internal static Detector Blank(Detector monitor, double? interval) =>
        (monitor is ResidualMonitor ? new Monitors.ChiSquaredMonitor() : monitor).With(
            new MonitorSettings
            {
                Sensors = monitor.Sensors,
                Steps = monitor.Settings.Steps,
                Smoothing = monitor.Settings.Smoothing,
                FalseAlarmInterval = interval,
            }
        );

    internal static ModelException NoNoise(Plant plant, Detector monitor, int channel) =>
        new(
            "noise",
            $"No noise reaches what the {monitor.Type} monitor sees of sensor "
                + $"{plant.Sensors[monitor.Rows(plant)[channel]].Name}, or none of the kind that it is tuned to, so "
                + "any threshold would do. Give that sensor some noise, or give the monitor's settings."
        );

    internal static ModelException NoInterval(Detector monitor) =>
        new(
            "monitor.falseAlarmInterval",
            $"Gaussian noise trips every monitor now and then, so say how often the {monitor.Type} monitor may ring: "
                + "add the mean number of steps between false alarms, such as falseAlarmInterval: 10000."
        );

    internal static Detector Tune(NoiseAlone noise, Detector monitor)
    {
        // Noise with a confidence is both Gaussian and bounded. A monitor with no interval and no threshold is then
        // made free of false alarms within that confidence.
        bool hasAim = monitor.FalseAlarmInterval is not null || monitor.Thresholds(noise.Plant) is not null;
        return monitor.IsComplete ? monitor
            : noise.IsRandom || (noise.HasGaussian && hasAim) ? new GaussianTuning(noise, monitor).Tune()
            : BoundedTuning.Tune(noise, monitor);
    }
}
