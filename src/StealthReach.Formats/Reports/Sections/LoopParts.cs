using System.Numerics;
using StealthReach.Formats.Reports.Charts;
using StealthReach.Systems;
using StealthReach.Systems.Forms;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>The loop as the user wrote it, so that a reader can compare it with the real one.</summary>
internal static class LoopParts
{
    private const int MostEntries = 9;

    public static void AddDiagram(Page page, LoopModel model)
    {
        Plant plant = model.Plant;
        bool watchesResidual = model.Monitors?.Any(monitor => monitor.WatchesResidual) != false;
        string sizes = $"{Text.Count(plant.InputCount, "input")}, {Text.Count(plant.SensorCount, "sensor")}";
        page.Figure(
            "The attacker adds a signal to the readings of the attacked sensors."
                + (plant.HasRanges ? " On an attacked input, it replaces the controller's command." : "")
                + (
                    model.NeedsObserver
                        ? " The observer predicts the readings from the past ones and the controller's commands, and "
                            + "the residual is the reading less that prediction."
                        : ""
                ),
            new BlockDiagram
            {
                Plant = plant.Transfer is null ? $"{Text.Count(plant.GivenStateCount, "state")}, {sizes}" : sizes,
                Controller = Kind(model.Controller),
                Observer = model.NeedsObserver ? Kind(model.Observer, plant) : null,
                Monitor = model.Monitors switch
                {
                    null => "quadratic, tuned to the noise",
                    [] => null,
                    var monitors => string.Join(", ", monitors.Select(monitor => monitor.Type).Distinct()),
                },
                ControlsEstimate = model.Controller is StateFeedback,
                WatchesResidual = watchesResidual,
                WatchesReadings = model.Monitors?.Any(monitor => !monitor.WatchesResidual) == true,
                AttacksInputs = plant.HasRanges,
            }
        );
    }

    /// <summary>The transfer functions, the delays, the controller and the observer. Some values are empty.</summary>
    public static IEnumerable<(string Name, string Value)> Facts(LoopModel model)
    {
        Plant plant = model.Plant;
        IEnumerable<string> delays =
            from pair in plant.Inputs.Zip(plant.Delays.Inputs).Concat(plant.Sensors.Zip(plant.Delays.Sensors))
            where pair.Second > 0
            select $"{pair.First.Name}: {Time(pair.Second, plant)}";
        return
        [
            .. Entries("Plant", plant.Transfer, plant.Inputs, plant.Sensors, plant),
            ("Network delays", string.Join("; ", delays)),
            ("Controller", Describe(model.Controller)),
            .. model.Controller is OutputFeedback feedback ? Terms(feedback, plant) : [],
            ("Observer", model.Observer is null ? "" : Kind(model.Observer, plant)),
        ];
    }

    private static string Kind(Controller? controller) =>
        controller switch
        {
            StateFeedback => "feedback of the estimated state",
            OutputFeedback { Pids: [var only] } => Letters(only),
            OutputFeedback { Pids: [_, ..] pids } =>
                $"{pids.Count} loops: {string.Join(", ", pids.Select(Letters).Distinct())}",
            OutputFeedback { Transfer: not null } => "transfer functions",
            OutputFeedback { Order: 0 } => "static output feedback",
            OutputFeedback feedback => $"output feedback of order {feedback.Order}",
            _ => "none given",
        };

    // A saved model of plain matrices keeps only the gain, and must give the same page.
    private static string Kind(Observer? observer, Plant plant) =>
        observer is null ? "none given"
        : observer.Kalman is null || plant.Form is null ? "predictor with a fixed gain"
        : "Kalman predictor";

    private static string Describe(Controller? controller) =>
        Kind(controller)
        + (controller as OutputFeedback)?.Discretization switch
        {
            null => "",
            Discretization.Tustin => ", sampled by Tustin's rule",
            Discretization.ForwardEuler => ", sampled by forward Euler",
            Discretization.BackwardEuler => ", sampled by backward Euler",
            _ => ", sampled with a zero-order hold",
        };

    private static string Letters(Pid pid) =>
        $"{(pid.Kp == 0 ? "" : "P")}{(pid.IntegralGain == 0 ? "" : "I")}{(pid.DerivativeGain == 0 ? "" : "D")}";

    private static IEnumerable<(string, string)> Terms(OutputFeedback controller, Plant plant)
    {
        IEnumerable<string> Each(Pid pid) =>
            from term in pid.Terms
            select $"{term.Name} = {(term.Name[0] == 'T' ? Time(term.Value, plant) : Number(term.Value))}";
        string Settings(Pid pid) => string.Join(", ", Each(pid));

        return
        [
            .. Cut([.. controller.Pids.Select(pid => ($"Loop, {pid.Sensor} to {pid.Input}", Settings(pid)))]),
            .. Entries("Controller", controller.Transfer, plant.Sensors, plant.Inputs, plant),
        ];
    }

    private static (string, string)[] Entries(
        string part,
        TransferMatrix? transfer,
        IReadOnlyList<Signal> sources,
        IReadOnlyList<Signal> targets,
        Plant plant
    ) =>
        transfer is null
            ? []
            : Cut([
                .. from row in Enumerable.Range(0, transfer.RowCount)
                from column in Enumerable.Range(0, transfer.ColumnCount)
                where !transfer[row, column].IsZero
                select (
                    $"{part}, {sources[column].Name} to {targets[row].Name}",
                    Describe(transfer[row, column], transfer.IsContinuous ? "s" : "z", plant)
                ),
            ]);

    private static (string, string)[] Cut((string, string)[] facts) =>
        facts.Length > MostEntries ? [.. facts[..MostEntries], ("…", $"and {facts.Length - MostEntries} more")] : facts;

    private static string Describe(TransferFunction function, string variable, Plant plant)
    {
        static string List(IEnumerable<double> values) => string.Join(", ", values.Select(Number));
        string Roots(string kind, Complex[] roots) =>
            roots is []
                ? ""
                : $"{kind} at {variable} = {string.Join(", ", roots.Select(root => Conjugates.Written(root, Number)))}";

        string[] parts =
        [
            $"gain {Number(function.Gain)}",
            function.Numerator is [1.0] ? "" : $"numerator [{List(function.Numerator)}] in {variable}",
            function.Denominator is [1.0] ? "" : $"denominator [{List(function.Denominator)}] in {variable}",
            Roots("zeros", [.. function.Zeros, .. function.ComplexZeros]),
            Roots("poles", [.. function.Poles, .. function.ComplexPoles]),
            .. function.Lags.Select(lag => $"lag {Time(lag, plant)}"),
            function.Delay == 0 ? "" : $"dead time {Time(function.Delay, plant)}",
        ];
        return string.Join("; ", parts.Where(part => part != ""));
    }

    private static string Number(double value) => Text.Number(value, 6);

    private static string Time(double value, Plant plant) => Labels.WithUnit(Number(value), plant.TimeUnit);
}
