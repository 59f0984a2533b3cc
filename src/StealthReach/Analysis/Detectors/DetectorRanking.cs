using StealthReach.Analysis.Monitoring;
using StealthReach.Findings;
using StealthReach.Monitors;
using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Analysis.Detectors;

/// <summary>
/// Every type of monitor, tuned to the same false alarms, and ranked by how far it lets an attacker push the plant.
/// </summary>
public sealed class DetectorRanking
{
    private const double UsualInterval = 10_000;

    // The model's own interval is kept if monitors can be tuned to it.
    private const double ShortestInterval = 10;
    private const double LongestInterval = 1e17;

    private DetectorRanking(LoopModel model, IReadOnlyList<RankedDetector> ranking)
    {
        Model = model;
        Ranking = ranking;
    }

    /// <summary>The model, as it was given.</summary>
    public LoopModel Model { get; }

    /// <summary>The types, best first. There is at least one.</summary>
    public IReadOnlyList<RankedDetector> Ranking { get; }

    /// <summary>The model with the best monitor in place of all its own.</summary>
    public LoopModel Best => Model with { Monitors = [Ranking[0].Monitor] };

    /// <summary>The interval to which they are tuned. Null when they are free of false alarms.</summary>
    public double? FalseAlarmInterval { get; private init; }

    /// <summary>The analysis with the model's own monitors. Null when it leaves them out.</summary>
    public AnalysisResult? Present { get; private init; }

    /// <summary>The worst margin used with the model's own monitors.</summary>
    public double? PresentMarginUsed => Present is null ? null : RankedDetector.Worst(Present.Results);

    /// <summary>What qualifies the ranking, with the types that were left out and why.</summary>
    public IReadOnlyList<string> Warnings => Findings.InWords();

    private IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Tunes, searches and ranks each type, as the only monitor and on every sensor.</summary>
    /// <param name="model">A loop with a limit. Without an observer, only range and rate alarms are compared.</param>
    /// <param name="sets">The attack sets. Null takes the default family.</param>
    /// <param name="options">The options.</param>
    /// <param name="progress">Told of each finished type, on any thread.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ModelException">The model has no limit, cannot be analysed, or suits no type.</exception>
    public static DetectorRanking Of(
        LoopModel model,
        IReadOnlyList<AttackSet>? sets = null,
        DetectorOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new DetectorOptions();
        sets ??= AttackSet.DefaultFamily(model.Plant.SensorCount);
        if (model.Limits.Count == 0 || sets.Count == 0)
        {
            throw new ModelException(
                "critical",
                "Monitors are ranked by how near an attack comes to a limit, so that takes an attack set and a limit. "
                    + "Add one under 'critical'."
            );
        }

        Detector[] types = [.. MonitorTypes.Untuned.Where(type => model.Observer is not null || !type.WatchesResidual)];
        _ = new ClosedLoop(model with { Monitors = types });
        var noise = new NoiseAlone(model with { Monitors = types }, new Effort(Cancellation: cancellation));
        noise.RequireGaussianFor(options.FalseAlarmInterval);
        AnalysisResult? present = Analysed(noise, model, sets, options);
        double? interval = options.FalseAlarmInterval
            ?? (
                present?.Monitor.FalseAlarms is { Interval: >= ShortestInterval and < LongestInterval } own
                    ? Digits.Nearest(own.Interval)
                : noise.IsRandom ? UsualInterval
                : null
            );

        // Under bounded noise, a sum of sizes is proved valid only with a bias that makes it a plain threshold.
        types = [.. types.Where(type => interval is not null || !type.HasBias || type.Increment == Increment.EachSign)];
        var search = new DetectorSearch(noise, sets, interval, new FaultDelay(noise));
        (RankedDetector? Found, UnrankedMonitor? Obstacle) Try(Detector type)
        {
            try
            {
                return (search.Best(type, options.TracesCurves), null);
            }
            catch (Exception obstacle) when (obstacle is ModelException { Key: not "" } or NoAnswerException)
            {
                return (null, new UnrankedMonitor(type, obstacle.Message));
            }
        }

        int threads = options.Threads ?? Environment.ProcessorCount;
        var tried = Workers.Map(types, threads, Try, progress, "Comparing monitors", cancellation);
        RankedDetector[] ranking =
        [
            .. tried.Select(each => each.Found).OfType<RankedDetector>().OrderBy(found => found.MarginUsed),
        ];
        if (ranking is [] && tried[0].Obstacle is { } first)
        {
            throw new ModelException("noise", $"The {first.Monitor.Type} monitor is left out. {first.Obstacle}");
        }

        return new DetectorRanking(model, ranking)
        {
            FalseAlarmInterval = interval,
            Present = present,
            Findings =
            [
                .. Caveats.Of(model with { Monitors = [ranking[0].Monitor] }, ranking[0].Results),
                .. tried.Select(each => each.Obstacle).OfType<Finding>(),
                .. noise.Omissions(),
                .. model.Observer is null ? [new NoResidual()] : Array.Empty<Finding>(),
            ],
        };
    }

    // The model's own monitors. Those that wait for an interval get the one of the comparison.
    private static AnalysisResult? Analysed(
        NoiseAlone noise,
        LoopModel model,
        IReadOnlyList<AttackSet> sets,
        DetectorOptions options
    )
    {
        Detector Aimed(Detector monitor) =>
            noise.IsRandom && monitor.FalseAlarmInterval is null && monitor.Thresholds(model.Plant) is null
                ? monitor.With(
                    monitor.Settings with
                    {
                        FalseAlarmInterval = options.FalseAlarmInterval ?? UsualInterval,
                    }
                )
                : monitor;
        return model.Monitors is null
            ? null
            : SecurityAnalyzer.Create(
                model with
                {
                    Monitors = [.. model.Monitors.Select(Aimed)],
                },
                new AnalysisOptions
                {
                    Metrics = Metrics.Distance,
                    FindsMargins = false,
                    Threads = options.Threads,
                },
                noise.Effort.Cancellation
            ).Analyze(sets, null, noise.Effort.Cancellation);
    }
}
