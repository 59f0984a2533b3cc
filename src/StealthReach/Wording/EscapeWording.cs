using StealthReach.Analysis;
using StealthReach.Findings;
using StealthReach.Systems;

namespace StealthReach.Wording;

/// <summary>Says why the attacks of a set have no bound.</summary>
internal static class EscapeWording
{
    private const int MostNames = 6;
    private const double LeastImaginary = 1e-7;

    /// <summary>Words that can follow "because".</summary>
    public static string Of(Escape escape)
    {
        string names = escape.Sensors is [] ? "an attacked sensor" : Text.List(Text.Quoted(escape.Sensors));
        string? mode = escape.Mode?.Describe(escape.Plant);
        return escape.Route switch
        {
            EscapeRoute.NoMonitor => $"there is no monitor, so a false reading of {names} may have any size",
            EscapeRoute.HalfWatchedSensor =>
                $"a range alarm with only one end bounds nothing, so a false reading of {names} may have any size",
            EscapeRoute.UnwatchedSensor => $"no monitor watches {names}, so a false reading may have any size",
            EscapeRoute.UnseenMode => $"no honest sensor sees {mode}",
            EscapeRoute.SlowDrift =>
                $"a rate alarm can be outwaited: a false reading of {names} may drift without end, as long as each "
                    + "step is small",
            EscapeRoute.ModeWithoutMonitor => $"there is no monitor to see {mode}",
            EscapeRoute.UnstoppedMode => $"no monitor on an honest sensor stops {mode}",
            EscapeRoute.IntegratedReading =>
                $"the controller integrates a false reading of {names} that stays inside its range alarm",
            EscapeRoute.UnstableRest =>
                $"without the true signals the rest of the loop is not stable, and no monitor stops {mode}",
            _ => throw FindingWording.Missing(escape),
        };
    }

    public static string Of(HiddenMode mode, Plant plant)
    {
        double imaginary = Math.Abs(mode.Eigenvalue.Imaginary);
        string pair = imaginary > LeastImaginary ? $" ± {Text.Number(imaginary, 6)}i" : "";
        string names = Text.List(Text.Cut(mode.States.Select(state => plant.Shown[state].Name), MostNames));
        return $"the mode at {Text.Number(mode.Eigenvalue.Real, 6)}{pair}, which moves {names}";
    }
}
