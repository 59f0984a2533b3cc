namespace StealthReach.Wiring;

/// <summary>
/// Changes from one network of a loop to another. None takes away a run that its name does not rule out.
/// </summary>
internal static class LoopChanges
{
    private static readonly Linear Zero = new(Form.Zero);

    extension(Network network)
    {
        /// <summary>Some signals get other definitions.</summary>
        public Network Defining(Wire[] wires, IEnumerable<Definition> by)
        {
            var draft = new NetworkDraft(network);
            draft.Define(wires, by);
            return draft.Finish();
        }

        /// <summary>
        /// Only some sensors and inputs are attacked. The error in a false reading no longer matters.
        /// </summary>
        public Network Attacking(LoopWires wires, Threat threat)
        {
            Wire[] honest =
            [
                .. wires.Sensed.Where((_, i) => !threat.Sensors.Contains(i)),
                .. wires.Applied.Where((_, i) => !threat.Inputs.Contains(i)),
            ];
            Wire[] hidden = [.. wires.SensorErrors.Where((_, i) => threat.Sensors.Contains(i))];
            return network
                .Defining(honest, honest.Select(wire => new Linear(network[wire].Reads)))
                .Defining(hidden, hidden.Select(_ => Zero));
        }

        /// <summary>
        /// For a loop in which nothing reads the observer: it goes, and each residual is its reading.
        /// </summary>
        public Network WithoutObserver(LoopWires wires)
        {
            Wire[] gone = [.. wires.Estimates, .. wires.EstimateErrors];
            return network
                .Defining(gone, gone.Select(_ => Zero))
                .Defining(wires.Residuals, wires.Readings.Select(reading => new Linear(reading)));
        }

        /// <summary>The plant is one that is known. Each model error is a given form, or else zero.</summary>
        public Network OnPlant(LoopWires wires, Form[] errors) =>
            network
                .With((_, definition) => definition is ModelError ? Zero : definition)
                .Defining([.. wires.StateErrors, .. wires.SensorErrors], errors.Select(error => new Linear(error)));

        /// <summary>The paper's loop, in which the alarms do not heed some signals.</summary>
        public Network Unheeding(IReadOnlyCollection<Wire> signals)
        {
            var draft = new NetworkDraft(network);
            Wire Seen(Wire signal) => signals.Contains(signal) ? draft.Add("unheeded", new Forged(signal))[0] : signal;
            Watch[] watches =
            [
                .. network.Watches.Select(watch => watch with { Signals = [.. watch.Signals.Select(Seen)] }),
            ];
            return draft.Finish() with { Watches = watches };
        }

        /// <summary>
        /// States an algebraic loop as it is printed: the commands are free, and their imbalances are zero.
        /// </summary>
        public Network Implicit(LoopWires wires) =>
            network.Defining(wires.Commands, wires.Commands.Select(command => new Forged(network[command].Reads))) with
            {
                Watches =
                [
                    new Watch(new ThresholdAlarm(new double[wires.Imbalances.Length]), wires.Imbalances),
                    .. network.Watches,
                ],
            };

        /// <summary>Adds a state that holds each of some signals.</summary>
        public Network Holding(IEnumerable<Wire> signals, out Wire[] holders)
        {
            var draft = new NetworkDraft(network);
            holders = draft.Add("held", signals.Select(signal => new Held(signal)));
            return draft.Finish();
        }
    }

    /// <summary>Each state is a coordinate as it is.</summary>
    public static IEnumerable<Coordinate> Coordinates(params IEnumerable<Wire> states) =>
        states.Select(state => new Coordinate(state));

    /// <summary>e = x − x̂.</summary>
    public static IEnumerable<Coordinate> EstimationErrors(LoopWires wires) =>
        wires.States.Zip(wires.Estimates, (state, estimate) => new Coordinate(state, estimate));
}
