namespace StealthReach.Analysis.Bounds;

/// <summary>
/// The signals that a premise bounds, in the order of its boxes. Each has two bounds, upward and downward. A command
/// that is left out may be anywhere in its range, as under a wound-up controller.
/// </summary>
internal sealed record AssumedSignals
{
    private readonly WiredLoop loop;

    /// <summary>All that the loop needs, with no bound on a command after the alarm.</summary>
    public AssumedSignals(AttackedLoop attacked)
    {
        loop = attacked.Loop;
        IEnumerable<Slot> Of(Kind kind, Wire[] wires) =>
            from pair in wires.Index()
            where loop.Network.Assumed.Contains(pair.Item)
            select new Slot(kind, pair.Index, loop.Network.Names[pair.Item.Id]);

        Slots =
        [
            .. Of(Kind.Command, loop.Wires.Commands),
            .. Of(Kind.State, loop.Wires.States),
            .. Of(Kind.OpenState, attacked.Response > 1 ? loop.Wires.States : []),
            .. Of(Kind.Residual, loop.Wires.Residuals),
        ];
    }

    private enum Kind
    {
        Command,
        OpenCommand,
        State,
        OpenState,
        Residual,
    }

    /// <summary>The number of bounds.</summary>
    public int Count => 2 * Slots.Length;

    public bool HasStates => Slots.Any(slot => slot.Kind == Kind.State);

    public bool HasOpenCommands => Slots.Any(slot => slot.Kind == Kind.OpenCommand);

    private Slot[] Slots { get; init; }

    private bool IgnoresAlarms { get; init; }

    public AssumedSignals WithoutStates() => Without(slot => slot.Kind is Kind.State or Kind.OpenState);

    public AssumedSignals WithoutMonitors() => Without(slot => slot.Kind == Kind.Command) with { IgnoresAlarms = true };

    /// <summary>Those that a known premise bounds, and some commands after the alarm.</summary>
    public AssumedSignals WithOpenCommands(Premise known, int[] inputs)
    {
        AssumedSignals kept = Without(slot => !known.Boxes.Any(box => box.Signal == slot.Signal));
        IEnumerable<Slot> open = inputs.Select(i => new Slot(
            Kind.OpenCommand,
            i,
            new Label(LoopWires.CommandGroup, i)
        ));
        return this with
        {
            Slots = [.. kept.Slots.Concat(open).OrderBy(slot => slot.Kind)],
            IgnoresAlarms = known.IgnoresAlarms,
        };
    }

    /// <summary>
    /// Without the commands that clip under a premise that failed, or else without all that have a range. Those after
    /// the alarm go first. Null when there are none.
    /// </summary>
    public AssumedSignals? Released(Premise failed)
    {
        Kind kind = HasOpenCommands ? Kind.OpenCommand : Kind.Command;
        Slot[] ranged = Array.FindAll(Slots, slot => slot.Kind == kind && loop.Ranges[slot.Index].IsFinite);
        Slot[] clipping = Array.FindAll(ranged, slot => Clips(failed, slot));
        return ranged is [] ? null : Without((clipping is [] ? ranged : clipping).Contains);
    }

    /// <summary>Whether one of its commands may clip under a premise.</summary>
    public bool Clips(Premise premise) => Slots.Any(slot => Clips(premise, slot));

    /// <summary>The two bounds of a state or a residual are one magnitude.</summary>
    public double[] Symmetric(double[] bounds) =>
        [.. bounds.Select((value, i) => Slots[i / 2].IsCommand ? value : Math.Max(value, bounds[i ^ 1]))];

    /// <summary>The premise of some bounds, with no certificates.</summary>
    public Premise Assume(double[] bounds)
    {
        Box BoxOf(Slot slot, int place)
        {
            double high = bounds[2 * place];
            double low = -bounds[(2 * place) + 1];
            if (!slot.IsCommand)
            {
                return new Box(slot.Signal, Math.Min(low, -high), Math.Max(high, -low), IsOpen: slot.IsOpen);
            }

            double applied = loop.Ranges[slot.Index].Nearest(high) - loop.Ranges[slot.Index].Nearest(low);
            return new Box(slot.Signal, low, high, high == low ? 1 : 2 * applied / (high - low + applied), slot.IsOpen);
        }

        return new Premise([.. Slots.Select(BoxOf)], []) { IgnoresAlarms = IgnoresAlarms };
    }

    private AssumedSignals Without(Func<Slot, bool> goes) =>
        this with
        {
            Slots = [.. Slots.Where(slot => !goes(slot))],
        };

    private bool Clips(Premise premise, Slot slot)
    {
        Box? own = premise.Boxes.FirstOrDefault(box => box.Signal == slot.Signal && box.IsOpen == slot.IsOpen);
        return slot.IsCommand && !new Clipping(loop.Ranges[slot.Index], own ?? Box.Any(slot.Signal)).IsIdle;
    }

    private sealed record Slot(Kind Kind, int Index, Label Signal)
    {
        public bool IsCommand => Kind < Kind.State;

        public bool IsOpen => Kind is Kind.OpenCommand or Kind.OpenState;
    }
}
