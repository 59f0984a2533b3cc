using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Findings;

/// <summary>How the attacks of a set escape every bound: through which sensors, and along which mode.</summary>
internal sealed record Escape(EscapeRoute Route, Plant Plant, IReadOnlyList<string> Sensors, HiddenMode? Mode)
    : Finding;

/// <summary>The gap in the monitoring through which an attack escapes.</summary>
internal enum EscapeRoute
{
    NoMonitor,
    HalfWatchedSensor,
    UnwatchedSensor,
    UnseenMode,
    SlowDrift,
    ModeWithoutMonitor,
    UnstoppedMode,
    IntegratedReading,
    UnstableRest,
}
