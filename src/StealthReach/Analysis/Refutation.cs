using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// A replay that beats a proof. That is a fault of this program, and the replay is the one to believe.
/// </summary>
internal static class Refutation
{
    /// <summary>Where this variable is set, as in all tests, such a fault ends the call.</summary>
    public const string StrictVariable = "STEALTHREACH_STRICT";

    // A distance is a difference of absolute values, which floating point may miss by this share of their size.
    private const double ReplayRounding = 1e-14;

    /// <summary>By how much rounding may change a replayed distance to a limit.</summary>
    public static double Rounding(Limit limit, double room) =>
        ReplayRounding * (Math.Abs(limit.B / limit.Norm) + Math.Abs(room));

    /// <summary>Whether a replay comes nearer to a limit than was proved, by more than its own rounding.</summary>
    public static bool Is(double? attained, double? proved, Limit limit, double room)
    {
        bool beats = attained < proved - Rounding(limit, room) || (attained <= 0 && proved > 0);
        return beats && Environment.GetEnvironmentVariable(StrictVariable) is not null
            ? throw new InvalidOperationException(
                $"A replay comes within {attained:R} of '{limit.Name}', but {proved:R} was proved."
            )
            : beats;
    }
}
