using StealthReach.Analysis;
using StealthReach.Formats.Models;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;
using StealthReach.Wording;

namespace StealthReach.Tests.Formats.Reports;

public class LoopPictureTests
{
    [Fact]
    public void The_diagram_has_only_the_blocks_that_the_loop_has()
    {
        LoopModel watched = ExampleModels.Load("level-loop");

        Assert.Contains(">Kalman predictor<", Plot(watched, "loop"), StringComparison.Ordinal);
        Assert.Contains(">threshold, range<", Plot(watched, "loop"), StringComparison.Ordinal);
        Assert.DoesNotMatch("Observer|Monitor|residual", Plot(watched with { Monitors = [] }, "loop"));
    }

    [Fact]
    public void Under_a_response_the_monitors_axis_is_cut()
    {
        LoopModel given = ExampleModels.Load("level-loop");
        Plant plant = given.Plant with { Inputs = [given.Plant.Inputs[0] with { Min = 0, Max = 100 }] };

        string plot = Plot(given.On(plant) with { Response = new Response(8) }, "attack-monitor");

        Assert.Contains("the peak is off the scale", plot, StringComparison.Ordinal);
        Assert.DoesNotContain("off the scale", Plot(given, "attack-monitor"), StringComparison.Ordinal);
    }

    // In 8 open steps the valve can add 60 % or take 40 %, so the level leaves its limits on both sides.
    [Fact]
    public void The_drawn_range_includes_the_response()
    {
        LoopModel given = ExampleModels.Load("level-loop");
        Plant plant = given.Plant with { Inputs = [given.Plant.Inputs[0] with { Min = 0, Max = 100 }] };
        LoopModel model = given.On(plant) with { Response = new Response(8) };
        LimitResult high = new SecurityAnalyzer(model).AnalyzeSet(new AttackSet(1)).DecisiveLimit;

        Assert.Equal(Verdict.Unsafe, high.Verdict);
        Assert.Contains(
            $"± {AnalysisWording.AtMost(high.Room - high.Distance)}",
            Plot(model, "ranges"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_games_map_marks_each_unsafe_cell()
    {
        HeatMap.Heading[] two = [new(0, "a"), new(1, "b")];
        string Map(Func<int, int, Verdict?> verdict) =>
            new HeatMap("Costs", two, two, (i, j) => i + j, cost => Text.Number(cost), verdict).ToSvg(Chart.Wide);
        static int Marks(string svg) => svg.Split("fill=\"#c44e00\"").Length - 1;

        // The legend has one mark too.
        Assert.Equal(3, Marks(Map((i, j) => i == j ? Verdict.Unsafe : Verdict.Safe)));
        Assert.Equal(0, Marks(Map((_, _) => Verdict.Safe)));
    }

    private static string Plot(LoopModel model, string name) =>
        Report.ForAnalysis(new SecurityAnalyzer(model).Analyze()).Plots.Single(plot => plot.Name == name).Svg;
}
