using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Analysis.Detectors;

/// <summary>Finds the bias, smoothing or window with which one type of monitor leaves the attacker the least.</summary>
/// <param name="noise">The loop.</param>
/// <param name="sets">The attack sets.</param>
/// <param name="interval">The false-alarm interval. Null is no false alarm at all.</param>
/// <param name="delays">Times ordinary faults.</param>
internal sealed class DetectorSearch(
    NoiseAlone noise,
    IReadOnlyList<AttackSet> sets,
    double? interval,
    FaultDelay delays
)
{
    // A longer memory is slower to analyse and to ring, so it must earn its place.
    private const double Gain = 0.01;

    // Each runs from a short memory to a long one. A search starts at the third.
    private static readonly double[] Slacks = [1, 0.7, 0.5, 0.35, 0.25, 0.18, 0.125, 0.09, 0.06];
    private static readonly double[] Smoothings = [0.7, 0.4, 0.2, 0.1, 0.05, 0.025, 0.0125];
    private static readonly int[] Windows = [2, 4, 8, 16, 32];
    private static readonly int[] Runs = [2, 4, 8, 16, 32];
    private static readonly double[] Multiples = [0.1, 10, 1000];

    private static readonly AnalysisOptions Full = new() { Metrics = Metrics.Distance, FindsMargins = false };

    /// <exception cref="ModelException">The type cannot be tuned for this loop.</exception>
    public RankedDetector Best(Detector type, bool tracesCurve)
    {
        Func<Detector>[] ladder = Ladder(MonitorTuner.Blank(type, interval));
        (Detector Monitor, double Margin) Try(int place) =>
            ladder[place]() is var monitor ? (monitor, Margin(monitor)) : default;

        int start = Math.Min(2, ladder.Length - 1);
        (int at, (Detector best, double least)) = (start, ladder.Length == 1 ? (ladder[0](), 0) : Try(start));
        foreach (int way in new[] { 1, -1 })
        {
            for (int next = start + way; next == at + way && next >= 0 && next < ladder.Length; next += way)
            {
                (Detector monitor, double margin) = Try(next);
                (at, best, least) =
                    margin < (way > 0 ? 1 - Gain : 1) * least ? (next, monitor, margin) : (at, best, least);
            }
        }

        AttackSetResult[] results = Analyse(best, Full);
        double worst = RankedDetector.Worst(results);
        return new RankedDetector(
            MonitorCheck.Of(noise, [best], designed: false, everyInterval: interval is not null).Each[0],
            results
        )
        {
            SmallFaultDelay = delays.Of(best, 1),
            LargeFaultDelay = delays.Of(best, 3),
            Curve =
                tracesCurve && interval is { } own && double.IsFinite(worst)
                    ? [.. Curve(best, own).Append((own, worst)).Order()]
                    : [],
        };
    }

    private Func<Detector>[] Ladder(Detector blank)
    {
        Func<Detector> Tuned(MonitorSettings settings) => () => MonitorTuner.Tune(noise, blank.With(settings));
        MonitorSettings own = blank.Settings;
        return own.Smoothing is not null ? [.. Smoothings.Select(value => Tuned(own with { Smoothing = value }))]
            : own.Steps is not null ? [.. Windows.Select(value => Tuned(own with { Steps = value }))]
            : blank.HasBias && interval is not null
                ?
                [
                    .. Slacks.Select<double, Func<Detector>>(slack =>
                        () => new GaussianTuning(noise, blank).Tune(slack)
                    ),
                ]
            : blank.Increment == Increment.EachSign
                ? [.. Runs.Select<int, Func<Detector>>(run => () => BoundedTuning.Tune(noise, blank, run))]
            : [Tuned(own)];
    }

    private IEnumerable<(double, double)> Curve(Detector best, double own) =>
        from multiple in Multiples
        let other = multiple * own
        where other is >= 10 and < 1e18
        let blank = MonitorTuner.Blank(best, other)
        select (other, Margin(MonitorTuner.Tune(noise, blank.With(blank.Settings with { Bias = best.Settings.Bias }))));

    private double Margin(Detector monitor) => RankedDetector.Worst(Analyse(monitor, Full with { BoundsOnly = true }));

    private AttackSetResult[] Analyse(Detector monitor, AnalysisOptions options)
    {
        CancellationToken cancellation = noise.Effort.Cancellation;
        var analyzer = SecurityAnalyzer.Create(noise.Model with { Monitors = [monitor] }, options, cancellation);
        return [.. sets.Select(set => analyzer.AnalyzeSet(set, cancellation))];
    }
}
