namespace StealthReach.Analysis.Monitoring;

/// <summary>How often Gaussian noise alone rings an alarm. It is computed or simulated, and not proved.</summary>
/// <param name="Interval">
/// The mean number of steps between false alarms, with the memory cleared at each. +∞ when it is too long to compute.
/// </param>
/// <param name="StandardError">That of a simulated interval, in steps. Zero for a computed one.</param>
/// <param name="IsLowerBound">
/// Whether it errs on the short side: bounded noise was given its worst, or the rates of several monitors were added.
/// </param>
public sealed record FalseAlarms(double Interval, double StandardError, bool IsLowerBound)
{
    internal const double LongestShown = 1e18;

    /// <summary>The interval in words, such as "1000 ± 40 steps".</summary>
    public override string ToString() =>
        Interval > LongestShown
            ? "more than 1e18 steps"
            : $"{(IsLowerBound ? "at least " : "")}{Text.Number(Interval, StandardError > 0 ? 3 : 4)}"
                + $"{(StandardError > 0 ? $" ± {Text.Number(StandardError, 2)}" : "")} steps";
}
