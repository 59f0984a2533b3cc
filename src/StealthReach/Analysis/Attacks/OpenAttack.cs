using StealthReach.Numerics.Kernels;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// The steps of an attack after it has given up stealth. Each attacked input goes to the end of its range that helps
/// most. The attacked sensors tell whatever lie drives the other commands there, at this step or the next.
/// </summary>
internal sealed class OpenAttack
{
    private const double Ridge = 1e-10;
    private const double LeastWorth = 1e-140;

    // A lie asks for this many times the range, so that a command saturates even where the fit is poor.
    private static readonly double[] Exaggerations = [1.01, 4, 30];

    private readonly WiredLoop loop;
    private readonly Threat threat;
    private readonly Replay atAlarm;
    private readonly Form[] errors;

    // What a lie on each attacked sensor adds to the commands, and whether it does so at its own step.
    private readonly Dense effect;
    private readonly bool isDirect;

    /// <summary>Prepares to follow a stealthy scenario, on a plant with these errors.</summary>
    public OpenAttack(WiredLoop loop, Threat threat, Scenario stealthy, double[]? plantError)
    {
        this.loop = loop;
        this.threat = threat;
        atAlarm = loop.Start().Through(stealthy.Excitations());
        errors = loop.Errors(plantError ?? []);
        var sizes = new AttackSizes(loop);
        Moment[][] answers = Array.ConvertAll(threat.Sensors, sensor => sizes.Answer(sensor).Take(2).ToArray());
        Dense Effect(int step) =>
            Dense.Generate(loop.Ranges.Count, answers.Length, (i, j) => answers[j][step][loop.Wires.Commands[i]]);
        isDirect = Effect(0).MaxAbs() > 0;
        effect = Effect(isDirect ? 0 : 1);
    }

    /// <summary>For each input, the end of its range that helps, given what it is worth.</summary>
    public static double[] Ends(WiredLoop loop, double[] worth) =>
        [.. worth.Select((value, i) => value == 0 ? 0 : (value > 0 ? loop.Ranges[i].High : loop.Ranges[i].Low).Value)];

    /// <summary>The attacked inputs take these values, and the others stay honest.</summary>
    public static double[] Driving(Threat threat, double[] values) =>
        [.. values.Select((value, i) => threat.Inputs.Contains(i) ? value : double.NaN)];

    /// <summary>
    /// The rows of the response's steps. A limit that reads the inputs is aimed at in the last of them, or with the
    /// inputs held in the step after it.
    /// </summary>
    public Dense Toward(HalfSpace limit, bool isHeld)
    {
        LoopWires wires = loop.Wires;
        Dense a = loop.NextState(wires.States);
        Dense b = loop.NextState(wires.Applied);
        Dense e = loop.NextState(wires.ProcessNoise);
        Dense c = loop.Row(limit, wires.States);
        Dense d = loop.Row(limit, wires.Applied);
        Array.ForEach(isHeld ? threat.Inputs : [], input => d[0, input] = 0);

        // What the state after each step is worth at the end.
        int steps = loop.Network.Response;
        int last = loop.ReadsInputs(limit) && !isHeld ? steps - 2 : steps - 1;
        var worth = new Dense[steps + 1];
        for (int k = steps; k >= 0; k--)
        {
            worth[k] = k > last ? 0 * c : (k == last ? c : worth[k + 1] * a);
        }

        double[] OnInputs(int k) => (k == steps - 1 ? (worth[k] * b) + d : worth[k] * b).Data;
        Replay replay = atAlarm.Copy();
        var rows = new List<double[]>();
        for (int k = 0; k < steps; k++)
        {
            Excitation step = loop.Calm() with { Drives = Driving(threat, Ends(loop, OnInputs(k))), Errors = errors };
            Push(worth[k] * e, step.ProcessNoise);
            step = step with { Lies = Lie(replay, step, OnInputs(isDirect ? k : k + 1)) };
            replay.Advance(step);
            rows.Add(Scenario.Row(step, threat.Inputs));
        }

        return Dense.FromRows([.. rows]);
    }

    // The bounded noise that helps most. Gaussian noise has spent its ball on the stealthy steps.
    private void Push(Dense worth, double[] sample)
    {
        Noise noise = loop.Network.Noises.First(each => each.Channels == loop.Wires.ProcessNoise).Noise;
        var system = new SystemBuilder();
        Form[] channels = noise.Draw(system, null);
        BuiltSystem built = system.Build([]);
        Dense inputs = EnclosedMatrix.Of(channels, built.Columns).Value.ToDense();
        int first = 0;
        foreach (InputGroup group in noise.IsGaussian ? [] : built.System.Groups)
        {
            Dense input = inputs.Block(0, first, inputs.Rows, group.Size);
            first += group.Size;
            Dense term = worth * input;
            double size = term.FrobeniusNorm();
            input.AddTimes(((size > LeastWorth ? (1 - ScenarioMaker.Margin) / size : 0) * term).Data, sample);
        }
    }

    private double[] Lie(Replay replay, Excitation step, double[] onInputs)
    {
        double[] worth = [.. onInputs.Select((value, i) => threat.Inputs.Contains(i) ? 0 : value)];
        double[] commands = (isDirect ? replay : replay.After(step)).After(step).Now.Of(loop.Wires.Commands);
        double[] ends = Ends(loop, worth);
        double Gain(double[] lie) =>
            (effect * lie).Select((change, i) => worth[i] * loop.Ranges[i].Nearest(commands[i] + change)).Sum();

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
                rows.TransposedTimes(rows) + (Ridge * rows.Dot(rows) * Dense.Identity(rows.Columns))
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
            .. step.Lies.Select((_, i) => Array.IndexOf(threat.Sensors, i) is >= 0 and var place ? best[place] : 0),
        ];
    }
}
