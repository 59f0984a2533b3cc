using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>
/// A model error that changes at every step, as sources of a linear network. Each uncertain row i gets any w with
/// |w| ≤ Σ Δᵢⱼ σⱼ zⱼ, where z is (x, a) and the signs σ are given for each step. That is inside what the error can do,
/// and all of it where the signs are those of z. It is written as zⱼ = αⱼ + βⱼ with one of the two fixed at zero, and
/// w = p − q with p + q = Σ Δᵢⱼ (αⱼ − βⱼ) and p, q ≥ 0. For a sampled plant it is right to first order in the sample
/// time.
/// </summary>
internal sealed class VaryingError
{
    private readonly Plant plant;
    private readonly UncertainEntry[] entries;
    private readonly Wire[] multiplied;
    private readonly double[] sizes;

    // (α, β) for each signal, and (p, q, a slack for steps with no signs) for each row.
    private readonly Dictionary<int, Wire[]> ofSignals = [];
    private readonly Dictionary<int, Wire[]> ofRows = [];

    /// <summary>Adds the sources and their ties to a network, and makes its errors what they add.</summary>
    /// <param name="attacked">A loop with an uncertainty. An error in a false reading changes nothing.</param>
    /// <param name="run">A run that shows the signals' sizes.</param>
    /// <param name="draft">The network.</param>
    /// <param name="watches">Its watches.</param>
    public VaryingError(AttackedLoop attacked, RunRecord run, NetworkDraft draft, List<Watch> watches)
    {
        LoopWires wires = attacked.Loop.Wires;
        plant = attacked.Loop.Uncertain!;
        entries = [.. plant.Uncertainty!.Entries(plant)];
        multiplied = [.. wires.States, .. wires.Applied];
        sizes = Array.ConvertAll(multiplied, run.Peak);
        UncertainEntry[] acting = Array.FindAll(
            entries,
            entry =>
                sizes[Signal(entry)] > 0 && !(entry.Matrix == 'C' && attacked.Threat.Sensors.Contains(entry.Row - 1))
        );
        Wire[] Sources(int count, double size) =>
            [.. Enumerable.Range(0, count).Select(_ => draft.Source("part", size))];

        Form[] magnitudes = Form.Zeros(multiplied.Length);
        foreach (int j in acting.Select(Signal).Distinct())
        {
            Form[] parts = (ofSignals[j] = Sources(2, sizes[j])).Forms;
            watches.Add(draft.Tie(multiplied[j] - parts[0] - parts[1]));
            magnitudes[j] = parts[0] - parts[1];
        }

        int n = plant.StateCount;
        Form[] w = Form.Zeros(n + plant.SensorCount);
        foreach (IGrouping<int, UncertainEntry> row in acting.GroupBy(Row))
        {
            Form[] parts = (ofRows[row.Key] = Sources(3, row.Sum(entry => entry.Bound * sizes[Signal(entry)]))).Forms;
            Form most = row.Aggregate(parts[2], (sum, entry) => sum + (entry.Bound * magnitudes[Signal(entry)]));
            watches.Add(draft.Tie(most - parts[0] - parts[1]));
            w[row.Key] = parts[0] - parts[1];
        }

        Dense hold = plant.Continuous is { } given
            ? Exponential.WithIntegral(given.A, plant.SampleTime!.Value).Integral
            : Dense.Identity(n);
        Form[] errors = [.. hold.ToProof() * w[..n], .. w[n..]];
        draft.Define([.. wires.StateErrors, .. wires.SensorErrors], errors.Select(error => new Linear(error)));
    }

    /// <summary>The sources' ranges, for the signs of a run. Before that run the plant is the model's.</summary>
    /// <param name="run">The run.</param>
    /// <param name="growth">How many times its peaks the signals may be.</param>
    public IEnumerable<(Wire Source, Func<int, Interval> AtAge)> Ranges(RunRecord run, double growth)
    {
        double most = growth * ofSignals.Keys.Select(j => run.Peak(multiplied[j]) / sizes[j]).Append(1).Max();
        var none = Interval.Within(0);
        var any = Interval.Within(most);
        var positive = new Interval(0, most);
        int known = run.Moments.Count;
        foreach ((int j, Wire[] parts) in ofSignals)
        {
            yield return (parts[0], age => Sign(run, age, j) > 0 ? any : none);
            yield return (parts[1], age => Sign(run, age, j) > 0 ? none : any);
        }

        foreach (Wire[] parts in ofRows.Values)
        {
            yield return (parts[0], age => age < known - 1 ? positive : none);
            yield return (parts[1], age => age < known - 1 ? positive : none);
            yield return (parts[2], age => age < known - 1 ? none : any);
        }
    }

    /// <summary>
    /// The plant at each step, the oldest first, for inputs by age that were found for the signs of a run.
    /// </summary>
    public double[][] Shares(RunRecord run, Dense inputs, EnclosedNetwork enclosed)
    {
        double[] At(int age)
        {
            double[] used = new double[plant.StateCount + plant.SensorCount];
            foreach ((int row, Wire[] parts) in ofRows)
            {
                double p = inputs[age, enclosed.Column(parts[0])];
                double q = inputs[age, enclosed.Column(parts[1])];
                used[row] = p + q > 0 ? Math.Clamp((p - q) / (p + q), -1, 1) : 0;
            }

            return Array.ConvertAll(entries, entry => (used[Row(entry)] * Sign(run, age, Signal(entry))) + 0.0);
        }

        return [.. Enumerable.Range(0, inputs.Rows).Reverse().Select(At)];
    }

    private int Sign(RunRecord run, int age, int signal) =>
        age < run.Moments.Count && run.Moments[age][multiplied[signal]] < 0 ? -1 : 1;

    private int Signal(UncertainEntry entry) => entry.Column - 1 + (entry.Matrix == 'B' ? plant.StateCount : 0);

    private int Row(UncertainEntry entry) => entry.Row - 1 + (entry.Matrix == 'C' ? plant.StateCount : 0);
}
