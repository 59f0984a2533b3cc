using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Findings;

/// <summary>What the check, the tuning or the ranking of monitors has found.</summary>
internal abstract record MonitorFinding : Finding;

/// <summary>Noise can, or may, ring a monitor, whose largest level lies between two bounds.</summary>
internal sealed record NoiseTrips(Detector Monitor, bool IsOnlyQuadratic, double Least, double Most) : MonitorFinding;

/// <summary>A bias below what noise adds to the sum in an average step.</summary>
internal sealed record LowBias(Detector Monitor, double Bias, double Mean, FalseAlarms? Alarms) : MonitorFinding;

/// <summary>An interval is asked of noise that is bounded.</summary>
internal sealed record IdleInterval(Detector Monitor) : MonitorFinding;

/// <summary>The settings that are given have another interval than the one that is asked for.</summary>
internal sealed record MissedInterval(Detector Monitor, double Asked, FalseAlarms Alarms) : MonitorFinding;

/// <summary>The time limit cut the check off.</summary>
internal sealed record UncheckedMonitors : MonitorFinding;

/// <summary>False alarms are judged without the model's error.</summary>
internal sealed record AlarmsWithoutError : MonitorFinding;

/// <summary>False alarms are judged without clipping.</summary>
internal sealed record AlarmsWithoutClipping : MonitorFinding;

/// <summary>A monitor that could not be tuned again, and the message of what stopped that.</summary>
internal sealed record UntunedMonitor(Detector Monitor, string Obstacle) : MonitorFinding;

/// <summary>A type that could not be ranked, and the message of what stopped that.</summary>
internal sealed record UnrankedMonitor(Detector Monitor, string Obstacle) : MonitorFinding;

/// <summary>Without an observer, no monitor of the residual is ranked.</summary>
internal sealed record NoResidual : MonitorFinding;
