using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis;

/// <summary>What enters the loop from outside at one step.</summary>
public sealed class ScenarioStep
{
    /// <summary>Creates the step. The values are copied.</summary>
    /// <param name="attack">δ: what is added to each sensor, zero on the honest ones.</param>
    /// <param name="processNoise">v.</param>
    /// <param name="sensorNoise">η.</param>
    public ScenarioStep(IEnumerable<double> attack, IEnumerable<double> processNoise, IEnumerable<double> sensorNoise)
    {
        Delta = [.. attack];
        V = [.. processNoise];
        Eta = [.. sensorNoise];
    }

    /// <summary>δ: what is added to each sensor.</summary>
    public IReadOnlyList<double> Attack => Delta.AsReadOnly();

    /// <summary>v.</summary>
    public IReadOnlyList<double> ProcessNoise => V.AsReadOnly();

    /// <summary>η.</summary>
    public IReadOnlyList<double> SensorNoise => Eta.AsReadOnly();

    /// <summary>
    /// For each input, the value that the attacker gives the plant, as a deviation, or null where the input is not
    /// attacked. It is clipped to the input's range. Empty, the default, attacks no input.
    /// </summary>
    public IReadOnlyList<double?> Actuators
    {
        get => [.. Applied.Select(value => double.IsNaN(value) ? (double?)null : value)];
        init => Applied = [.. value.Select(entry => entry ?? double.NaN)];
    }

    /// <summary>
    /// The plant at this step: for each of <see cref="Uncertainty.Entries"/>, its error as a share of its bound, from
    /// −1 to 1. Empty, the default, is the model's own plant.
    /// </summary>
    public IReadOnlyList<double> PlantError
    {
        get => Shares.AsReadOnly();
        init => Shares = [.. value];
    }

    /// <summary><see cref="Actuators"/>, with NaN for null.</summary>
    internal double[] Applied { get; init; } = [];

    /// <summary>The places of the inputs that are driven at this step, or that its file has columns for.</summary>
    internal int[] Driven
    {
        get => field ?? [.. Enumerable.Range(0, Applied.Length).Where(input => !double.IsNaN(Applied[input]))];
        init;
    }

    internal double[] Shares { get; init; } = [];

    internal double[] Delta { get; }

    internal double[] V { get; }

    internal double[] Eta { get; }

    /// <summary>Checks a step's sizes and converts it. It makes a plant anew only when the error changes.</summary>
    internal static Func<ScenarioStep, Excitation> Exciter(Plant plant, WiredLoop loop)
    {
        double[] shares = [];
        Form[] errors = [];
        return step =>
        {
            Require.Length("The attack", step.Delta.Length, plant.SensorCount, "sensor");
            Require.Length("The process noise", step.V.Length, plant.ProcessNoiseCount, "column of E");
            Require.Length("The sensor noise", step.Eta.Length, plant.SensorNoiseCount, "column of F");
            Require.Length("The actuators", step.Applied.Length, step.Applied is [] ? 0 : plant.InputCount, "input");
            if (!step.Shares.AsSpan().SequenceEqual(shares))
            {
                shares = step.Shares;
                int entries = shares is [] ? 0 : plant.Uncertainty?.Entries(plant).Count ?? 0;
                Require.Length("The plant's error", shares.Length, entries, "uncertain entry");
                errors = loop.Errors(shares);
            }

            return Excitation.Of(step.Delta, step.V, step.Eta) with { Drives = step.Applied, Errors = errors };
        };
    }
}
