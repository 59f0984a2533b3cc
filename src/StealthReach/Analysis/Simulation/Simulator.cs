using StealthReach.Analysis.Simulation;
using StealthReach.Numerics.Kernels;
using StealthReach.Systems;

namespace StealthReach.Analysis;

/// <summary>
/// Runs the plain equations of the plant, actuators, observer, controller and monitors, from rest. It uses nothing of
/// the bounds, so that it can judge them.
/// </summary>
public sealed class Simulator
{
    private readonly LoopModel model;
    private readonly Loop loop;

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
        loop = LoopNumbers.Of(model);
    }

    /// <summary>
    /// One sample for each step, made as it is asked for, so that a scenario of any length fits in memory.
    /// </summary>
    /// <exception cref="ModelException">A step has the wrong number of values.</exception>
    public IEnumerable<SimulationSample> Run(IEnumerable<ScenarioStep> steps)
    {
        var replay = new Replay(loop);
        Func<ScenarioStep, Excitation> excite = ScenarioStep.Exciter(model.Plant);
        double[] state = Absolute(replay.State);
        long count = 0;
        var held = new HeldInputs(loop);
        foreach (ScenarioStep step in steps)
        {
            Excitation entering = excite(step);
            Moment now = replay.Step(entering);
            double[] levels = [.. loop.Alarms.Select((alarm, i) => Replay.Level(alarm, now.Statistics[i]))];
            double[] next = Absolute(replay.State);
            yield return new SimulationSample(count++, step, state, now, levels, next)
            {
                CountedInput = held.Next(entering, now.Applied, rings: levels.Any(level => level > 1)),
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

    private double[] Absolute(double[] deviation)
    {
        double[] state = [.. model.Plant.OperatingPoint];
        Vectors.AddScaled(1, deviation, state);
        return state;
    }
}
