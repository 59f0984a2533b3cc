namespace StealthReach.Formats.Models.Parts;

/// <summary>The keys that each mapping of a model file may have. The JSON Schema lists the same ones.</summary>
internal static class ModelKeys
{
    public static readonly string[] Model =
    [
        "name",
        "description",
        "plant",
        "noise",
        "controller",
        "observer",
        "monitor",
        "risk",
        "response",
        "critical",
        "performance",
        "$schema",
    ];

    public static readonly string[] Plant =
    [
        "time",
        "sampleTime",
        "timeUnit",
        "A",
        "B",
        "C",
        "D",
        "E",
        "F",
        "transfer",
        "disturbance",
        "states",
        "sensors",
        "inputs",
        "operatingPoint",
        "uncertainty",
    ];

    public static readonly string[] Uncertainty = ["A", "B", "C"];

    public static readonly string[] ErrorBound = ["relative", "absolute"];

    public static readonly string[] Risk = ["probability", "steps", "duration"];

    public static readonly string[] Response = ["steps", "duration"];

    public static readonly string[] Signal = ["name", "unit", "operatingPoint", "min", "max", "delay"];

    public static readonly string[] TransferFunction = ["gain", "lags", "delay", "num", "den", "zeros", "poles"];

    public static readonly string[] Noise = ["process", "sensor"];

    public static readonly string[] NoiseBound =
    [
        "peak",
        "norm",
        "normSquared",
        "weight",
        "std",
        "covariance",
        "confidence",
    ];

    public static readonly string[] Controller =
    [
        "pid",
        "transfer",
        "K",
        "A",
        "B",
        "C",
        "D",
        "lqr",
        "time",
        "discretize",
    ];

    public static readonly string[] Pid = ["sensor", "input", "Kp", "Ti", "Td", "Tf", "Ki", "Kd"];

    public static readonly string[] Observer = ["L", "kalman"];

    public static readonly string[] Weights = ["Q", "R"];

    public static readonly string[] Monitor =
    [
        "type",
        "sensors",
        "Pi",
        "falseAlarmRate",
        "falseAlarmInterval",
        "threshold",
        "bias",
        "weight",
        "steps",
        "smoothing",
        "min",
        "max",
    ];

    public static readonly string[] Limit = ["name", "state", "sensor", "input", "min", "max", "c", "b", "weight"];

    public static readonly string[] Performance =
    [
        "Cs",
        "Ds",
        "D1",
        "D2",
        "gamma",
        "h2",
        "settlingTime",
        "poleRadius",
        "sensitivityPeak",
        "observerDisk",
    ];

    public static readonly string[] ObserverDisk = ["center", "radius"];

    public static readonly string[] Matrix = ["file", "variable", "sheet", "range", "diag"];
}
