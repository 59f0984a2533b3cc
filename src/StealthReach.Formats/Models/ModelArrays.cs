using MathNet.Numerics.LinearAlgebra;
using StealthReach.Formats.Models.Parts;
using StealthReach.Systems;

namespace StealthReach.Formats.Models;

/// <summary>
/// A model as named arrays: each a <see cref="Dense"/>, a number, a text, or a list of either.
/// </summary>
internal static class ModelArrays
{
    public static IEnumerable<(string Name, object Value)> Of(LoopModel model)
    {
        Plant plant = model.Plant;
        var dynamic = model.Controller as OutputFeedback;
        (Dense Cs, Dense Ds, Dense D1, Dense D2)? performance = model.Performance?.Matrices(plant);
        bool hasLimits = model.Limits.Count > 0;
        (string Name, object? Value)[] all =
        [
            ("A", plant.A),
            ("B", plant.B),
            ("C", plant.C),
            ("D", plant.D),
            ("E", plant.E),
            ("F", plant.F),
            // −1 is MATLAB's way to say that a system is discrete and its sample time unknown.
            ("Ts", plant.SampleTime ?? -1),
            ("timeUnit", plant.TimeUnit),
            ("operatingPoint", plant.OperatingPoint.ToArray()),
            ("states", Names(plant.States)),
            ("sensors", Names(plant.Sensors)),
            ("inputs", Names(plant.Inputs)),
            .. Signals(plant),
            .. Conditions(model),
            .. Noise("process", model.ProcessNoise),
            .. Noise("sensor", model.SensorNoise),
            ("K", (model.Controller as StateFeedback)?.K),
            ("Ac", dynamic?.A),
            ("Bc", dynamic?.B),
            ("Cc", dynamic?.C),
            ("Dc", dynamic?.D),
            ("L", model.Observer?.L),
            ("Pi", model.Monitor?.Pi),
            .. model.Monitor is null ? Monitors(model) : [],
            ("criticalC", hasLimits ? Dense.FromRows([.. model.Limits.Select(limit => limit.C.ToArray())]) : null),
            ("criticalD", model.Limits.Any(limit => limit.ReadsInputs) ? InputRows(model) : null),
            ("criticalB", hasLimits ? model.Limits.Select(limit => limit.B).ToArray() : null),
            ("criticalNames", hasLimits ? model.Limits.Select(limit => limit.Name).ToArray() : null),
            ("Cs", performance?.Cs),
            ("Ds", performance?.Ds),
            ("D1", performance?.D1),
            ("D2", performance?.D2),
            ("performanceGamma", model.Performance?.Gamma),
            ("performanceH2", model.Performance?.H2),
            ("performanceSettlingTime", model.Performance?.SettlingTime),
            ("performancePoleRadius", model.Performance?.PoleRadius),
            ("performanceSensitivityPeak", model.Performance?.SensitivityPeak),
        ];
        return all.Where(array => array.Value is not null)
            .Select(array => (array.Name, array.Value is Matrix<double> matrix ? (Dense)matrix : array.Value!));
    }

    // Each is left out where it has its default.
    private static IEnumerable<(string, object?)> Signals(Plant plant)
    {
        static double[]? Unless(double usual, IEnumerable<double> values) =>
            values.Any(value => value != usual) ? [.. values] : null;

        const double None = double.PositiveInfinity;
        return
        [
            ("sensorOperatingPoint", Unless(0, plant.Sensors.Select(sensor => sensor.OperatingPoint))),
            ("inputOperatingPoint", Unless(0, plant.Inputs.Select(input => input.OperatingPoint))),
            ("inputMin", Unless(-None, plant.Inputs.Select(input => input.Min ?? -None))),
            ("inputMax", Unless(None, plant.Inputs.Select(input => input.Max ?? None))),
            ("outputC", plant.Form?.OutputC),
            ("outputD", plant.Form?.OutputD),
        ];
    }

    // The bounds on the error are those of the discrete matrices, as which the plant is exported.
    private static IEnumerable<(string, object?)> Conditions(LoopModel model)
    {
        PlantMatrices? error = model.Plant.Uncertainty?.Sampled(model.Plant);
        return
        [
            ("errorA", error?.A),
            ("errorB", error?.B),
            ("errorC", error?.C),
            ("errorE", error?.E),
            ("riskProbability", model.Risk?.Probability),
            ("riskSteps", (double?)model.Risk?.Steps),
            ("responseSteps", (double?)model.Response?.Steps),
        ];
    }

    // The keys of the model file, as in monitor1Threshold. The sensors are numbers from 1.
    private static IEnumerable<(string, object?)> Monitors(LoopModel model)
    {
        yield return ("monitorTypes", model.Monitors?.Select(monitor => monitor.Type).DefaultIfEmpty("none").ToArray());
        foreach ((int i, Detector monitor) in (model.Monitors ?? []).Index())
        {
            yield return ($"monitor{i + 1}Sensors", Array.ConvertAll(monitor.Rows(model.Plant), row => row + 1.0));
            foreach (
                (string key, object? value) in MonitorField
                    .Layout(monitor, model.Plant)
                    .Where(entry => entry.Key is not ("type" or "sensors"))
            )
            {
                yield return ($"monitor{i + 1}{char.ToUpperInvariant(key[0])}{key[1..]}", value);
            }
        }
    }

    private static Dense InputRows(LoopModel model) =>
        Dense.Generate(model.Limits.Count, model.Plant.InputCount, (i, j) =>
            model.Limits[i].InputRow.ElementAtOrDefault(j)
        );

    private static string[] Names(IReadOnlyList<Signal> signals) => [.. signals.Select(signal => signal.Name)];

    // The keys of the model file, as in processNorm.
    private static IEnumerable<(string, object?)> Noise(string prefix, NoiseBound noise) =>
        ModelLayout
            .Of(noise)
            .Select(entry => ($"{prefix}{char.ToUpperInvariant(entry.Key[0])}{entry.Key[1..]}", entry.Value));
}
