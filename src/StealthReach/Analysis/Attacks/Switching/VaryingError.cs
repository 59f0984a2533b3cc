using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>
/// A model error that changes at every step, as inputs of a linear system. Each uncertain row i gets any w with
/// |w| ≤ Σ Δᵢⱼ σⱼ zⱼ, where z is (x, a) and the signs σ are given for each step. That is inside what the error can do,
/// and all of it where the signs are those of z. It is written as zⱼ = αⱼ + βⱼ with one of the two fixed at zero, and
/// w = p − q with p + q = Σ Δᵢⱼ (αⱼ − βⱼ) and p, q ≥ 0. For a sampled plant it is right to first order in the sample
/// time.
/// </summary>
internal sealed class VaryingError
{
    private readonly Plant plant;
    private readonly UncertainEntry[] entries;
    private readonly int[] signals;
    private readonly IGrouping<int, UncertainEntry>[] rows;
    private readonly double[] sizes;

    // The columns of (α, β) for each signal, and of (p, q, a slack for steps with no signs) for each row.
    private int[][] signalColumns = [];
    private int[][] rowColumns = [];

    /// <param name="plant">A plant with an uncertainty.</param>
    /// <param name="threat">What is attacked. An error in a false reading changes nothing.</param>
    /// <param name="run">A run that shows the signals' sizes.</param>
    public VaryingError(Plant plant, Threat threat, RunRecord run)
    {
        this.plant = plant;
        entries = [.. plant.Uncertainty!.Entries(plant)];
        sizes =
        [
            .. Enumerable.Range(0, plant.StateCount + plant.InputCount).Select(j => run.Peak(now => Value(now, j))),
        ];
        UncertainEntry[] acting = Array.FindAll(
            entries,
            entry => sizes[Signal(entry)] > 0 && !(entry.Matrix == 'C' && threat.Sensors.Contains(entry.Row - 1))
        );
        signals = [.. acting.Select(Signal).Distinct()];
        rows = [.. acting.GroupBy(Row)];
    }

    /// <summary>
    /// Adds the inputs and their equalities to a system, and returns what they add to x⁺ and to the sensors.
    /// </summary>
    public (Form[] OnState, Form[] OnSensors) Draw(SystemBuilder system, Form[] state, Form[] applied)
    {
        Form[] Inputs(int count, double size) =>
            [.. Enumerable.Range(0, count).Select(_ => system.Between(-size, size))];
        (Form[] z, int n) = ([.. state, .. applied], plant.StateCount);
        Form[] magnitudes = Form.Zeros(z.Length);
        Form[] w = Form.Zeros(n + plant.SensorCount);
        signalColumns = Array.ConvertAll(
            signals,
            j =>
            {
                Form[] parts = Inputs(2, sizes[j]);
                system.Equate([z[j]], [parts[0] + parts[1]]);
                magnitudes[j] = parts[0] - parts[1];
                return Array.ConvertAll(parts, system.Column);
            }
        );
        rowColumns = Array.ConvertAll(
            rows,
            row =>
            {
                Form[] parts = Inputs(3, row.Sum(entry => entry.Bound * sizes[Signal(entry)]));
                system.Equate(
                    [row.Aggregate(parts[2], (sum, entry) => sum + (entry.Bound * magnitudes[Signal(entry)]))],
                    [parts[0] + parts[1]]
                );
                w[row.Key] = parts[0] - parts[1];
                return Array.ConvertAll(parts, system.Column);
            }
        );
        Dense hold = plant.Continuous is { } given
            ? Exponential.WithIntegral(given.A, plant.SampleTime!.Value).Integral
            : Dense.Identity(n);
        return (hold.ToProof() * w[..n], w[n..]);
    }

    /// <summary>The inputs' ranges, for the signs of a run. Before that run the plant is the model's.</summary>
    /// <param name="run">The run.</param>
    /// <param name="growth">How many times its peaks the signals may be.</param>
    public IEnumerable<(int Column, Func<int, Interval> AtAge)> Ranges(RunRecord run, double growth)
    {
        double most = growth * signals.Select(j => run.Peak(now => Value(now, j)) / sizes[j]).Append(1).Max();
        (Interval none, Interval any, Interval positive) = (new(0, 0), new(-most, most), new(0, most));
        int known = run.Moments.Count;
        foreach ((int j, int[] columns) in signals.Zip(signalColumns))
        {
            yield return (columns[0], age => Sign(run, age, j) > 0 ? any : none);
            yield return (columns[1], age => Sign(run, age, j) > 0 ? none : any);
        }

        foreach (int[] columns in rowColumns)
        {
            yield return (columns[0], age => age < known - 1 ? positive : none);
            yield return (columns[1], age => age < known - 1 ? positive : none);
            yield return (columns[2], age => age < known - 1 ? none : any);
        }
    }

    /// <summary>
    /// The plant at each step, the oldest first, for inputs by age that were found for the signs of a run.
    /// </summary>
    public double[][] Shares(RunRecord run, Dense inputs)
    {
        double[] At(int age)
        {
            double[] used = new double[plant.StateCount + plant.SensorCount];
            foreach ((IGrouping<int, UncertainEntry> row, int[] columns) in rows.Zip(rowColumns))
            {
                (double p, double q) = (inputs[age, columns[0]], inputs[age, columns[1]]);
                used[row.Key] = p + q > 0 ? Math.Clamp((p - q) / (p + q), -1, 1) : 0;
            }

            return Array.ConvertAll(entries, entry => (used[Row(entry)] * Sign(run, age, Signal(entry))) + 0.0);
        }

        return [.. Enumerable.Range(0, inputs.Rows).Reverse().Select(At)];
    }

    private static double Value(Moment now, int signal) =>
        signal < now.State.Length ? now.State[signal] : now.Applied[signal - now.State.Length];

    private static int Sign(RunRecord run, int age, int signal) =>
        age < run.Moments.Count && Value(run.Moments[age], signal) < 0 ? -1 : 1;

    private int Signal(UncertainEntry entry) => entry.Column - 1 + (entry.Matrix == 'B' ? plant.StateCount : 0);

    private int Row(UncertainEntry entry) => entry.Row - 1 + (entry.Matrix == 'C' ? plant.StateCount : 0);
}
