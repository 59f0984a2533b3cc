using StealthReach.Analysis;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using static StealthReach.Findings.ModelTraits;

namespace StealthReach.Wording;

/// <summary>Says in words what a risk, a response, ranges and uncertainty add to a result.</summary>
internal static class ConditionWording
{
    /// <summary>What a scenario shows when the noise has no bound.</summary>
    private const string AttainedUnderRisk =
        "Under a risk, the replayed attack is given the most helpful noise that the risk allows. So 'unsafe' means "
        + "that this method cannot prove the risk, and the true chance may still be below it. An attained distance is "
        + "not a probability: MonteCarlo.Run estimates one.";

    private const int MostEntries = 8;

    /// <summary>What "safe" claims, to follow a colon.</summary>
    public static string SafeClaim(LoopModel model)
    {
        string? stop = model.Response is { Steps: > 0 } response
            ? $"before the plant is stopped {Span(response.Steps, model.Plant)} after the first alarm"
            : null;
        return RiskOf(model) is { } risk
                ? $"the chance that a limit is crossed within {Window(risk, model.Plant)}, "
                    + $"{stop ?? "before any alarm"}, is at most {Text.Number(risk.Probability, 15)}, whatever the "
                    + "attacker does"
            : stop is null ? "no stealthy attack reaches a limit"
            : $"no attack reaches a limit {stop}";
    }

    /// <summary>The steps for which a risk holds, to follow "within".</summary>
    public static string Window(Risk risk, Plant plant) =>
        RiskHoldsAtAnyTime(plant)
            ? $"any {Span(risk, plant)}, however long the attack has run"
            : $"the first {Span(risk, plant)} from steady operation";

    /// <summary>How quiet a crossing attack is. Under a response its last steps may ring the alarm.</summary>
    public static string Quietly(LoopModel model) =>
        model.Response is { Steps: > 0 } || (model.Monitors is not [] && model.Limits.Any(limit => limit.ReadsInputs))
            ? "before an alarm can stop it"
            : "without an alarm";

    /// <summary>"720 steps (3600 s)", in full.</summary>
    public static string Span(Risk risk, Plant plant) => Span(risk.Steps, plant, risk.Duration);

    /// <inheritdoc cref="Span(Risk, Plant)"/>
    public static string Span(long steps, Plant plant, double? duration = null) =>
        Text.Count(steps, "step")
        + (
            plant.TimeUnit is { } unit && (duration ?? (steps * plant.SampleTime)) is { } time
                ? $" ({Text.Number(time, 12)} {unit})"
            : duration is { } bare ? $" (a time of {Text.Number(bare, 12)})"
            : ""
        );

    /// <summary>The longest safe response of a set, for a table.</summary>
    public static string LongestResponse(AttackSetResult result, Plant plant) =>
        result.LongestSafeResponse is not { } steps ? ""
        : steps == Response.MaxSteps ? $"{steps}+ steps"
        : Span(steps, plant);

    /// <summary>Whether saturation is ruled out, for a table.</summary>
    public static string Saturation(AttackSetResult result) =>
        result.NeverSaturates switch
        {
            true => "never",
            false => "possible",
            null => "",
        };

    /// <summary>The least chance that is proved, for a table.</summary>
    public static string LeastChance(AttackSetResult result) =>
        result.LeastProbability is { } chance ? AnalysisWording.AtMost(chance) : "";

    /// <summary>A plant, as in "A(1,1) +0.0003 and B(2,1) -0.001". Null for the model's own.</summary>
    public static string? Errors(Plant plant, IReadOnlyList<double> shares, int most = MostEntries)
    {
        string[] errors =
        [
            .. from pair in (plant.Uncertainty?.Entries(plant) ?? []).Zip(shares)
            where pair.Second != 0
            select $"{pair.First} {(pair.Second > 0 ? "+" : "")}{Text.Number(pair.Second * pair.First.Bound)}",
        ];
        return errors is [] ? null : Text.Some(errors, most);
    }

    /// <summary>The sentences that follow those on an attack.</summary>
    public static IEnumerable<string> OfAttack(WorstAttack attack)
    {
        LoopModel model = attack.Model;
        if (model.Plant.Uncertainty is not null)
        {
            yield return attack.Result.PlantVaries
                    ? "It was found on a plant whose errors change from step to step, within their bounds."
                : Errors(model.Plant, attack.Result.PlantError) is { } errors
                    ? $"It was found on the plant with the errors {errors}."
                : "It was found on the model's own plant, with no error.";
        }

        if (model.Response is { Steps: > 0 } response && attack.Attacked.Count > 0)
        {
            yield return $"The alarm may ring in its last {Span(response.Steps, model.Plant)}, which it takes to stop "
                + "the plant.";
        }

        if (RiskOf(model) is not null)
        {
            yield return AttainedUnderRisk;
        }
    }

    /// <summary>The sentences that follow the verdicts of some attack sets.</summary>
    public static IEnumerable<string> OfResults(LoopModel model, IReadOnlyList<AttackSetResult> results)
    {
        AttackSetResult[] safe = [.. results.Where(result => result.Verdict == Verdict.Safe)];
        if (RiskOf(model) is not null && safe is [] && results.Any(result => result.Verdict is not null))
        {
            yield return $"To be safe would mean this: {SafeClaim(model)}.";
        }

        if (
            RiskOf(model) is { } counted
            && !RiskHoldsAtAnyTime(model.Plant)
            && results.Any(set => set.Limits.Any(limit => limit.StepsToCross > counted.Steps))
        )
        {
            yield return "The method bounds attacks of every length at once, so one that takes longer than the risk's "
                + "steps also stands in the way of a proof.";
        }

        if (safe is not [] && safe.All(result => result.LeastProbability is not null))
        {
            yield return $"For {(safe.Length == 1 ? "that set" : "those sets")}, the least chance that can be proved "
                + $"is {LeastChance(safe.MaxBy(result => result.LeastProbability)!)}.";
        }

        if (
            RiskOf(model) is not null
            && results.Any(set => set.Limits.Any(limit => limit.AttainedDistance is not null))
        )
        {
            yield return AttainedUnderRisk;
        }

        AttackSetResult[] judged =
        [
            .. results.Where(result => result.Verdict is not null && result.Attacked.Count > 0),
        ];
        if (model.Response is not null && judged is not [])
        {
            string? never = AnalysisWording.Where(judged, result => result.LongestSafeResponse is null, model);
            if (never is not null)
            {
                yield return $"For {never}, not even a stop at the first alarm is proved safe.";
            }

            if (judged.Min(result => result.LongestSafeResponse) is { } steps)
            {
                yield return $"{(never is null ? "The" : "For the rest, the")} longest response that is proved safe is "
                    + Span(steps, model.Plant)
                    + (steps == Response.MaxSteps ? ", which is the longest tried." : ".");
            }
        }

        if (AnalysisWording.Where(results, result => result.NeverSaturates == true, model) is { } linear)
        {
            yield return $"For {linear}, no command saturates before the first alarm"
                + (RiskOf(model) is null ? "." : ", at that risk.");
        }

        if (HasSummingMonitor(model) && results.Any(result => result.Set is not null))
        {
            yield return "The volumes use only what a window or a CUSUM allows in one step, so they may be far too "
                + "large.";
        }
    }

    /// <summary>What a model's verdicts assume, each as a phrase that can follow "This holds only".</summary>
    public static IEnumerable<string> Conditions(LoopModel model)
    {
        if (HasConfidence(model))
        {
            yield return "while the Gaussian noise stays in its confidence ellipsoid";
        }

        if (RiskOf(model) is { } risk)
        {
            yield return $"up to a chance of {Text.Number(risk.Probability, 15)} within {Window(risk, model.Plant)}";
        }

        if (model.Response is { } response)
        {
            yield return $"if the plant is stopped within {Span(response.Steps, model.Plant)} of the first alarm";
        }

        if (model.Plant.HasRanges)
        {
            yield return "with the inputs clipped to their ranges";
        }

        if (model.Plant.Uncertainty is not null)
        {
            yield return "for plants within the model's uncertainty";
        }
    }

    /// <summary>Why <see cref="AttackSetResult.AssumptionFails"/> leaves no bound, to follow a colon.</summary>
    public static string AssumptionFailure(LoopModel model) =>
        (
            model.Plant.Uncertainty is not null ? "the model error"
            : model.Plant.HasRanges ? "saturation"
            : "the error of the plant's reduction"
        )
        + " may destabilise the loop, or the method is too coarse to bound its states and commands";
}
