namespace StealthReach.Proof.Claims;

/// <summary>
/// What certificates prove of a loop for as long as its premise holds. <see cref="SetProof"/> removes that condition.
/// </summary>
internal sealed class AssumedLoop
{
    private (double[] Row, Certificate Certificate, Reach Reach)? last;

    public AssumedLoop(LoopEquations equations)
    {
        (Loop loop, Premise premise) = (equations.Loop, equations.Premise);
        Require(
            premise.Commands.Length == loop.Ranges.Length
                && (premise.Open is [] || (premise.Open.Length == loop.Ranges.Length && equations.Response > 0))
                && premise.Commands.Concat(premise.Open).All(range => range.Low <= 0 && range.High >= 0)
                && premise.States.Length == loop.Plant.A.Rows
                && premise.Residuals.Length >= (loop.Error?.L?.Columns ?? 0)
                && (premise.OpenStates is [] || premise.OpenStates.Length == premise.States.Length)
                && premise.States.Concat(premise.OpenStates).Concat(premise.Residuals).All(size => size >= 0),
            "the assumed bounds do not fit the model"
        );
        Equations = equations;
        Built = equations.Build();

        // Bounds after the alarm at most double the events that share the allowed chance.
        Deviations = loop.Deviations(premise is { Open: [], OpenStates: [] } ? 1 : 2);

        // Noise alone, with nothing assumed, is its own steady operation: the limit of ever longer runs from rest.
        Steady =
            loop.IsRandom && (!equations.Threat.IsNone || loop.Assumptions > 0)
                ? equations.Build(attackFree: true).System
                : null;
    }

    public LoopEquations Equations { get; }

    public BuiltSystem Built { get; }

    /// <summary>The attack-free system, where a bound starts from steady operation.</summary>
    public BoundedSystem? Steady { get; }

    /// <summary>z.</summary>
    public double Deviations { get; }

    /// <summary>The same loop, with its commands split.</summary>
    public AssumedLoop Split => field ??= new AssumedLoop(Equations with { IsSplit = true });

    /// <summary>The same loop, with its limits taken at the step that rings.</summary>
    public AssumedLoop AtStop => field ??= new AssumedLoop(Equations with { IsAtStop = true });

    private OpenStep Step => field ??= new OpenStep(Equations);

    /// <summary>Each finite bound of the premise, as a signal and the most that it may be.</summary>
    public IEnumerable<(Goal Goal, double Most)> Obligations(CancellationToken cancellation)
    {
        (Loop loop, Premise premise) = (Equations.Loop, Equations.Premise);
        foreach (int i in loop.AssumedCommands)
        {
            foreach ((int sign, double most) in FiniteEnds(premise.Commands[i]))
            {
                yield return (Aim(OpenPhase.Without(sign * Form.Variable(loop.Plant.A.Rows + i))), most);
            }
        }

        foreach ((int i, CommandRange range) in premise.Open.Index())
        {
            foreach ((int sign, double most) in FiniteEnds(range))
            {
                yield return (
                    Aim(OpenPhase.Of(Equations, Step, Equations.Response, sign * Step.Commands[i], 0, cancellation)),
                    most
                );
            }
        }

        // An error multiplies the state before a step, so the state after the last one needs no bound.
        int open = Math.Max(0, Equations.Response - 1);
        foreach (
            (double[] sizes, int steps) in new[]
            {
                (premise.States, premise.OpenStates is [] ? open : 0),
                (premise.OpenStates, open),
            }
        )
        {
            foreach (int i in loop.AssumedStates.Where(i => sizes is not [] && double.IsFinite(sizes[i])))
            {
                yield return (After(steps, Form.Variable(i), [], cancellation), sizes[i]);
                yield return (After(steps, -1 * Form.Variable(i), [], cancellation), sizes[i]);
            }
        }

        int[] residuals = loop.AssumedResiduals;
        foreach ((int place, int i) in residuals.Index().Where(pair => double.IsFinite(premise.Residuals[pair.Item])))
        {
            Form held = Form.Variable(Built.Outputs.Length - residuals.Length + place);
            yield return (Aim(OpenPhase.Without(held)), premise.Residuals[i]);
            yield return (Aim(OpenPhase.Without(-1 * held)), premise.Residuals[i]);
        }
    }

    /// <summary>(cᵀx + dᵀa)/Norm, for one of the loop's limits or for any limit on the state alone.</summary>
    public Goal Toward(HalfSpace limit, CancellationToken cancellation)
    {
        Loop loop = Equations.Loop;
        Enclosure scale = 1 / (Enclosure)limit.Norm;
        int place = loop.Limits.ToList().IndexOf(limit);
        Require(!limit.HasInputs || (place >= 0 && limit.Norm == 1), "the limit is not one of the loop's");
        Form row =
            limit.HasInputs && Equations.Response == 0
                ? Form.Variable(limit.C.Length + loop.Ranges.Length + place)
                : scale * OfState(new Matrix(1, limit.C.Length, limit.C))[0];
        if (!Equations.IsAtStop)
        {
            return After(Equations.Response, row, limit.D, cancellation);
        }

        // At the step that rings, an attacked input may be anywhere in its range.
        Enclosure attacked = 0;
        foreach (int input in Equations.Threat.Inputs)
        {
            attacked += loop.Ranges[input].Support(limit.D[input]);
        }

        return Aim(new OpenPhase(row, new ReachCase(attacked.Upper, 0)));
    }

    /// <summary>z for a limit. Its values at a quiet step and at one that rings are two events.</summary>
    public double DeviationsFor(HalfSpace limit) =>
        Equations.NeedsStop(limit) ? Equations.Loop.Deviations(2) : Deviations;

    /// <summary>Rows on ζ for rows on x. Null when a free signal moves one.</summary>
    public EnclosedMatrix? Rows(Matrix onState) => Built.Rows(OfState(onState));

    public Reach Reach(Goal goal, Certificate certificate, CancellationToken cancellation)
    {
        Require(goal.Row is not null, "a signal that nothing watches moves what is being bounded");

        // Opposite goals have the same row and certificate, which are checked once.
        double[] row = [.. goal.Row.Value.Data, .. goal.Row.Radius.Data];
        if (last is not { } known || known.Certificate != certificate || !known.Row.SequenceEqual(row))
        {
            last = known = (
                row,
                certificate,
                SupportCheck.Support(Built.System, goal.Row, certificate, Steady, cancellation: cancellation)
            );
        }

        return goal.Open.After(known.Reach);
    }

    private static Form[] OfState(Matrix rows) => rows * Form.Identity(rows.Columns);

    private static IEnumerable<(int Sign, double Most)> FiniteEnds(CommandRange range) =>
        new[] { (Sign: 1, Most: range.High), (Sign: -1, Most: -range.Low) }.Where(end => double.IsFinite(end.Most));

    // A row on x and one on a, after so many open steps. Beside the final state, a may be anywhere in its range.
    private Goal After(int steps, Form row, double[] onInputs, CancellationToken cancellation)
    {
        if (steps == 0)
        {
            return Aim(OpenPhase.Without(row));
        }

        bool isOnInputs = row.Variables is [] && onInputs is not [];
        Form signal = isOnInputs ? (new Matrix(1, onInputs.Length, onInputs) * Step.Applied)[0] : row.Of(Step.Next);
        Enclosure beside = onInputs
            .Select((d, j) => (Enclosure)(isOnInputs ? 0 : Equations.Loop.Ranges[j].Support(d)))
            .Aggregate((Enclosure)0, (p, q) => p + q);
        return Aim(OpenPhase.Of(Equations, Step, steps, signal, beside, cancellation));
    }

    // A symmetric system serves opposite directions with one certificate: that of the row that begins positive.
    private Goal Aim(OpenPhase open)
    {
        int sign =
            Built.System.IsSymmetric && !Equations.IsSplit && open.Row.Coefficients is [{ Value: < 0 }, ..] ? -1 : 1;
        return new Goal(Built.Rows(sign * open.Row), sign, open);
    }
}

/// <summary>
/// A signal to bound: Sign · Row · ζ at the end of the stealthy steps, and then what the open ones add.
/// </summary>
internal sealed record Goal(EnclosedMatrix? Row, int Sign, OpenPhase Open);
