namespace StealthReach.Formats;

/// <summary>
/// The library's messages name its own calls and options. On the terminal, in a result file and on a page, the flag or
/// the subcommand that does the same takes their place. Each term has its context, so that no name of a
/// user's is taken for one.
/// </summary>
internal static class CommandTerms
{
    public static IReadOnlyList<(string Library, string Command)> All { get; } =
    [
        ("(AnalysisOptions.States)", "(analyze --states)"),
        ("ErrorMargin.Find finds", "'stealthreach margin' finds"),
        ("have LoopDesigner.Design make", "have the design command make"),
        ("MonitorDesigner.Design designs", "The monitor command designs"),
        ("MonitorReview.Of tunes", "The monitor command tunes"),
        ("MonteCarlo.Run estimates", "'stealthreach simulate --runs' estimates"),
        ("sets, or name the sets that matter", "sets (--up-to), or name the sets that matter (--attack)"),
    ];

    public static string In(string message) =>
        All.Aggregate(message, (text, term) => text.Replace(term.Library, term.Command, StringComparison.Ordinal));
}
