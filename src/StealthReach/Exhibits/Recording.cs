using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Exhibits;

/// <summary>
/// What a page draws of one simulation, thinned as the samples go by. Each series has the step as its x.
/// </summary>
internal sealed class Recording
{
    private const int MostStates = 4;
    private const int NoiseSteps = 400;

    private Recording(LoopModel model, IEnumerable<Quantity> quantities, IEnumerable<Plane> planes)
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

    /// <summary>The few of <see cref="States"/> that came nearest to a limit.</summary>
    public IEnumerable<(Quantity Quantity, Envelope Values)> NearestStates =>
        States.OrderBy(state => LeastDistance(state.Quantity)).Take(MostStates);

    public IReadOnlyList<(Plane Plane, Envelope Points)> Paths { get; }

    /// <summary>δ, for each sensor.</summary>
    public IReadOnlyList<Envelope> Injected { get; }

    /// <summary>For each monitor, each of its statistics.</summary>
    public IReadOnlyList<Envelope[]> Statistics { get; }

    /// <summary>For each input, what the controller asks for and what the plant gets, as absolute values.</summary>
    public IReadOnlyList<(Envelope Command, Envelope Applied)> Inputs { get; }

    /// <summary>Replays one of an attack's scenarios, with the quantity that it drives.</summary>
    public static Recording Of(
        WorstAttack attack,
        Scenario scenario,
        IEnumerable<Plane> planes,
        CancellationToken cancellation
    )
    {
        var recording = new Recording(attack.Model, [Quantity.Along(attack.Result.Limit, attack.Model.Plant)], planes);
        recording.Run(scenario, cancellation);
        return recording;
    }

    /// <summary>For a run that is yet to be made. It follows every limit, as any may turn out the nearest.</summary>
    public static Recording Prepare(LoopModel model, IReadOnlyList<(int Across, int Up)> pairs)
    {
        Plant plant = model.Plant;
        Limit[] limits = [.. model.Limits.Where(limit => double.IsFinite(limit.B))];
        IEnumerable<Quantity> quantities =
            limits.Length > 0
                ? limits.Select(limit => Quantity.Along(limit, plant))
                : Enumerable.Range(0, plant.ShownCount).Take(MostStates).Select(i => Quantity.OfState(plant, i));
        return new(model, Quantity.Distinct(quantities), Plane.Choose(plant, limits, Plane.LimitedFirst(model), pairs));
    }

    /// <summary>One seeded run under noise alone, with the monitors as they are run. Null without a monitor.</summary>
    public static Recording? OfNoise(MonitorReview review, CancellationToken cancellation)
    {
        if (review.Present.Each is [])
        {
            return null;
        }

        // The residual does not depend on the controller.
        Plant plant = review.Model.Plant;
        LoopModel model = review.Model with
        {
            Monitors = review.Present.Monitors,
            Controller = review.Model.Controller
                ?? new StateFeedback(new Dense(plant.InputCount, plant.StateCount).ToMatrix()),
        };
        var recording = new Recording(model, [], []);
        recording.Run(RandomNoise.Steps(model, NoiseSteps, 0), cancellation);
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

    private double LeastDistance(Quantity quantity) =>
        Summary.Limits.Where(one => quantity.Resolve(one.Limit) is not null).Min(one => (double?)one.Distance) ?? 0;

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
