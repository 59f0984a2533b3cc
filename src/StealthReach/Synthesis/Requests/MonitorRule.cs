using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Requests;

/// <summary>
/// Which monitors a design gets. They keep their types, and are tuned afresh to the same false-alarm interval, or to
/// none at all under bounded noise. One that stays as it is must ring no sooner than it did.
/// </summary>
internal sealed record MonitorRule
{
    // A simulated interval is known only so well.
    private const double IntervalSlack = 0.95;
    private const double LongestInterval = 1e18;

    private const double Widening = 1 + 1e-5;

    /// <summary>Whether the monitors' settings may change.</summary>
    public bool Tunes { get; init; }

    /// <summary>
    /// Whether the monitor is the paper's: the tightest quadratic one, made with a proof that it is valid.
    /// </summary>
    public bool IsTightest => Tunes && Blanks is null;

    /// <summary>Whether bounded noise is not proved to leave a present monitor on the residual quiet.</summary>
    public bool AreTripped =>
        Own?.Any(status => status is { Monitor.WatchesResidual: true, FalseAlarms: null, NoisePeakAtMost: > 1 })
        == true;

    // The present monitors, complete, with what noise does to each. Null without a present loop.
    private IReadOnlyList<MonitorStatus>? Own { get; init; }

    // What tuning fills in. Null for the paper's monitor.
    private IReadOnlyList<Detector>? Blanks { get; init; }

    private Observer? OwnObserver { get; init; }

    private Controller? OwnController { get; init; }

    /// <exception cref="ModelException">
    /// The monitors must stay or keep their interval, but nothing says what that is.
    /// </exception>
    public static MonitorRule Of(LoopModel model, bool tunes, CancellationToken cancellation)
    {
        var effort = new Effort(Cancellation: cancellation);
        bool isPapers =
            !model.IsRandom && model.Monitors is null or [ResidualMonitor { Sensors: null, FalseAlarmInterval: null }];
        IReadOnlyList<MonitorStatus> Checked()
        {
            IReadOnlyList<Detector> monitors = MonitorTuner.Tune(model, cancellation).Monitors
                ?? [MonitorDesigner.Design(model, null, cancellation).Monitor];
            return MonitorCheck.Of(model, monitors, effort, designed: model.Monitors is null).Each;
        }

        if (model.IsRandom && model.Monitors is null)
        {
            throw MonitorTuner.NoInterval(new Monitors.ChiSquaredMonitor());
        }

        IReadOnlyList<MonitorStatus>? own =
            !tunes || DesignCheck.TryClose(model) is not null ? Checked()
            : isPapers ? null
            : Attempt.OrNull(Checked);
        return new MonitorRule
        {
            Tunes = tunes,
            Own = own,
            Blanks = isPapers ? null : MonitorTuner.Blanks(model, cancellation),
            OwnObserver = model.Observer,
            OwnController = model.Controller,
        };
    }

    /// <summary>The paper's monitor for a model's observer.</summary>
    public static ResidualMonitor Tightest(LoopModel model, CancellationToken cancellation) =>
        Widened(MonitorDesigner.Design(model, null, cancellation).Monitor, 1);

    /// <summary>Whether a loop has the very monitors of the present one.</summary>
    public bool AreOwn(LoopModel model) =>
        Own is not null && model.Monitors?.SequenceEqual(Own.Select(status => status.Monitor)) == true;

    /// <summary>A proposal with its monitors.</summary>
    /// <param name="model">The proposal.</param>
    /// <param name="like">A loop that has its monitors already, which serve again if the observer is the same.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LoopModel Fit(LoopModel model, LoopModel? like, CancellationToken cancellation) =>
        !Tunes ? WithOwn(model)
        : like is not null
        && like.Observer == model.Observer
        && Blanks?.Any(monitor => monitor is { WatchesResidual: false, IsComplete: false }) != true
            ? model with
            {
                Monitors = like.Monitors,
            }
        : Blanks is null ? model with { Monitor = Tightest(model, cancellation) }
        : MonitorTuner.Retune(model, Blanks, cancellation);

    /// <summary>The loop with its monitors tuned afresh. Null when they may not be, or cannot.</summary>
    public LoopModel? TryRetune(LoopModel model, CancellationToken cancellation) =>
        Tunes ? Attempt.OrNull(() => Fit(model, null, cancellation)) : null;

    /// <summary>
    /// The present loop with each choice of monitors: its own unless noise trips them and they may change, its own
    /// quadratic one scaled until noise just fills it, and those tuned afresh.
    /// </summary>
    public IEnumerable<LoopModel> ForPresent(LoopModel model, CancellationToken cancellation)
    {
        if (!Tunes || !AreTripped)
        {
            yield return WithOwn(model);
        }

        if (
            IsTightest
            && Own
                is [{ Monitor: ResidualMonitor own, NoisePeakAtMost: > 0 and < double.PositiveInfinity and var peak }]
        )
        {
            yield return model with
            {
                Monitor = Widened(own, peak),
            };
        }

        if (TryRetune(model, cancellation) is { } retuned)
        {
            yield return retuned;
        }
    }

    /// <summary>
    /// Whether each monitor that a loop has taken over from the present one rings no sooner there. One that noise
    /// could not trip still cannot be.
    /// </summary>
    public bool AreAsQuiet(LoopModel model, CancellationToken cancellation)
    {
        bool SeesChange(Detector monitor) =>
            (model.Observer != OwnObserver && (monitor.WatchesResidual || model.Controller is StateFeedback))
            || (!monitor.WatchesResidual && model.Controller != OwnController);

        MonitorStatus[] kept =
        [
            .. (Own ?? []).Where(status => model.Monitors!.Contains(status.Monitor) && SeesChange(status.Monitor)),
        ];
        return kept.All(was =>
            MonitorCheck.Of(model, [was.Monitor], new Effort(Cancellation: cancellation)).Each[0] is var now
            && (
                was.FalseAlarms is { } alarms
                    ? now.FalseAlarms!.Interval >= IntervalSlack * Math.Min(alarms.Interval, LongestInterval)
                    : now.NoisePeakAtMost <= Math.Max(1, was.NoisePeakAtMost)
            )
        );
    }

    // The monitor scaled so that a peak of rᵀΠr becomes 1, and a hair more. That hair lets a later check, which does
    // not have the proof that it was designed with, still find it valid.
    private static ResidualMonitor Widened(ResidualMonitor monitor, double peak) =>
        new(monitor.Pi / (Widening * peak));

    private LoopModel WithOwn(LoopModel model) => model with { Monitors = [.. Own!.Select(status => status.Monitor)] };
}
