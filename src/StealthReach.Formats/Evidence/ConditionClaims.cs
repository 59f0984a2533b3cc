using System.Globalization;
using System.Text.RegularExpressions;
using StealthReach.Analysis;
using StealthReach.Analysis.Evidence;
using StealthReach.Findings;
using StealthReach.Formats.Results;
using StealthReach.Proof.Certificates;
using StealthReach.Systems;
using static StealthReach.Formats.Evidence.EvidenceFolder;
using static StealthReach.Proof.Arithmetic.Checks;

namespace StealthReach.Formats.Evidence;

/// <summary>
/// One result's claims about a risk, a response, saturation and the share of the margin, each with its test. A test
/// throws when its claim does not follow.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="place">The folder of the attack set.</param>
/// <param name="check">The checker for the attack set.</param>
internal sealed partial class ConditionClaims(LoopModel model, string place, Lazy<EvidenceCheck> check)
{
    private const double Rounding = 1e-12;

    /// <summary>What the document says of the model and in its summary, where that is not so.</summary>
    public static IEnumerable<(string Claim, string Failure)> Faults(JsonInput claims, LoopModel model)
    {
        Plant plant = model.Plant;
        bool Differs(string name, IEnumerable<string> own) =>
            claims.Optional(name)?.Strings().SequenceEqual(own) == false;
        if (Differs("inputs", plant.Inputs.Select(input => input.Name)))
        {
            yield return ("the inputs have these names", "the model has others");
        }

        if (Differs("uncertainEntries", plant.Uncertainty?.Entries(plant).Select(entry => $"{entry}") ?? []))
        {
            yield return ("these entries are uncertain", "the model has others");
        }

        JsonInput? risk = claims.Optional("risk");
        if (risk?["probability"].Number() != model.Risk?.Probability || risk?["steps"].Number() != model.Risk?.Steps)
        {
            yield return ("the risk is the model's", "the model has another");
        }

        if ((claims.Optional("response")?["steps"].Integer() ?? 0) != (model.Response?.Steps ?? 0))
        {
            yield return ("the response is the model's", "the model has another");
        }

        if (Overstates(claims["summary"].String(), [.. claims["results"].Items()], model))
        {
            yield return ("the summary agrees with the results", "it gives a better probability or response");
        }
    }

    /// <summary>Passes the steps on, and throws at one that is not on the plant that the claim names.</summary>
    public static IEnumerable<ScenarioStep> OnClaimedPlant(JsonInput claim, IEnumerable<ScenarioStep> steps)
    {
        double[] claimed = claim.Optional("plantError")?.Numbers() ?? [];
        bool varies = claim.Optional("plantVaries")?.Boolean() == true;
        foreach (ScenarioStep step in steps)
        {
            Require(
                varies || step.Shares is [] ? claimed.All(share => share == 0) : claimed.SequenceEqual(step.Shares),
                "the scenario runs on another plant than plantError says"
            );
            yield return step;
        }
    }

    /// <summary>The claims that have a certificate.</summary>
    /// <param name="result">The result.</param>
    /// <param name="passed">The certificates of its other claims.</param>
    public IEnumerable<(string Claim, Action Test)> Proved(JsonInput result, IReadOnlyList<Certificate> passed)
    {
        foreach ((int i, JsonInput claim) in result["limits"].Items().Index())
        {
            if (claim.Optional("leastProbability")?.Number() is { } chance && LimitOf(claim) is { } limit)
            {
                yield return (
                    $"the chance of crossing '{limit.Name}' is at most {AnalysisWording.AtMost(chance)}",
                    () => Chance(limit, chance, ChanceFile(i))
                );
            }
        }

        if (result.Optional("longestSafeResponse")?.Integer() is { } steps)
        {
            IEnumerable<int> finite = Enumerable.Range(0, model.Limits.Count(limit => double.IsFinite(limit.B)));
            yield return ($"a response within {Text.Count(steps, "step")} is safe", () =>
                check.Value.Response(steps, [.. finite.Select(i => Read(ResponseFile(i)))])
            );
        }

        if (ClaimsNoSaturation(result) && passed.Count > 0)
        {
            yield return ("no command saturates", () =>
                Require(passed.Any(check.Value.NeverSaturates), "no checked certificate shows it")
            );
        }
    }

    public static bool ClaimsNoSaturation(JsonInput result) => result.Optional("neverSaturates")?.Boolean() == true;

    /// <summary>The fields that must follow from others, where they do not.</summary>
    public IEnumerable<(string Claim, string Failure)> Faults(JsonInput result)
    {
        JsonInput[] limits = [.. result["limits"].Items()];
        foreach (JsonInput claim in limits)
        {
            if (claim.Optional("marginUsed")?.Number() is { } share && LimitOf(claim) is { } limit)
            {
                double distance = claim.Optional("distance")?.Number() ?? double.NegativeInfinity;
                double own = new LimitResult(
                    limit,
                    limit.DistanceFrom(model.Plant.OperatingPoint),
                    distance
                ).MarginUsed;
                if (!(share >= own - Rounding))
                {
                    yield return (
                        $"{Text.Number(share)} of the way to '{limit.Name}' is used",
                        $"its distance makes that {Text.Number(own)}"
                    );
                }
            }
        }

        // A safe verdict, which has a check of its own, proves the model's risk.
        bool isSafe = result.Optional("verdict")?.Word<Verdict>() == Verdict.Safe;
        double allowed = isSafe ? model.Risk?.Probability ?? 1 : 1;
        double sum = Math.Min(allowed, limits.Sum(limit => limit.Optional("leastProbability")?.Number() ?? 1));
        if (result.Optional("leastProbability")?.Number() is { } chance && chance < (1 - Rounding) * sum)
        {
            yield return (
                $"the chance of crossing any limit is at most {Text.Number(chance)}",
                $"those of the limits add up to {Text.Number(sum)}"
            );
        }

        BoundStatus status = result["status"].Word<BoundStatus>();
        if (result.Optional("assumptionFails")?.Boolean() == true && status == BoundStatus.Bounded)
        {
            yield return ("the assumed bounds never close", "the set is said to be bounded");
        }

        if (result.Optional("reason") is not null && status != BoundStatus.Unbounded)
        {
            yield return ("there is a reason for being unbounded", "the set is not said to be unbounded");
        }
    }

    // The wording may be another release's. Figures that are recognised must be no better than the results'.
    private static bool Overstates(string summary, JsonInput[] results, LoopModel model)
    {
        static double? Figure(Match match, int group) =>
            double.TryParse(match.Groups[group].Value, CultureInfo.InvariantCulture, out double value) ? value : null;

        Match risk = StatedRisk().Match(summary);
        IEnumerable<double> chances = results
            .Where(result => result.Optional("verdict")?.Word<Verdict>() == Verdict.Safe)
            .Select(result => result.Optional("leastProbability")?.Number() ?? 1);
        double longest = results.Min(result => result.Optional("longestSafeResponse")?.Number()) ?? -1;
        return Figure(risk, 1) > (model.Risk?.Steps ?? 0)
            || Figure(risk, 2) < (1 - Rounding) * (model.Risk?.Probability ?? 1)
            || (StatedAnyTime().IsMatch(summary) && !ModelTraits.RiskHoldsAtAnyTime(model.Plant))
            || Figure(StatedLeast().Match(summary), 1) < (1 - Rounding) * chances.DefaultIfEmpty(1).Max()
            || Figure(StatedResponse().Match(summary), 1) > longest;
    }

    [GeneratedRegex(@"is crossed within (?:any |the first )?(\S+) step.*? is at most (\S+), whatever")]
    private static partial Regex StatedRisk();

    [GeneratedRegex("is crossed within any |however long the attack has run")]
    private static partial Regex StatedAnyTime();

    [GeneratedRegex(@"least chance that can be proved is (\S+)\.( |$)")]
    private static partial Regex StatedLeast();

    [GeneratedRegex(@"longest response that is proved safe is (\S+) step")]
    private static partial Regex StatedResponse();

    private void Chance(Limit limit, double claimed, string file)
    {
        Require(model.Risk is not null && claimed >= 0, "the model has no risk, or the figure is no probability");
        if (double.IsFinite(limit.B))
        {
            check.Value.Chance(limit, claimed, Read(file));
        }
    }

    private Certificate Read(string file) => CertificateFile.Read(Path.Join(place, file));

    // The check of the verdicts reports a limit that the model lacks.
    private Limit? LimitOf(JsonInput claim) =>
        model.Limits.FirstOrDefault(limit => limit.Name == claim["name"].String());
}
