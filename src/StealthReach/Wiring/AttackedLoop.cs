using static StealthReach.Wiring.LoopChanges;

namespace StealthReach.Wiring;

/// <summary>
/// A loop under one threat. It gives the network on which a bound is proved, and the layout that suits it.
/// </summary>
/// <param name="Loop">The loop.</param>
/// <param name="Threat">What is attacked.</param>
/// <param name="IsRelaxed">
/// Whether it is the paper's loop, in which the monitors do not heed the honest sensors.
/// </param>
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

        network = Wires.Imbalances is [] || Threat.IsNone ? network : network.Implicit(Wires);
        network = network.Holding(Held(), out Wire[] holders);
        int[] watched = [.. heeded.Where(each => each.WatchesResidual && !IsRelaxed).SelectMany(each => each.Sensors)];
        return network with { Layout = Arranged(holders, lying, watched, observes) };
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
            .. Loop
                .Network.Limits.Where(limit => Response == 0 && Loop.ReadsInputs(limit))
                .Select(limit => limit.Signal),
            .. Wires.Residuals.Where(assumed.Contains),
        ];
    }

    // Each residual is an unknown. That of a false or a watched sensor stands for its reading: an alarm defines it, and
    // an honest sensor then adds an equality. Where such residuals alone drive x̂, the state is (x̂, xc, e), and the
    // optimisers can leave x̂ and xc out. Elsewhere it is (x, xc, e), for noise alone (x, xc, x̂), and with no observer
    // (x, xc). Stored certificates depend on all this, and on the order of the unknowns.
    private Layout Arranged(Wire[] holders, int[] lying, int[] watched, bool observes)
    {
        bool IsCut(int sensor) => lying.Contains(sensor) || watched.Contains(sensor);
        Wire[] Cut(Wire[] wires) => [.. wires.Where((_, sensor) => IsCut(sensor))];

        bool leadsWithEstimate = observes && !IsRelaxed && !Threat.IsNone && lying.All(watched.Contains);
        Wire[] leading = [.. leadsWithEstimate ? Wires.Estimates : Wires.States, .. Wires.ControllerStates, .. holders];
        IEnumerable<Coordinate> last = Threat.IsNone ? Coordinates(Wires.Estimates) : EstimationErrors(Wires);
        return new Layout([.. Coordinates(leading), .. observes ? last : []])
        {
            Unknowns =
            [
                .. Cut(Wires.Sensed),
                .. Cut(Wires.Readings),
                .. Wires.Sent,
                .. Wires.Commands,
                .. Wires.Residuals,
            ],
            Deferred = [.. Wires.Sensed.Select((sensed, sensor) => IsCut(sensor) ? sensed : Wires.Residuals[sensor])],
            IsRelaxed = IsRelaxed,
        };
    }
}
