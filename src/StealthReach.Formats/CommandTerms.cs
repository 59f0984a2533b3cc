namespace StealthReach.Formats;

/// <summary>
/// The library's messages name its own calls and options. On the terminal, in a result file and on a page, the flag or
/// the subcommand that does the same takes their place.
/// </summary>
internal static class CommandTerms
{
    public static IReadOnlyList<(string Library, string Command)> All { get; } =
    [
        ("AnalysisOptions.States", "analyze --states"),
        ("ErrorMargin.Find", "'stealthreach margin'"),
        ("LoopDesigner.Design", "the design command"),
        ("MonitorDesigner.Design", "The monitor command"),
        ("MonitorReview.Of", "The monitor command"),
        ("MonteCarlo.Run", "'stealthreach simulate --runs'"),
        ("sets, or name the sets that matter", "sets (--up-to), or name the sets that matter (--attack)"),
    ];

    public static string In(string message) =>
        All.Aggregate(message, (text, term) => text.Replace(term.Library, term.Command, StringComparison.Ordinal));
}
