namespace StealthReach.Proof.Networks;

/// <summary>
/// Writes a network as a linear system with bounded inputs. A source becomes an input or a free signal, a term becomes
/// strips, and an alarm ties its signals to its quiet set. So the system has every quiet run that keeps the boxes.
/// </summary>
internal sealed class Enclose
{
    private readonly Network network;
    private readonly Boxes boxes;
    private readonly Layout layout;

    // For each signal, its value in the system's variables.
    private readonly Form[] values;

    // For each clip, the slope k and the input w of each strip s = k u + w.
    private readonly SortedDictionary<int, (double Slope, Form Input)[]> strips = [];

    /// <summary>Gives each signal its value. The system's first variables are the layout's coordinates.</summary>
    /// <param name="network">The network.</param>
    /// <param name="boxes">What is assumed of the arguments of its terms.</param>
    /// <param name="slopes">The slopes of a clip's strips. Any are sound.</param>
    public Enclose(Network network, Boxes boxes, Func<Clipping, double[]> slopes)
    {
        this.network = network;
        this.boxes = boxes;
        layout = network.Layout ?? new Layout([.. network.All<State>().Select(state => new Coordinate(state))]);
        values = new Form[network.Definitions.Count];
        Form[] coordinates = System.States(layout.Coordinates.Count);
        foreach (Wire unknown in layout.Unknowns)
        {
            Require(network[unknown] is Linear or Clip or Forged, "a signal cannot be an unknown");
            values[unknown.Id] = System.Free(1)[0];
        }

        PlaceStates([.. coordinates, .. System.Free(layout.Forgotten.Count)]);
        DrawNoises();
        foreach (Wire wire in network.Wires)
        {
            Draw(wire, slopes);
        }

        foreach (Wire wire in network.Stages().SelectMany(stage => stage))
        {
            values[wire.Id] ??= Defined(wire);
        }

        Form[] next = [.. network.Definitions.Select(each => each is State state ? Of(state.Next) : Form.Zero)];
        System.Update(coordinates, [.. layout.Coordinates.Select(coordinate => coordinate.Form.Of(next))]);
    }

    /// <summary>The variables and the equations so far.</summary>
    public SystemBuilder System { get; } = new();

    /// <summary>The system of a network, with the convex hull of each clip.</summary>
    /// <param name="network">The network.</param>
    /// <param name="boxes">What is assumed of the arguments of its terms.</param>
    /// <param name="splitsClips">Whether the pieces of each clip that has a finite box are to be told apart.</param>
    public static EnclosedNetwork Whole(Network network, Boxes boxes, bool splitsClips = false)
    {
        var enclose = new Enclose(network, boxes, clipping => clipping.HullSlopes());
        enclose.Constrain();
        SplitInput[] splits = splitsClips ? [.. enclose.Split()] : [];
        BuiltSystem built = enclose.System.Build(enclose.values, keepEqualities: !enclose.layout.IsRelaxed);
        return new EnclosedNetwork(network, enclose.values, built, splits);
    }

    /// <summary>A form of the signals, as one of the system's variables.</summary>
    public Form Of(Form signal) => signal.Of(values);

    private void PlaceStates(Form[] variables)
    {
        Coordinate[] all = [.. layout.Coordinates, .. layout.Forgotten];
        foreach ((Coordinate coordinate, Form variable) in all.Zip(variables).OrderBy(pair => pair.First.Less != null))
        {
            Require(Wire.In(coordinate.Form).All(wire => network[wire] is State), "a coordinate is no state");
            if (coordinate.Less is not { } less)
            {
                values[coordinate.State.Id] = variable;
            }
            else if (values[less.Id] is { } known)
            {
                values[coordinate.State.Id] = variable + known;
            }
            else
            {
                values[less.Id] = Of(coordinate.State) - variable;
            }
        }
    }

    private void DrawNoises()
    {
        bool[] isRead = new bool[values.Length];
        foreach (Definition definition in network.Definitions.Where(each => each is not ModelError))
        {
            Array.ForEach(
                (definition is State state ? state.Next : definition.Reads).Variables,
                id => isRead[id] = true
            );
        }

        foreach ((Noise noise, Wire[] channels) in network.Noises)
        {
            Form[] drawn = noise.Draw(System, layout.IsRelaxed ? null : channel => isRead[channels[channel].Id]);
            foreach ((Wire channel, Form sample) in channels.Zip(drawn))
            {
                values[channel.Id] = sample;
            }
        }
    }

    private void Draw(Wire wire, Func<Clipping, double[]> slopes)
    {
        switch (network[wire])
        {
            case Forged:
                values[wire.Id] ??= System.Free(1)[0];
                break;
            case Driven driven:
                values[wire.Id] = System.Between(driven.Range);
                break;
            case ModelError error:
                values[wire.Id] = System.Between(Interval.Within(boxes.Size(error)));
                break;
            case Clip clip:
                Clipping clipping = boxes.Of(clip);
                strips[wire.Id] = Array.ConvertAll(slopes(clipping), k => (k, System.Between(clipping.Rest(k))));
                break;
        }
    }

    private Form Defined(Wire wire)
    {
        Require(network[wire] is Linear or Clip, "the layout leaves out a state");
        return network[wire] is Linear linear ? Of(linear.Form) : Strips(wire)[0];
    }

    // Forms that all equal the clip.
    private Form[] Strips(Wire wire) =>
        Array.ConvertAll(strips[wire.Id], strip => (strip.Slope * Of(network[wire].Reads)) + strip.Input);

    private void Constrain()
    {
        Wire[] defined = [.. layout.Unknowns.Where(wire => network[wire] is not Forged).OrderBy(wire => wire.Id)];
        Define([.. defined.Except(layout.Deferred)]);
        foreach ((Alarm alarm, Wire[] signals, bool isHeeded) in network.Watches)
        {
            Form[] memory = System.States(alarm.FilterStates);
            (Form[] filtered, Form[] next) = alarm.Filter(memory, Array.ConvertAll(signals, signal => Of(signal)));
            System.Update(memory, next);
            if (isHeeded)
            {
                System.Equate(filtered, alarm.Quiet(System));
            }
        }

        Define([.. layout.Deferred.Intersect(defined)]);
        foreach (Form[] forms in strips.Keys.Select(id => Strips(new Wire(id))))
        {
            System.Equate(forms[..^1], forms[1..]);
        }
    }

    private void Define(Wire[] unknowns) =>
        System.Equate(Array.ConvertAll(unknowns, Defined), Array.ConvertAll(unknowns, unknown => Of(unknown)));

    // u = s + t, where the last strip, whose slope is 0, makes s one input, and t is another.
    private IEnumerable<SplitInput> Split()
    {
        foreach ((int id, (double Slope, Form Input)[] own) in strips)
        {
            var clip = (Clip)network[new Wire(id)];
            Clipping clipping = boxes.Of(clip);
            if (own[^1].Slope != 0 || !clipping.Excess.IsFinite)
            {
                continue;
            }

            Form[] parts = [own[^1].Input, System.Between(clipping.Excess)];
            System.Equate([Of(clip.Argument)], [parts[0] + parts[1]]);
            if (!parts.Contains(Form.Zero))
            {
                double[] sizes = Array.ConvertAll(parts, part => part.Coefficients[0].Value);
                yield return new SplitInput(clip, Array.ConvertAll(parts, System.Column), sizes);
            }
        }
    }
}

/// <summary>The linear system of a network.</summary>
/// <param name="Network">The network.</param>
/// <param name="Values">Each signal's value, before the free signals are eliminated.</param>
/// <param name="Built">The system, with each signal's value in it.</param>
/// <param name="Splits">The clips whose pieces can be told apart.</param>
internal sealed record EnclosedNetwork(
    Network Network,
    Form[] Values,
    BuiltSystem Built,
    IReadOnlyList<SplitInput> Splits
)
{
    public BoundedSystem System => Built.System;

    /// <summary>Rows on ζ for forms that are known from the states. Null when a free signal moves one.</summary>
    public EnclosedMatrix? Rows(params Form[] signals)
    {
        Require(signals.All(Network.IsOfState), "a signal that is not known before its step is to be bounded");
        return Built.Rows(Array.ConvertAll(signals, signal => Network.Expand(signal).Of(Values)));
    }
}

/// <summary>A clip whose argument is written as u = s + t, where s and t are each a size times an input.</summary>
/// <param name="Clip">The clip.</param>
/// <param name="Columns">The places of s and t among the system's inputs.</param>
/// <param name="Sizes">Their sizes.</param>
internal sealed record SplitInput(Clip Clip, int[] Columns, double[] Sizes);
