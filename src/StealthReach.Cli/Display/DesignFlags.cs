using System.Text.RegularExpressions;

namespace StealthReach.Cli.Display;

/// <summary>
/// Advice on designs and defences names the library's own options. In all that the command prints or writes, the flag
/// that does the same takes their place.
/// </summary>
internal static partial class DesignFlags
{
    /// <summary>A term comes before any shorter one with which it begins.</summary>
    public static IReadOnlyList<(string Library, string Command)> Terms { get; } =
    [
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
        ("sets, or name the sets that matter", "sets (--up-to), or name the sets that matter (--attack)"),
        ("the export of the SDP", "--export-sdp"),
    ];

    public static string In(string text) => Replaced(text, command => command);

    /// <summary>The same in a page, which sets a flag as code.</summary>
    public static string InPage(string html) => Replaced(html, command => Flag().Replace(command, "<code>$0</code>"));

    private static string Replaced(string text, Func<string, string> shown) =>
        Terms.Aggregate(text, (all, term) =>
            all.Contains(term.Library, StringComparison.Ordinal) ? all.Replace(term.Library, shown(term.Command)) : all
        );

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();
}
