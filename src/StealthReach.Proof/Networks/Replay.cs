namespace StealthReach.Proof.Networks;

/// <summary>
/// What enters a network from outside at one step. Each list is in the order of the signals of its kind.
/// </summary>
/// <param name="Lies">What is added to each forged signal.</param>
/// <param name="Samples">A sample of each noise.</param>
/// <param name="Drives">The value of each driven signal, or NaN to leave it honest. Empty leaves them all.</param>
/// <param name="Errors">What each model error really is, as a form of its arguments. Empty makes them all zero.</param>
internal sealed record Excitation(double[] Lies, double[][] Samples, double[] Drives, Form[] Errors);

/// <summary>The value of every signal at one step, and each alarm's statistics.</summary>
internal sealed record Moment(double[] Values, double[][] Statistics)
{
    public double this[Wire wire] => Values[wire.Id];

    public double[] Of(Wire[] wires) => Array.ConvertAll(wires, wire => Values[wire.Id]);

    public Moment Copy() => new([.. Values], Array.ConvertAll(Statistics, own => own.ToArray()));
}

/// <summary>Computes a network's signals step by step, from rest. It uses nothing of the bounds.</summary>
internal sealed class Replay
{
    private readonly Wire[] forged;
    private readonly Wire[][] channels;
    private readonly Stage[] stages;
    private readonly SparseMatrix toNext;
    private readonly Watch[] watches;
    private double[][] memories;
    private double[][] watched;

    public Replay(Network network)
    {
        int count = network.Definitions.Count;
        SparseMatrix Rows(IEnumerable<Wire> wires, Func<Definition, Form> row) =>
            SparseMatrix.Of(wires.Select(wire => (wire.Id, row(network[wire]))), count);

        Wire[] driven = network.All<Driven>();
        Wire[] errors = network.All<ModelError>();
        Stage Compile(Wire[] wires) =>
            new(
                Rows(wires, definition => definition is ModelError ? Form.Zero : definition.Reads),
                [
                    .. from wire in wires
                    where network[wire] is Term or Driven
                    select (wire, network[wire], Array.IndexOf(network[wire] is Driven ? driven : errors, wire)),
                ]
            );

        forged = network.All<Forged>();
        channels = [.. network.Noises.Select(noise => noise.Channels)];
        stages = Array.ConvertAll(network.Stages(), Compile);
        toNext = Rows(network.All<State>(), state => ((State)state).Next);
        watches = [.. network.Watches.Where(watch => watch.IsHeeded)];
        memories = Array.ConvertAll(watches, watch => new double[watch.Alarm.Memory]);
        watched = Array.ConvertAll(watches, watch => new double[watch.Signals.Length]);
        Now = new Moment(
            new double[count],
            Array.ConvertAll(watches, watch => new double[watch.Alarm.Thresholds.Length])
        );
        Next = new double[count];
    }

    /// <summary>The signals of the last step. The next step overwrites them.</summary>
    public Moment Now { get; private set; }

    /// <summary>
    /// The states after the last step, with zero for the other signals. The next step overwrites them.
    /// </summary>
    public double[] Next { get; private set; }

    /// <summary>A replay that goes on from here by itself.</summary>
    public Replay Copy()
    {
        var copy = (Replay)MemberwiseClone();
        copy.memories = Array.ConvertAll(memories, memory => memory.ToArray());
        copy.watched = Array.ConvertAll(watched, signals => signals.ToArray());
        copy.Now = Now.Copy();
        copy.Next = [.. Next];
        return copy;
    }

    /// <summary>The factor by which the watched signals of the last step are too large to be quiet.</summary>
    public double Gauge()
    {
        double gauge = 0;
        for (int i = 0; i < watches.Length; i++)
        {
            double level = watches[i].Alarm.Level(Now.Statistics[i]);
            gauge = Math.Max(gauge, watches[i].Alarm.Degree == 2 ? Math.Sqrt(level) : level);
        }

        return gauge;
    }

    /// <summary>Takes a step.</summary>
    public void Advance(Excitation step)
    {
        double[] values = Now.Values;
        Next.CopyTo(values, 0);
        Put(step.Lies, forged, values);
        for (int i = 0; i < channels.Length; i++)
        {
            Put(step.Samples[i], channels[i], values);
        }

        foreach (Stage stage in stages)
        {
            stage.Linear.Add(values, values);
            foreach ((Wire wire, Definition definition, int place) in stage.Others)
            {
                values[wire.Id] = Finished(definition, values[wire.Id], step, place);
            }
        }

        for (int i = 0; i < watches.Length; i++)
        {
            for (int j = 0; j < watched[i].Length; j++)
            {
                watched[i][j] = values[watches[i].Signals[j].Id];
            }

            watches[i].Alarm.Observe(watched[i], memories[i], Now.Statistics[i]);
        }

        Array.Clear(Next);
        toNext.Add(values, Next);
    }

    private static void Put(double[] entering, Wire[] wires, double[] values)
    {
        for (int i = 0; i < wires.Length; i++)
        {
            values[wires[i].Id] = entering[i];
        }
    }

    private double Finished(Definition definition, double read, Excitation step, int place) =>
        definition switch
        {
            Clip clip => clip.Range.Nearest(read),
            Driven driven when step.Drives is not [] && !double.IsNaN(step.Drives[place]) => driven.Range.Nearest(
                step.Drives[place]
            ),
            ModelError when step.Errors is not [] => step.Errors[place].At(Now.Values),
            _ => read,
        };

    // What some signals read, and then those that do more with it, each with its place among those of its kind.
    private sealed record Stage(SparseMatrix Linear, (Wire Wire, Definition Definition, int Place)[] Others);
}
