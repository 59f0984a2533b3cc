using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>What noise alone does to one monitor.</summary>
public sealed class MonitorStatus
{
    internal MonitorStatus(Detector monitor, double noisePeakAtLeast, double noisePeakAtMost, FalseAlarms? falseAlarms)
    {
        Monitor = monitor;
        NoisePeakAtLeast = noisePeakAtLeast;
        NoisePeakAtMost = noisePeakAtMost;
        FalseAlarms = falseAlarms;
    }

    /// <summary>The monitor, with every setting filled in.</summary>
    public Detector Monitor { get; }

    /// <summary>
    /// Attained: some noise within its bounds uses this share of what the monitor allows, which is its threshold, and
    /// for a cumulative sum also its bias at each step. Above 1 it rings. Zero under noise that has no bound.
    /// </summary>
    public double NoisePeakAtLeast { get; }

    /// <summary>Proved: noise never uses more. +∞ when the noise has no bound, or none was found.</summary>
    public double NoisePeakAtMost { get; }

    /// <summary>How often Gaussian noise rings it. Null under bounded noise.</summary>
    public FalseAlarms? FalseAlarms { get; }
}
