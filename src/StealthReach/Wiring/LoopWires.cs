namespace StealthReach.Wiring;

/// <summary>The handles of a loop's signals, by their roles. A part that the loop lacks has none.</summary>
internal sealed class LoopWires
{
    /// <summary>The groups of the signals that a premise may bound, by which a certificate names them.</summary>
    public const string CommandGroup = "command",
        StateGroup = "state",
        ResidualGroup = "residual";

    /// <summary>
    /// Declares them. Their order is part of the format of certificates, because it is that of the system's inputs, and
    /// decides which of two opposite rows begins positive.
    /// </summary>
    public LoopWires(NetworkDraft draft, LoopNumbers loop)
    {
        int n = loop.Plant.A.Rows;
        int m = loop.Plant.C.Rows;
        int l = loop.Plant.B.Columns;
        States = draft.Declare(StateGroup, n);
        SensorNoise = draft.Add("sensor noise", loop.Sensor, loop.Plant.F.Columns);
        ProcessNoise = draft.Add("process noise", loop.Process, loop.Plant.E.Columns);
        Sensed = draft.Declare("sensed", m);
        Readings = draft.Declare("reading", m);
        Residuals = draft.Declare(ResidualGroup, m);
        Sent = draft.Declare("sent", l);
        Commands = draft.Declare(CommandGroup, l);
        Applied = draft.Declare("applied", l);
        StateErrors = draft.Declare("state error", loop.Error is null ? 0 : n);
        SensorErrors = draft.Declare("sensor error", loop.Error is null ? 0 : m);
        EstimateErrors = draft.Declare(
            "estimate error",
            loop is { Observer: not null, ObserverError: not null } ? n : 0
        );
        Estimates = draft.Declare("estimate", loop.Observer is null ? 0 : n);
        Imbalances = draft.Declare("imbalance", loop.Law.D.IsZero || loop.Plant.D.IsZero ? 0 : l);
        ControllerStates = draft.Declare("controller state", loop.Law.A.Rows);
    }

    /// <summary>x.</summary>
    public Wire[] States { get; }

    /// <summary>η.</summary>
    public Wire[] SensorNoise { get; }

    /// <summary>v.</summary>
    public Wire[] ProcessNoise { get; }

    /// <summary>The readings less their feedthrough. The attacker adds δ here.</summary>
    public Wire[] Sensed { get; }

    /// <summary>ȳ.</summary>
    public Wire[] Readings { get; }

    /// <summary>r.</summary>
    public Wire[] Residuals { get; }

    /// <summary>s: the commands, clipped.</summary>
    public Wire[] Sent { get; }

    /// <summary>u.</summary>
    public Wire[] Commands { get; }

    /// <summary>a: what the plant gets.</summary>
    public Wire[] Applied { get; }

    public Wire[] StateErrors { get; }

    public Wire[] SensorErrors { get; }

    public Wire[] EstimateErrors { get; }

    /// <summary>x̂.</summary>
    public Wire[] Estimates { get; }

    /// <summary>u − Cc xc − Dc ȳ, which is zero. Only a loop in which ȳ holds u has them.</summary>
    public Wire[] Imbalances { get; }

    /// <summary>xc.</summary>
    public Wire[] ControllerStates { get; }

    /// <summary>What a watcher watches.</summary>
    public Wire[] Of(Watcher watcher) =>
        Array.ConvertAll(watcher.Sensors, sensor => (watcher.WatchesResidual ? Residuals : Readings)[sensor]);
}
