using StealthReach.Findings;

namespace StealthReach.Wording;

/// <summary>Turns a slip into a warning: what the model says, what follows for a verdict, and the cure.</summary>
internal static class SlipWording
{
    private const int MostNames = 6;

    public static string Of(Slip slip) =>
        slip switch
        {
            UncountedSensorError error => Of(error),
            SummedIntegrators sum => Of(sum),
            IdleSensors idle => Of(idle),
            ShortRisk risk => Of(risk),
            FrequentAlarms alarms => Of(alarms),
            ContinuousGain gain => Of(gain),
            _ => throw FindingWording.Missing(slip),
        };

    private static string Of(UncountedSensorError error) =>
        $"The error in C is not counted in the limit{(error.Limits.Count == 1 ? "" : "s")} "
        + $"{Quoted(error.Limits.Select(limit => limit.Name))}. A limit on the sensor '{error.Sensor}' is judged "
        + "with the nominal C, so under plant.uncertainty.C the real output can be past it while the verdict is safe. "
        + "Move the limit inward by the most that the error adds there. If only the instrument is in error, put the "
        + "limit on the state.";

    private static string Of(SummedIntegrators sum) =>
        $"The PIDs on {Quoted(sum.Pids.Select(pid => pid.Sensor))} each integrate, and their outputs add up on "
        + $"the input '{sum.Input}'. That is not a cascade, in which one sets the other's set point, and the verdict "
        + "does not hold for one. Write a cascade as controller.transfer, with −inner(s)·outer(s) from the outer "
        + "sensor and −inner(s) from the inner one. Otherwise check each PID's input, or keep one integral term.";

    private static string Of(IdleSensors idle)
    {
        bool isOne = idle.Sensors.Count == 1;
        string them = isOne ? "it" : "them";
        return $"The attacked {(isOne ? "sensor" : "sensors")} {Quoted(idle.Sensors)} {(isOne ? "feeds" : "feed")} "
            + (idle.AreMonitored ? "nothing but a monitor" : "nothing")
            + $": the model's controller makes no use of {them}, so a false reading cannot move the plant, and "
            + $"'safe' says nothing about {them}. If the real controller uses {them}, or a value computed from {them}, "
            + "put that path into the controller, or attack the computed sensor too.";
    }

    private static string Of(ShortRisk finding) =>
        $"The risk counts only {(finding.Risk.Steps == 1 ? "one step" : $"{finding.Risk.Steps} steps")}. The chances "
        + "add up while the plant runs, so over a longer time a crossing can be far more likely than "
        + $"{Text.Number(finding.Risk.Probability, 15)}, or nearly certain. Set risk.steps or risk.duration to the "
        + "whole time for which the plant must be safe.";

    private static string Of(FrequentAlarms alarms) =>
        $"Noise alone rings an alarm about every {Text.Number(alarms.Interval, 3)} steps"
        + (alarms.Risk?.Steps > alarms.Interval ? $", and the risk counts {alarms.Risk.Steps}" : "")
        + ". The results take every alarm to end the attack. If such frequent alarms are ignored, an attacker who "
        + "rings no more often than the noise goes unnoticed, and is not covered. Model the alarm on which the plant "
        + "is really stopped: raise the threshold, or give a longer falseAlarmInterval in its place.";

    private static string Of(ContinuousGain gain) =>
        "observer.L looks like the gain of a continuous observer, but it is run as a discrete one, once in each "
        + "sample. The estimate's error then "
        + gain.Symptom switch
        {
            GainSymptom.Alternates => "changes sign at every step",
            GainSymptom.Oscillates => "is poorly damped",
            _ => "dies out more slowly",
        }
        + ", which a continuous observer with this gain avoids. If L was designed in continuous time, design it for "
        + "the sampled plant (about sampleTime × L, if the sampling is fast), or write observer: {kalman: {Q, R}}.";

    private static string Quoted(IEnumerable<string> names) => Text.Some(Text.Quoted(names), MostNames);
}
