using StealthReach.Analysis;
using StealthReach.Analysis.Detectors;
using StealthReach.Systems;

namespace StealthReach.Wording;

/// <summary>A ranking of monitors in words, for the terminal and for the report alike.</summary>
internal static class DetectorWording
{
    /// <summary>The columns of the ranking. A heading that starts with &gt; aligns to the right.</summary>
    public static (string Heading, Func<RankedDetector, string> Cell)[] Columns { get; } =
    [
        ("Monitor", entry => entry.Monitor.Type),
        (">Margin used", entry => Margin(entry.MarginUsed)),
        ("Verdict", entry => entry.Verdict.ToString().ToLowerInvariant()),
        (">Small fault", entry => Delay(entry.SmallFaultDelay)),
        (">Large fault", entry => Delay(entry.LargeFaultDelay)),
        ("Settings", entry => MonitorWording.Settings(entry.Monitor)),
    ];

    public static string Margin(double used) => double.IsFinite(used) ? AnalysisWording.AtMost(used) : "no bound";

    public static string Headline(DetectorRanking ranking) =>
        double.IsFinite(ranking.Ranking[0].MarginUsed)
            ? $"The {ranking.Ranking[0].Monitor.Type} monitor leaves the attacker the least room"
            : "No type of monitor bounds every one of these attacks";

    public static IEnumerable<string> Summary(DetectorRanking ranking)
    {
        yield return ranking.FalseAlarmInterval is { } interval
            ? $"Each is tuned to one false alarm in {Text.Number(interval, 6)} steps on average."
            : "Each is the tightest of its type that noise within its bounds is proved never to trip.";
        RankedDetector best = ranking.Ranking[0];
        if (double.IsFinite(best.MarginUsed))
        {
            yield return $"With the best, the worst attack gets at most {Margin(best.MarginUsed)} of the way to a "
                + (best.Verdict == Verdict.Safe ? "limit, which is safe." : "limit, so no type is proved safe.");
        }

        if (ranking is { Present.Monitor: var own, PresentMarginUsed: { } used })
        {
            yield return $"The model's own {(own.Each.Count > 1 ? "monitors give" : "monitor gives")} {Margin(used)}. "
                + MonitorWording.Summary(own, ranking.Model.Plant);
        }
    }

    public static string Faults(DetectorRanking ranking) =>
        "Small and large fault: the median steps to an alarm after one reading jumps by 1 and by 3 "
        + (
            ranking.Model is { ProcessNoise.Form: NoiseForm.Gaussian } or { SensorNoise.Form: NoiseForm.Gaussian }
                ? "deviations of its noise"
                : "times the most that noise does to it"
        )
        + (ranking.Model.Observer is null ? "" : " in the residual")
        + ", on the slowest sensor.";

    private static string Delay(double steps) =>
        double.IsFinite(steps) ? Text.Number(steps) : $"over {FaultDelay.Patience}";
}
