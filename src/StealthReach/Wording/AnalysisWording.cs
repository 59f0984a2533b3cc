using StealthReach.Analysis;
using StealthReach.Findings;
using StealthReach.Systems;

namespace StealthReach.Wording;

/// <summary>Says in words what an analysis found.</summary>
internal static class AnalysisWording
{
    private const int MostSets = 4;
    private const double NoiseRounding = 1e-9;
    private const double LargestExponent = 300;

    public static string Summary(AnalysisResult analysis) => string.Join(' ', Paragraphs(analysis));

    /// <summary>The verdicts, and then what the model's conditions add to them, if anything.</summary>
    public static string[] Paragraphs(AnalysisResult analysis)
    {
        LoopModel model = analysis.Model;
        IReadOnlyList<AttackSetResult> results = analysis.Results;
        IEnumerable<string> sentences = analysis.AttackFree.Verdict is null
            ? Volumes(results, model)
            : Verdicts(analysis);
        AttackSetResult[] unbounded = [.. results.Where(result => result.Status == BoundStatus.Unbounded)];
        if (unbounded is [var first, .. var more])
        {
            Finding cause = first.Cause ?? UnboundedReason.Of(model, first.Attacked, first.HiddenModes);
            sentences = sentences.Append(
                $"With {Name(first, model)} attacked the plant can be pushed without bound, because {cause.InWords()}."
                    + (more is [] ? "" : $" That goes for {Text.Count(more.Length, "more set")} too.")
            );
        }

        IEnumerable<string>[] paragraphs = [sentences, ConditionWording.OfResults(analysis.Judged, results)];
        return [.. paragraphs.Select(paragraph => string.Join(' ', paragraph)).Where(paragraph => paragraph != "")];
    }

    public static string Attack(WorstAttack attack)
    {
        LimitResult result = attack.Result;
        Plant plant = attack.Model.Plant;
        string atRisk = ModelTraits.RiskOf(attack.Model) is { } risk
            ? $", but for a chance of {Text.Number(risk.Probability, 15)} in {ConditionWording.Window(risk, plant)}"
            : "";
        string stealthy = attack.Model.Response is { Steps: > 0 } ? "" : "stealthy ";
        string proved = double.IsFinite(result.Distance)
            ? $"No {stealthy}attack gets below {WithUnit(Proved(result.Distance), result.Limit, plant)}{atRisk}."
                + (result.Distance < 0 ? " A negative distance is past the limit." : "")
            : "No bound is proved on how far an attack can go.";
        string crossing = result.StepsToCross is { } steps
            ? $" The quickest one found crosses it in {Duration(steps, plant)}."
            : "";
        return $"The worst {stealthy}scenario found for {Name(attack.Attacked, plant)} ends at a distance of "
            + $"{WithUnit(AtMost(result.AttainedDistance.GetValueOrDefault()), result.Limit, plant)} from "
            + $"'{result.Limit.Name}'. {proved}{crossing}"
            + string.Concat(ConditionWording.OfAttack(attack).Select(sentence => $" {sentence}"));
    }

    public static string Simulation(Plant plant, SimulationSummary run)
    {
        string attack = run.Attacked.Count == 0 ? "no attack" : $"an attack on {Name(run.Attacked, plant)}";
        string alarms = run.FirstAlarm is { } first
            ? $"the alarm rang at {Text.Count(run.Alarms, "step")}, first at step {first}"
            : "no alarm rang";
        string[] crossed = [.. from one in run.Limits where one.FirstCrossing is not null select $"'{one.Limit.Name}'"];
        return $"In {Duration(run.Steps, plant)} with {attack}, {alarms}: the monitor peaked at "
            + $"{Text.Number(run.MonitorPeak, 8)}. "
            + (crossed.Length > 0 ? $"The plant crossed {Text.List(crossed)}." : "No limit was crossed.")
            + (run.ClippedSteps > 0 ? $" A command was clipped at {Text.Count(run.ClippedSteps, "step")}." : "")
            + (
                run.NoisePeak > 1 + NoiseRounding
                    ? " Some noise samples were outside their bound, which the analysis does not cover."
                    : ""
            );
    }

    /// <summary>"both attack sets analysed", for so many.</summary>
    public static string AllSets(int count) =>
        count == 1 ? "the attack set analysed"
        : count == 2 ? "both attack sets analysed"
        : $"all {count} attack sets analysed";

    /// <summary>"14 steps (70 s)", with the time when the plant has a sample time.</summary>
    public static string Duration(long steps, Plant plant) =>
        Text.Count(steps, "step")
        + (plant.SampleTime is { } time && plant.TimeUnit is { } unit ? $" ({Text.Number(steps * time)} {unit})" : "");

    /// <summary>A proved distance, rounded down so that what is shown is proved too.</summary>
    public static string Proved(double distance) => Text.Number(Rounded(distance, Math.Floor));

    /// <summary>An attained distance or a volume, rounded up.</summary>
    public static string AtMost(double value) => Text.Number(Rounded(value, Math.Ceiling));

    /// <summary>"0.95 to 1.2", rounded outward.</summary>
    public static string Between(double low, double high) => $"{Proved(low)} to {AtMost(high)}";

    /// <summary>A share in per cent, rounded up.</summary>
    public static string Percent(double share) => $"{AtMost(100 * share)} %";

    /// <summary>The margin that is used of a limit, for a table.</summary>
    public static string MarginUsed(LimitResult? result) =>
        result is null ? ""
        : double.IsFinite(result.MarginUsed) ? Percent(result.MarginUsed)
        : result.Room > 0 ? "no bound"
        : "no margin";

    /// <summary>A result's volume for a table, or why it has none.</summary>
    public static string Volume(AttackSetResult result) =>
        result.Set is { } set ? Volume(set.Log10Volume) + (set.IsFlat ? " (flat)" : "")
        : result.Status == BoundStatus.Unbounded ? "unbounded"
        : result.Status == BoundStatus.NoBound ? "no bound"
        : "-";

    /// <summary>A volume from its logarithm, which may be past the range of a double.</summary>
    public static string Volume(double log10Volume) =>
        Math.Abs(log10Volume) is > LargestExponent and < double.PositiveInfinity
            ? $"{AtMost(Math.Pow(10, log10Volume - Math.Floor(log10Volume)))}e{Text.Number(Math.Floor(log10Volume), 9)}"
            : Text.Number(Rounded(Math.Pow(10, log10Volume), Math.Ceiling, 5), 5);

    private static double Rounded(double value, Func<double, double> round, int digits = 4)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - digits + 1);
        return unit > 0 && double.IsFinite(unit) ? round(value / unit) * unit : value;
    }

    private static IEnumerable<string> Volumes(IReadOnlyList<AttackSetResult> results, LoopModel model)
    {
        if (results.Where(result => result.Set is not null).MaxBy(result => result.Log10Volume) is { } widest)
        {
            yield return $"Of the bounded sets, {Name(widest, model)} gives the attacker the most room: a "
                + $"volume of at most {Volume(widest.Log10Volume)}.";
        }

        if (model.Limits.Count == 0)
        {
            yield return "The model has no limits, so there is no verdict. Add them under 'critical' to get one.";
        }
    }

    private static IEnumerable<string> Verdicts(AnalysisResult analysis)
    {
        LoopModel model = analysis.Judged;
        IReadOnlyList<AttackSetResult> results = analysis.Results;
        if (analysis.AttackFree.Verdict == Verdict.Unsafe)
        {
            yield return $"Noise alone can cross '{analysis.AttackFree.DecisiveLimit.Limit.Name}', with no attack.";
        }

        var crossings =
            from result in results
            from limit in result.Limits
            where limit.StepsToCross is not null
            select new { Set = result, limit.Limit, Steps = limit.StepsToCross.GetValueOrDefault() };
        if (
            Where(results, result => result.Verdict == Verdict.Unsafe, model) is { } crossing
            && crossings.MinBy(one => one.Steps) is { } quickest
        )
        {
            yield return $"Unsafe for {crossing}: a replayed attack on {Name(quickest.Set, model)} crosses "
                + $"'{quickest.Limit.Name}' in {Duration(quickest.Steps, model.Plant)} "
                + $"{ConditionWording.Quietly(model)}.";
        }

        if (Where(results, result => result.Verdict == Verdict.Undecided, model) is { } open)
        {
            string why = results.All(result => result.Verdict != Verdict.Undecided || result.AssumptionFails)
                ? $"{ConditionWording.AssumptionFailure(model)}. No bound excludes a crossing"
                : "the bound does not exclude a crossing";
            yield return $"Undecided for {open}: {why}, and "
                + (analysis.Options.BoundsOnly ? "no attack was looked for." : "no attack that was found makes one.");
        }

        AttackSetResult[] safe = [.. results.Where(result => result.Verdict == Verdict.Safe)];
        if (safe.MaxBy(result => result.Limits.Max(limit => limit.MarginUsed)) is { NearestLimit: { } nearest } closest)
        {
            string which =
                safe.Length < results.Count
                    ? $"the other {(safe.Length == 1 ? "attack set" : $"{safe.Length} attack sets")}"
                : AllSets(safe.Length);

            // Both figures hold for every safe set.
            LimitResult[] all = [.. safe.SelectMany(result => result.Limits)];
            double distance = all.Where(own => own.Limit.Name == nearest.Limit.Name).Min(own => own.Distance);
            yield return $"Safe for {which}: {ConditionWording.SafeClaim(model)}. "
                + $"{(ModelTraits.RiskOf(model) is null ? "The" : "At that risk the")} worst "
                + (safe.Length < results.Count ? "safe case, " : "case, ")
                + $"{Name(closest, model)}, uses at most {Percent(all.Max(limit => limit.MarginUsed))} of the margin "
                + $"and stays at least {WithUnit(Proved(distance), nearest.Limit, model.Plant)} from "
                + $"'{nearest.Limit.Name}'.";
        }
    }

    public static string Name(AttackSetResult result, LoopModel model) => Name(result.Attacked, model.Plant);

    private static string Name(AttackSet set, Plant plant) =>
        set.Count == 0 ? "noise alone" : set.AsAll(plant) ?? $"{{{set.Describe(plant)}}}";

    /// <summary>A distance with the unit of its limit, if that has one.</summary>
    public static string WithUnit(string distance, Limit limit, Plant plant) =>
        limit.Unit(plant) is { } unit ? $"{distance} {unit}" : distance;

    /// <summary>The sets that pass a test, by name, or null when none does.</summary>
    public static string? Where(
        IEnumerable<AttackSetResult> results,
        Func<AttackSetResult, bool> test,
        LoopModel model
    ) => Names(results.Where(test).Select(result => result.Attacked), model.Plant);

    /// <summary>The first few sets by name, each once, and how many more there are. Null without any.</summary>
    public static string? Names(IEnumerable<AttackSet> sets, Plant plant, int most = MostSets)
    {
        string[] names = [.. sets.Distinct().Select(set => Name(set, plant))];
        return names is [] ? null : Text.Some(names, most, "more sets");
    }
}
