namespace StealthReach.Analysis.Bounds;

/// <summary>
/// The signals that a premise bounds, in the order of its obligations. Each has two bounds, upward and downward. A
/// command that is left out may be anywhere in its range, as under a wound-up controller.
/// </summary>
internal sealed record AssumedSignals
{
    private readonly Loop loop;

    /// <summary>All that the loop needs, with no bound on a command after the alarm.</summary>
    public AssumedSignals(Loop loop, Threat threat)
    {
        this.loop = loop;
        bool opens = loop.Response > 1 && !threat.IsNone && loop.Error?.L is null;
        Slots =
        [
            .. loop.AssumedCommands.Select(i => new Slot(Kind.Command, i)),
            .. loop.AssumedStates.Select(i => new Slot(Kind.State, i)),
            .. loop.AssumedStates.Where(_ => opens).Select(i => new Slot(Kind.OpenState, i)),
            .. loop.AssumedResiduals.Select(i => new Slot(Kind.Residual, i)),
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

    public bool HasOpenCommands => Has(Kind.OpenCommand);

    private Slot[] Slots { get; init; }

    private bool IgnoresMonitors { get; init; }

    public AssumedSignals WithoutStates() => Without(slot => slot.Kind is Kind.State or Kind.OpenState);

    public AssumedSignals WithoutMonitors() =>
        Without(slot => slot.Kind == Kind.Command) with
        {
            IgnoresMonitors = true,
        };

    /// <summary>Those that a known premise bounds, and some commands after the alarm.</summary>
    public AssumedSignals WithOpenCommands(Premise known, int[] inputs)
    {
        AssumedSignals kept = Without(slot =>
            slot.Kind == Kind.Command
                ? known.Commands[slot.Index] == CommandRange.Any
                : slot.Kind != Kind.Residual && double.IsInfinity(known.States[slot.Index])
        );
        IEnumerable<Slot> all = kept.Slots.Concat(inputs.Select(i => new Slot(Kind.OpenCommand, i)));
        return this with { Slots = [.. all.OrderBy(slot => slot.Kind)], IgnoresMonitors = known.IgnoresMonitors };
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
        [.. bounds.Select((value, i) => Slots[i / 2].Kind < Kind.State ? value : Math.Max(value, bounds[i ^ 1]))];

    /// <summary>The premise of some bounds, with no certificates.</summary>
    public Premise Assume(double[] bounds)
    {
        Premise nothing = SetProof.Nothing(loop);
        Premise premise = nothing with
        {
            IgnoresMonitors = IgnoresMonitors,
            Open = HasOpenCommands ? [.. nothing.Commands] : [],
            OpenStates = Has(Kind.OpenState) ? [.. nothing.States] : [],
        };
        foreach ((int place, (Kind kind, int i)) in Slots.Index())
        {
            (double high, double low) = (bounds[2 * place], -bounds[(2 * place) + 1]);
            if (kind >= Kind.State)
            {
                double[] sizes =
                    kind == Kind.State ? premise.States
                    : kind == Kind.OpenState ? premise.OpenStates
                    : premise.Residuals;
                sizes[i] = Math.Max(high, -low);
                continue;
            }

            double applied = loop.Ranges[i].Clip(high).Value - loop.Ranges[i].Clip(low).Value;
            double slope = high == low ? 1 : 2 * applied / (high - low + applied);
            Commands(premise, kind)[i] = new CommandRange(low, high, slope);
        }

        return premise;
    }

    private static CommandRange[] Commands(Premise premise, Kind kind) =>
        kind == Kind.Command ? premise.Commands : premise.Open;

    private bool Has(Kind kind) => Slots.Any(slot => slot.Kind == kind);

    private AssumedSignals Without(Func<Slot, bool> goes) =>
        this with
        {
            Slots = [.. Slots.Where(slot => !goes(slot))],
        };

    private bool Clips(Premise premise, Slot slot) =>
        slot.Kind < Kind.State
        && !new Clipping(loop.Ranges[slot.Index], Commands(premise, slot.Kind)[slot.Index]).IsIdle;

    private readonly record struct Slot(Kind Kind, int Index);
}
