using StealthReach.Analysis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Sections;

/// <summary>
/// What a page draws of one simulation, thinned as the samples go by. Each series has the step as its x.
/// </summary>
internal sealed class Recording
{
    public Recording(LoopModel model, IEnumerable<Quantity> quantities, IEnumerable<Plane> planes)
    {
        Model = model;
        Summary = new SimulationSummary(model);
        States = [.. quantities.Select(quantity => (quantity, new Envelope()))];
        Paths = [.. planes.Select(plane => (plane, new Envelope()))];
        Injected = [.. model.Plant.Sensors.Select(_ => new Envelope())];
        Inputs = [.. model.Plant.Inputs.Select(_ => (new Envelope(), new Envelope()))];
        Statistics =
        [
            .. model.Monitors?.Select(monitor =>
                Array.ConvertAll(monitor.Thresholds(model.Plant) ?? [], _ => new Envelope())
            ) ?? [],
        ];
        AddState(0, model.Plant.OperatingPoint);
    }

    public LoopModel Model { get; }

    /// <summary>The summary of the same run. Whoever calls <see cref="Watch"/> feeds it too.</summary>
    public SimulationSummary Summary { get; }

    public IReadOnlyList<(Quantity Quantity, Envelope Values)> States { get; }

    public IReadOnlyList<(Plane Plane, Envelope Points)> Paths { get; }

    /// <summary>δ, for each sensor.</summary>
    public IReadOnlyList<Envelope> Injected { get; }

    /// <summary>For each monitor, each of its statistics.</summary>
    public IReadOnlyList<Envelope[]> Statistics { get; }

    /// <summary>For each input, what the controller asks for and what the plant gets, as absolute values.</summary>
    public IReadOnlyList<(Envelope Command, Envelope Applied)> Inputs { get; }

    /// <summary>Replays an attack, with the quantity that it drives.</summary>
    public static Recording Of(
        LoopModel model,
        Limit target,
        Scenario scenario,
        IEnumerable<Plane> planes,
        CancellationToken cancellation
    )
    {
        var recording = new Recording(model, [Quantity.Along(target, model.Plant)], planes);
        recording.Run(scenario, cancellation);
        return recording;
    }

    public void Run(IEnumerable<ScenarioStep> steps, CancellationToken cancellation) =>
        _ = Watch(Summary.Watch(new Simulator(Model).Run(steps), cancellation)).Count();

    /// <summary>Passes the samples on, and records each as it goes by.</summary>
    public IEnumerable<SimulationSample> Watch(IEnumerable<SimulationSample> samples)
    {
        foreach (SimulationSample sample in samples)
        {
            for (int i = 0; i < Statistics.Count; i++)
            {
                for (int j = 0; j < Statistics[i].Length; j++)
                {
                    Statistics[i][j].Add(sample.Step, sample.Statistics[i][j]);
                }
            }

            for (int i = 0; i < Injected.Count; i++)
            {
                Injected[i].Add(sample.Step, sample.Signals.Delta[i]);
            }

            for (int i = 0; i < Inputs.Count; i++)
            {
                double rest = Model.Plant.Inputs[i].OperatingPoint;
                Inputs[i].Command.Add(sample.Step, rest + sample.Command[i]);
                Inputs[i].Applied.Add(sample.Step, rest + sample.Input[i]);
            }

            foreach ((Quantity quantity, Envelope values) in States.Where(state => state.Quantity.ReadsInputs))
            {
                values.Add(sample.Step, quantity.ValueAt(sample.State, sample.CountedInput));
            }

            AddState(sample.Step + 1, sample.NextState);
            yield return sample;
        }
    }

    private void AddState(long step, IReadOnlyList<double> state)
    {
        foreach ((Quantity quantity, Envelope values) in States.Where(one => step == 0 || !one.Quantity.ReadsInputs))
        {
            values.Add(step, quantity.ValueAt(state));
        }

        foreach ((Plane plane, Envelope points) in Paths)
        {
            points.Add(plane.Across.ValueAt(state), plane.Up.ValueAt(state));
        }
    }
}
