using System.Globalization;
using System.Numerics;
using System.Text.Json;
using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Defence;
using StealthReach.Findings;
using StealthReach.Formats.Models;
using StealthReach.Formats.Models.Tree;
using StealthReach.Formats.Results;
using StealthReach.Sets;
using StealthReach.Systems;

namespace StealthReach.Formats.JobFiles;

/// <summary>
/// A finished piece of a job as JSON fields, from which it is read again to the last bit, but for its evidence.
/// </summary>
internal static class PieceJson
{
    public static void WriteFields(Utf8JsonWriter json, object piece)
    {
        json.WriteObject("analysis", piece as AttackSetResult, result => WriteResult(json, result));
        json.WriteObject("design", piece as TargetedDesign, design => WriteDesign(json, design));
        json.WriteObject("monitor", piece as MonitorCheck, check =>
        {
            json.WriteMatrix("Pi", check.Quadratic is { } quadratic ? (Dense)quadratic.Pi : null);
            json.WriteBoolean("designed", check.Designed);
            json.WriteExact("noisePeakAtMost", check.NoisePeakAtMost);
            json.WriteExact("noisePeakAtLeast", check.NoisePeakAtLeast);
            json.WriteObjects("each", check.Each, status =>
            {
                MonitorJson.WriteFields(json, status.Monitor, null);
                json.WriteExact("noisePeakAtMost", status.NoisePeakAtMost);
                json.WriteExact("noisePeakAtLeast", status.NoisePeakAtLeast);
                WriteFalseAlarms(json, status.FalseAlarms);
            });
            WriteFalseAlarms(json, check.FalseAlarms);
            json.WriteStrings("remarks", check.Remarks);
        });
    }

    /// <exception cref="InputException">It is not such a piece, or does not fit the model.</exception>
    public static T Read<T>(JsonInput piece, LoopModel model)
        where T : class
    {
        try
        {
            return (T)(
                typeof(T) == typeof(AttackSetResult) ? ReadResult(piece["analysis"], model)
                : typeof(T) == typeof(MonitorCheck) ? ReadMonitor(piece["monitor"], model)
                : (object)ReadDesign(piece["design"])
            );
        }
        catch (ModelException error)
        {
            throw piece.Error(error.Message);
        }
    }

    /// <summary>Reads the text of a JSON model file that stands inside another file.</summary>
    public static LoopModel ReadModel(JsonInput text)
    {
        try
        {
            return new ModelDocument(text.String(), new ModelSource("model.json")).Model;
        }
        catch (InputException error)
        {
            throw text.Error(error.Problem);
        }
    }

    private static void WriteResult(Utf8JsonWriter json, AttackSetResult result)
    {
        json.WriteAttacked(result.Attacked);
        json.WriteString("status", JsonOutput.Word(result.Status));
        json.WriteMatrix("shape", result.Set is null ? null : (Dense)result.Set.Shape);
        json.WriteObjects("limits", result.Limits, limit =>
        {
            json.WriteString("name", limit.Limit.Name);
            json.WriteExact("distance", limit.Distance);
            json.WriteExact("attainedDistance", limit.AttainedDistance);
            json.WriteFinite("stepsToCross", limit.StepsToCross);
            json.WriteBoolean("restsOnCancellation", limit.RestsOnCancellation);
            json.WriteBoolean("proofRefuted", limit.ProofRefuted);
            json.WriteExact("leastProbability", limit.LeastProbability);
            json.WriteVector("plantError", limit.PlantError);
            json.WriteBoolean("plantVaries", limit.PlantVaries);
        });
        json.WriteString("reason", result.Reason);
        json.WriteFlag("neverSaturates", result.NeverSaturates);
        json.WriteBoolean("assumptionFails", result.AssumptionFails);
        json.WriteFinite("longestSafeResponse", result.LongestSafeResponse);
        json.WriteObjects("hiddenModes", result.HiddenModes, mode =>
        {
            json.WriteExact("real", mode.Eigenvalue.Real);
            json.WriteExact("imaginary", mode.Eigenvalue.Imaginary);
            json.WriteVector("states", mode.States.Select(state => state + 1.0));
        });
    }

    private static AttackSetResult ReadResult(JsonInput result, LoopModel model)
    {
        Dictionary<string, Limit> named = model.Limits.ToDictionary(limit => limit.Name);
        LimitResult ReadLimit(JsonInput saved)
        {
            Limit limit = named.GetValueOrDefault(saved["name"].String())
                ?? throw saved.Error("The model has no limit of this name.");
            return new LimitResult(
                limit,
                limit.DistanceFrom(model.Plant.OperatingPoint),
                saved["distance"].Exact(),
                saved.Optional("attainedDistance")?.Exact(),
                saved.Optional("stepsToCross")?.Integer()
            )
            {
                RestsOnCancellation = saved["restsOnCancellation"].Boolean(),
                ProofRefuted = saved.Optional("proofRefuted")?.Boolean() ?? false,
                LeastProbability = saved.Optional("leastProbability")?.Exact(),
                PlantError = saved.Optional("plantError")?.Numbers() ?? [],
                PlantVaries = saved.Optional("plantVaries")?.Boolean() ?? false,
            };
        }

        return new AttackSetResult(
            result.Attacked(),
            result["status"].Word<BoundStatus>(),
            result.Optional("shape") is { } shape ? new Ellipsoid(shape.Matrix().ToMatrix()) : null,
            [.. result["limits"].Items().Select(ReadLimit)],
            [
                .. result["hiddenModes"]
                    .Items()
                    .Select(mode => new HiddenMode(
                        new Complex(mode["real"].Exact(), mode["imaginary"].Exact()),
                        [.. mode["states"].Items().Select(state => state.Integer() - 1)]
                    )),
            ]
        )
        {
            Cause = result.Optional("reason") is { } reason ? new SavedFinding(reason.String()) : null,
            AllowedProbability = model.Risk?.Probability ?? 1,
            NeverSaturates = result.Optional("neverSaturates")?.Boolean(),
            AssumptionFails = result.Optional("assumptionFails")?.Boolean() ?? false,
            LongestSafeResponse = result.Optional("longestSafeResponse")?.Integer(),
        };
    }

    // The first release wrote one Π, and no list.
    private static MonitorCheck ReadMonitor(JsonInput check, LoopModel model)
    {
        static MonitorStatus Status(Detector monitor, JsonInput status) =>
            new(
                monitor,
                status["noisePeakAtLeast"].Exact(),
                status["noisePeakAtMost"].Exact(),
                ReadFalseAlarms(status)
            );
        return new(
            check.Optional("each") is { } each
                ? [.. each.Items().Select(item => Status(MonitorJson.Read(item, model.Plant, false), item))]
                : [Status(new ResidualMonitor(check["Pi"].Matrix().ToMatrix()), check)],
            check["designed"].Boolean(),
            ReadFalseAlarms(check),
            [.. check.Optional("remarks")?.Strings().Select(words => new SavedFinding(words)) ?? []]
        );
    }

    private static void WriteFalseAlarms(Utf8JsonWriter json, FalseAlarms? alarms) =>
        json.WriteObject("falseAlarms", alarms, given =>
        {
            json.WriteExact("interval", given.Interval);
            json.WriteExact("standardError", given.StandardError);
            json.WriteBoolean("isLowerBound", given.IsLowerBound);
        });

    private static FalseAlarms? ReadFalseAlarms(JsonInput owner) =>
        owner.Optional("falseAlarms") is { } alarms
            ? new(alarms["interval"].Exact(), alarms["standardError"].Exact(), alarms["isLowerBound"].Boolean())
            : null;

    private static void WriteDesign(Utf8JsonWriter json, TargetedDesign design)
    {
        json.WriteObjects("targets", design.Targets, set => json.WriteAttacked(set));
        json.WriteString("model", design.Model is null ? null : ModelFile.ToJson(design.Model));
        json.WriteExact("gain", design.Gain);
        json.WriteObjects("results", design.Results, result => WriteResult(json, result));
        json.WriteStrings("notes", design.Notes);
        json.WriteString("failure", design.Failure);
    }

    private static TargetedDesign ReadDesign(JsonInput design)
    {
        LoopModel? model = design.Optional("model") is { } text ? ReadModel(text) : null;
        return new TargetedDesign([.. design["targets"].Items().Select(set => set.Attacked())])
        {
            Model = model,
            Gain = design.Optional("gain")?.Exact(),
            Results = model is null ? [] : [.. design["results"].Items().Select(result => ReadResult(result, model))],
            Notes = design["notes"].Strings(),
            Failure = model is null ? design["failure"].String() : null,
        };
    }

    // As text, because a JSON number cannot be infinite.
    private static void WriteExact(this Utf8JsonWriter json, string name, double? value) =>
        json.WriteString(name, value is { } number ? NumberText.Write(number) : null);

    private static double Exact(this JsonInput text) =>
        double.TryParse(text.String(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw text.Error("This must be a number in quotes.");
}
