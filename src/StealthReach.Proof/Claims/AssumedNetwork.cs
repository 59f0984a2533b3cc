namespace StealthReach.Proof.Claims;

/// <summary>
/// What certificates prove of a network for as long as a premise holds. <see cref="SetProof"/> removes that condition.
/// </summary>
internal sealed class AssumedNetwork
{
    private readonly bool isSplit;
    private readonly EnclosedNetwork? steady;

    public AssumedNetwork(Network network, Premise premise, bool isSplit = false, bool isAtStop = false)
    {
        Require(
            premise.Boxes.All(box =>
                network.Assumed.Any(wire => network.Names[wire.Id] == box.Signal)
                && box is { Low: <= 0, High: >= 0 }
                && (!box.IsOpen || network.Response > 0)
            ),
            "the assumed bounds do not fit the model"
        );
        IsAtStop = isAtStop;
        this.isSplit = isSplit;
        Network = network;
        Premise = premise;
        Boxes = new Boxes(network, [.. premise.Boxes.Where(box => !box.IsOpen)]);
        Network taken = isAtStop ? network.With((_, definition) => Stopped(definition)) : network;
        Enclosed = Enclose.Whole(taken, Boxes, isSplit);
        if (premise.Boxes.Count > 0)
        {
            var neutral = new Lazy<BoundedSystem>(() => Enclose.Whole(taken, Boxes.Neutral(taken)).System);
            BoundedSystem system = Enclosed.System with { Neutral = neutral };
            Enclosed = Enclosed with { Built = Enclosed.Built with { System = system } };
        }

        // Noise alone, with nothing assumed, is its own steady operation: the limit of ever longer runs from rest.
        if (network.IsRandom && (network.IsAttacked || network.Assumptions > 0))
        {
            steady = Enclose.Whole(taken.AttackFree(), Boxes);
        }

        // Boxes after the alarm at most double the events that share the allowed chance.
        Deviations = network.Deviations(premise.Boxes.Any(box => box.IsOpen) ? 2 : 1);
    }

    public Network Network { get; }

    public Premise Premise { get; }

    /// <summary>Whether its limits are taken at the step that rings.</summary>
    public bool IsAtStop { get; }

    /// <summary>Those of the quiet steps.</summary>
    public Boxes Boxes { get; }

    public EnclosedNetwork Enclosed { get; }

    /// <summary>The attack-free system, where a bound starts from steady operation.</summary>
    public BoundedSystem? Steady => steady?.System;

    /// <summary>z.</summary>
    public double Deviations { get; }

    /// <summary>The same, with the pieces of its clips told apart.</summary>
    public AssumedNetwork Split => field ??= new AssumedNetwork(Network, Premise, isSplit: true, IsAtStop);

    /// <summary>The same, with its limits taken at the step that rings.</summary>
    public AssumedNetwork AtStop => field ??= new AssumedNetwork(Network, Premise, isSplit, isAtStop: true);

    private OpenPhase Open => field ??= new OpenPhase(Network, Premise, IsBoundedBeforeItsStep);

    /// <summary>
    /// Each finite end of the premise, as a signal and the most that it may be. If each is proved strictly, then no run
    /// ever leaves a box. For take the first step at which one does. All earlier steps are steps of the enclosure.
    /// <list type="number">
    /// <item>A signal that is known from the state is bounded by those steps alone. So it is not the one.</item>
    /// <item>
    /// Any other is held, and bounded by an enclosure that has its own step too. Shrink the run up to that step by a
    /// factor λ, with the step's sources. The enclosure is convex and holds zero, so that much is still in it. Compute
    /// the clips of the held signals, and the terms after them, as they then truly are. All is in its box at λ = 0, and
    /// not at λ = 1. So at some λ a held signal touches an end, while all are in their boxes and all strips hold. The
    /// alarms are quiet there, provided that none of them sees such a clip. That run of the enclosure touches an end
    /// that all of them are proved to keep clear of.
    /// </item>
    /// <item>
    /// After the alarm no equality is used. So a signal's bound rests only on earlier steps, and on the terms that it
    /// reads.
    /// </item>
    /// </list>
    /// </summary>
    public IEnumerable<(Goal Goal, double Most)> Obligations(CancellationToken cancellation)
    {
        foreach (Box box in Premise.Boxes)
        {
            Wire signal = Network.Assumed.First(wire => Network.Names[wire.Id] == box.Signal);
            Wire bounded = box.IsOpen || IsBoundedBeforeItsStep(signal) ? signal : Network.HolderOf(signal)!.Value;
            foreach ((int sign, double most) in new[] { (1, box.High), (-1, -box.Low) })
            {
                if (double.IsFinite(most))
                {
                    Form form = sign * (Form)bounded;
                    yield return (box.IsOpen ? Aim(Open.At(Network.Response, form, cancellation)) : Aim(form, 0), most);
                }
            }
        }
    }

    /// <summary>
    /// Whether a limit needs a second bound, for the step that rings. That step's state has been reached, what is
    /// driven may be anywhere in its range, and the other signals are still those of the step before. So a limit on
    /// those others alone has nothing new. Under a response, the one bound covers the step that stops the run.
    /// </summary>
    public bool NeedsStop(HalfSpace limit) =>
        Network is { CanStop: true, Response: 0 }
        && Terms<State>(limit.Signal).Variables.Length < Network[limit.Signal].Reads.Variables.Length
        && (Terms<State>(limit.Signal) != Form.Zero || Terms<Driven>(limit.Signal) != Form.Zero);

    /// <summary>z for a limit. Its values at a quiet step and at one that rings are two events.</summary>
    public double DeviationsFor(HalfSpace limit) => NeedsStop(limit) ? Network.Deviations(2) : Deviations;

    /// <summary>A limit's signal, divided by its norm.</summary>
    public Goal Toward(HalfSpace limit, CancellationToken cancellation)
    {
        Require(Network[limit.Signal] is Linear, "a limit must be on a linear signal");
        Enclosure scale = 1 / (Enclosure)limit.Norm;
        Form whole = Network[limit.Signal].Reads;
        Form onState = Terms<State>(limit.Signal);
        Form others = whole.Part(whole.Variables.Except(onState.Variables));
        if (Network.Response > 0 && onState == Form.Zero)
        {
            return Aim(Open.At(Network.Response, scale * whole, cancellation));
        }

        if (Network.Response > 0)
        {
            // Beside the last state, the other signals may be anywhere in their ranges.
            Enclosure beside = new Boxes(Network, []).Support(scale * others);
            OpenPart Beside(OpenPart part) =>
                part with
                {
                    Added = part.Added with { Bounded = (part.Added.Bounded + beside).Upper },
                };
            return Aim(Open.At(Network.Response + 1, scale * onState, cancellation).ConvertAll(Beside));
        }

        if (others == Form.Zero)
        {
            return Aim(scale * whole, 0);
        }

        Wire? holder = Network.HolderOf(limit.Signal);
        Require(holder is not null, "nothing holds a limit that is not of the state alone");
        return Aim(scale * (Form)holder.Value, IsAtStop ? Boxes.Support(scale * Terms<Driven>(limit.Signal)) : 0);
    }

    /// <summary>The reach of a goal's row over the quiet steps.</summary>
    public Reach Reach(Goal goal, Certificate certificate, CancellationToken cancellation)
    {
        Require(goal.Row is not null, "a signal that nothing watches moves what is being bounded");
        return SupportCheck.Support(Enclosed.System, goal.Row, certificate, Steady, cancellation: cancellation);
    }

    /// <summary>A goal's whole reach, from that of its row under a certificate that has passed.</summary>
    public Reach Completed(Reach quiet, Goal goal, Certificate certificate)
    {
        if (steady is null || goal.Shorter is [])
        {
            return quiet.Plus(goal.Added);
        }

        EnclosedMatrix rows = steady.Rows([.. goal.Shorter.Select(part => part.Row)])!;
        rows = certificate.Basis?.Change(steady.System, rows).Rows ?? rows;
        IEnumerable<Reach> shorter = goal.Shorter.Select(
            (part, i) => certificate.Steady!.Along(rows, i).Plus(part.Added)
        );
        return new Reach([.. quiet.Plus(goal.Added).Cases, .. shorter.SelectMany(reach => reach.Cases)]);
    }

    // Only a signal whose clip no alarm sees may be bounded at its own step.
    private bool IsBoundedBeforeItsStep(Wire signal) =>
        Network.HolderOf(signal) is null || Network.IsSeenPastItsClip(signal);

    // What holds a limit takes the next state, and the signals that stay. The driven ones are added later.
    private Definition Stopped(Definition definition)
    {
        if (definition is not Held held || !Network.Limits.Any(limit => limit.Signal == held.Signal))
        {
            return definition;
        }

        Form[] stopped =
        [
            .. Network.Wires.Select(wire =>
                Network[wire] switch
                {
                    State state => state.Next,
                    Driven => Form.Zero,
                    _ => wire,
                }
            ),
        ];
        return held with { Next = Network[held.Signal].Reads.Of(stopped) };
    }

    private Form Terms<TKind>(Wire signal)
    {
        Form form = Network[signal].Reads;
        return form.Part(form.Variables.Where(id => Network.Definitions[id] is TKind));
    }

    private Goal Aim(Form row, double beside) => Aim([new OpenPart(row, new ReachCase(beside, 0))]);

    // A symmetric system serves opposite directions with one certificate: that of the row that begins positive.
    private Goal Aim(List<OpenPart> parts)
    {
        (Form row, ReachCase added) = parts[^1];
        int sign = Enclosed.System.IsSymmetric && !isSplit && row.Coefficients is [{ Value: < 0 }, ..] ? -1 : 1;
        return new Goal(Enclosed.Rows(sign * row), sign, added, steady is null ? [] : parts[..^1]);
    }
}

/// <summary>
/// A signal to bound: Sign · Row · ζ at the end of the quiet steps, and then what is added. In a run from steady
/// operation that is shorter than the response, it is one of the shorter parts instead.
/// </summary>
internal sealed record Goal(EnclosedMatrix? Row, int Sign, ReachCase Added, IReadOnlyList<OpenPart> Shorter);
