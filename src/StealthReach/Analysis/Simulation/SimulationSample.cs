namespace StealthReach.Analysis;

/// <summary>One step of a simulation. States are absolute values.</summary>
public sealed class SimulationSample
{
    internal SimulationSample(
        long step,
        ScenarioStep signals,
        double[] state,
        Moment moment,
        LoopWires wires,
        double[] levels,
        double[] nextState
    )
    {
        Step = step;
        Signals = signals;
        State = state;
        Input = moment.Of(wires.Applied);
        Command = moment.Of(wires.Commands);
        Reading = moment.Of(wires.Readings);
        Residual = moment.Of(wires.Residuals);
        Statistics = Array.ConvertAll(moment.Statistics, own => own.ToArray());
        Levels = levels;
        Monitor = levels.Aggregate(0.0, Math.Max);
        NextState = nextState;
    }

    /// <summary>k, from 0.</summary>
    public long Step { get; }

    /// <summary>The attack and the noise at this step.</summary>
    public ScenarioStep Signals { get; }

    /// <summary>The plant's state at this step, before the signals act.</summary>
    public IReadOnlyList<double> State { get; }

    /// <summary>The input that the plant gets at this step, as a deviation: clipped, or set by the attacker.</summary>
    public IReadOnlyList<double> Input { get; }

    /// <summary>
    /// The input with which a limit counts. It is <see cref="Input"/>, but at the step at which an attack gets the
    /// plant stopped, the honest inputs are still those of the step before.
    /// </summary>
    internal IReadOnlyList<double> CountedInput
    {
        get => field ?? Input;
        init;
    }

    /// <summary>What the controller asks for at this step, as a deviation.</summary>
    public IReadOnlyList<double> Command { get; }

    /// <summary>ȳ: the sensors' values as they arrive, as deviations.</summary>
    public IReadOnlyList<double> Reading { get; }

    /// <summary>r. It means nothing in a loop without an observer.</summary>
    public IReadOnlyList<double> Residual { get; }

    /// <summary>
    /// For each monitor, the values that it compares with its thresholds: one, or one for each watched sensor. That of
    /// a range alarm is the share of the way to the end of its range.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Statistics { get; }

    /// <summary>For each monitor, its largest statistic as a share of the threshold. It rings above 1.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>
    /// The largest of <see cref="Levels"/>, which for one quadratic monitor is rᵀ Π r. The alarm rings above 1.
    /// </summary>
    public double Monitor { get; }

    /// <summary>The plant's state after this step.</summary>
    public IReadOnlyList<double> NextState { get; }
}
