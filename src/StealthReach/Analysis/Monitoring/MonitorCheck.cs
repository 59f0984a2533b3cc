using StealthReach.Analysis.Monitoring;
using StealthReach.Findings;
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

    // An interval is met within this share of it, and this many standard errors.
    private const double IntervalTolerance = 0.05;
    private const double StandardErrors = 3;

    internal MonitorCheck(IReadOnlyList<MonitorStatus> each, bool designed, FalseAlarms? together, Finding[] findings)
    {
        Each = each;
        Monitors = [.. each.Select(status => status.Monitor)];
        Designed = designed;
        FalseAlarms = together;
        Findings = findings;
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
    public string? Warning => Trip?.InWords();

    /// <summary>Warnings about settings that are unwise or have no effect.</summary>
    public IReadOnlyList<string> Remarks => Findings.InWords();

    /// <summary>The findings behind <see cref="Remarks"/>.</summary>
    internal IReadOnlyList<Finding> Findings { get; }

    /// <summary>The finding behind <see cref="Warning"/>.</summary>
    internal NoiseTrips? Trip
    {
        get
        {
            MonitorStatus? worst = Each.MaxBy(status =>
                status.NoisePeakAtLeast > 1 ? status.NoisePeakAtLeast : Math.Min(1, status.NoisePeakAtMost - 1)
            );
            return worst is { NoisePeakAtLeast: > 1 } or { NoisePeakAtMost: > 1 + Doubt }
                && worst is not { FalseAlarms: not null, NoisePeakAtLeast: 0 }
                ? new NoiseTrips(worst.Monitor, Quadratic is not null, worst.NoisePeakAtLeast, worst.NoisePeakAtMost)
                : null;
        }
    }

    /// <summary><see cref="Monitor"/>, or null where there is no such monitor.</summary>
    internal ResidualMonitor? Quadratic => Monitors is [ResidualMonitor { Sensors: null } only] ? only : null;

    /// <summary>What is known of monitors whose check the time limit has cut off.</summary>
    internal static MonitorCheck Unreached(IReadOnlyList<Detector> monitors, bool designed) =>
        new(
            [.. monitors.Select(each => new MonitorStatus(each, 0, designed ? 1 : double.PositiveInfinity, null))],
            designed,
            null,
            [new UncheckedMonitors()]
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

    private static IEnumerable<Finding> RemarksOn(MonitorStatus status, GaussianTuning? tuning)
    {
        if (tuning?.Shortfall is var (bias, mean))
        {
            yield return new LowBias(status.Monitor, bias, mean, status.FalseAlarms);
        }

        if (status.Monitor.FalseAlarmInterval is not { } asked)
        {
            yield break;
        }

        if (status.FalseAlarms is not { } alarms)
        {
            yield return new IdleInterval(status.Monitor);
        }
        else if (!Meets(alarms, asked))
        {
            yield return new MissedInterval(status.Monitor, asked, alarms);
        }
    }

    private static bool Meets(FalseAlarms alarms, double asked) =>
        Math.Abs(alarms.Interval - asked) <= (IntervalTolerance * asked) + (StandardErrors * alarms.StandardError);
}
