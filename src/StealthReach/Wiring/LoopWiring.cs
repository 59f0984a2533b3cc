namespace StealthReach.Wiring;

/// <summary>
/// Writes a loop as a network, with every sensor and input open to attack. Every verdict trusts this.
/// <code>
/// plant        x⁺ = A x + B a + E v          ȳ = C x + D a + F η + δ
/// observer     x̂⁺ = A x̂ + B s + L r          r = ȳ − C x̂ − D s
/// controller   xc⁺ = Ac xc + Bc ȳ            u = Cc xc + Dc ȳ + K x̂
/// actuators    s is u clipped to its range.  a = s, or on an attacked input anything in that range.
/// </code>
/// </summary>
internal static class LoopWiring
{
    public static (Network Network, LoopWires Wires) Of(LoopNumbers loop)
    {
        var draft = new NetworkDraft();
        var wires = new LoopWires(draft, loop);
        Plant(draft, wires, loop.Plant);
        Errors(draft, wires, loop);
        Observer(draft, wires, loop);
        Controller(draft, wires, loop);
        Actuators(draft, wires, loop.Ranges);
        HalfSpace[] limits = [.. loop.Limits.Select(limit => Limit(draft, wires, limit))];
        Network network = draft.Finish();
        return (
            network with
            {
                Watches = [.. loop.Watchers.Select(watcher => new Watch(watcher.Alarm, wires.Of(watcher)))],
                Limits = limits,
                Assumed = Assumed(wires, loop),
                CanStop = loop.Watchers.Count > 0,
                Response = loop.Response,
                Risk = loop.Risk,
            },
            wires
        );
    }

    /// <summary>What some differences in the plant's matrices add to x⁺, and then to the sensors.</summary>
    public static Form[] Effect(LoopWires wires, PlantNumbers difference) =>
        [.. NextState(wires, difference), .. difference.C * wires.States];

    private static Form[] NextState(LoopWires wires, PlantNumbers plant) =>
        (plant.A * wires.States) + (plant.B * wires.Applied) + (plant.E * wires.ProcessNoise);

    private static Form[] Plus(Form[] forms, Wire[] errors) => errors is [] ? forms : forms + errors.Forms;

    private static void Plant(NetworkDraft draft, LoopWires wires, PlantNumbers plant)
    {
        Form[] next = Plus(NextState(wires, plant), wires.StateErrors);
        Form[] sensed = Plus((plant.C * wires.States) + (plant.F * wires.SensorNoise), wires.SensorErrors);
        Form[] readings = wires.Sensed.Forms + (plant.D * wires.Applied);
        draft.Define(wires.States, next.Select(form => new State(form)));
        draft.Define(wires.Sensed, sensed.Select(form => new Forged(form)));
        draft.Define(wires.Readings, readings.Select(form => new Linear(form)));
    }

    private static void Errors(NetworkDraft draft, LoopWires wires, LoopNumbers loop)
    {
        if (loop.Error is not { } bounds)
        {
            return;
        }

        draft.Define([.. wires.StateErrors, .. wires.SensorErrors], Effect(wires, bounds).Select(Error));
        if (loop.ObserverError is { } ofGain)
        {
            draft.Define(wires.EstimateErrors, ((bounds.B * wires.Sent) + (ofGain * wires.Residuals)).Select(Error));
        }

        static ModelError Error(Form form) => new(form);
    }

    private static void Observer(NetworkDraft draft, LoopWires wires, LoopNumbers loop)
    {
        PlantNumbers plant = loop.Plant;
        Form[] residuals = wires.Readings.Forms - (plant.D * wires.Sent);
        if (loop.Observer is { } gain)
        {
            residuals -= plant.C * wires.Estimates;
            Form[] next = (plant.A * wires.Estimates) + (plant.B * wires.Sent) + (gain * wires.Residuals);
            draft.Define(wires.Estimates, Plus(next, wires.EstimateErrors).Select(form => new State(form)));
        }

        draft.Define(wires.Residuals, residuals.Select(form => new Linear(form)));
    }

    // Dc ȳ holds Dc D u, so that loop is solved here. No input that has a range may be in it.
    private static void Controller(NetworkDraft draft, LoopWires wires, LoopNumbers loop)
    {
        ControlLaw law = loop.Law;
        Form[] open = (law.C * wires.ControllerStates) + (law.D * wires.Sensed);
        open = law.K is { } gain && loop.Observer is not null ? open + (gain * wires.Estimates) : open;

        var system = new SystemBuilder();
        Form[] given = system.States(open.Length);
        Form[] commands = system.Free(open.Length);
        system.Equate(commands, given + (law.D * (loop.Plant.D * commands)));
        draft.Define(wires.Commands, system.Build(commands).Signals.Select(solved => new Linear(solved.Of(open))));
        Form[] imbalances = wires.Commands.Forms - (law.C * wires.ControllerStates) - (law.D * wires.Readings);
        draft.Define(wires.Imbalances, imbalances.Select(form => new Linear(form)));

        Form[] next = (law.A * wires.ControllerStates) + (law.B * wires.Readings);
        draft.Define(wires.ControllerStates, next.Select(form => new State(form)));
    }

    private static void Actuators(NetworkDraft draft, LoopWires wires, Interval[] ranges)
    {
        static Definition Sent(Wire command, Interval range) =>
            range.HasAnEnd ? new Clip(command, range) : new Linear(command);

        draft.Define(wires.Sent, wires.Commands.Zip(ranges, Sent));
        draft.Define(wires.Applied, wires.Sent.Zip(ranges, (sent, range) => new Driven(sent, range)));
    }

    private static HalfSpace Limit(NetworkDraft draft, LoopWires wires, LimitNumbers limit)
    {
        Form[] onStates = new Matrix(1, limit.C.Length, limit.C) * wires.States;
        Form[] onInputs = new Matrix(1, limit.D.Length, limit.D) * wires.Applied;
        return new HalfSpace(draft.Add("limit", new Linear(onStates[0] + onInputs[0]))[0], limit.Bound, limit.Norm);
    }

    // The commands that clip, and the commands, states and residuals that an error multiplies.
    private static Wire[] Assumed(LoopWires wires, LoopNumbers loop)
    {
        static bool Uses(Matrix? bounds, int column) =>
            bounds is not null && Enumerable.Range(0, bounds.Rows).Any(row => bounds[row, column] != 0);

        bool observes = loop.Law.K is not null || loop.Watchers.Any(watcher => watcher.WatchesResidual);
        return
        [
            .. wires.Commands.Where((_, i) => loop.Ranges[i].HasAnEnd || Uses(loop.Error?.B, i)),
            .. wires.States.Where((_, i) => Uses(loop.Error?.A, i) || Uses(loop.Error?.C, i)),
            .. wires.Residuals.Where((_, i) => observes && Uses(loop.ObserverError, i)),
        ];
    }
}
