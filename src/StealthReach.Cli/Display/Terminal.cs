using System.Diagnostics;
using System.Runtime.CompilerServices;
using Spectre.Console;
using StealthReach.Formats;
using StealthReach.Formats.Models;

namespace StealthReach.Cli.Display;

/// <summary>Where a command writes: results to standard output, and progress and warnings to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int NarrowestScreen = 60;

    public TextWriter Out => output;

    public TextWriter Error => error;

    public bool ShowsColour { get; init; }

    /// <summary>Where the progress bar is drawn. Null for nowhere.</summary>
    public TextWriter? Progress { get; init; }

    /// <summary>Whether the later lines of a message start with a tab, so that a program can tell its end.</summary>
    public bool IndentsMessages { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The timestamp at which the command began, from which a time limit counts.</summary>
    public long Started { get; } = Stopwatch.GetTimestamp();

    /// <summary>The command line, for a report that says how to reproduce it.</summary>
    public IReadOnlyList<string> Arguments { get; set; } = [];

    /// <summary>The warnings given so far, for a report.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Where the matrices of the model were read. Set when a model is loaded.</summary>
    public IReadOnlyList<MatrixOrigin> Matrices { get; set; } = [];

    /// <summary>Gives a fault that is found after loading its file and line. Set when a model is loaded.</summary>
    public Func<ModelException, InputException>? Locate { get; set; }

    /// <summary>Users' text with its control characters replaced, so that it cannot drive the terminal.</summary>
    public static string Printable(string text) =>
        new(Array.ConvertAll(text.ToCharArray(), letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    public void Say(string text = "") => Out.WriteLine(Printable(DesignFlags.In(text)));

    public void Warn(string text)
    {
        Warnings.Add(text);
        Tell("warning", text);
    }

    /// <summary>Gives each of the warnings.</summary>
    public void WarnOf(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Says what was taken from an input, where that is no cause for doubt.</summary>
    public void Note(string text) => Tell("note", text);

    public void Fail(string text) => Tell("error", text);

    /// <summary>
    /// Shows a table of plain text. A heading that starts with &gt; aligns its column to the right. Verdicts are
    /// coloured on a terminal.
    /// </summary>
    public void Table(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        (int width, bool inColour) = ShowsColour ? Screen() : (TextTable.UsualWidth, false);
        new TextTable(headings, rows).Write(Out, width, inColour);
    }

    /// <summary>The width of the terminal, and whether it takes ANSI colours.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static (int Width, bool InColour) Screen()
    {
        Profile profile = AnsiConsole
            .Create(new AnsiConsoleSettings { Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false } })
            .Profile;
        return (
            Math.Max(profile.Width, NarrowestScreen),
            profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors }
        );
    }

    /// <summary>
    /// Runs long work under a progress bar, which appears only after half a second.
    /// </summary>
    public T WithProgress<T>(Func<IProgress<WorkProgress>?, T> work)
    {
        using ProgressBar? bar = Progress is null ? null : new ProgressBar(Progress);
        return work(bar);
    }

    private void Tell(string kind, string text) =>
        Error.WriteLine($"{kind}: {Printable(DesignFlags.In(text)).Replace("\n", IndentsMessages ? "\n\t" : "\n")}");
}
