namespace StealthReach.Wiring;

/// <summary>A network that is being written. A signal may be declared, and read, before it is defined.</summary>
internal sealed class NetworkDraft(Network? start = null)
{
    private readonly List<Label> names = [.. start?.Names ?? []];
    private readonly List<Definition> definitions = [.. start?.Definitions ?? []];
    private readonly List<(Noise, Wire[])> noises = [.. start?.Noises ?? []];

    /// <summary>So many signals of a group. Each is zero until it is defined.</summary>
    public Wire[] Declare(string group, int count)
    {
        int first = names.Count(name => name.Group == group);
        Wire[] wires = [.. Enumerable.Range(names.Count, count).Select(id => new Wire(id))];
        names.AddRange(Enumerable.Range(first, count).Select(index => new Label(group, index)));
        definitions.AddRange(Enumerable.Repeat(new Linear(Form.Zero), count));
        return wires;
    }

    public void Define(Wire[] wires, IEnumerable<Definition> by)
    {
        foreach ((Wire wire, Definition definition) in wires.Zip(by))
        {
            definitions[wire.Id] = definition;
        }
    }

    public Wire[] Add(string group, params IEnumerable<Definition> by)
    {
        Definition[] all = [.. by];
        Wire[] wires = Declare(group, all.Length);
        Define(wires, all);
        return wires;
    }

    public Wire[] Add(string group, Noise noise, int channels)
    {
        Wire[] wires = Add(group, Enumerable.Range(0, channels).Select(channel => new Sample(noise, channel)));
        noises.Add((noise, wires));
        return wires;
    }

    /// <summary>A source that may be anything from −size to size.</summary>
    public Wire Source(string group, double size) => Add(group, new Driven(Form.Zero, Interval.Within(size)))[0];

    /// <summary>A watch that is quiet only while a form is zero.</summary>
    public Watch Tie(Form zero) => new(new ThresholdAlarm([0]), Add("tie", new Linear(zero)));

    /// <summary>The network, with all else as it was at the start.</summary>
    public Network Finish() =>
        (start ?? new Network([], [])) with
        {
            Names = [.. names],
            Definitions = [.. definitions],
            Noises = [.. noises],
        };
}
