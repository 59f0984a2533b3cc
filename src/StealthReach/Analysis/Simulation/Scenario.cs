using System.Collections;
using StealthReach.Analysis.Simulation;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// The injected signal and the noise at each step, from rest. Its worst state follows its last step. A very long one is
/// made as it is read, so enumerate it, and do not index it in a loop.
/// </summary>
public sealed class Scenario : IReadOnlyList<ScenarioStep>
{
    private readonly Plant plant;
    private readonly int[] attackedInputs;
    private readonly double[][] plantErrors;

    /// <summary>
    /// Takes one row (δ, v, η, each attacked input) for each step. The plant's errors are by step, and the last stays.
    /// </summary>
    internal Scenario(Plant plant, SignalRows signals, int[] attackedInputs, params double[][] plantErrors)
    {
        (this.plant, Signals, this.attackedInputs) = (plant, signals, attackedInputs);
        this.plantErrors = plantErrors is [] ? [[]] : plantErrors;
    }

    /// <summary>
    /// The plant on which it was found, as in <see cref="ScenarioStep.PlantError"/>. Empty when
    /// <see cref="PlantVaries"/>.
    /// </summary>
    public IReadOnlyList<double> PlantError => (PlantVaries ? [] : plantErrors[0]).AsReadOnly();

    /// <summary>Whether the plant's error changes with time. Each step then has its own.</summary>
    public bool PlantVaries => plantErrors.Length > 1;

    /// <summary>The number of steps. It is zero when the loop at rest is already the worst case.</summary>
    public int Count => Signals.Count;

    internal SignalRows Signals { get; }

    /// <summary>The step with this number, from 0.</summary>
    public ScenarioStep this[int index]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegative(index);
            int row = index;
            foreach (Dense block in Signals.Blocks())
            {
                if (row < block.Rows)
                {
                    return Step(Fill(Blank(null), block.Row(row)), index);
                }

                row -= block.Rows;
            }

            throw new ArgumentOutOfRangeException(nameof(index));
        }
    }

    /// <inheritdoc/>
    public IEnumerator<ScenarioStep> GetEnumerator() => Excitations(withPlant: false).Select(Step).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>Its first steps.</summary>
    internal Scenario Take(int steps) => new(plant, Signals.Take(steps), attackedInputs, plantErrors);

    /// <summary>The steps as the checker takes them. Each overwrites the one before.</summary>
    internal IEnumerable<Excitation> Excitations(bool withPlant = true)
    {
        (Excitation step, int number) = (Blank(null), 0);
        foreach (Dense block in Signals.Blocks())
        {
            for (int k = 0; k < block.Rows; k++, number++)
            {
                if (withPlant && number < plantErrors.Length)
                {
                    step = Blank(
                        plantErrors[number] is [] ? null : plant.Uncertainty!.At(plant, plantErrors[number]).ToProof()
                    );
                }

                yield return Fill(step, block.Row(k));
            }
        }
    }

    private Excitation Blank(PlantNumbers? actual) =>
        new(
            new double[plant.SensorCount],
            new double[plant.ProcessNoiseCount],
            new double[plant.SensorNoiseCount],
            [.. Enumerable.Repeat(double.NaN, attackedInputs is [] ? 0 : plant.InputCount)],
            actual
        );

    private Excitation Fill(Excitation step, ReadOnlySpan<double> row)
    {
        (int sensors, int process, int noise) = (step.Delta.Length, step.V.Length, step.Eta.Length);
        row[..sensors].CopyTo(step.Delta);
        row.Slice(sensors, process).CopyTo(step.V);
        row.Slice(sensors + process, noise).CopyTo(step.Eta);
        for (int i = 0; i < attackedInputs.Length; i++)
        {
            step.Actuators[attackedInputs[i]] = row[sensors + process + noise + i];
        }

        return step;
    }

    private ScenarioStep Step(Excitation step, int number) =>
        new(step.Delta, step.V, step.Eta)
        {
            Applied = [.. step.Actuators],
            Shares = plantErrors[Math.Min(number, plantErrors.Length - 1)],
        };
}
