namespace StealthReach.Proof.Claims;

/// <summary>
/// The steps from the first alarm until the run is stopped: those of the network without its alarms, with one strip
/// for each clip. Going back through them, a signal is a row on the state at the alarm, plus a term in what enters each
/// step. Fewer steps need no case of their own, because a quiet step is also an open one, and so is a step at rest. But
/// a step of steady operation need not be, since nothing clips it. So runs from there that are shorter are listed too.
/// </summary>
internal sealed class OpenPhase
{
    private readonly Step first;
    private readonly Step later;

    /// <param name="network">The network.</param>
    /// <param name="premise">Its premise.</param>
    /// <param name="isBoundedBefore">Tells the signals whose quiet boxes are proved before their step.</param>
    public OpenPhase(Network network, Premise premise, Func<Wire, bool> isBoundedBefore)
    {
        Network open = network with { Watches = [], Layout = null };
        Box[] boxes = [.. premise.Boxes.Where(box => box.IsOpen)];
        later = new Step(open, boxes);

        // The first open step starts from a quiet state. So the quiet boxes of the states hold in it, and so does that
        // of a clip's argument that is known from them. If it is idle, the argument stays in the row.
        var quiet = new Boxes(network, [.. premise.Boxes.Where(box => !box.IsOpen)]);
        Wire[] unclipped =
        [
            .. from clip in network.Definitions.OfType<Clip>()
            where quiet.Of(clip).IsIdle && isBoundedBefore(clip.Argument) && network.IsOfState(clip.Argument)
            where !boxes.Any(box => box.Signal == network.Names[clip.Argument.Id])
            select clip.Argument,
        ];
        Network begun = open.With((wire, definition) => unclipped.Contains(wire) ? new State(Form.Zero) : definition);
        first = new Step(begun, [.. boxes, .. network.Assumed.Where(wire => begun[wire] is State).Select(quiet.Of)]);
    }

    /// <summary>
    /// A signal of the step with this number, from 1. The last part is for a run with all the steps, from the state at
    /// the alarm. Those before it are for runs with 1, 2, … steps in all, from their start.
    /// </summary>
    public List<OpenPart> At(int number, Form signal, CancellationToken cancellation)
    {
        List<OpenPart> parts = [];
        Enclosure sum = 0;
        Enclosure variance = 0;
        void Add(Step step, Form value, Form row)
        {
            (Enclosure bounded, Enclosure square) = step.Enclose.System.Support(value);
            sum += bounded;
            variance += square;
            Require(double.IsFinite(sum.Upper + variance.Upper), "the sum after the alarm overflows");
            parts.Add(new OpenPart(row, new ReachCase(sum.Upper, Enclosure.Sqrt(variance.Upper).Upper)));
        }

        Form value = (number == 1 ? first : later).Enclose.Of(signal);
        if (number > 1)
        {
            Add(later, value, later.OnState(value));

            // Each row comes from an earlier one through a power of two, so that enclosures stay narrow.
            List<Form[]> powers = [later.Dynamics(parts[0].Row)];
            for (int i = 1; i < number - 1; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                int exponent = int.TrailingZeroCount(i);
                if (exponent == powers.Count)
                {
                    powers.Add(Array.ConvertAll(powers[^1], form => form.Of(powers[^1])));
                }

                Add(later, parts[^1].Row.Of(later.Entering), parts[i - (1 << exponent)].Row.Of(powers[exponent]));
            }

            value = parts[^1].Row.Of(first.Next);
        }

        Add(first, value, first.OnState(value));
        return parts;
    }

    // One step. Its variables are the states, in order, and then what enters it.
    private sealed class Step
    {
        private readonly Form[] states;

        public Step(Network network, Box[] boxes)
        {
            states = network.All<State>().Forms;
            Enclose = new Enclose(network, new Boxes(network, boxes), clipping => [clipping.Slope]);
            Next = [.. network.Definitions.Select(each => each is State state ? Enclose.Of(state.Next) : Form.Zero)];
            Entering = Array.ConvertAll(Next, next => next.Part(next.Variables.Where(id => id >= states.Length)));
        }

        public Enclose Enclose { get; }

        // By signal, each state's next value, and the part of it that enters.
        public Form[] Next { get; }

        public Form[] Entering { get; }

        public Form OnState(Form value) => value.Part(value.Variables.Where(id => id < states.Length)).Of(states);

        // The other part, for the states that a row depends on.
        public Form[] Dynamics(Form row)
        {
            Form[] dynamics = Form.Zeros(Next.Length);
            HashSet<int> seen = [.. row.Variables];
            var waiting = new Queue<int>(seen);
            while (waiting.TryDequeue(out int state))
            {
                dynamics[state] = OnState(Next[state]);
                Array.ForEach([.. dynamics[state].Variables.Where(seen.Add)], waiting.Enqueue);
            }

            return dynamics;
        }
    }
}

/// <summary>A signal is at most a row on the state before some open steps, plus what those add.</summary>
internal sealed record OpenPart(Form Row, ReachCase Added);
