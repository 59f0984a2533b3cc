namespace StealthReach.Proof.Systems;

/// <summary>
/// Collects a loop's equations as they are printed, and makes a <see cref="BoundedSystem"/> of them. Besides states and
/// bounded inputs it takes free signals, which it eliminates.
/// </summary>
internal sealed class SystemBuilder
{
    private readonly List<int> states = [];
    private readonly List<int> inputs = [];
    private readonly List<int> free = [];
    private readonly List<InputGroup> groups = [];
    private readonly List<Form> updates = [];
    private readonly List<Form> equalities = [];
    private int variables;

    public Form[] States(int count)
    {
        states.AddRange(Enumerable.Range(variables, count));
        updates.AddRange(Form.Zeros(count));
        return Next(count);
    }

    public Form[] Input(InputGroup group)
    {
        groups.Add(group);
        inputs.AddRange(Enumerable.Range(variables, group.Size));
        return Next(group.Size);
    }

    /// <summary>Signals with no bound of their own.</summary>
    public Form[] Free(int count)
    {
        free.AddRange(Enumerable.Range(variables, count));
        return Next(count);
    }

    /// <summary>A signal anywhere from low to high, and at zero.</summary>
    public Form Between(double low, double high)
    {
        (low, high) = (Math.Min(low, 0), Math.Max(high, 0));
        Enclosure size = Math.Max(-low, high);
        Require(double.IsFinite(size.Value), "a range has no end");
        return size.IsZero ? Form.Zero
            : low == -high ? size * Input(new InputGroup(1))[0]
            : size * Input(new IntervalGroup((low / size).Lower, (high / size).Upper))[0];
    }

    /// <summary>The place in u of a multiple of one input.</summary>
    public int Column(Form input) => inputs.BinarySearch(input.Variables[0]);

    /// <summary>Gives states their values at the next step.</summary>
    public void Update(Form[] present, Form[] next)
    {
        for (int i = 0; i < present.Length; i++)
        {
            updates[states.BinarySearch(present[i].Variables[0])] = next[i];
        }
    }

    public void Equate(Form[] left, Form[] right) => equalities.AddRange(left - right);

    /// <summary>Eliminates the free signals. Call it once.</summary>
    /// <param name="outputs">Forms of the state, which are to be bounded.</param>
    /// <param name="signals">Other forms, of the state and the input.</param>
    /// <param name="keepEqualities">False drops the equalities that are left, which only adds trajectories.</param>
    public BuiltSystem Build(Form[] outputs, Form[] signals, bool keepEqualities = true)
    {
        bool[] unbounded = new bool[outputs.Length];
        List<Form> followed = [.. signals];
        foreach (int first in free)
        {
            // Where nothing limits a signal w at its own step, a later step may. With b its column, write the state
            // as ζ + b w⁻, and try again with w⁻. An output that b moves has no bound. By Cayley and Hamilton, what w
            // has not moved after as many rounds as there are states, it never moves.
            int signal = first;
            Form? value = TakeDefinition(signal);
            for (int round = 0; value is null && round < states.Count && updates.Exists(Holds(signal)); round++)
            {
                Form earlier = Next(1)[0];
                Form[] shift = Form.Zeros(variables);
                for (int i = 0; i < states.Count; i++)
                {
                    shift[states[i]] = updates[i][signal] * earlier;
                }

                unbounded = [.. outputs.Select((output, i) => unbounded[i] || output.Of(shift).Variables.Length > 0)];
                Rewrite(form => form.With(signal, Form.Zero) + form.Of(shift), updates, equalities);
                signal = variables - 1;
                value = TakeDefinition(signal);
            }

            Rewrite(form => form.With(signal, value ?? Form.Zero), updates, equalities, followed);
        }

        int[] columns = [.. states, .. inputs];
        EnclosedMatrix matrix = EnclosedMatrix.Of([.. updates, .. keepEqualities ? equalities : []], columns);
        return new BuiltSystem(
            new BoundedSystem(matrix, states.Count, groups),
            [.. outputs.Select((output, i) => unbounded[i] ? null : output)],
            states,
            EnclosedMatrix.Of(followed, columns).Value
        );
    }

    private static Predicate<Form> Holds(int variable) => form => !form[variable].IsZero;

    private static void Rewrite(Func<Form, Form> change, params List<Form>[] lists)
    {
        foreach (List<Form> list in lists)
        {
            for (int i = 0; i < list.Count; i++)
            {
                list[i] = change(list[i]);
            }
        }
    }

    // Solves one equality for the signal: the first that states it outright, or else the one that holds most of it.
    private Form? TakeDefinition(int signal)
    {
        int row = equalities.FindIndex(equality => equality[signal].Magnitude == 1);
        Form? chosen = row >= 0 ? equalities[row] : equalities.MaxBy(equality => equality[signal].Magnitude);
        if (chosen is null || chosen[signal].IsZero)
        {
            return null;
        }

        equalities.Remove(chosen);
        return -1 / chosen[signal] * chosen.With(signal, Form.Zero);
    }

    private Form[] Next(int count)
    {
        variables += count;
        return [.. Enumerable.Range(variables - count, count).Select(Form.Variable)];
    }
}

/// <summary>A system with the signals that were asked of it.</summary>
/// <param name="System">The system.</param>
/// <param name="Outputs">Forms of the state. Null for one that a free signal moves.</param>
/// <param name="States">The variable of each state.</param>
/// <param name="Signals">Rows on [ζ; u]. They serve to make scenarios, and no bound rests on them.</param>
internal sealed record BuiltSystem(BoundedSystem System, Form?[] Outputs, IReadOnlyList<int> States, Matrix Signals)
{
    /// <summary>How many states come before e. It is a hint for the optimisers.</summary>
    public int Leading { get; init; }

    /// <summary>The commands whose pieces can be told apart.</summary>
    public IReadOnlyList<SplitInput> Splits { get; init; } = [];

    /// <summary>Rows on ζ, for forms whose variables are the outputs. Null when one of them has no bound.</summary>
    public EnclosedMatrix? Rows(params Form[] ofOutputs) =>
        ofOutputs.Any(form => form.Variables.Any(output => Outputs[output] is null))
            ? null
            : EnclosedMatrix.Of([.. ofOutputs.Select(form => form.Of(Outputs!))], States);
}
