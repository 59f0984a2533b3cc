using System.Collections;
using StealthReach.Analysis.Simulation;

namespace StealthReach.Analysis;

/// <summary>
/// The injected signal and the noise at each step, from rest. Its worst state follows its last step. A very long one is
/// made as it is read, so enumerate it, and do not index it in a loop.
/// </summary>
public sealed class Scenario : IReadOnlyList<ScenarioStep>
{
    private readonly WiredLoop loop;
    private readonly int[] attackedInputs;
    private readonly double[][] plantErrors;

    /// <summary>
    /// Takes one row (δ, v, η, each attacked input) for each step. The plant's errors are by step, and the last stays.
    /// </summary>
    internal Scenario(WiredLoop loop, SignalRows signals, int[] attackedInputs, params double[][] plantErrors)
    {
        this.loop = loop;
        this.attackedInputs = attackedInputs;
        Signals = signals;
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
                    return Step(Fill(Blank(), block.Row(row)), index);
                }

                row -= block.Rows;
            }

            throw new ArgumentOutOfRangeException(nameof(index));
        }
    }

    /// <inheritdoc/>
    public IEnumerator<ScenarioStep> GetEnumerator() => Excitations(withPlant: false).Select(Step).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The row of a step.</summary>
    internal static double[] Row(Excitation step, int[] attackedInputs) =>
        [
            .. step.Lies,
            .. step.ProcessNoise,
            .. step.SensorNoise,
            .. attackedInputs.Select(input => step.Drives[input]),
        ];

    /// <summary>Its first steps.</summary>
    internal Scenario Take(int steps) => new(loop, Signals.Take(steps), attackedInputs, plantErrors);

    /// <summary>The steps as the checker takes them. Each overwrites the one before.</summary>
    internal IEnumerable<Excitation> Excitations(bool withPlant = true)
    {
        Excitation step = Blank();
        int number = 0;
        foreach (Dense block in Signals.Blocks())
        {
            for (int k = 0; k < block.Rows; k++, number++)
            {
                if (withPlant && number < plantErrors.Length)
                {
                    step = step with { Errors = loop.Errors(plantErrors[number]) };
                }

                yield return Fill(step, block.Row(k));
            }
        }
    }

    private Excitation Blank() =>
        loop.Calm() with
        {
            Drives = [.. Enumerable.Repeat(double.NaN, attackedInputs is [] ? 0 : loop.Ranges.Count)],
        };

    private Excitation Fill(Excitation step, ReadOnlySpan<double> row)
    {
        int sensors = step.Lies.Length;
        int process = step.ProcessNoise.Length;
        int noise = step.SensorNoise.Length;
        row[..sensors].CopyTo(step.Lies);
        row.Slice(sensors, process).CopyTo(step.ProcessNoise);
        row.Slice(sensors + process, noise).CopyTo(step.SensorNoise);
        for (int i = 0; i < attackedInputs.Length; i++)
        {
            step.Drives[attackedInputs[i]] = row[sensors + process + noise + i];
        }

        return step;
    }

    private ScenarioStep Step(Excitation step, int number) =>
        new(step.Lies, step.ProcessNoise, step.SensorNoise)
        {
            Applied = [.. step.Drives],
            Shares = plantErrors[Math.Min(number, plantErrors.Length - 1)],
        };
}
