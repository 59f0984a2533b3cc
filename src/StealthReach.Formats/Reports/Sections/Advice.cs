using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>
/// The answer to an analysis in one line, and what to do about it. It claims only what the results prove.
/// </summary>
internal static class Advice
{
    private const int MostNamed = 4;

    /// <summary>The worst verdict, with that of noise alone. Null without limits.</summary>
    public static Verdict? Overall(AnalysisResult analysis) =>
        analysis.Results.Append(analysis.AttackFree).MinBy(Severity.Of)!.Verdict;

    public static string Headline(AnalysisResult analysis)
    {
        int count = analysis.Results.Count;
        int Having(Verdict verdict) => analysis.Results.Count(result => result.Verdict == verdict);
        string Share(int some) => some < count ? $"{some} of {count} attack sets" : AnalysisWording.AllSets(count);
        string headline = Overall(analysis) switch
        {
            null => "No verdict: no limits were judged",
            Verdict.Unsafe when analysis.AttackFree.Verdict == Verdict.Unsafe => "Unsafe even without an attack",
            Verdict.Unsafe => $"Unsafe for {Share(Having(Verdict.Unsafe))}",
            Verdict.Undecided when Having(Verdict.Undecided) == 0 => "Undecided: noise alone may reach a limit",
            Verdict.Undecided => $"Undecided for {Share(Having(Verdict.Undecided))}",
            _ => count == 0 ? "Safe under noise alone: no attack was analysed" : $"Safe for {Share(count)}",
        };
        return analysis.Options.NoNoise ? $"{headline}, with the noise left out" : headline;
    }

    public static IEnumerable<string> Steps(AnalysisResult analysis)
    {
        Plant plant = analysis.Model.Plant;
        IReadOnlyList<AttackSetResult> results = analysis.Results;
        if (analysis.Options.NoNoise)
        {
            yield return "Run again without --no-noise before relying on a safe verdict: "
                + "noise adds to what the attacker can do.";
        }

        if (analysis.Model.Limits.Count == 0)
        {
            yield return "Add the plant's limits to the model, under 'critical', and run the analysis again for a "
                + "verdict.";
        }

        if (analysis.AttackFree.Verdict == Verdict.Unsafe)
        {
            yield return "Deal with the noise first: it can cross a limit with every sensor secured. "
                + "Move the operating point away from the limit, reduce the noise, or retune the controller.";
        }
        else if (results.Any(result => result.Verdict is Verdict.Unsafe or Verdict.Undecided))
        {
            yield return Protection([.. results, analysis.AttackFree], plant);
        }

        IEnumerable<AttackSetResult> unbounded = results.Where(result => result.Status == BoundStatus.Unbounded);
        if (unbounded.MinBy(result => result.Attacked.Count) is { } smallest)
        {
            string set = Labels.Braced(smallest.Attacked, plant);
            yield return smallest.HiddenModes is [var mode, ..]
            && UnboundedReason.OnlyPlantHides(analysis.Model, smallest.Attacked)
                ? $"No controller or monitor can bound an attack on {set}. That takes an honest sensor that sees "
                    + $"{mode.Describe(plant)}: secure one, or add one."
                : $"An attack on {set} has no bound, because {smallest.Reason}. A monitor on the residual of each "
                    + "sensor, or a range on each input, may give it one.";
        }

        AttackSetResult[] open = [.. results.Where(result => result.Verdict is Verdict.Unsafe or Verdict.Undecided)];
        if (open is not [] && open.All(result => result.LongestSafeResponse is not null))
        {
            int steps = open.Min(result => result.LongestSafeResponse.GetValueOrDefault());
            yield return $"Stop the plant sooner: within {ConditionWording.Span(steps, plant)} of the first alarm, "
                + "every set analysed is proved safe.";
        }

        if (plant.HasRanges && open is not [])
        {
            yield return "Narrower ranges on the inputs may be safe. 'stealthreach restrict' finds the widest.";
        }

        if (results.Any(result => result is { Verdict: Verdict.Unsafe, Status: not BoundStatus.Unbounded }))
        {
            yield return "A new controller, observer and monitor may leave the attacker less room. "
                + "'stealthreach design --objective margin' looks for them.";
        }

        if (Overall(analysis) == Verdict.Undecided || results.Any(result => result.Verdict == Verdict.Undecided))
        {
            yield return "Treat what is undecided as unsafe until it is settled. "
                + Settling(analysis.Options, analysis.Model);
        }

        if (Overall(analysis) == Verdict.Safe && !analysis.Options.NoNoise)
        {
            yield return results.Any(result => result.Attacked.Sensors.Count == plant.SensorCount)
                ? "No sensor needs securing for these limits: the loop is safe with all of them attacked. "
                    + "Check that the assumptions below hold for the real plant."
                : "Only the sets in the table, and their subsets, are covered. Run again with --attack all or --up-to "
                    + "to cover the rest.";
        }

        if (analysis.Monitor.Warning is not null)
        {
            yield return "Replace the monitor with one that noise cannot trip ('stealthreach monitor -o'), and run "
                + "again: the results depend on it.";
        }
    }

    /// <summary>What keeps a proved and an attained distance apart, and what to do about it.</summary>
    public static string Gap(LoopModel model) =>
        model.Plant.Uncertainty is not null
            ? "Model error keeps the proved and the attained distance apart. 'stealthreach margin' finds how much of "
                + "it is proved safe."
        : model.Plant.HasRanges
            ? "Saturation and the time after an alarm can keep the proved and the attained distance apart, even with "
                + "more --effort."
        : "More --effort narrows the gap between the proved and the attained distance.";

    // Whatever is safe for a set is safe for its subsets, so it is enough to secure the sensors outside a safe set.
    private static string Protection(IReadOnlyList<AttackSetResult> results, Plant plant)
    {
        AttackSet[] safe =
        [
            .. results
                .Where(result => result.Verdict == Verdict.Safe)
                .OrderByDescending(Severity.Of)
                .Select(result => result.Attacked),
        ];
        int most = safe.Select(set => set.Count).DefaultIfEmpty(0).Max();
        int inputs = results.Any(result => result.Attacked.Inputs.Count > 0) ? plant.InputCount : 0;
        int signals = plant.SensorCount + inputs;
        string kinds = inputs > 0 ? "sensors and inputs" : "sensors";
        string protect = inputs > 0 ? "'stealthreach protect --actuators'" : "'stealthreach protect'";
        if (safe.Length == 0 || most == signals || (most == 0 && signals > 1))
        {
            return $"Secure {kinds}, so that the attacker cannot hold a set that is not proved safe. "
                + $"{protect} finds the fewest that are enough.";
        }

        string rest = most == 0 ? "noise alone" : $"an attack on all the other {kinds}";
        int needed = signals - most;
        string[] choices =
        [
            .. safe.Where(set => set.Count == most)
                .Take(MostNamed)
                .Select(set => Labels.Braced(set.Complement(plant.SensorCount, inputs), plant)),
        ];
        return $"Secure {Text.List(choices, "or")}. {(choices.Length > 1 ? "Any one of these choices" : "That")} is "
            + $"enough: {rest} is proved safe."
            + (choices.Length > 1 ? " The first leaves the widest margin." : "")
            + (needed > 1 ? $" Fewer may do, and {protect} finds the fewest." : "");
    }

    private static string Settling(AnalysisOptions options, LoopModel model) =>
        options.BoundsOnly ? "Run again without --bounds-only, so that attacks are looked for."
        : options.Method == BoundMethod.Invariant ? "The tight method, which is the default, gives closer bounds."
        : options.TimeLimit is not null ? "Run again with a longer --time-limit, or none."
        : Gap(model);
}
