namespace StealthReach.Proof.Claims;

/// <summary>
/// The N steps from the first alarm until the plant is stopped. Going back through them, a signal is a row on the state
/// at the alarm, plus a term in what enters each <see cref="OpenStep"/>. With no bounds on the commands that is
/// cᵀx ≤ cᵀAᴺ x_alarm + Σ [h_U(cᵀAⁱB) + h_V(cᵀAⁱE) + |cᵀAⁱ| w̄] over i &lt; N. Fewer steps need no case of their own,
/// because a stealthy step is also an open one. At the first of the N, a controller with no direct term still acts on
/// a stealthy state. So where its command is not clipped, that command takes the place of h_U.
/// </summary>
/// <param name="Row">The row and the terms of those commands, as a form of the system's outputs.</param>
/// <param name="Added">The sum.</param>
internal sealed record OpenPhase(Form Row, ReachCase Added)
{
    /// <summary>No steps.</summary>
    public static OpenPhase Without(Form row) => new(row, new ReachCase(0, 0));

    /// <summary>A phase of so many steps, at least one, for a signal of its last step plus a constant.</summary>
    public static OpenPhase Of(
        LoopEquations equations,
        OpenStep step,
        int steps,
        Form signal,
        Enclosure sum,
        CancellationToken cancellation
    )
    {
        (Loop loop, Premise premise) = (equations.Loop, equations.Premise);
        (int n, int l) = (loop.Plant.A.Rows, loop.Ranges.Length);
        bool IsCommanded(int j) =>
            !equations.HoldsCommands
            && (premise.Open is [] || premise.Open[j] == CommandRange.Any)
            && new Clipping(loop.Ranges[j], premise.Commands[j]).IsIdle;

        // Each row comes from an earlier one through a power of two, so that enclosures stay narrow.
        List<Form[]> powers = [Array.ConvertAll(step.Next, step.OnState)];
        Form[] entering = [.. step.Next.Select((form, i) => form - powers[0][i])];
        List<Form> rows = [step.OnState(signal)];
        Enclosure variance = 0;
        for (int i = 1; i < steps; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            (Enclosure Sum, Enclosure Variance) later = step.Support(signal);
            (sum, variance, signal) = (sum + later.Sum, variance + later.Variance, rows[^1].Of(entering));

            int exponent = int.TrailingZeroCount(i);
            if (exponent == powers.Count)
            {
                powers.Add(Array.ConvertAll(powers[^1], form => form.Of(powers[^1])));
            }

            rows.Add(rows[i - (1 << exponent)].Of(powers[exponent]));
        }

        // Among the outputs, x comes first, and x̂ and xc follow the commands and the limits.
        Form row = rows[^1]
            .Of([.. Enumerable.Range(0, step.Order).Select(i => Form.Variable(i < n ? i : i + l + loop.Limits.Count))]);
        foreach (int j in Enumerable.Range(0, l).Where(j => IsCommanded(j) && step.Rests[j] != Form.Zero))
        {
            int rest = step.Rests[j].Variables[0];
            (row, signal) = (row + (signal[rest] * Form.Variable(n + j)), signal.With(rest, Form.Zero));
        }

        (Enclosure Sum, Enclosure Variance) first = step.Support(signal);
        (sum, variance) = (sum + first.Sum, variance + first.Variance);
        Require(double.IsFinite(sum.Upper + variance.Upper), "the sum after the alarm overflows");
        return new OpenPhase(row, new ReachCase(sum.Upper, Enclosure.Sqrt(variance.Upper).Upper));
    }

    /// <summary>The reach of the stealthy steps, with the open ones after them. Their noises are independent.</summary>
    public Reach After(Reach stealthy) =>
        new([
            .. stealthy.Cases.Select(each => new ReachCase(
                (1 + (2 * Unit)) * (each.Bounded + Added.Bounded),
                (1 + (4 * Unit)) * double.Hypot(each.Deviation, Added.Deviation)
            )),
        ]);
}
