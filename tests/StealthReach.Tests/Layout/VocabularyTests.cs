using System.Text.RegularExpressions;
using StealthReach.Analysis;
using StealthReach.Formats;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Layout;

/// <summary>The library speaks of its own calls and options, and the command of its flags.</summary>
public sealed partial class VocabularyTests
{
    private static readonly string Library = Path.Join(SharedData.Repository, "src", "StealthReach");

    [Fact]
    public void The_library_names_no_flag_and_no_subcommand() =>
        Assert.Empty(
            from file in Sources()
            where !Path.GetRelativePath(Library, file).StartsWith("obj", StringComparison.Ordinal)
            from term in CommandTerm().Matches(Joined(file))
            select $"{Path.GetFileName(file)} says {term.Value}"
        );

    [Fact]
    public void Every_term_that_the_command_replaces_is_in_a_message_of_the_library()
    {
        string source = string.Concat(Sources().Select(Joined));

        Assert.All(CommandTerms.All, term => Assert.Matches($"\"[^\"\n]*{Regex.Escape(term.Library)}", source));
        Assert.DoesNotMatch("\"[^\"\n]*(Design|Protection)Options\\.[^\"\n]*\"[,;)]", CommandTerms.In(source));
    }

    [Fact]
    public void One_warning_names_a_call_in_the_library_and_a_subcommand_in_the_command()
    {
        string? warning = new SecurityAnalyzer(PaperLoop.Model).CheckMonitor().Warning;
        var run = CommandRun.Of("monitor", "example:three-state", "--json");

        Assert.EndsWith("MonitorDesigner.Design designs a valid Π.", warning, StringComparison.Ordinal);
        Assert.Contains("The monitor command designs a valid Π.", run.Error, StringComparison.Ordinal);
        Assert.Contains("The monitor command designs", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_name_of_the_user_is_left_as_it_is() =>
        Assert.Equal("Wrote MonteCarlo.Runs.csv.", CommandTerms.In("Wrote MonteCarlo.Runs.csv."));

    private static string[] Sources() => Directory.GetFiles(Library, "*.cs", SearchOption.AllDirectories);

    // A message that is broken over lines is read as one.
    private static string Joined(string file) => Break().Replace(File.ReadAllText(file), "");

    [GeneratedRegex("""
        "\s+\+ \$?"
        """)]
    private static partial Regex Break();

    [GeneratedRegex(
        @"(?<![\w\]])--[a-z][a-z-]*(?=.*"")|stealthreach [a-z]+|\b(analyze|monitor|detectors|attack|simulate|verify"
            + @"|design|tradeoff|protect|game|restrict|margin|merge|export) (sub)?command\b"
    )]
    private static partial Regex CommandTerm();
}
