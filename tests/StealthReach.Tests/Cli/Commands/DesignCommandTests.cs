using System.Globalization;
using System.Text.Json;
using StealthReach.Cli.Paper;
using StealthReach.Formats.Models;
using StealthReach.Tests.Support;
using StealthReach.Tests.Synthesis;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Cli.Commands;

public sealed class DesignCommandTests : IDisposable
{
    private const string Paper = "example:three-state";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void One_printed_SDP_gives_its_optimum_a_file_for_other_solvers_and_a_model_for_analyze()
    {
        (string model, string sdp, string csv) = (
            scratch.Path("new.yaml"),
            scratch.Path("design.dat-s"),
            scratch.Path("design.csv")
        );

        JsonElement design = CommandRun
            .Of(
                "design",
                Paper,
                "--attack",
                "2",
                "--method",
                "lmi",
                "--a",
                "0.7",
                "--b",
                "0.5",
                "--export-sdp",
                sdp,
                "-o",
                model,
                "--csv",
                csv,
                "--json"
            )
            .Json;

        AssertClose(12.17011, design.GetProperty("lmi").GetProperty("cost").GetDouble(), 1e-4);
        AssertClose(12.17011, CommandRun.Of("sdp", sdp, "--json").Json.GetProperty("objective").GetDouble(), 1e-4);
        AssertClose(623.93, design.GetProperty("before")[0].GetProperty("volume").GetDouble(), 1e-3);
        double volume = design.GetProperty("after")[0].GetProperty("volume").GetDouble();
        Assert.Equal(
            volume,
            CommandRun
                .Of("analyze", model, "--attack", "2", "--json")
                .Json.GetProperty("results")[0]
                .GetProperty("volume")
                .GetDouble()
        );
        Assert.Equal(volume, double.Parse(File.ReadAllLines(csv)[1].Split(',')[4], CultureInfo.InvariantCulture));
    }

    [Fact]
    public void An_impossible_design_exits_with_3_and_writes_no_model()
    {
        var run = CommandRun.Of(
            "design",
            Save(DesignLoops.OneState(1.2, 3)),
            "--attack",
            "all",
            "-o",
            scratch.Path("new.yaml")
        );

        Assert.Equal(3, run.ExitCode);
        Assert.Contains("No design exists", run.Error);
        Assert.False(File.Exists(scratch.Path("new.yaml")));
    }

    [Theory]
    [InlineData("Worst volume: 4.0", "design", "--attack", "all")]
    [InlineData("the present loop", "tradeoff", "--attack", "all", "--points", "2")]
    [InlineData("Secure y1.", "protect", "--budget", "1", "--redesign")]
    [InlineData(
        "Security strategy: row 1 (for y1, y2), with a worst distance of 7.99",
        "game",
        "--attack",
        "all",
        "--objective",
        "distance"
    )]
    public void Each_command_shows_its_answer_and_writes_its_table(string words, params string[] args)
    {
        var run = CommandRun.Of([
            args[0],
            Save(DesignLoops.OneState(0.5, 3).Closed(-0.5)),
            .. args[1..],
            "--effort",
            "0.1",
            "--csv",
            scratch.Path("out.csv"),
        ]);

        Assert.Contains(words, run.Output);
        Assert.InRange(File.ReadAllLines(scratch.Path("out.csv")).Length, 2, 4);
    }

    [Theory]
    [InlineData("PID y1 → u1", "design", "--tune", "Observer, monitor")]
    [InlineData("Worst margin used", "tradeoff", "--points", "2")]
    [InlineData("safe with no sensor secured", "protect", "--redesign")]
    [InlineData("with a worst margin used of 0.", "game")]
    public void Each_command_tunes_a_pid_by_the_margin(string words, params string[] args)
    {
        string page = scratch.Path("page.html");

        var run = CommandRun.Of([
            args[0],
            Save(DesignLoops.UnderPid()),
            .. args[1..],
            .. "--objective margin --effort 0.1 --report".Split(' '),
            page,
        ]);

        Assert.Contains(words, run.Output);
        Assert.DoesNotContain("Do not install", run.Error + File.ReadAllText(page));
    }

    [Theory]
    [InlineData("design")]
    [InlineData("protect", "--budget", "0", "--redesign")]
    [InlineData("game")]
    public void A_design_that_opens_the_loop_is_never_offered_for_installing(params string[] args)
    {
        string page = scratch.Path("page.html");

        var run = CommandRun.Of([
            args[0],
            Save(DesignLoops.Integrating()),
            .. args[1..],
            .. "--free --effort 0.1 --report".Split(' '),
            page,
        ]);

        Assert.StartsWith("warning: Do not install this design.", run.Error);
        Assert.Contains("Do not install this design", File.ReadAllText(page));
        Assert.DoesNotContain("Install ", File.ReadAllText(page));
    }

    [Theory]
    [InlineData("design")]
    [InlineData("protect", "--budget", "0", "--redesign")]
    [InlineData("game")]
    public void Advice_names_the_flag_on_the_terminal_in_json_and_on_the_page(params string[] args)
    {
        string page = scratch.Path("page.html");
        string[] line = [args[0], Save(DesignLoops.Integrating()), .. args[1..], "--free", "--effort", "0.1"];

        var shown = CommandRun.Of([.. line, "--report", page]);
        var json = CommandRun.Of([.. line, "--json"]);

        Assert.All([shown.Error, shown.Output, json.Output], text => Assert.Contains("--tune observer,monitor", text));
        Assert.Contains("Leave out <code>--free</code>", File.ReadAllText(page));
        Assert.DoesNotContain("DesignOptions", shown.Error + shown.Output + json.Output + File.ReadAllText(page));
    }

    [Fact]
    public void The_papers_third_table_gives_its_security_level_and_expected_value()
    {
        string table = string.Join(
            '\n',
            PrintedFigures.Game.Select(row =>
                string.Join(
                    ',',
                    row.Select(cost => double.IsFinite(cost) ? cost.ToString(CultureInfo.InvariantCulture) : "-")
                )
            )
        );

        JsonElement game = CommandRun
            .Of(
                "game",
                "--matrix",
                scratch.Write("t.csv", table),
                "--probabilities",
                "0.4,0.09,0.3,0.1,0.1,0.01,0",
                "--json"
            )
            .Json;

        Assert.Equal(
            (7, 1538.51),
            (
                game.GetProperty("security").GetProperty("row").GetInt32(),
                game.GetProperty("security").GetProperty("value").GetDouble()
            )
        );
        Assert.Equal(1, game.GetProperty("expected").GetProperty("row").GetInt32());
        Assert.Equal(1142.90, game.GetProperty("expected").GetProperty("value").GetDouble(), 2);
        Assert.Equal(JsonValueKind.Null, game.GetProperty("costs")[5][0].ValueKind);
    }

    [Fact]
    public void The_paper_command_meets_the_reference_figures()
    {
        JsonElement tables = CommandRun.Of("paper", "--json").Json;
        IEnumerable<(double Ours, double Reference)> Column(string table, string key, params double[] reference) =>
            tables.GetProperty(table).EnumerateArray().Select(row => row.GetProperty(key).GetDouble()).Zip(reference);

        Assert.All(
            Column("table1", "invariantVolumeOverRootAlpha", 148.9, 507.6, 220.2, 998.2, 261.7, 2190, 3230),
            pair => AssertClose(pair.Reference, pair.Ours, 1e-3)
        );
        Assert.All(Column("table2Volume", "volume", 105.4, 176.6, 102.2, 331.0, 120.9, 237.5, 513.9), pair =>
            Assert.InRange(pair.Ours / pair.Reference, 0.8, 1.1)
        );
        Assert.All(Column("table2Distance", "distance", 11.2, 11.1, 11.9, 8.4, 11.3, 10.9, 7.0), pair =>
            Assert.InRange(pair.Ours, pair.Reference, 14)
        );
        Assert.Equal(8, tables.GetProperty("table3").GetArrayLength());
    }

    [Theory]
    [InlineData("--gamma is for a new design", "protect", Paper, "--budget", "1", "--gamma", "2")]
    [InlineData("Give 0 to 3", "protect", Paper, "--budget", "4")]
    [InlineData("volume needs --budget", "protect", Paper, "--objective", "volume")]
    [InlineData("Give either a model", "game")]
    [InlineData("--up-to needs a model", "game", "--matrix", "costs.csv", "--up-to", "1")]
    [InlineData("has 7 columns", "game", Paper, "--probabilities", "0.5,0.5")]
    [InlineData("but got 'half'", "game", Paper, "--probabilities", "half,0.5")]
    [InlineData("between 0 and 1", "design", Paper, "--a", "1")]
    [InlineData("but got 'alarm'", "design", Paper, "--tune", "alarm")]
    [InlineData("--free is about the controller", "design", Paper, "--tune", "monitor", "--free")]
    [InlineData("cannot leave a part as it is", "design", Paper, "--tune", "observer", "--method", "lmi")]
    [InlineData("Use --method refined", "design", Paper, "--tune", "observer", "--method", "lmi")]
    [InlineData("which --a and --b are for", "design", Paper, "--tune", "observer", "--a", "0.5")]
    [InlineData("Leave out --export-sdp", "design", Paper, "--tune", "observer", "--export-sdp", "unwritten.dat-s")]
    [InlineData("new.txt", "design", Paper, "-o", "new.txt")]
    public void A_wrong_request_exits_with_2_before_any_work(string words, params string[] args)
    {
        var run = CommandRun.Of(args);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(words, run.Error);
    }

    private string Save(StealthReach.Systems.LoopModel model)
    {
        ModelFile.Save(model, scratch.Path("model.json"));
        return scratch.Path("model.json");
    }
}
