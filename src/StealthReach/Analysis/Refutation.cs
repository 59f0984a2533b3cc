using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>A replay that beats a proof. That is a fault of this program, and the replay is the one to believe.</summary>
internal static class Refutation
{
    /// <summary>Where this variable is set, as in all tests, such a fault ends the call.</summary>
    public const string StrictVariable = "STEALTHREACH_STRICT";

    // A replay subtracts absolute values in floating point, which is off by this share of their size.
    private const double ReplayRounding = 1e-14;

    /// <summary>Whether a replay comes nearer to a limit than was proved, by more than its own rounding.</summary>
    public static bool Is(double? attained, double? proved, Limit limit, double room)
    {
        double size = Math.Abs(limit.B / limit.Norm) + Math.Abs(room);
        bool beats = attained < proved - (ReplayRounding * size) || (attained <= 0 && proved > 0);
        return beats && Environment.GetEnvironmentVariable(StrictVariable) is not null
            ? throw new InvalidOperationException(
                $"A replay comes within {attained:R} of '{limit.Name}', but {proved:R} was proved."
            )
            : beats;
    }
}
