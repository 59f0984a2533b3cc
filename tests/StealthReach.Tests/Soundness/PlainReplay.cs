using StealthReach.Analysis;
using StealthReach.Proof.Monitors;
using StealthReach.Systems;

namespace StealthReach.Tests.Soundness;

/// <summary>The signals inside a loop at one step, as deviations, and the largest level of a monitor.</summary>
internal sealed record PlainMoment(
    double[] State,
    double[] Command,
    double[] Applied,
    double[] Reading,
    double[] Residual
)
{
    public double Level { get; init; }
}

/// <summary>
/// Runs a model's equations as they are printed, from rest. It shares no wiring with the product's network.
/// </summary>
internal sealed class PlainReplay(LoopModel model)
{
    private readonly Alarm[] alarms = [.. model.Monitors!.Select(monitor => monitor.ToAlarm(model.Plant))];
    private Dense x = new(model.Plant.StateCount, 1);
    private Dense estimate = new(model.Plant.StateCount, 1);
    private Dense xc = new((model.Controller as OutputFeedback)?.Order ?? 0, 1);
    private double[][]? memories;

    /// <summary>The signals that a step would have. Nothing changes.</summary>
    public PlainMoment Peek(ScenarioStep step) => ((PlainReplay)MemberwiseClone()).Step(step);

    public PlainMoment Step(ScenarioStep step)
    {
        Plant plant = model.Plant;
        PlantMatrices known = plant.Matrices;
        PlantMatrices real = step.PlantError is [] ? known : plant.Uncertainty!.At(plant, step.PlantError);
        var law = model.Controller as OutputFeedback;
        Dense y = (real.C * x) + (real.F * Column(step.SensorNoise)) + Column(step.Attack);
        Dense u = law is null
            ? ((StateFeedback)model.Controller!).K * estimate
            : LinearSystem.TrySolve(Dense.Identity(plant.InputCount) - (law.D * known.D), (law.C * xc) + (law.D * y))!;
        Dense s = Column(u.Data.Select(Clipped));
        Dense a = Column(
            s.Data.Select((sent, i) => step.Actuators.ElementAtOrDefault(i) is { } own ? Clipped(own, i) : sent)
        );
        y += known.D * a;
        Dense r = y - (known.C * estimate) - (known.D * s);
        var now = new PlainMoment(x.Data, u.Data, a.Data, y.Data, r.Data) { Level = Observe(y.Data, r.Data) };

        x = (real.A * x) + (real.B * a) + (real.E * Column(step.ProcessNoise));
        estimate = model.Observer is { } observer ? (known.A * estimate) + (known.B * s) + (observer.L * r) : estimate;
        xc = law is null ? xc : (law.A * xc) + (law.B * y);
        return now;
    }

    private static Dense Column(IEnumerable<double> values) => Dense.ColumnVector([.. values]);

    private double Clipped(double value, int place)
    {
        Signal input = model.Plant.Inputs[place];
        return Math.Clamp(
            value,
            input.Min - input.OperatingPoint ?? double.NegativeInfinity,
            input.Max - input.OperatingPoint ?? double.PositiveInfinity
        );
    }

    private double Observe(double[] readings, double[] residuals)
    {
        memories = [.. alarms.Select((alarm, i) => memories?[i].ToArray() ?? new double[alarm.Memory])];
        double level = 0;
        foreach ((int i, Detector monitor) in model.Monitors!.Index())
        {
            double[] statistics = new double[alarms[i].Thresholds.Length];
            double[] source = monitor.WatchesResidual ? residuals : readings;
            alarms[i].Observe([.. monitor.Rows(model.Plant).Select(row => source[row])], memories[i], statistics);
            level = Math.Max(level, alarms[i].Level(statistics));
        }

        return level;
    }
}
