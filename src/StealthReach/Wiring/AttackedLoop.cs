using static StealthReach.Wiring.LoopChanges;

namespace StealthReach.Wiring;

/// <summary>A loop under one threat. It gives the network on which a bound is proved, and the layout that suits it.</summary>
/// <param name="Loop">The loop.</param>
/// <param name="Threat">What is attacked.</param>
/// <param name="IsRelaxed">Whether it is the paper's loop, in which the monitors do not heed the honest sensors.</param>
internal sealed record AttackedLoop(WiredLoop Loop, Threat Threat, bool IsRelaxed = false)
{
    public int Response { get; init; } = Threat.IsNone ? 0 : Loop.Network.Response;

    public (double Probability, double Steps)? Risk { get; init; } = Loop.Network.Risk;

    private LoopWires Wires => Loop.Wires;

    /// <summary>
    /// Whether the model's error multiplies a state that has no box. The error is then a free signal, and all sensors
    /// count as attacked. Only what the monitors and the ranges bound by themselves still has a bound.
    /// </summary>
    public bool LosesPlant(Premise premise)
    {
        var boxes = new Boxes(Loop.Network, [.. premise.Boxes.Where(box => !box.IsOpen)]);
        return !Threat.IsNone && Wires.States.Intersect(Loop.Network.Assumed).Any(x => !boxes.Range(x).IsFinite);
    }

    /// <summary>The network that has every stealthy run, in the form for which a premise is meant.</summary>
    public Network For(Premise premise) =>
        Of(LosesPlant(premise) ? [.. Enumerable.Range(0, Wires.Sensed.Length)] : Threat.Sensors, premise.IgnoresAlarms);

    /// <summary>The network on the model's own plant, with no error.</summary>
    public Network Nominal() => Of(Threat.Sensors, ignoresAlarms: false).OnPlant(Wires, []);

    private static Wire[] Pick(Wire[] wires, int[] places) => [.. places.Order().Select(place => wires[place])];

    private Network Of(int[] lying, bool ignoresAlarms)
    {
        bool feedsThrough = Wires.Readings.Any(reading => Wire.In(Loop.Network[reading].Reads).Any(HasRange));
        Checks.Require(!(Loop.HasDirectTerm && feedsThrough), "a clipped input is in an algebraic loop");

        Watcher[] heeded = ignoresAlarms ? [] : Heeded();
        Network network = Loop.Network.Attacking(Wires, Threat with { Sensors = lying }) with
        {
            Watches = [.. heeded.Select(watcher => new Watch(watcher.Alarm, Wires.Of(watcher)))],
            CanStop = Loop.Network.CanStop && !Threat.IsNone,
            Response = Response,
            Risk = Risk,
        };
        bool observes = Loop.UsesEstimate || heeded.Any(watcher => watcher.WatchesResidual);
        Checks.Require(!observes || Wires.Estimates is not [], "the loop has no observer");
        network = observes ? network : network.WithoutObserver(Wires);
        if (IsRelaxed)
        {
            int[] honest = [.. Enumerable.Range(0, Wires.Sensed.Length).Except(lying)];
            network = network.Unheeding([.. honest.SelectMany(i => new[] { Wires.Readings[i], Wires.Residuals[i] })]);
        }

        network = network.Holding(Held(), out Wire[] holders);
        int[] watched = [.. heeded.Where(each => each.WatchesResidual && !IsRelaxed).SelectMany(each => each.Sensors)];
        return network with { Layout = observes ? Observed(holders, lying, watched) : Unobserved(holders, lying) };
    }

    private bool HasRange(Wire wire) => Loop.Network[wire] is Driven { Range.HasAnEnd: true };

    // Those on the residual come first, so that they define it. The paper's loop has only one on each false reading.
    private Watcher[] Heeded()
    {
        HashSet<int> left = [.. Threat.Sensors];
        IEnumerable<Watcher> all = Loop
            .Watchers.Where(_ => !Threat.IsNone)
            .OrderBy(watcher => (!watcher.WatchesResidual, watcher.Alarm.Memory > 0));
        return [.. all.Where(watcher => !IsRelaxed || left.RemoveWhere(watcher.Sensors.Contains) > 0)];
    }

    // What is bounded at its own step. A command under a direct term must be. So should one that follows a lie which
    // nothing watches, because only the step at which it acts may give it away.
    private Wire[] Held()
    {
        IReadOnlyList<Wire> assumed = Loop.Network.Assumed;
        bool isHidden = Threat.Sensors.Any(i => !Loop.Watchers.Any(watcher => watcher.Sensors.Contains(i)));
        bool holdsCommands = (Loop.HasDirectTerm || isHidden) && Wires.Commands.Any(assumed.Contains);
        return
        [
            .. holdsCommands ? Wires.Commands : [],
            .. Loop.Network.Limits.Where(limit => Response == 0 && Loop.ReadsInputs(limit)).Select(limit => limit.Signal),
            .. Wires.Residuals.Where(assumed.Contains),
        ];
    }

    // The state is (x, xc). A false reading is itself the unknown.
    private Layout Unobserved(Wire[] holders, int[] lying) =>
        new([.. Coordinates([.. Wires.States, .. Wires.ControllerStates, .. holders])])
        {
            Unknowns = [.. Pick(Wires.Sensed, lying), .. Wires.Sent, .. Wires.Commands, .. Pick(Wires.Readings, lying)],
            Deferred = Pick(Wires.Sensed, lying),
            IsRelaxed = IsRelaxed,
        };

    // The residual of a false or a watched sensor is the unknown. The alarm defines it, and an honest sensor then adds
    // an equality. Where it alone drives x̂, the state is (x̂, xc, e), and the optimisers can leave x̂ and xc out. Elsewhere
    // the state is (x, xc, e), and for noise alone (x, xc, x̂).
    private Layout Observed(Wire[] holders, int[] lying, int[] watched)
    {
        int[] cut = [.. lying.Union(watched).Order()];
        bool leadsWithEstimate = !IsRelaxed && !Threat.IsNone && lying.All(watched.Contains);
        Wire[] leading = [.. leadsWithEstimate ? Wires.Estimates : Wires.States, .. Wires.ControllerStates, .. holders];
        return new([.. Coordinates(leading), .. Threat.IsNone ? Coordinates(Wires.Estimates) : EstimationErrors(Wires)])
        {
            Unknowns =
            [
                .. Pick(Wires.Sensed, cut),
                .. Pick(Wires.Readings, cut),
                .. Wires.Sent,
                .. Wires.Commands,
                .. Pick(Wires.Residuals, cut),
            ],
            Deferred = Pick(Wires.Sensed, cut),
            IsRelaxed = IsRelaxed,
        };
    }
}
