using StealthReach.Formats.Reports.Charts;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Changes;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>
/// What a design does to the loop without an attack: its settings, its checks and its step responses.
/// </summary>
internal static class Retuning
{
    private const int MostCharts = 9;

    public static void AddSettings(Page page, DesignResult result)
    {
        page.Heading("Settings, old beside new");
        page.Table<SettingChange>(
            [
                ("Part", setting => setting.Part),
                ("Setting", setting => setting.Name),
                ("Before", setting => SettingChange.Describe(setting.Before)),
                ("After", setting => setting.IsChanged ? SettingChange.Describe(setting.After) : "the same"),
            ],
            result.Settings
        );
        page.Note("Semicolons end the rows of a matrix. The model that -o saves has every number in full.");
    }

    public static void AddChecks(Page page, DesignResult result)
    {
        page.Heading("Checks");
        page.Table<Figure>(
            [
                ("Check", figure => figure.Name),
                (">Before", figure => figure.Before),
                (">After", figure => figure.After),
                (">Allowed", figure => figure.Allowed),
            ],
            [.. Figure.Of(result)]
        );
        page.Note(
            "These are for the nominal loop with no attack and no clipping. The settling time is that in which the "
                + "slowest mode falls to 2 %."
        );
    }

    public static void AddSteps(Page page, DesignResult result)
    {
        page.Heading("Step responses");
        foreach (IGrouping<StepKind, StepResponse> kind in result.StepResponses.GroupBy(response => response.Kind))
        {
            string step =
                kind.Key == StepKind.SetPoint
                    ? "a set point steps by 1, and the controller acts on the reading less the set point"
                    : "a load of 1 is added to an input";
            string rest = kind.Count() > MostCharts ? $" These are the first {MostCharts}: --json has all." : "";
            page.Figure(
                $"The true outputs, as deviations, after {step}.{rest}",
                kind.Take(MostCharts).Select((response, i) => Draw(response, i + 1, result.Model.Plant))
            );
        }
    }

    private static XyChart Draw(StepResponse response, int number, Plant plant)
    {
        IEnumerable<PlanePoint> Curve(IEnumerable<double> values) =>
            response.Times.Zip(values, (time, value) => new PlanePoint(time, value));

        string time = plant.SampleTime is null ? "step" : Labels.Label(new Signal("time", plant.TimeUnit));
        var chart = new XyChart(
            $"{(response.Kind == StepKind.SetPoint ? "set-point" : "load")}-{number}",
            $"A step of the {response.Title}",
            new Scale(time, 0, response.Times[^1]),
            Scale.Around(Labels.Label(response.Output), response.Before.Concat(response.After).Append(0))
        )
        {
            Height = 150,
        };
        chart.Line(Curve(response.Before), new Pen(Pen.Quiet, 1.3) { Dashes = [4, 2] }, "before");
        chart.Line(Curve(response.After), new Pen(Pen.Blue), "after");
        return chart;
    }
}
