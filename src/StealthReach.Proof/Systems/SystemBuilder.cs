namespace StealthReach.Proof.Systems;

/// <summary>
/// Collects equations as they are printed, and makes a <see cref="BoundedSystem"/> of them. Besides states and
/// bounded inputs it takes free signals, which it eliminates.
/// </summary>
internal sealed class SystemBuilder
{
    private readonly List<int> states = [];
    private readonly List<int> inputs = [];
    private readonly List<int> free = [];
    private readonly List<InputGroup> groups = [];
    private readonly Dictionary<int, int> groupOf = [];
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
        foreach (int input in Enumerable.Range(variables, group.Size))
        {
            inputs.Add(input);
            groupOf[input] = groups.Count;
        }

        groups.Add(group);
        return Next(group.Size);
    }

    /// <summary>Signals with no bound of their own.</summary>
    public Form[] Free(int count)
    {
        free.AddRange(Enumerable.Range(variables, count));
        return Next(count);
    }

    /// <summary>A signal anywhere in a range, and at zero. It is free unless the range has both its ends.</summary>
    public Form Between(Interval range)
    {
        double low = Math.Min(range.Low.Lower, 0);
        double high = Math.Max(range.High.Upper, 0);
        Enclosure size = Math.Max(-low, high);
        return !double.IsFinite(size.Value) ? Free(1)[0]
            : size.IsZero ? Form.Zero
            : low == -high ? size * Input(new InputGroup(1))[0]
            : size * Input(new IntervalGroup((low / size).Lower, (high / size).Upper))[0];
    }

    /// <summary>At least the sum of a form's terms on the inputs, and the variance of the Gaussian ones.</summary>
    public (Enclosure Sum, Enclosure Variance) Support(Form form)
    {
        Require(!form.Variables.Any(variable => free.BinarySearch(variable) >= 0), "a signal with no bound counts");
        Enclosure sum = 0;
        Enclosure variance = 0;
        foreach (IGrouping<int, int> own in form.Variables.Where(groupOf.ContainsKey).GroupBy(input => groupOf[input]))
        {
            Form part = form.Part(own);
            Enclosure size = groups[own.Key] is IntervalGroup group
                ? new Interval(group.Low, group.High).Support(part.Coefficients[0])
                : part.Length();
            sum += groups[own.Key] is GaussianGroup ? 0 : size;
            variance += groups[own.Key] is GaussianGroup ? size * size : 0;
        }

        return (sum, variance);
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
    /// <param name="signals">Forms that are to be rewritten likewise.</param>
    /// <param name="keepEqualities">False drops the equalities that are left, which only adds trajectories.</param>
    public BuiltSystem Build(Form[] signals, bool keepEqualities = true)
    {
        List<Form> followed = [.. signals];
        List<Form[]> shifts = [];
        foreach (int first in free)
        {
            // Where nothing limits a signal w at its own step, a later step may. With b its column, write the state
            // as ζ + b w⁻, and try again with w⁻. A row that b moves has no bound. By Cayley and Hamilton, what w has
            // not moved after as many rounds as there are states, it never moves.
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

                shifts.Add(shift);
                Rewrite(form => form.With(signal, Form.Zero) + form.Of(shift), updates, equalities);
                signal = variables - 1;
                value = TakeDefinition(signal);
            }

            Rewrite(form => form.With(signal, value ?? Form.Zero), updates, equalities, followed);
        }

        int[] columns = [.. states, .. inputs];
        EnclosedMatrix matrix = EnclosedMatrix.Of([.. updates, .. keepEqualities ? equalities : []], columns);
        return new BuiltSystem(new BoundedSystem(matrix, states.Count, groups), columns, [.. followed], shifts);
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
/// <param name="Columns">The variable of each entry of [ζ; u].</param>
/// <param name="Signals">The signals, as forms of those variables, with any that nothing limits taken as zero.</param>
/// <param name="Shifts">How such signals move the true state away from ζ, by variable.</param>
internal sealed record BuiltSystem(BoundedSystem System, int[] Columns, Form[] Signals, IReadOnlyList<Form[]> Shifts)
{
    /// <summary>Rows on ζ for forms of the states. Null when a signal that nothing limits moves one.</summary>
    public EnclosedMatrix? Rows(Form[] forms)
    {
        int[] states = Columns[..System.Order];
        bool IsBounded(Form form) =>
            form.Variables.All(variable => Array.BinarySearch(states, variable) >= 0)
            && Shifts.All(shift => form.Of(shift) == Form.Zero);
        return forms.All(IsBounded) ? EnclosedMatrix.Of(forms, states) : null;
    }
}
