using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Findings;
using StealthReach.Systems;

namespace StealthReach.Wording;

/// <summary>Monitors and their checks in words, for the terminal and for reports alike.</summary>
internal static class MonitorWording
{
    private const int MostNumbers = 4;

    /// <summary>The columns of a table of checks. A heading that starts with &gt; aligns to the right.</summary>
    public static (string Heading, Func<MonitorStatus, string> Cell)[] Columns(Plant plant, bool isBounded) =>
        [
            ("Monitor", status => Name(status.Monitor, plant)),
            ("Settings", status => Settings(status.Monitor)),
            .. isBounded
                ? [(">Largest level from noise", Level)]
                : Array.Empty<(string, Func<MonitorStatus, string>)>(),
            ("False alarms", Outlook),
        ];

    public static string Name(Detector monitor, Plant plant) =>
        monitor.Sensors is { } sensors ? $"{monitor.Type} on {new AttackSet(sensors).Describe(plant)}" : monitor.Type;

    /// <summary>Every setting that is a number or a list. A matrix is only named.</summary>
    public static string Settings(Detector monitor) =>
        string.Join(
            "; ",
            from key in monitor.Keys
            let value = key.Of(monitor.Settings)
            where value is not null && value.Data.Any(double.IsFinite)
            select value.Rows > 1
                ? $"{key.Name} {value.Rows}×{value.Rows}"
                : $"{key.Name} "
                    + string.Join(", ", value.Data.Take(MostNumbers).Select(number => Text.Number(number, 6)))
                    + (value.Columns > MostNumbers ? ", …" : "")
        );

    /// <summary>A quadratic monitor's row in a table: its name, its volume, its peak and its false alarms.</summary>
    public static string[] Row(string name, MonitorCheck check) =>
        [
            name,
            AnalysisWording.Volume(MonitorDesign.QuietSet(check.Monitor).Log10Volume),
            AnalysisWording.Between(check.NoisePeakAtLeast, check.NoisePeakAtMost),
            Outlook(check.NoisePeakAtLeast, check.NoisePeakAtMost),
        ];

    /// <summary>What noise does to all the monitors together, in one sentence.</summary>
    public static string Summary(MonitorCheck check, Plant plant)
    {
        string subject = check.Each.Count == 1 ? "the monitor" : "one of the monitors";
        if (check.FalseAlarms is { } alarms)
        {
            string time =
                plant is { SampleTime: { } step, TimeUnit: { } unit } && alarms.Interval <= FalseAlarms.LongestShown
                    ? $" ({Text.Number(step * alarms.Interval, 3)} {unit})"
                    : "";
            return $"Noise alone rings {subject} after {alarms}{time} on average.";
        }

        return check.Each is [] ? "The loop has no monitor, so no alarm ever rings."
            : check.NoisePeakAtLeast > 1 ? $"Noise alone can trip {subject}."
            : check.NoisePeakAtMost <= 1 ? $"Noise within its bounds cannot trip {subject.Replace("one", "any")}."
            : $"Noise alone may trip {subject}.";
    }

    public static string Of(MonitorFinding finding) =>
        finding switch
        {
            NoiseTrips trip => Of(trip),
            LowBias(var monitor, var bias, var mean, var alarms) =>
                $"The {monitor.Type} monitor has a bias of {Text.Number(bias)}, but noise adds {Text.Number(mean)} to "
                    + $"its sum in an average step. So the alarm always rings, after {alarms} on average, and the "
                    + "results cover only the time before it. Raise the bias, or leave it out.",
            IdleInterval(var monitor) =>
                $"The {monitor.Type} monitor's falseAlarmInterval has no effect, because the noise is bounded and has "
                    + "no probabilities. A threshold that is left out is tuned to give no false alarm at all.",
            MissedInterval(var monitor, var asked, var alarms) when monitor.Settings.Threshold?.Max() == 0 =>
                $"The {monitor.Type} monitor's bias alone gives a false-alarm interval of {alarms}, not "
                    + $"{Text.Number(asked)}. Choose another bias, and leave the threshold out.",
            MissedInterval(var monitor, var asked, var alarms) =>
                $"The {monitor.Type} monitor has both a threshold and a falseAlarmInterval of {Text.Number(asked)}. "
                    + $"The threshold is used, and gives {alarms}. Leave it out to have it tuned.",
            UncheckedMonitors => "The time limit passed before the monitors were checked against the noise.",
            AlarmsWithoutError =>
                "False alarms are judged on the plant as it is given. One that differs from it, within "
                    + "plant.uncertainty, can ring more often.",
            AlarmsWithoutClipping =>
                "False alarms of range and rate alarms are judged with no command clipped. If noise alone drives an "
                    + "input to the end of its range, they can ring more often.",
            UntunedMonitor(var monitor, var obstacle) => $"The {monitor.Type} monitor stays as it is. {obstacle}",
            UnrankedMonitor(var monitor, var obstacle) => $"The {monitor.Type} monitor is left out. {obstacle}",
            NoResidual => "The model has no observer, so only range and rate alarms are compared.",
            _ => throw FindingWording.Missing(finding),
        };

    private static string Of(NoiseTrips trip)
    {
        string name = trip.IsOnlyQuadratic ? "monitor" : $"{trip.Monitor.Type} monitor";
        string level = trip.IsOnlyQuadratic ? "rᵀΠr" : "level";
        string least = AnalysisWording.Proved(trip.Least);
        string cure = trip.IsOnlyQuadratic
            ? "MonitorDesigner.Design designs a valid Π."
            : "MonitorReview.Of tunes a valid one.";
        return trip.Least > 1
            ? $"Noise alone can trip the {name}: it reaches {level} = {least}, and the alarm rings above 1. Expect "
                + $"false alarms. The results cover only what happens with no alarm. {cure}"
            : $"Noise alone may trip the {name}: its largest {level} lies between {least} and "
                + $"{AnalysisWording.AtMost(trip.Most)}, and the alarm rings above 1. {cure}";
    }

    private static string Outlook(MonitorStatus status) =>
        status.FalseAlarms is { } alarms
            ? $"mean interval {alarms}"
            : Outlook(status.NoisePeakAtLeast, status.NoisePeakAtMost);

    private static string Outlook(double least, double most) =>
        least > 1 ? "possible"
        : most <= 1 ? "never"
        : "not ruled out";

    private static string Level(MonitorStatus status) =>
        double.IsFinite(status.NoisePeakAtMost)
            ? AnalysisWording.Between(status.NoisePeakAtLeast, status.NoisePeakAtMost)
            : $"{AnalysisWording.Proved(status.NoisePeakAtLeast)} or more";
}
