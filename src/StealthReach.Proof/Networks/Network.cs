namespace StealthReach.Proof.Networks;

/// <summary>
/// Named signals, with alarms and limits on them. A run starts at rest, and goes on until an alarm has stopped it.
/// <see cref="Replay"/> computes one run, and <see cref="Enclose"/> writes a linear system that has them all.
/// </summary>
/// <param name="Names">The name of each signal.</param>
/// <param name="Definitions">The definition of each.</param>
internal sealed record Network(IReadOnlyList<Label> Names, IReadOnlyList<Definition> Definitions)
{
    /// <summary>Each noise, with the signals that are its channels.</summary>
    public IReadOnlyList<(Noise Noise, Wire[] Channels)> Noises { get; init; } = [];

    public IReadOnlyList<Watch> Watches { get; init; } = [];

    public IReadOnlyList<HalfSpace> Limits { get; init; } = [];

    /// <summary>The arguments of terms for which a premise may assume a box.</summary>
    public IReadOnlyList<Wire> Assumed { get; init; } = [];

    /// <summary>Whether an alarm can stop a run. That may be one that the watches leave out.</summary>
    public bool CanStop { get; init; }

    /// <summary>How many steps a run goes on in the open, the one with the first alarm included.</summary>
    public int Response { get; init; }

    /// <summary>The chance that is allowed for a crossing within so many steps, under Gaussian noise.</summary>
    public (double Probability, double Steps)? Risk { get; init; }

    /// <summary>How an enclosure is to be written. Null takes the states as they come.</summary>
    public Layout? Layout { get; init; }

    public IEnumerable<Wire> Wires => Enumerable.Range(0, Definitions.Count).Select(id => new Wire(id));

    public bool IsAttacked => Definitions.Any(definition => definition is Forged or Driven);

    public bool IsRandom => Noises.Any(each => each.Noise.IsGaussian);

    /// <summary>
    /// How many bounds Gaussian noise could break at each step: both sides of each argument of a term.
    /// </summary>
    public int Assumptions
    {
        get
        {
            IEnumerable<Wire> multiplied = Definitions.OfType<ModelError>().SelectMany(error => Wire.In(error.Bounds));
            int samples = multiplied.Distinct().Count(wire => this[wire] is Sample { Noise.IsGaussian: true });
            return 2 * (Assumed.Count + samples);
        }
    }

    /// <summary>
    /// ε: the allowed chance, shared among the steps and the limits. Each limit may have a premise of its own, so each
    /// shares its part with the assumed bounds.
    /// </summary>
    public double Chance =>
        Risk is var (probability, steps)
            ? (1 - (6 * Unit)) * probability / steps / Math.Max(1, Limits.Count) / (1 + Assumptions)
            : 0;

    public Definition this[Wire wire] => Definitions[wire.Id];

    /// <summary>z = Φ⁻¹(1 − ε), or that for so many events that share ε. Zero under bounded noise.</summary>
    public double Deviations(int events = 1) => IsRandom ? NormalLaw.Quantile(Chance / events) : 0;

    /// <summary>The signals of one kind.</summary>
    public Wire[] All<TKind>() => [.. Wires.Where(wire => this[wire] is TKind)];

    /// <summary>The state that holds a signal. Null when there is none.</summary>
    public Wire? HolderOf(Wire signal) =>
        Array.FindAll(All<Held>(), wire => ((Held)this[wire]).Signal == signal) is [var holder, ..] ? holder : null;

    /// <summary>A form with each linear signal written out, down to states, sources and terms.</summary>
    public Form Expand(Form form) =>
        Form.Sum(
            form.Coefficients,
            [.. Wire.In(form).Select(wire => this[wire] is Linear own ? Expand(own.Form) : wire)]
        );

    /// <summary>Whether a form is known from the states alone, before a step begins.</summary>
    public bool IsOfState(Form form) => Wire.In(Expand(form)).All(wire => this[wire] is State);

    /// <summary>Whether an alarm depends, within a step, on a clip of a signal.</summary>
    public bool IsSeenPastItsClip(Wire signal)
    {
        bool Sees(Form form) =>
            Wire.In(Expand(form))
                .Select(wire => this[wire])
                .Any(read => read is Term && ((read as Clip)?.Argument == signal || Sees(read.Reads)));

        return Watches.Any(watch => watch.Signals.Forms.Any(Sees));
    }

    /// <summary>The signals in groups, each of which reads only those before it.</summary>
    public Wire[][] Stages()
    {
        int?[] depths = new int?[Definitions.Count];
        int Depth(Wire wire, int callers)
        {
            Require(callers <= depths.Length, "some signals are defined in a circle");
            IEnumerable<int> after = Wire.In(this[wire].Reads).Select(read => 1 + Depth(read, callers + 1));
            return depths[wire.Id] ??= after.DefaultIfEmpty().Max();
        }

        return [.. Wires.GroupBy(wire => Depth(wire, 0)).OrderBy(stage => stage.Key).Select(stage => stage.ToArray())];
    }

    /// <summary>The network with each definition changed.</summary>
    public Network With(Func<Wire, Definition, Definition> change) =>
        this with
        {
            Definitions = [.. Wires.Select(wire => change(wire, this[wire]))],
        };

    /// <summary>The same states in ordinary operation: with no attack, no alarm, no clipping and no error.</summary>
    public Network AttackFree()
    {
        Network linear = With((_, definition) =>
            definition switch
            {
                Forged or Driven or Clip => new Linear(definition.Reads),
                ModelError => new Linear(Form.Zero),
                _ => definition,
            }
        );
        return linear with { Watches = [.. Watches.Select(watch => watch with { IsHeeded = false })] };
    }
}

/// <summary>An alarm on some signals. One that is not heeded keeps its memory, and never rings.</summary>
internal sealed record Watch(Alarm Alarm, Wire[] Signals, bool IsHeeded = true);

/// <summary>The critical set Signal ≥ Bound, for a linear signal. Distances to it are divided by Norm.</summary>
internal sealed record HalfSpace(Wire Signal, Enclosure Bound, double Norm)
{
    /// <summary>The distance from rest.</summary>
    public Enclosure Room => Bound / Norm;
}
