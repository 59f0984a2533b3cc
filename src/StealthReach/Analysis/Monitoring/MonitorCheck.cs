using StealthReach.Analysis.Monitoring;
using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// What noise alone does to a loop's monitors. Under bounded noise it brackets the largest share of its threshold that
/// any of them reaches from rest, which is rᵀ Π r for a quadratic one. Above 1, there can be false alarms. Under
/// Gaussian noise it gives the mean time between them.
/// </summary>
public sealed class MonitorCheck
{
    // A monitor that was designed elsewhere, to the same standard, comes this near to 1.
    private const double Doubt = 1e-3;

    internal MonitorCheck(IReadOnlyList<MonitorStatus> each, bool designed, FalseAlarms? together, string[] remarks)
    {
        Each = each;
        Monitors = [.. each.Select(status => status.Monitor)];
        Designed = designed;
        FalseAlarms = together;
        Remarks = remarks;
    }

    /// <summary>The monitors as they are run, with every setting filled in.</summary>
    public IReadOnlyList<Detector> Monitors { get; }

    /// <summary>The check of each of them.</summary>
    public IReadOnlyList<MonitorStatus> Each { get; }

    /// <summary>The monitor, where it is one quadratic monitor on every sensor.</summary>
    /// <exception cref="InvalidOperationException">
    /// The monitors are of another kind. Use <see cref="Monitors"/>.
    /// </exception>
    public ResidualMonitor Monitor =>
        Quadratic ?? throw new InvalidOperationException("The monitors are not one quadratic monitor. Use Monitors.");

    /// <summary>Whether it was designed here, because the model had none.</summary>
    public bool Designed { get; }

    /// <summary>
    /// Proved: noise never causes more. At most 1 means no false alarm ever. +∞ when no bound was found.
    /// </summary>
    public double NoisePeakAtMost => Each.Select(status => status.NoisePeakAtMost).Append(0).Max();

    /// <summary>Attained: some noise within its bounds causes this much.</summary>
    public double NoisePeakAtLeast => Each.Select(status => status.NoisePeakAtLeast).Append(0).Max();

    /// <summary>
    /// How often Gaussian noise rings any of the monitors. Null under bounded noise, and with no monitor. An analysis
    /// of noise that has a confidence leaves it out, unless a monitor asks for an interval.
    /// </summary>
    public FalseAlarms? FalseAlarms { get; }

    /// <summary>What to tell the user when noise alone can, or may, ring the alarm. Otherwise null.</summary>
    public string? Warning
    {
        get
        {
            MonitorStatus? worst = Each.MaxBy(status =>
                status.NoisePeakAtLeast > 1 ? status.NoisePeakAtLeast : Math.Min(1, status.NoisePeakAtMost - 1)
            );
            if (worst is null || (worst.FalseAlarms is not null && worst.NoisePeakAtLeast == 0))
            {
                return null;
            }

            (string least, string most) = (
                AnalysisWording.Proved(worst.NoisePeakAtLeast),
                AnalysisWording.AtMost(worst.NoisePeakAtMost)
            );
            (string name, string level, string cure) = Quadratic is null
                ? ($"{worst.Monitor.Type} monitor", "level", "The monitor command tunes a valid one.")
                : ("monitor", "rᵀΠr", "The monitor command designs a valid Π.");
            return worst.NoisePeakAtLeast > 1
                    ? $"Noise alone can trip the {name}: it reaches {level} = {least}, and the alarm rings above 1. "
                        + $"Expect false alarms. The results cover only what happens with no alarm. {cure}"
                : worst.NoisePeakAtMost > 1 + Doubt
                    ? $"Noise alone may trip the {name}: its largest {level} lies between {least} and {most}, and the "
                        + $"alarm rings above 1. {cure}"
                : null;
        }
    }

    /// <summary>Warnings about settings that are unwise or have no effect.</summary>
    public IReadOnlyList<string> Remarks { get; }

    /// <summary><see cref="Monitor"/>, or null where there is no such monitor.</summary>
    internal ResidualMonitor? Quadratic => Monitors is [ResidualMonitor { Sensors: null } only] ? only : null;

    /// <summary>What is known of monitors whose check the time limit has cut off.</summary>
    internal static MonitorCheck Unreached(IReadOnlyList<Detector> monitors, bool designed) =>
        new(
            [.. monitors.Select(each => new MonitorStatus(each, 0, designed ? 1 : double.PositiveInfinity, null))],
            designed,
            null,
            ["The time limit passed before the monitors were checked against the noise."]
        );

    internal static MonitorCheck Of(ClosedLoop loop, bool designed, Effort effort) =>
        Of(new NoiseAlone(loop.Model, effort, loop.Reduced), loop.Model.Monitors!, designed, everyInterval: false);

    /// <param name="model">The loop.</param>
    /// <param name="monitors">Complete monitors.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="designed">Whether they are already proved valid.</param>
    /// <param name="everyInterval">Gives intervals also for Gaussian noise that has a confidence.</param>
    internal static MonitorCheck Of(
        LoopModel model,
        IReadOnlyList<Detector> monitors,
        Effort effort,
        bool designed = false,
        bool everyInterval = false
    ) => Of(new NoiseAlone(model with { Monitors = monitors }, effort), monitors, designed, everyInterval);

    internal static MonitorCheck Of(
        NoiseAlone noise,
        IReadOnlyList<Detector> monitors,
        bool designed,
        bool everyInterval
    )
    {
        everyInterval |= monitors.Any(monitor => monitor.FalseAlarmInterval is not null);
        GaussianTuning[] tunings =
            noise.IsRandom || (noise.HasGaussian && everyInterval)
                ? [.. monitors.Select(monitor => new GaussianTuning(noise, monitor))]
                : [];
        MonitorStatus Status(Detector monitor, int place)
        {
            (double least, double most) = noise.IsRandom
                ? (0, double.PositiveInfinity)
                : BoundedTuning.Level(noise, monitor);
            FalseAlarms? alarms = tunings.ElementAtOrDefault(place)?.Interval();
            return new MonitorStatus(monitor, least, designed ? Math.Min(1, most) : most, alarms);
        }

        MonitorStatus[] each = [.. monitors.Select(Status)];
        return new MonitorCheck(
            each,
            designed,
            tunings is [] ? null : GaussianTuning.Together(tunings, [.. each.Select(status => status.FalseAlarms!)]),
            [.. each.SelectMany((status, i) => RemarksOn(status, tunings.ElementAtOrDefault(i)))]
        );
    }

    private static IEnumerable<string> RemarksOn(MonitorStatus status, GaussianTuning? tuning)
    {
        string name = $"The {status.Monitor.Type} monitor";
        if (tuning?.Shortfall is var (bias, mean))
        {
            yield return $"{name} has a bias of {Text.Number(bias)}, but noise adds {Text.Number(mean)} to its sum in "
                + $"an average step. So the alarm always rings, after {status.FalseAlarms} on average, and the results "
                + "cover only the time before it. Raise the bias, or leave it out.";
        }

        if (status.Monitor.FalseAlarmInterval is not { } asked)
        {
            yield break;
        }

        if (status.FalseAlarms is not { } alarms)
        {
            yield return $"{name}'s falseAlarmInterval has no effect, because the noise is bounded and has no "
                + "probabilities. A threshold that is left out is tuned to give no false alarm at all.";
        }
        else if (!(Math.Abs(alarms.Interval - asked) <= (0.05 * asked) + (3 * alarms.StandardError)))
        {
            yield return status.Monitor.Settings.Threshold?.Max() == 0
                ? $"{name}'s bias alone gives a false-alarm interval of {alarms}, not {Text.Number(asked)}. Choose "
                    + "another bias, and leave the threshold out."
                : $"{name} has both a threshold and a falseAlarmInterval of {Text.Number(asked)}. The threshold is "
                    + $"used, and gives {alarms}. Leave it out to have it tuned.";
        }
    }
}
