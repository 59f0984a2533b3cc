using System.Globalization;
using System.Security.Cryptography;
using System.Xml.Linq;
using StealthReach.Analysis;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Formats.Reports;

public sealed class ReportTests
{
    [Theory]
    [InlineData(
        "analyze example:quadruple-tank",
        "Unsafe for 1 of 3 attack sets",
        "Secure {level2} or {level1}.",
        "h1 (cm)",
        "overflow1: h1 ≥ 20\u00A0cm"
    )]
    [InlineData(
        "analyze example:three-state",
        "Read the warning below",
        "Noise alone can trip the monitor",
        "y1, y2 safe x1-low 91.74 % 1.239"
    )]
    [InlineData(
        "analyze example:three-state --attack 1",
        "Safe for the attack set analysed",
        "Only the sets in the table"
    )]
    [InlineData(
        "analyze example:three-state --bounds-only",
        "Undecided for 1 of 7",
        "Treat what is undecided as unsafe"
    )]
    [InlineData("analyze example:three-state --states x1", "How far x1 can move", "are over x1 only")]
    [InlineData("analyze example:three-state --states x2,x3 --attack 1", "it was taken over other states")]
    [InlineData("analyze example:quadruple-tank --no-noise", "with the noise left out", "Run again without --no-noise")]
    [InlineData(
        "analyze example:level-loop",
        "Plant, valve to level gain 1.6; lag 120",
        "Loop, level to valve Kp = 2, Ti = 100",
        "Range of level",
        "The control input valve"
    )]
    [InlineData("analyze ROOM", "Secure {thermometer}.", "± 3.134")]
    [InlineData("analyze UNSTABLE", "unsafe (unbounded)", "No controller or monitor can bound an attack on {unstable}")]
    [InlineData("analyze PAST", "Unsafe even without an attack", "The operating point is already past")]
    [InlineData("analyze UNLIMITED", "No verdict", "Attack sets by volume")]
    [InlineData("analyze FAR", "out of view: far")]
    [InlineData(
        "attack example:three-state --attack 1 --quickest",
        "'x1-low' is safe from an attack on {y1}",
        "No scenario that was found crosses"
    )]
    [InlineData("attack PAST --attack all --quickest", "The scenario has no steps")]
    [InlineData(
        "simulate ROOM",
        "No alarm rang, and no limit was crossed in this run",
        "Do not judge safety by one run"
    )]
    [InlineData("monitor example:three-state", "Noise alone can trip the present monitor", "Use the designed monitor")]
    [InlineData("protect example:three-state --budget 0", "With no sensor secured, the loop is still unsafe")]
    [InlineData(
        "protect UNLIMITED --budget 1 --redesign --effort 0.1",
        "the attacker has the least room",
        "Do not install this design"
    )]
    [InlineData("tradeoff ROOM --points 3", "Security stops improving at γ", "the present loop")]
    [InlineData("game --matrix COSTS", "Choose row 2 (second)", "its worst cost is 6")]
    [InlineData(
        "game --matrix COSTS --probabilities 1,0,0",
        "Choose row 1 (<i>first)",
        "If the probabilities are in doubt, take row 2"
    )]
    public void The_page_says_what_was_found(string command, params string[] phrases)
    {
        using var report = new ReportRun(command);
        string words = report.Words;
        Assert.All(phrases, phrase => Assert.Contains(phrase.Replace('\u00A0', ' '), words, StringComparison.Ordinal));
        Assert.DoesNotContain("NaN", report.Html, StringComparison.Ordinal);
    }

    [Fact]
    public void Markup_in_a_name_stays_text_in_the_page_and_in_every_plot()
    {
        using var report = new ReportRun("analyze HOSTILE");
        Assert.Contains(ReportRun.Hostile, report.Words, StringComparison.Ordinal);
        Assert.DoesNotMatch("<script|<img|<i>|<b>&lt;|\u0001", report.Html);

        XElement[] elements = [.. report.PlotNames.SelectMany(name => report.Plot(name).DescendantsAndSelf())];
        Assert.Equal(
            ["circle", "polygon", "polyline", "rect", "svg", "text", "title"],
            elements.Select(element => element.Name.LocalName).Distinct().Order()
        );
        Assert.Contains(elements, element =>
            element.Name.LocalName == "text" && element.Value.Contains(ReportRun.Hostile, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_command_on_the_page_gives_the_same_bytes_in_another_culture()
    {
        using var report = new ReportRun("analyze example:quadruple-tank --plot h3,h4");
        string first = report.Html;
        Assert.Contains(
            string.Join(' ', report.Arguments.Select(Appendix.Quote).Prepend("stealthreach")),
            report.Words,
            StringComparison.Ordinal
        );

        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.NumberDecimalSeparator, culture.NumberFormat.NegativeSign) = (",", "−");
        CultureInfo.CurrentCulture = culture;
        File.Delete(report.Path);
        CommandRun.Of(report.Arguments);
        Assert.Equal(first, report.Html);
    }

    [Theory]
    [InlineData("--attack", "--attack")]
    [InlineData("my plant.yaml", "'my plant.yaml'")]
    [InlineData("it's $HOME", @"'it'\''s $HOME'")]
    [InlineData("", "''")]
    public void The_command_is_quoted_for_a_shell(string word, string quoted) =>
        Assert.Equal(quoted, Appendix.Quote(word));

    [Theory]
    [InlineData("analyze")]
    [InlineData("simulate")]
    public void The_hash_is_that_of_the_exported_model_also_when_a_monitor_was_designed(string command)
    {
        using var scratch = new Scratch();
        CommandRun.Of("export", "example:quadruple-tank", "-o", scratch.Path("tank.json"));
        using var report = new ReportRun($"{command} example:quadruple-tank");
        string hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(scratch.Path("tank.json"))));
        Assert.Contains($"Model's SHA-256 {hash}", report.Words, StringComparison.Ordinal);
    }

    [Fact]
    public void The_plots_are_saved_under_fixed_names_and_standard_output_is_unchanged()
    {
        using var report = new ReportRun("analyze example:quadruple-tank --json");
        Assert.Equal(
            [
                .. (string[])["attack-input", "attack-input-2", "attack-monitor", "attack-signal", "attack-state"],
                .. (string[])["distances", "loop", "sets-1a", "sets-1b", "sets-1c"],
            ],
            report.PlotNames
        );
        Assert.Equal(CommandRun.Of("analyze", "example:quadruple-tank", "--json").Output, report.Run.Output);
    }

    [Fact]
    public void A_failed_check_still_writes_its_page()
    {
        using var report = new ReportRun("analyze ROOM --fail-on unsafe");
        Assert.Equal(1, report.Run.ExitCode);
        Assert.Contains("Unsafe for the attack set analysed", report.Words, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ends in .html", "--report", "model.yaml")]
    [InlineData("Give it a folder", "--svg", "")]
    [InlineData("Add --report", "--plot", "1,2")]
    [InlineData("two different states", "--report", "x.html", "--plot", "1,1")]
    [InlineData("two different states", "--report", "x.html", "--plot", "1,2,3")]
    [InlineData("there is no state 'x9'", "--report", "x.html", "--plot", "x1,x9")]
    public void A_wrong_option_is_refused_before_any_work(string cure, params string[] options)
    {
        var run = CommandRun.Of(["analyze", "example:three-state", .. options]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(cure, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_library_user_gets_a_page_and_its_plots()
    {
        AnalysisResult analysis = new SecurityAnalyzer(
            PaperLoop.Model,
            new AnalysisOptions { KeepEvidence = true }
        ).Analyze([AttackSet.All(3)]);
        var report = Report.ForAnalysis(
            analysis,
            new ReportSettings { StatePairs = [(1, 2)], Warnings = ["A draft."] }
        );

        Assert.Contains("<li>A draft.</li>", report.Html, StringComparison.Ordinal);
        Assert.Equal(
            [
                .. (string[])["distances", "sets-1", "sets-2", "attack-signal", "attack-input", "attack-input-2"],
                .. (string[])["attack-state", "attack-monitor", "loop"],
            ],
            report.Plots.Select(plot => plot.Name)
        );
        Assert.Throws<ModelException>(() => Report.ForAnalysis(analysis, new ReportSettings { StatePairs = [(0, 3)] }));
    }

    [Fact]
    public void An_attack_that_only_the_pages_own_search_finds_overturns_the_answer()
    {
        // A result as a time limit leaves it: a loose bound, and an attack that got nowhere.
        AnalysisResult whole = new SecurityAnalyzer(PaperLoop.Model).Analyze([]);
        var hurried = new AttackSetResult(
            AttackSet.All(3),
            BoundStatus.Bounded,
            null,
            [new LimitResult(PaperLoop.Model.Limits[0], 15, -40, 15)],
            []
        );
        string html = Report
            .ForAnalysis(new AnalysisResult(whole.Model, whole.Options, whole.Monitor, whole.AttackFree, [hurried]))
            .Html;

        Assert.Contains(
            "answer unsafe\"><h2>Unsafe for {y1, y2, y3}, which the analysis left undecided",
            html,
            StringComparison.Ordinal
        );
        Assert.Contains("comes from a second search", html, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_page_of_an_attack_warns_of_a_monitor_that_noise_can_trip(bool noNoise)
    {
        var analyzer = new SecurityAnalyzer(PaperLoop.Model, new AnalysisOptions { NoNoise = noNoise });

        string html = Report.ForAttack(analyzer.FindAttack(AttackSet.All(3))).Html;

        Assert.Contains("Noise alone can trip the monitor", html, StringComparison.Ordinal);
    }

    [Fact]
    public void A_long_run_gives_a_small_page_that_keeps_its_one_spike()
    {
        LoopModel model = new SecurityAnalyzer(ExampleModels.Load("quadruple-tank")).Model;
        IEnumerable<ScenarioStep> steps = Enumerable
            .Range(0, 200_000)
            .Select(k => new ScenarioStep([k == 123_457 ? 1000 : Math.Sin(k), 0], [0, 0], [0, 0]));
        var report = Report.ForSimulation(model, steps);

        Assert.InRange(report.Html.Length, 10_000, 300_000);
        Assert.Contains(
            ">1000</text>",
            report.Plots.Single(plot => plot.Name == "run-signal").Svg,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_large_family_is_cut_but_keeps_its_worst_set_and_noise_alone()
    {
        const int Sensors = 8;
        var plant = new Plant(
            Matrices.Rows([0.8]),
            Matrices.Rows([1]),
            Matrices.Rows([.. Enumerable.Repeat(new[] { 1.0 }, Sensors)])
        );
        var model = new LoopModel(plant, NoiseBound.Norm(0.1), NoiseBound.Norm(0.1))
        {
            Controller = new StateFeedback(Matrices.Rows([-0.5])),
            Observer = new Observer(Matrices.Rows([.. Enumerable.Repeat(0.05, Sensors)])),
            Limits = [new Limit("high", [1], 100)],
        };
        string html = Report
            .ForAnalysis(
                new SecurityAnalyzer(model, new AnalysisOptions { BoundsOnly = true }).Analyze(
                    AttackSet.UpTo(Sensors, Sensors)
                )
            )
            .Html;

        Assert.InRange(html.Length, 10_000, 150_000);
        Assert.Contains("<tbody>\n<tr><td data-label=\"Attacked\">all 8 sensors</td>", html, StringComparison.Ordinal);
        Assert.Contains(">noise alone</td>", html, StringComparison.Ordinal);
        Assert.Contains("the first 40 rows of 256", html, StringComparison.Ordinal);
    }
}
