using OxyPlot;
using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Sets;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of a monitor's check and design.</summary>
internal static class MonitorPage
{
    private const int MostPanels = 4;

    public static Page Of(LoopModel model, MonitorDesign design, MonitorCheck? given, ReportSettings settings)
    {
        Plant plant = model.Plant;
        Ellipsoid designed = MonitorDesign.QuietSet(design.Monitor);
        Ellipsoid? present = given is null ? null : MonitorDesign.QuietSet(given.Monitor);
        (Verdict? tone, string headline) = given switch
        {
            null => ((Verdict?)null, "The model has no monitor, so one was designed"),
            { NoisePeakAtLeast: > 1 } => (Verdict.Unsafe, "Noise alone can trip the present monitor"),
            { NoisePeakAtMost: <= 1 } => (null, "Noise alone cannot trip the present monitor"),
            _ => (Verdict.Undecided, "Noise alone may trip the present monitor"),
        };
        string peak = given is null ? "" : AnalysisWording.Between(given.NoisePeakAtLeast, given.NoisePeakAtMost);

        var page = new Page("Check and design of the monitor", Labels.Title(model));
        page.Answer(
            tone,
            headline,
            [
                given is null
                    ? ""
                    : $"The largest rᵀΠr that noise causes lies in the range {peak}, and the alarm rings above 1.",
                given?.FalseAlarms is null ? "" : MonitorWording.Summary(given, plant),
                design.SettlingStep is { } step
                    ? $"Noise within its bounds cannot trip the designed monitor, from step {step} on."
                    : "No step is proved from which the designed monitor is valid after this initial error.",
            ],
            Steps(design, given, present?.Log10Volume - designed.Log10Volume),
            settings.Warnings
        );

        page.Heading("The monitors");
        string[] made =
        [
            "designed",
            AnalysisWording.Volume(design.Log10Volume),
            "at most 1",
            design.SettlingStep switch
            {
                null => "not ruled out",
                1 => "never",
                var k => $"never from step {k}",
            },
        ];
        page.Table<string[]>(
            [
                ("Monitor", row => row[0]),
                (">Volume of the quiet set", row => row[1]),
                (">Largest rᵀΠr from noise", row => row[2]),
                ("False alarms", row => row[3]),
            ],
            given is null ? [made] : [MonitorWording.Row("present", given), made]
        );
        page.Note(
            "The quiet set holds the residuals r that ring no alarm. An attacker hides in it, so the smaller it is the "
                + "better, as long as noise stays inside."
        );
        AddQuietSets(page, plant, designed, present);

        page.Heading("The largest residual that rings no alarm");
        page.Table<int>(
            [
                ("Sensor", i => Labels.Label(plant.Sensors[i])),
                (">Present", i => present is null ? "" : $"± {AnalysisWording.AtMost(present.Extents[i])}"),
                (">Designed", i => $"± {AnalysisWording.AtMost(designed.Extents[i])}"),
            ],
            [.. Enumerable.Range(0, plant.SensorCount)]
        );
        Appendix.Assumptions(
            page,
            model,
            [Appendix.OfPlant(model), "There is no attack, and the noise stays within its bounds at every step."]
        );
        Appendix.Provenance(page, settings, model, model with { Monitor = design.Monitor });
        return page;
    }

    private static IEnumerable<string> Steps(MonitorDesign design, MonitorCheck? given, double? log10Ratio)
    {
        yield return design.SettlingStep is null
            ? "Raise --epsilon, or use the tight method, before using the designed monitor."
        : given is not { NoisePeakAtMost: <= 1 } ? "Use the designed monitor. The command's -o saves the model with it."
        : log10Ratio > 0.005
            ? "Consider the designed monitor: its quiet set is smaller. The command's -o saves the model with it."
        : "Keep the present monitor: the designed one is not notably tighter.";
        yield return "Run 'stealthreach analyze' with the monitor that you choose. This page says nothing of what an "
            + "attacker can reach.";
    }

    private static void AddQuietSets(Page page, Plant plant, Ellipsoid designed, Ellipsoid? present)
    {
        string Axis(int sensor) => $"residual of {Labels.Label(plant.Sensors[sensor])}";
        if (plant.SensorCount == 1)
        {
            BarChart.Bar Bar(string label, Ellipsoid set, OxyColor colour) =>
                new(label, -set.Extents[0], set.Extents[0], colour, "", $"± {AnalysisWording.AtMost(set.Extents[0])}");
            BarChart.Bar[] bars =
            [
                .. present is null ? [] : new[] { Bar("present", present, Pen.Quiet) },
                Bar("designed", designed, Pen.Blue),
            ];
            var chart = new BarChart(
                "quiet-set",
                "Residuals that ring no alarm",
                Scale.Around(Axis(0), bars.SelectMany(bar => new[] { bar.From, bar.To })),
                bars
            );
            chart.DrawBars();
            page.Figure("The alarm rings when the residual leaves the bar.", chart);
            return;
        }

        XyChart Chart(int across, int index)
        {
            int up = Math.Min(across + 1, plant.SensorCount - 1);
            across = up - 1;
            PlanePoint[] Outline(Ellipsoid? set) =>
                set is null ? [] : Plane.Ellipse((Dense)set.Project(across, up).Shape, new PlanePoint(0, 0));
            PlanePoint[] both = [.. Outline(designed), .. Outline(present)];
            var panel = new XyChart(
                $"quiet-set-{index + 1}",
                "Residuals that ring no alarm",
                Scale.Around(Axis(across), both.Select(point => point.X)),
                Scale.Around(Axis(up), both.Select(point => point.Y))
            )
            {
                IsWide = plant.SensorCount == 2,
            };
            panel.Area(Outline(designed), Pen.Tinted(Pen.Blue), "designed");
            panel.Line(
                [.. Outline(present), .. Outline(present).Take(1)],
                new Pen(Pen.Ink) { Dashes = [4, 3] },
                "present"
            );
            return panel;
        }

        page.Figure(
            "The shadow of each quiet set on pairs of sensors. The alarm rings for any residual outside it."
                + (plant.SensorCount > 2 * MostPanels ? $" The first {2 * MostPanels} sensors are drawn." : ""),
            Enumerable.Range(0, Math.Min(MostPanels, (plant.SensorCount + 1) / 2)).Select(i => Chart(2 * i, i))
        );
    }
}
