using StealthReach.Numerics.Kernels;
using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// The steps of an attack after it has given up stealth. Each attacked input goes to the end of its range that helps
/// most. The attacked sensors tell whatever lie drives the other commands there, at this step or the next.
/// </summary>
internal static class OpenAttack
{
    // A lie asks for this many times the range, so that a command saturates even where the fit is poor.
    private static readonly double[] Exaggerations = [1.01, 4, 30];

    /// <summary>
    /// The rows of the response's steps, to follow a stealthy scenario. A limit that reads the inputs is aimed at in
    /// the last of them, or with the inputs held in the step after it.
    /// </summary>
    public static Dense After(
        ClosedLoop loop,
        Threat threat,
        Scenario stealthy,
        Limit limit,
        double[]? plantError,
        bool isHeld
    )
    {
        (Plant plant, Loop numbers) = (loop.Model.Plant, loop.Numbers);
        PlantNumbers? actual = plantError is null ? null : plant.Uncertainty!.At(plant, plantError).ToProof();
        var replay = new Replay(numbers with { Alarms = [] });
        foreach (Excitation step in stealthy.Excitations())
        {
            replay.Advance(step);
        }

        // What the state after each step is worth at the end. A limit on an input is read one step earlier.
        int steps = numbers.Response;
        var worth = new Dense[steps];
        bool isEarlier = limit.ReadsInputs && !isHeld;
        worth[^1] = (isEarlier ? 0 : 1) * Dense.RowVector(limit.HalfSpace.C);
        for (int k = steps - 2; k >= 0; k--)
        {
            worth[k] = k == steps - 2 && isEarlier ? Dense.RowVector(limit.HalfSpace.C) : worth[k + 1] * loop.A;
        }

        double[] direct = [.. limit.HalfSpace.D.Select((d, i) => isHeld && threat.Inputs.Contains(i) ? 0 : d)];
        double[] OnInputs(int k) =>
            k >= steps ? new double[plant.InputCount]
            : k == steps - 1 && limit.ReadsInputs ? ((worth[k] * loop.B) + Dense.RowVector(direct)).Data
            : (worth[k] * loop.B).Data;

        var rows = new List<double[]>();
        for (int k = 0; k < steps; k++)
        {
            double[] ends = Ends(numbers, OnInputs(k));
            double[] actuators = [.. ends.Select((end, i) => threat.Inputs.Contains(i) ? end : double.NaN)];
            double[] v = Push(loop.Model.ProcessNoise, worth[k] * loop.E);
            var step = new Excitation(
                new double[plant.SensorCount],
                v,
                new double[plant.SensorNoiseCount],
                actuators,
                actual
            );
            step = step with { Delta = Lie(loop, threat, replay, step, OnInputs(k), OnInputs(k + 1)) };
            replay.Step(step);
            rows.Add([.. step.Delta, .. v, .. step.Eta, .. threat.Inputs.Select(input => ends[input])]);
        }

        return Dense.FromRows([.. rows]);
    }

    private static double[] Ends(Loop loop, double[] worth) =>
        [.. worth.Select((value, i) => value == 0 ? 0 : (value > 0 ? loop.Ranges[i].High : loop.Ranges[i].Low).Value)];

    // The bounded noise that helps most. Gaussian noise has spent its ball on the stealthy steps.
    private static double[] Push(NoiseBound noise, Dense worth)
    {
        double[] sample = new double[worth.Columns];
        foreach (Dense input in noise.IsUnbounded ? [] : noise.UnitInputs(sample.Length))
        {
            Dense term = worth * input;
            double size = term.FrobeniusNorm();
            input.AddTimes((size > 1e-140 ? (1 - 1e-7) / size * term : 0 * term).Data, sample);
        }

        return sample;
    }

    private static double[] Lie(
        ClosedLoop loop,
        Threat threat,
        Replay replay,
        Excitation step,
        double[] now,
        double[] next
    )
    {
        // A controller with no direct term answers a lie one step later.
        Dense direct = loop.Controller.D.SelectColumns(threat.Sensors);
        bool isDirect = direct.MaxAbs() > 0;
        Dense effect = isDirect ? direct : loop.Controller.C * loop.Controller.B.SelectColumns(threat.Sensors);
        double[] worth = [.. (isDirect ? now : next).Select((value, i) => threat.Inputs.Contains(i) ? 0 : value)];
        Replay probe = replay.Copy();
        if (!isDirect)
        {
            probe.Step(step);
        }

        double[] commands = probe.Peek(step).Command;
        double[] ends = Ends(loop.Numbers, worth);
        double Gain(double[] lie) =>
            (effect * lie)
                .Select((change, i) => worth[i] * loop.Numbers.Ranges[i].Clip(commands[i] + change).Value)
                .Sum();

        // Least squares for all commands together, and for each one alone.
        int[][] aims =
        [
            [.. Enumerable.Range(0, ends.Length).Where(i => worth[i] != 0)],
            .. Enumerable.Range(0, ends.Length).Select(i => new[] { i }),
        ];
        IEnumerable<double[]> lies =
            from aim in aims
            let rows = effect.SelectRows(aim)
            let normal = Cholesky.TryFactor(
                rows.TransposedTimes(rows) + (1e-10 * rows.Dot(rows) * Dense.Identity(rows.Columns))
            )
            where normal is not null
            from factor in Exaggerations
            select normal
                .Solve(rows.TransposedTimes(Dense.ColumnVector([.. aim.Select(i => (factor * ends[i]) - commands[i])])))
                .Data;
        double[] best = lies.Prepend(new double[threat.Sensors.Length])
            .Where(lie => double.IsFinite(Vectors.MaxAbs(lie)))
            .MaxBy(Gain)!;
        return
        [
            .. step.Delta.Select((_, i) => Array.IndexOf(threat.Sensors, i) is >= 0 and var place ? best[place] : 0),
        ];
    }
}
