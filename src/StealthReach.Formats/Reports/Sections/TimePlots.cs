using StealthReach.Analysis;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>
/// A run over time: the injected signal, the inputs against their ranges, the states against their limits, and the
/// monitor against its threshold.
/// </summary>
internal sealed class TimePlots
{
    private const int MostSignalPlots = 3;
    private const int MostInputPlots = 4;
    private const int MostPlotsOfAMonitor = 2;
    private const int MostThresholds = 2;
    private const int MostStairs = 150;

    private readonly Recording run;
    private readonly string name;
    private readonly double step;
    private readonly Scale time;

    private TimePlots(Recording run, string name)
    {
        this.run = run;
        this.name = name;
        Plant plant = run.Model.Plant;
        bool isTimed = plant.SampleTime is not null && plant.TimeUnit is not null;
        step = isTimed ? plant.SampleTime.GetValueOrDefault() : 1;
        string title = isTimed ? $"time ({plant.TimeUnit})" : "step";
        time = new Scale(title, 0, 1.01 * step * run.Summary.Steps) { IsWhole = !isTimed };
    }

    /// <summary>Adds the figure, unless the run has no steps.</summary>
    /// <param name="page">The page.</param>
    /// <param name="name">The start of the names of the plots' files.</param>
    /// <param name="run">The run.</param>
    /// <param name="quantities">Those of its quantities to draw.</param>
    /// <param name="proved">The bound on one of them, if there is one.</param>
    public static void Add(
        Page page,
        string name,
        Recording run,
        IEnumerable<(Quantity Quantity, Envelope Values)> quantities,
        LimitResult? proved = null
    )
    {
        SimulationSummary summary = run.Summary;
        if (summary.Steps == 0)
        {
            page.Paragraph("The scenario has no steps, so there is nothing to draw over time.");
            return;
        }

        var plots = new TimePlots(run, name);
        int[][] groups = [.. plots.SignalGroups().Take(MostSignalPlots)];
        int hidden = summary.Attacked.Sensors.Count - groups.Sum(group => group.Length);
        int[] inputs = [.. plots.OrderedInputs()];
        XyChart[] charts =
        [
            .. groups.Select(plots.Signals),
            .. inputs.Take(MostInputPlots).Select(plots.Input),
            .. quantities.Select((state, i) => plots.State(i, state.Quantity, state.Values, proved)),
            .. plots.Monitors(),
        ];
        page.Figure(
            "The run from rest, by the plain equations of the loop. A monitor on its threshold rings no alarm."
                + (
                    run.Statistics.Any(monitor => monitor.Length > MostPlotsOfAMonitor)
                        ? $" Of each monitor, the {MostPlotsOfAMonitor} sensors that come nearest to ringing are drawn."
                        : ""
                )
                + (hidden > 0 ? $" The signals on {Text.Count(hidden, "more sensor")} are not drawn." : "")
                + (inputs.Length > MostInputPlots ? $" {MostInputPlots} of {inputs.Length} inputs are drawn." : "")
                + (
                    summary.Steps > Envelope.MostStretches
                        ? $" The {summary.Steps} steps are thinned for drawing, with the highest and lowest value "
                            + "of each stretch kept."
                        : ""
                )
                + (
                    Math.Abs(summary.MonitorPeak) <= Scale.Largest
                        ? ""
                        : " The run overflows, and the lines end where it does."
                ),
            Aligned(charts)
        );
    }

    /// <summary>Adds the section on a worst attack, if there is one.</summary>
    public static void AddAttack(Page page, string heading, RecordedAttack? attack)
    {
        if (attack is not var (judged, worst, run))
        {
            return;
        }

        page.Heading(heading);
        page.Paragraph($"{AnalysisWording.Attack(worst)} The scenario chooses the noise as well, within its bounds.");
        if (worst.Result.AttainedDistance != judged.AttainedDistance)
        {
            page.Note(
                "This attack comes from a second search, made for this page, so its figures may differ from those "
                    + "above."
            );
        }

        Add(page, "attack", run, run.States, worst.Result);
    }

    /// <summary>The plots of the monitors alone.</summary>
    public static XyChart[] OfMonitors(string name, Recording run) => Aligned([.. new TimePlots(run, name).Monitors()]);

    private static XyChart[] Aligned(XyChart[] charts)
    {
        double gutter = charts.Max(chart => chart.Up.LabelWidth());
        Array.ForEach(charts, chart => chart.Gutter = gutter);
        return charts;
    }

    private static string Numbered(string stem, int index) => index == 0 ? stem : $"{stem}-{index + 1}";

    // Sensors share a plot only if they share a unit, and then with those of the most similar size.
    private IEnumerable<int[]> SignalGroups() =>
        run
            .Summary.Attacked.Rows(run.Model.Plant)
            .OrderByDescending(row =>
                run.Injected[row].Points.Select(point => Math.Abs(point.Y)).DefaultIfEmpty().Max()
            )
            .GroupBy(row => run.Model.Plant.Sensors[row].Unit)
            .SelectMany(group => group.Chunk(Pen.Series.Count));

    private XyChart Signals(int[] rows, int index)
    {
        IReadOnlyList<Signal> sensors = run.Model.Plant.Sensors;
        IEnumerable<double> values = rows.SelectMany(row => run.Injected[row].Points)
            .Select(point => point.Y)
            .Append(0);
        string title = $"The signal added to {Text.List(rows.Order().Select(row => sensors[row].Name))}";
        XyChart chart = Chart(
            Numbered("signal", index),
            title,
            Labels.Label(new("δ", sensors[rows[0]].Unit)),
            values,
            110
        );
        foreach ((int i, int row) in rows.Order().Index())
        {
            chart.Trace(Held(run.Injected[row]), Pen.Series[i], sensors[row].Name);
        }

        return chart;
    }

    // The attacked inputs come first, and then those whose commands use most of their ranges.
    private IEnumerable<int> OrderedInputs()
    {
        IReadOnlyList<Signal> inputs = run.Model.Plant.Inputs;
        int[] attacked = run.Summary.Attacked.Columns(run.Model.Plant);
        double Share(Signal input, double value) =>
            (value - input.OperatingPoint)
                / ((value > input.OperatingPoint ? input.Max : input.Min) - input.OperatingPoint)
            ?? 0;
        return Enumerable
            .Range(0, inputs.Count)
            .OrderByDescending(i =>
                run.Inputs[i].Command.Points.Max(point => (double?)Math.Abs(Share(inputs[i], point.Y)))
            )
            .OrderBy(i => !attacked.Contains(i));
    }

    private XyChart Input(int place, int index)
    {
        Signal input = run.Model.Plant.Inputs[place];
        (Envelope command, Envelope applied) = run.Inputs[place];
        double[] ends = [.. new[] { input.Min, input.Max }.OfType<double>()];
        IEnumerable<double> values = command.Points.Concat(applied.Points).Select(point => point.Y).Concat(ends);
        bool isAttacked = run.Summary.Attacked.Inputs.Contains(place + 1);
        string title =
            ends is [] ? $"The control input {input.Name}"
            : isAttacked ? $"{input.Name}, attacked, against its range"
            : $"{input.Name} against its range";
        XyChart chart = Chart(Numbered("input", index), title, Labels.Label(input), values, 110);
        foreach (double end in ends)
        {
            Pen pen = new(Pen.Quiet, 1.2) { Dashes = [2, 2] };
            chart.Line(new HalfPlane(0, 1, end).Edge(chart.Frame), pen, end == ends[0] ? "end of the range" : null);
        }

        chart.Trace(Held(applied), Pen.Series[0] with { Width = 2.2 }, "applied");
        if (isAttacked || ends is not [])
        {
            chart.Trace(Held(command), Pen.Series[1], "commanded");
        }

        return chart;
    }

    private XyChart State(int index, Quantity quantity, Envelope values, LimitResult? proved)
    {
        PlanePoint[] points = values.Points;
        (Limit Limit, HalfPlane Side)[] limits = HalfPlane.Of(run.Model.Limits, quantity.Resolve);

        // A limit that is very far off would flatten the line.
        double rest = points[0].Y;
        double reach = points.Max(point => Math.Abs(point.Y - rest));
        IEnumerable<double> levels = limits
            .Select(limit => limit.Side.A * limit.Side.Level)
            .Where(level => Math.Abs(level - rest) <= Projections.FurthestLimit * reach || reach == 0)
            .SelectMany(level => new[] { level, level + (0.08 * (level - rest)) });
        string subject = quantity.IsAlongNormal ? "The plant" : quantity.Signal.Name;
        string title =
            limits.Length == 0 ? subject : $"{subject} against its {(limits.Length == 1 ? "limit" : "limits")}";
        XyChart chart = Chart(
            Numbered("state", index),
            title,
            Labels.Label(quantity.Signal),
            points.Select(point => point.Y).Concat(levels),
            150
        );
        chart.Trace(
            [.. points.Select(point => new PlanePoint(step * point.X, point.Y))],
            Pen.Path with
            {
                Width = 1.5,
            },
            "trajectory"
        );
        foreach ((Limit limit, HalfPlane side) in limits)
        {
            bool inView = chart.Shade(new HalfPlane(0, side.A, side.Level), $"critical: {limit.Name}");
            chart.Explain(inView ? null : $"{limit.Name} is out of view");
            if (proved?.Limit.Name == limit.Name && double.IsFinite(proved.Distance))
            {
                chart.Line(
                    new HalfPlane(0, side.A, side.Level - proved.Distance).Edge(chart.Frame),
                    Projections.Extent(proved.Verdict),
                    "proved extent"
                );
            }
        }

        return chart;
    }

    private IEnumerable<XyChart> Monitors()
    {
        Plant plant = run.Model.Plant;
        int count = 0;
        foreach ((Detector monitor, Envelope[] statistics) in run.Model.Monitors!.Zip(run.Statistics))
        {
            double[] thresholds = monitor.ToAlarm(plant).Thresholds;
            double Peak(int i) => statistics[i].Points.Select(point => point.Y).DefaultIfEmpty().Max();
            foreach (
                int i in Enumerable
                    .Range(0, statistics.Length)
                    .OrderByDescending(i => Peak(i) / thresholds[i])
                    .Take(MostPlotsOfAMonitor)
                    .Order()
            )
            {
                string subject =
                    run.Model.Monitor is not null ? "The monitor"
                    : monitor.Increment == Proof.Systems.Increment.Square ? $"The {monitor.Type} monitor"
                    : $"The {monitor.Type} monitor on {plant.Sensors[monitor.Rows(plant)[i]].Name}";

                // Once the alarm rings the attacker hides no more, and its peak would flatten the quiet part.
                double highest =
                    run.Model.Response is { Steps: > 0 } && thresholds[i] > 0
                        ? MostThresholds * thresholds[i]
                        : double.PositiveInfinity;
                XyChart chart = Chart(
                    Numbered("monitor", count++),
                    $"{subject} against its threshold",
                    monitor.Statistic,
                    statistics[i].Points.Select(point => Math.Min(point.Y, highest)).Concat([0, 1.15 * thresholds[i]]),
                    110
                );
                chart.Shade(new HalfPlane(0, 1, thresholds[i]), $"alarm: above {Text.Number(thresholds[i], 6)}");
                chart.Trace(
                    [.. Held(statistics[i]).Select(point => new PlanePoint(point.X, Math.Min(point.Y, 10 * highest)))],
                    Pen.Series[0] with { Width = 2.2 },
                    $"monitor, with a peak of {Text.Number(Peak(i), 8)}"
                );
                chart.Explain(Peak(i) > chart.Up.High ? "the peak is off the scale" : null);
                yield return chart;
            }
        }
    }

    private XyChart Chart(string suffix, string title, string axis, IEnumerable<double> values, double height) =>
        new($"{name}-{suffix}", title, time, Scale.Around(axis, values)) { IsWide = true, Height = height };

    // In a short run, each value is drawn over the whole of its step.
    private PlanePoint[] Held(Envelope values) =>
        [
            .. from point in values.Points
            from end in Enumerable.Range(0, run.Summary.Steps > MostStairs ? 1 : 2)
            select new PlanePoint(step * (point.X + end), point.Y),
        ];
}
