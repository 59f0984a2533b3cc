using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Systems.Forms;

namespace StealthReach.Findings;

/// <summary>A sign that a valid model is not the one that its user meant.</summary>
internal abstract record Slip : Finding;

/// <summary>Limits on a sensor whose row of C is uncertain. They are judged on the nominal row.</summary>
internal sealed record UncountedSensorError(string Sensor, IReadOnlyList<Limit> Limits) : Slip;

/// <summary>PIDs that each integrate, and whose outputs add up on one input.</summary>
internal sealed record SummedIntegrators(string Input, IReadOnlyList<Pid> Pids) : Slip;

/// <summary>Attacked sensors whose readings reach no command.</summary>
/// <param name="Sensors">Their names.</param>
/// <param name="AreMonitored">Whether they reach a monitor.</param>
internal sealed record IdleSensors(IReadOnlyList<string> Sensors, bool AreMonitored) : Slip;

/// <summary>A risk that is counted over too few steps to stand for a time of operation.</summary>
internal sealed record ShortRisk(Risk Risk) : Slip;

/// <summary>Noise rings an alarm so often that an attack could hide among the false ones.</summary>
/// <param name="Interval">The mean number of steps between them.</param>
/// <param name="Risk">The risk that is judged, if any.</param>
internal sealed record FrequentAlarms(double Interval, Risk? Risk) : Slip;

/// <summary>An observer gain that works better when it is read as that of a continuous observer.</summary>
/// <param name="Symptom">What it does as the discrete gain for which it is taken.</param>
internal sealed record ContinuousGain(GainSymptom Symptom) : Slip;

/// <summary>What is amiss with the error of an observer.</summary>
internal enum GainSymptom
{
    /// <summary>It changes sign at every step.</summary>
    Alternates,

    /// <summary>It is poorly damped, and worse than the plant.</summary>
    Oscillates,

    /// <summary>It dies out more slowly than under a weaker gain.</summary>
    Lingers,
}
