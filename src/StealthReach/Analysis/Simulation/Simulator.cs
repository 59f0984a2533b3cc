using StealthReach.Analysis.Simulation;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// Runs the plain equations of the plant, actuators, observer, controller and monitors, from rest. It uses nothing of
/// the bounds, so that it can judge them.
/// </summary>
public sealed class Simulator
{
    private readonly LoopModel model;
    private readonly WiredLoop loop;

    /// <summary>
    /// Prepares a model that has a controller, complete monitors, and an observer if they need one. It need not be
    /// stable.
    /// </summary>
    /// <exception cref="ModelException">One of the three is missing.</exception>
    public Simulator(LoopModel model)
    {
        this.model = model;
        string? missing =
            model.Observer is null && model.NeedsObserver ? "observer"
            : model.Monitors?.All(monitor => monitor.IsComplete) != true ? "monitor"
            : model.Controller is null ? "controller"
            : null;
        if (missing is not null)
        {
            throw new ModelException(missing, $"The model has no {missing}, and a simulation needs one.");
        }

        ClosedLoop.RequireNoClippedAlgebraicLoop(model);
        loop = WiredLoop.Of(model);
    }

    /// <summary>
    /// One sample for each step, made as it is asked for, so that a scenario of any length fits in memory.
    /// </summary>
    /// <exception cref="ModelException">A step has the wrong number of values.</exception>
    public IEnumerable<SimulationSample> Run(IEnumerable<ScenarioStep> steps)
    {
        Replay replay = loop.Start();
        Func<ScenarioStep, Excitation> excite = ScenarioStep.Exciter(model.Plant, loop);
        double[] state = Absolute(replay);
        long count = 0;
        var held = new HeldInputs(loop);
        foreach (ScenarioStep step in steps)
        {
            Excitation entering = excite(step);
            replay.Advance(entering);
            Moment now = replay.Now;
            double[] levels = [.. loop.Watchers.Select((watcher, i) => watcher.Alarm.Level(now.Statistics[i]))];
            double[] next = Absolute(replay);
            yield return new SimulationSample(count++, step, state, now, loop.Wires, levels, next)
            {
                CountedInput = held.Next(entering, now, rings: levels.Any(level => level > 1)),
            };
            state = next;
        }
    }

    /// <summary>Runs the steps and keeps only what happened: alarms, crossings and extremes.</summary>
    public SimulationSummary Summarize(IEnumerable<ScenarioStep> steps, CancellationToken cancellation = default)
    {
        var summary = new SimulationSummary(model);
        _ = summary.Watch(Run(steps), cancellation).Count();
        return summary;
    }

    private double[] Absolute(Replay replay)
    {
        double[] state = [.. model.Plant.OperatingPoint];
        for (int i = 0; i < state.Length; i++)
        {
            state[i] += replay.Next[loop.Wires.States[i].Id];
        }

        return state;
    }
}
