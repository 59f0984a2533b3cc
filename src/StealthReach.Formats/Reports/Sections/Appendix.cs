using System.Security.Cryptography;
using StealthReach.Findings;
using StealthReach.Formats.JobFiles;
using StealthReach.Formats.Models;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>The end of every page: what the results rest on, and how to get them again.</summary>
internal static class Appendix
{
    /// <summary>What is assumed of a model without a monitor.</summary>
    public const string DesignedMonitor =
        "The model has no monitor, so the tightest one that noise cannot trip was designed and assumed. "
        + "A real one that is looser leaves the attacker more room.";

    private const int MostNames = 12;
    private const int CommitDigits = 12;

    /// <summary>What every bound on an attack on the model assumes.</summary>
    public static IReadOnlyList<string> OfBounds(LoopModel model) =>
        [
            OfPlant(model, fromRest: ModelTraits.RiskOf(model) is null),
            model.Plant.HasRanges
                ? "The attacker knows the whole loop, may add any signal to the attacked sensors, and may give an "
                    + "attacked input any value in its range. The other signals and the controller are intact."
                : "The attacker knows the whole loop, and may add any signal to the attacked sensors. "
                    + "The other sensors, the actuators and the controller are intact.",
            model.Response is { Steps: > 0 } response
                ? $"The plant is stopped {ConditionWording.Span(response.Steps, model.Plant)} after the first alarm. "
                    + "In that time every input may be anywhere in its range. What happens after it is not covered."
                : "An attack is stealthy when the alarm never rings. What an attacker can do after an alarm is not "
                    + "covered.",
            ModelTraits.RiskOf(model) is null
                ? "The noise stays within its bounds at every step, and may take the values that help the attacker "
                    + "most."
                : "Gaussian noise is independent from step to step, and the attacker may see it. Any bounded noise may "
                    + "take the values that help the attacker most.",
            ModelTraits.RiskOf(model) is null
                ? "The bounds hold for all time, at the sampling instants."
                : $"The bounds hold at the sampling instants. Safe means this: {ConditionWording.SafeClaim(model)}.",
        ];

    /// <summary>What is assumed of the plant itself.</summary>
    public static string OfPlant(LoopModel model, bool fromRest = true)
    {
        bool clips = model.Plant.HasRanges;
        bool isExact = model.Plant.Uncertainty is null;
        string[] lacking =
        [
            clips ? "Saturation of an input that has no range" : "Saturation",
            isExact ? "model error" : "a larger error",
            "any delay that the model lacks",
        ];
        return "The plant is the linear model given"
            + (isExact ? "" : " or any within its uncertainty, which may vary with time")
            + (fromRest ? ", and starts at rest at its operating point. " : ", and starts in steady operation. ")
            + (clips ? "Commands are clipped to their ranges. " : "")
            + $"{Text.List(lacking)} are not covered.";
    }

    /// <summary>The assumption that the attacker holds one of some sets.</summary>
    public static string Family(IEnumerable<AttackSet> sets, Plant plant) =>
        $"The attacker holds one of these sets: {Some(sets.Select(set => Labels.Braced(set, plant)))}.";

    /// <summary>Lists the assumptions and describes the model.</summary>
    public static void Assumptions(Page page, LoopModel model, IEnumerable<string> assumptions)
    {
        Plant plant = model.Plant;
        (Signal Signal, double Value)[] operatingPoint =
        [
            .. plant.Shown.Zip(plant.ShownAt(plant.OperatingPoint)),
            .. plant.Inputs.Where(input => input.OperatingPoint != 0).Select(input => (input, input.OperatingPoint)),
        ];
        static string At((Signal Signal, double Value) part) =>
            $"{part.Signal.Name} = {Labels.WithUnit(Text.Number(part.Value, 10), part.Signal.Unit)}";
        page.List("Assumptions", assumptions);
        page.Heading("The model");
        LoopParts.AddDiagram(page, model);
        (string Name, string Value)[] facts =
        [
            ("Description", model.Description ?? ""),
            (
                Text.Count(plant.GivenStateCount, "state"),
                Some(plant.States.Take(plant.GivenStateCount).Select(Labels.Label))
            ),
            (Text.Count(plant.InputCount, "input"), Some(plant.Inputs.Select(Labels.Label))),
            (Text.Count(plant.SensorCount, "sensor"), Some(plant.Sensors.Select(Labels.Label))),
            .. LoopParts.Facts(model),
            (
                "Input ranges",
                Some(plant.Inputs.Where(input => (input.Min ?? input.Max) is not null).Select(Range), "; ")
            ),
            (
                "Uncertainty",
                Some(plant.Uncertainty?.Entries(plant).Select(entry => $"{entry} ± {Text.Number(entry.Bound)}") ?? [])
            ),
            ("Operating point", operatingPoint.Any(part => part.Value != 0) ? Some(operatingPoint.Select(At)) : "zero"),
            ("Sample time", plant.SampleTime is { } time ? Labels.WithUnit(Text.Number(time, 6), plant.TimeUnit) : ""),
            ("Monitors", model.Monitors is { } monitors ? Describe(monitors, plant) : ""),
            ("Process noise", Describe(model.ProcessNoise, "v")),
            ("Sensor noise", Describe(model.SensorNoise, "η")),
            (
                "Critical states",
                model.Limits.Count == 0
                    ? "none given"
                    : Some(model.Limits.Select(limit => Describe(limit, plant)), "; ")
            ),
        ];
        page.Facts(facts.Where(fact => fact.Value != ""));
    }

    /// <summary>Some monitors with their settings.</summary>
    public static string Describe(IReadOnlyList<Detector> monitors, Plant plant) =>
        monitors is []
            ? "none"
            : Some(
                monitors.Select(monitor =>
                    MonitorWording.Name(monitor, plant)
                    + (MonitorWording.Settings(monitor) is { Length: > 0 } settings ? $" ({settings})" : "")
                )
            );

    /// <summary>The command, the version and the hashes of what was read and made.</summary>
    public static void Provenance(Page page, ReportSettings settings, LoopModel? model, LoopModel? design = null)
    {
        if (settings.Matrices.Any(origin => origin.File is not null))
        {
            page.Heading("Where the matrices were read");
            page.Table(Cell.Columns(MatrixOrigin.Table), settings.Matrices);
        }

        page.Heading("To reproduce this page");
        if (settings.Command.Count > 0)
        {
            page.Command(settings.Command.Select(Quote));
        }

        (string Name, string Value)[] facts =
        [
            ("Version", $"StealthReach {Version()}"),
            ("Model's SHA-256", Hash(settings.Given ?? model)),
            ("Design's SHA-256", Hash(design)),
            ("Data file's SHA-256", HashOfFile(settings.DataFile)),
        ];
        page.Facts(facts.Where(fact => fact.Value != ""));
        if (model is not null)
        {
            page.Note(
                "A model's hash is that of the file which 'stealthreach export MODEL -o FILE.json' writes, with every "
                    + "matrix in it."
            );
        }
    }

    /// <summary>A word as a POSIX shell takes it.</summary>
    internal static string Quote(string word) =>
        word != "" && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_.,:/=+@%".Contains(letter))
            ? word
            : $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    // The release, and the start of the commit from which it was built.
    private static string Version() =>
        Job.ThisRelease.Split('+') is [var release, { Length: > CommitDigits } commit]
            ? $"{release}+{commit[..CommitDigits]}"
            : Job.ThisRelease;

    private static string Hash(LoopModel? model) => model is null ? "" : SealedJson.Hash(ModelFile.ToJson(model));

    // A pipe has no length, and cannot be read twice.
    private static string HashOfFile(string? path)
    {
        if (!File.Exists(path))
        {
            return "";
        }

        FileSystemInfo file = File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path);
        if (file is not FileInfo { Exists: true, Length: > 0 })
        {
            return "";
        }

        using FileStream stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    private static string Describe(NoiseBound noise, string symbol) =>
        noise.Form switch
        {
            NoiseForm.Peak => $"each channel of {symbol} within ± {Numbers(noise.Peaks)}",
            NoiseForm.Norm or NoiseForm.NormSquared when noise.Bound == 0 => "none",
            NoiseForm.Norm => $"‖{symbol}‖ ≤ {Text.Number(noise.Bound.GetValueOrDefault(), 6)}",
            NoiseForm.NormSquared => $"‖{symbol}‖² ≤ {Text.Number(noise.Bound.GetValueOrDefault(), 6)}",
            NoiseForm.Weight => $"{symbol}ᵀW{symbol} ≤ 1, with the model's W",
            _ when noise.IsUnbounded => "Gaussian, with the model's covariance",
            _ => "Gaussian, taken within its ellipsoid of confidence "
                + $"{Text.Number(noise.Confidence.GetValueOrDefault(), 10)}",
        };

    private static string Range(Signal input) =>
        $"{input.Name} from {Text.Number(input.Min ?? double.NegativeInfinity, 12)} to "
        + Labels.WithUnit(Text.Number(input.Max ?? double.PositiveInfinity, 12), input.Unit);

    private static string Describe(Limit limit, Plant plant)
    {
        if (limit.Bound is { } bound)
        {
            string value = Labels.WithUnit(Text.Number(bound.Value, 12), limit.Unit(plant));
            return $"{limit.Name}: {bound.Signal} {(bound.Sign > 0 ? '≥' : '≤')} {value}";
        }

        int[] states = Quantity.ShownIn(limit, plant);
        if (states is [int state])
        {
            string level = Labels.WithUnit(
                Text.Number((limit.B / limit.C[state]) + 0.0, 12),
                plant.States[state].Unit
            );
            return $"{limit.Name}: {plant.States[state].Name} {(limit.C[state] > 0 ? '≥' : '≤')} {level}";
        }

        string sum =
            states.Length > 4
                ? $"cᵀx, over {states.Length} states,"
                : string.Join(" + ", states.Select(i => $"{Text.Number(limit.C[i], 6)} {plant.States[i].Name}"))
                    .Replace("+ -", "- ", StringComparison.Ordinal);
        return $"{limit.Name}: {sum} ≥ {Text.Number(limit.B, 12)}";
    }

    private static string Numbers(IEnumerable<double> values) => Some(values.Select(value => Text.Number(value, 10)));

    private static string Some(IEnumerable<string> items, string separator = ", ")
    {
        string[] all = [.. items];
        return string.Join(separator, all.Take(MostNames))
            + (all.Length > MostNames ? $" and {all.Length - MostNames} more" : "");
    }
}
