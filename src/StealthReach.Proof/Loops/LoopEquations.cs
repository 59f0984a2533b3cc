namespace StealthReach.Proof.Loops;

/// <summary>
/// Writes a loop under attack as a system whose trajectories include every stealthy one, while the premise holds.
/// The residual starts as a free signal. Each monitor ties it to its quiet set, and each honest sensor to the plant.
/// </summary>
/// <param name="Loop">The loop.</param>
/// <param name="Threat">What is attacked.</param>
/// <param name="Premise">What is assumed. Its certificates are not looked at here.</param>
/// <param name="Relaxed">The paper's loop, in which the monitors do not heed the honest sensors.</param>
internal sealed record LoopEquations(Loop Loop, Threat Threat, Premise Premise, bool Relaxed)
{
    /// <summary>The monitors in use. Those on the residual come first, so that they define it.</summary>
    public Alarm[] Alarms
    {
        get
        {
            HashSet<int> left = [.. Threat.Sensors];
            IEnumerable<Alarm> all = Threat.IsNone || Premise.IgnoresMonitors
                ? []
                : Loop.Alarms.OrderBy(alarm => (alarm.WatchesResidual ? 0 : 2) + Math.Sign(alarm.Memory));
            return [.. all.Where(alarm => !Relaxed || left.RemoveWhere(alarm.Sensors.Contains) > 0)];
        }
    }

    public int Response => Threat.IsNone ? 0 : Loop.Response;

    /// <summary>
    /// Whether the commands among the outputs are those of the last quiet step, and not of the next. A direct term
    /// needs that. So does a lie that nothing watches, because only the step at which it acts may give it away. But
    /// the monitors of a step may serve to bound its commands only if none of them sees how those are clipped. One
    /// that does has feedthrough from a clipped input, so the controller has no direct term.
    /// </summary>
    public bool HoldsCommands => StoresCommands && !Enumerable.Range(0, Loop.Plant.C.Rows).Any(IsWatchedPastAClip);

    private bool StoresCommands =>
        !Loop.Law.D.IsZero || Threat.Sensors.Any(i => !Loop.Alarms.Any(alarm => alarm.Sensors.Contains(i)));

    /// <summary>
    /// Whether the model's error multiplies a state with no assumed bound. The error is then a free signal, and all
    /// sensors count as attacked. Only what the monitors and the ranges bound by themselves still has a bound.
    /// </summary>
    public bool LosesPlant => !Threat.IsNone && Loop.AssumedStates.Any(i => double.IsInfinity(Premise.States[i]));

    /// <summary>
    /// The system. Its outputs are x, then the commands, then cᵀx + dᵀa for each limit, then x̂ and xc if
    /// there are bounds after the alarm, then the assumed residuals. One that depends on the step's own inputs is held
    /// in a state for a step. Its signals are δ, v, η and a.
    /// </summary>
    /// <param name="attackFree">
    /// Gives the same states with no attack, no alarm, no clipping and no error instead.
    /// </param>
    public BuiltSystem Build(bool attackFree = false)
    {
        (PlantNumbers p, ControlLaw law, Alarm[] alarms) = (Loop.Plant, Loop.Law, Alarms);
        (int n, int m, int l) = (p.A.Rows, p.C.Rows, p.B.Columns);
        int[] ranged = [.. Enumerable.Range(0, l).Where(i => Loop.Ranges[i].HasAnEnd)];
        Require(
            law.D.IsZero || p.D.Select([.. Enumerable.Range(0, m)], ranged).IsZero,
            "a clipped input is in an algebraic loop"
        );
        bool observes = law.K is not null || alarms.Any(alarm => alarm.WatchesResidual);
        Matrix gain = observes
            ? Loop.Observer ?? throw new CertificateException("the loop has no observer")
            : new Matrix(n, m);

        // The state is (x̂, xc, e) where the residual alone drives x̂, and (x, xc, e) where it may be free. Noise alone
        // has (x, xc, x̂), and a loop with no use for an observer (x, xc).
        int[] lying = LosesPlant ? [.. Enumerable.Range(0, m)] : Threat.Sensors;
        bool IsWatched(int sensor) =>
            !Premise.IgnoresMonitors
            && Loop.Alarms.Any(alarm => alarm.WatchesResidual && alarm.Sensors.Contains(sensor));
        bool leadsWithEstimate = observes && !Relaxed && !Threat.IsNone && lying.All(IsWatched);
        var system = new SystemBuilder();
        Form[] first = system.States(n);
        Form[] xc = system.States(law.A.Rows);
        Form[] heldCommands = system.States(StoresCommands && Loop.AssumedCommands is not [] ? l : 0);
        Form[][] heldLimits = [.. Loop.Limits.Select(limit => system.States(limit.HasInputs && Response == 0 ? 1 : 0))];
        Form[] heldResiduals = system.States(Loop.AssumedResiduals.Length);
        Form[] last = observes ? system.States(n) : first;
        Form[] x = leadsWithEstimate ? first + last : first;
        Form[] e = observes && Threat.IsNone ? first - last : last;
        Form[] estimate = x - e;

        Form[] eta = Loop.Sensor.Draw(system, Relaxed ? null : p.F);
        Form[] v = Loop.Process.Draw(system, Relaxed ? null : p.E);
        Form[] u = system.Free(l);
        Form[] r = system.Free(m);
        Clipping[] clips = [.. Loop.Ranges.Select((range, i) => new Clipping(range, Premise.Commands[i]))];
        Form[][] clipped = [.. u.Select((command, i) => attackFree ? [command] : clips[i].Of(system, command))];
        Form[] s = Array.ConvertAll(clipped, forms => forms[0]);
        bool Owned(int input) => !attackFree && Threat.Inputs.Contains(input);
        Form[] a =
        [
            .. s.Select(
                (form, i) => Owned(i) ? system.Between(Loop.Ranges[i].Low.Lower, Loop.Ranges[i].High.Upper) : form
            ),
        ];
        Form[] known = observes ? s : Form.Zeros(l);
        Form[] unknown = [.. a.Select((form, i) => Owned(i) || !observes ? form - known[i] : Form.Zero)];

        double[] applied = [.. clips.Select((clip, i) => (Owned(i) ? Loop.Ranges[i] : clip.Applied).Magnitude)];
        Form Box(double size) =>
            attackFree ? Form.Zero
            : double.IsInfinity(size) && LosesPlant ? system.Free(1)[0]
            : system.Between(-size, size);
        bool Honest(int sensor) => attackFree || !lying.Contains(sensor);
        Form[] push = (p.E * v) + Array.ConvertAll(Loop.StateError(Premise.States, applied), Box);
        Form[] misread = [.. Loop.SensorError(Premise.States).Select((size, i) => Box(Honest(i) ? size : 0))];
        double[] sent = [.. clips.Select(clip => clip.Applied.Magnitude)];
        Form[] drift = observes ? Array.ConvertAll(Loop.EstimateError(sent, Premise.Residuals), Box) : [];
        (push, misread) =
            !attackFree && Variation?.Error(system, x, a, v) is var (onState, onSensors)
                ? (push + onState, misread + onSensors)
                : (push, misread);

        // An honest reading whose residual nothing watches is written outright, so that x̂ need not cancel in it.
        Form[] honest = (p.C * e) + (p.D * unknown) + (p.F * eta) + misread;
        Form[] sensed = (p.C * x) + (p.D * a) + (p.F * eta) + misread;
        Form[] reading =
        [
            .. ((p.C * estimate) + (p.D * known) + r).Select(
                (form, i) => Honest(i) && !IsWatched(i) ? sensed[i] : form
            ),
        ];
        Form[] fromState = law.K is { } k ? (law.C * xc) + (k * estimate) : law.C * xc;
        system.Equate(u, fromState + (law.D * reading));
        foreach (Alarm alarm in alarms)
        {
            Form[] source = alarm.WatchesResidual ? r : reading;
            Form[] filtered = alarm.Filter(
                system,
                Array.ConvertAll(
                    alarm.Sensors,
                    i => Relaxed && !attackFree && Honest(i) ? system.Free(1)[0] : source[i]
                )
            );
            system.Equate(
                attackFree ? [] : filtered,
                attackFree ? [] : Variation?.Quiet(system, alarm) ?? alarm.Quiet(system)
            );
        }

        int[] honestRows = [.. Enumerable.Range(0, m).Where(Honest)];
        system.Equate(Array.ConvertAll(honestRows, i => honest[i]), Array.ConvertAll(honestRows, i => r[i]));
        foreach (Form[] forms in clipped)
        {
            system.Equate(forms[..^1], forms[1..]);
        }

        var splits = new List<SplitInput>();
        foreach (
            (int i, Clipping clip) in clips
                .Index()
                .Where(pair =>
                    IsSplit && !attackFree && !pair.Item.IsIdle && double.IsFinite(pair.Item.Excess.Magnitude)
                )
        )
        {
            Form[] parts = [clipped[i][^1], system.Between(clip.Excess.Low.Lower, clip.Excess.High.Upper)];
            system.Equate([u[i]], [parts[0] + parts[1]]);
            if (!parts.Contains(Form.Zero))
            {
                splits.Add(
                    new SplitInput(
                        i,
                        Array.ConvertAll(parts, system.Column),
                        Array.ConvertAll(parts, part => part.Coefficients[0].Value)
                    )
                );
            }
        }

        Variation?.Restrict(system, u, r);
        Form[] NextEstimate() => (p.A * estimate) + (p.B * s) + (gain * r) + drift;
        Form[] NextState() => (p.A * x) + (p.B * a) + push;
        system.Update(first, leadsWithEstimate ? NextEstimate() : NextState());
        system.Update(xc, (law.A * xc) + (law.B * reading));
        system.Update(heldCommands, u);
        system.Update(heldResiduals, Array.ConvertAll(Loop.AssumedResiduals, i => r[i]));
        if (observes)
        {
            system.Update(
                last,
                Threat.IsNone ? NextEstimate() : (p.A * e) + (p.B * unknown) + push - (gain * r) - drift
            );
        }

        foreach ((Form[] held, HalfSpace limit) in heldLimits.Zip(Loop.Limits).Where(pair => pair.First is not []))
        {
            Form[] state = IsAtStop ? NextState() : x;
            Form[] inputs = [.. a.Select((form, i) => IsAtStop && Threat.Inputs.Contains(i) ? Form.Zero : form)];
            system.Update(held, (new Matrix(1, n, limit.C) * state) + (new Matrix(1, l, limit.D) * inputs));
        }

        return system.Build(
            [
                .. x,
                .. heldCommands is [] || !HoldsCommands ? fromState : heldCommands,
                .. heldLimits.Select(held => held.FirstOrDefault(Form.Zero)),
                .. Premise.Open is [] ? [] : estimate.Concat(xc),
                .. heldResiduals,
            ],
            [.. r.Select((form, i) => Honest(i) ? Form.Zero : form - honest[i]), .. v, .. eta, .. a],
            keepEqualities: !Relaxed
        ) with
        {
            Leading = last[0].Variables[0],
            Splits = splits,
        };
    }

    /// <summary>Whether each command that clips, and has both bounds, is a <see cref="SplitInput"/>.</summary>
    public bool IsSplit { get; init; }

    /// <summary>
    /// Whether a limit that reads the inputs is taken at the step that rings. That step's state has been reached, and
    /// the honest inputs are still those of the step before. The attacked ones are left out.
    /// </summary>
    public bool IsAtStop { get; init; }

    /// <summary>For the search for attacks only. No bound rests on a system that has one.</summary>
    public IVariation? Variation { get; init; }

    /// <summary>
    /// Whether a limit needs a second bound, for the step that rings. One on honest inputs alone has the same value
    /// there as a step earlier, and under a response the bound already covers the step that stops the plant.
    /// </summary>
    public bool NeedsStop(HalfSpace limit) =>
        limit.HasInputs
        && !Threat.IsNone
        && Loop.Alarms.Count > 0
        && Response == 0
        && (limit.C.Any(entry => entry != 0) || Threat.Inputs.Any(input => limit.D[input] != 0));

    // Through feedthrough, an honest reading holds a and its residual holds a − s. A false reading and its residual
    // may each be anything, but their difference holds s.
    private bool IsWatchedPastAClip(int sensor)
    {
        Alarm[] watching = Array.FindAll(Alarms, alarm => alarm.Sensors.Contains(sensor));
        bool onResidual = watching.Any(alarm => alarm.WatchesResidual);
        bool onReading = watching.Any(alarm => !alarm.WatchesResidual);
        bool Sees(int input) =>
            Threat.Sensors.Contains(sensor)
                ? onReading && onResidual
                : onReading || (onResidual && Threat.Inputs.Contains(input));
        return Enumerable
            .Range(0, Loop.Ranges.Length)
            .Any(input => Loop.Ranges[input].HasAnEnd && Loop.Plant.D[sensor, input] != 0 && Sees(input));
    }
}

/// <summary>Changes to a loop's equations that make its system's runs real ones.</summary>
internal interface IVariation
{
    /// <summary>What the plant's real error adds to x⁺ and to the sensors.</summary>
    (Form[] OnState, Form[] OnSensors)? Error(SystemBuilder system, Form[] state, Form[] applied, Form[] noise);

    /// <summary>What a monitor's filtered signal may be.</summary>
    Form[] Quiet(SystemBuilder system, Alarm alarm);

    /// <summary>Adds equalities on u and r.</summary>
    void Restrict(SystemBuilder system, Form[] commands, Form[] residuals);
}
