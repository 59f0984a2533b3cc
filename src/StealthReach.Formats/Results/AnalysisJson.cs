using System.Text.Json;
using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Formats.Results;

/// <summary>The JSON documents of an analysis, a monitor design, an attack and a simulation.</summary>
internal static class AnalysisJson
{
    public static string Analysis(AnalysisResult analysis, IEnumerable<string> warnings) =>
        JsonOutput.Document(warnings, json =>
        {
            Plant plant = analysis.Model.Plant;
            json.WriteString("method", JsonOutput.Word(analysis.Options.Method));
            json.WriteBoolean("noNoise", analysis.Options.NoNoise);
            json.WriteString("summary", CommandTerms.In(analysis.Summary));
            json.WriteStrings("sensors", plant.Sensors.Select(sensor => sensor.Name));
            WriteConditionFields(json, analysis.Model);
            json.WriteStrings(
                "states",
                (analysis.Options.States ?? Enumerable.Range(0, plant.ShownCount)).Select(state =>
                    plant.Shown[state].Name
                )
            );
            json.WriteObject("monitor", analysis.Monitor, check => WriteMonitorFields(json, check));
            json.WriteMonitors(analysis.Monitor, plant);
            json.WriteObject("attackFree", analysis.AttackFree, result => WriteResultFields(json, result));
            json.WriteObjects("results", analysis.Results, result => WriteResultFields(json, result));
        });

    public static string Monitor(
        BoundMethod method,
        MonitorDesign design,
        MonitorCheck? given,
        Plant plant,
        IEnumerable<string> warnings
    ) =>
        JsonOutput.Document(warnings, json =>
        {
            json.WriteString("method", JsonOutput.Word(method));
            json.WriteMatrix("Pi", design.Monitor.Pi);
            json.WriteFinite("volume", design.Volume);
            json.WriteFinite("log10Volume", design.Log10Volume);
            json.WriteFinite("settlingStep", design.SettlingStep);
            json.WriteMonitors(given ?? design.Check, plant);
            json.WriteObject("tuned", design.Check, check => json.WriteMonitors(check, plant));
            json.WriteObject("given", given, check =>
            {
                WriteMonitorFields(json, check);
                json.WriteFinite("volume", MonitorDesign.QuietSet(check.Monitor).Volume);
            });
        });

    /// <summary>The same fields for other monitors. Those of the one designed Π are null where there is none.</summary>
    public static string Monitor(MonitorReview review, IEnumerable<string> warnings) =>
        JsonOutput.Document(warnings, json =>
        {
            Sets.Ellipsoid? quiet = review.Tuned.Quadratic is { } one ? MonitorDesign.QuietSet(one) : null;
            json.WriteString("method", JsonOutput.Word(BoundMethod.Tight));
            json.WriteMatrix("Pi", review.Tuned.Quadratic?.Settings.Weight);
            json.WriteFinite("volume", quiet?.Volume);
            json.WriteFinite("log10Volume", quiet?.Log10Volume);
            json.WriteFinite("settlingStep", review.Tuned.NoisePeakAtMost <= 1 ? 1 : null);
            json.WriteMonitors(review.Present, review.Model.Plant);
            json.WriteObject("tuned", review.Tuned, check => json.WriteMonitors(check, review.Model.Plant));
            json.WriteObject("given", review.Model.Monitors is null ? null : review.Present, check =>
            {
                WriteMonitorFields(json, check);
                json.WriteFinite("volume", check.Quadratic is { } own ? MonitorDesign.QuietSet(own).Volume : null);
            });
        });

    public static string Attack(WorstAttack attack, SimulationSummary replay, IEnumerable<string> warnings) =>
        JsonOutput.Document(warnings, json =>
        {
            json.WriteAttacked(attack.Attacked);
            WriteConditionFields(json, attack.Model);
            json.WriteObject("limit", attack.Result, limit => WriteLimitFields(json, limit));
            json.WriteObject("replay", replay, summary => WriteSimulationFields(json, summary));
        });

    public static string Simulation(SimulationSummary summary, IEnumerable<string> warnings) =>
        JsonOutput.Document(warnings, json => WriteSimulationFields(json, summary));

    public static void WriteResultFields(Utf8JsonWriter json, AttackSetResult result)
    {
        json.WriteAttacked(result.Attacked);
        json.WriteString("status", JsonOutput.Word(result.Status));
        json.WriteString("verdict", result.Verdict is { } verdict ? JsonOutput.Word(verdict) : null);
        json.WriteMatrix("shape", result.Set is null ? null : (Dense)result.Set.Shape);
        json.WriteFinite("volume", result.Volume);
        json.WriteFinite("log10Volume", result.Log10Volume);
        json.WriteBoolean("flat", result.Set is { IsFlat: true });
        json.WriteString("reason", result.Reason);
        json.WriteBoolean("assumptionFails", result.AssumptionFails);
        json.WriteFlag("neverSaturates", result.NeverSaturates);
        json.WriteFinite("leastProbability", result.LeastProbability);
        json.WriteFinite("longestSafeResponse", result.LongestSafeResponse);
        json.WriteObjects("limits", result.Limits, limit => WriteLimitFields(json, limit));
        json.WriteObjects("hiddenModes", result.HiddenModes, mode =>
        {
            json.WriteFinite("real", mode.Eigenvalue.Real);
            json.WriteFinite("imaginary", mode.Eigenvalue.Imaginary);
            json.WriteVector("states", mode.States.Select(state => state + 1.0));
        });
    }

    /// <summary>What the model says of its inputs, its risk, its response and its uncertainty.</summary>
    private static void WriteConditionFields(Utf8JsonWriter json, LoopModel model)
    {
        Plant plant = model.Plant;
        json.WriteStrings("inputs", plant.Inputs.Select(input => input.Name));
        json.WriteObject("risk", model.Risk, risk =>
        {
            json.WriteNumber("probability", risk.Probability);
            json.WriteNumber("steps", risk.Steps);
        });
        json.WriteObject("response", model.Response, response => json.WriteNumber("steps", response.Steps));
        json.WriteStrings("uncertainEntries", plant.Uncertainty?.Entries(plant).Select(entry => $"{entry}") ?? []);
    }

    private static void WriteLimitFields(Utf8JsonWriter json, LimitResult limit)
    {
        json.WriteString("name", limit.Limit.Name);
        json.WriteFinite("distance", limit.Distance);
        json.WriteFinite("marginUsed", limit.MarginUsed);
        json.WriteFinite("attainedDistance", limit.AttainedDistance);
        json.WriteFinite("stepsToCross", limit.StepsToCross);
        json.WriteFinite("leastProbability", limit.LeastProbability);
        json.WriteVector("plantError", limit.PlantError);
        json.WriteBoolean("plantVaries", limit.PlantVaries);
        json.WriteBoolean("proofRefuted", limit.ProofRefuted);
        json.WriteString("verdict", JsonOutput.Word(limit.Verdict));
    }

    private static void WriteMonitorFields(Utf8JsonWriter json, MonitorCheck check)
    {
        json.WriteMatrix("Pi", check.Quadratic is { } quadratic ? (Dense)quadratic.Pi : null);
        json.WriteBoolean("designed", check.Designed);
        json.WriteFinite("noisePeakAtMost", check.NoisePeakAtMost);
        json.WriteFinite("noisePeakAtLeast", check.NoisePeakAtLeast);
    }

    private static void WriteSimulationFields(Utf8JsonWriter json, SimulationSummary summary)
    {
        json.WriteNumber("steps", summary.Steps);
        json.WriteAttacked(summary.Attacked);
        json.WriteNumber("alarms", summary.Alarms);
        json.WriteFinite("firstAlarm", summary.FirstAlarm);
        json.WriteFinite("monitorPeak", summary.MonitorPeak);
        json.WriteFinite("noisePeak", summary.NoisePeak);
        json.WriteNumber("clippedSteps", summary.ClippedSteps);
        json.WriteObjects("limits", summary.Limits, approach =>
        {
            json.WriteString("name", approach.Limit.Name);
            json.WriteFinite("distance", approach.Distance);
            json.WriteNumber("nearestStep", approach.NearestStep);
            json.WriteFinite("firstCrossing", approach.FirstCrossing);
        });
        json.WriteObjects("states", summary.Shown, range =>
        {
            json.WriteString("name", range.Signal.Name);
            json.WriteFinite("min", range.Lowest);
            json.WriteFinite("max", range.Highest);
            json.WriteFinite("final", range.Final);
        });
    }
}
