namespace StealthReach.Formats;

/// <summary>
/// The library's messages name its own calls and options. On the terminal, in a result file and on a page, the flag or
/// the subcommand that does the same takes their place. Each term has its context, so that no name of a
/// user's is taken for one.
/// </summary>
internal static class CommandTerms
{
    /// <summary>A term comes before any shorter one with which it begins.</summary>
    public static IReadOnlyList<(string Library, string Command)> All { get; } =
    [
        ("(AnalysisOptions.States)", "(analyze --states)"),
        ("ErrorMargin.Find finds", "'stealthreach margin' finds"),
        ("have LoopDesigner.Design make", "have the design command make"),
        ("LoopDesigner.Design says", "The design command says"),
        ("MonitorDesigner.Design designs", "The monitor command designs"),
        ("MonitorReview.Of tunes", "The monitor command tunes"),
        ("MonteCarlo.Run estimates", "'stealthreach simulate --runs' estimates"),
        ("sets, or name the sets that matter", "sets (--up-to), or name the sets that matter (--attack)"),
        ("DesignMethod.Refined", "--method refined"),
        ("DesignObjective.Distance", "--objective distance"),
        ("DesignObjective.Margin", "--objective margin"),
        ("DesignOptions.A and B", "--a and --b"),
        ("DesignOptions.Effort", "--effort"),
        ("DesignOptions.Free", "--free"),
        ("DesignOptions.Gamma", "--gamma"),
        ("DesignOptions.KeepOrder", "--keep-order"),
        ("DesignOptions.Tune = Monitor", "--tune monitor"),
        ("DesignOptions.Tune = Observer | Monitor", "--tune observer,monitor"),
        ("DesignOptions.Tune", "--tune"),
        ("ProtectionOptions.Actuators", "'stealthreach protect --actuators'"),
        ("ProtectionOptions.Exhaustive", "--exhaustive"),
        ("ProtectionOptions.Redesign", "--redesign"),
        ("SensorProtection.Fewest", "Without --budget, protect"),
        ("a budget nearer", "a --budget nearer"),
        ("Ask for fewer sets, lower", "Ask for fewer sets (--up-to, --attack), lower"),
        ("leave this set out.", "leave this set out (--attack, --up-to)."),
        ("the export of the SDP", "--export-sdp"),
    ];

    public static string In(string message) =>
        All.Aggregate(message, (text, term) => text.Replace(term.Library, term.Command, StringComparison.Ordinal));
}
