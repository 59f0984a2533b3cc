using StealthReach.Reachability;

namespace StealthReach.Analysis.Bounds;

/// <summary>
/// Finds bounds b on the commands and the states that prove themselves. With F(b) what can be proved under b, it looks
/// for a small b with F(b) &lt; b. It starts from the nominal linear loop, F(0), and closes in on the fixed point by
/// the secant rule, aiming a little above it.
/// </summary>
internal sealed class PremiseSearch(Loop loop, Threat threat, bool relaxed, Effort effort)
{
    private const int MaxRounds = 12;
    private const int MoreRounds = 5;
    private const double Overshoot = 2e-3;
    private const double SteepestSlope = 0.9;
    private const double BlindStep = 1.15;
    private const double Runaway = 1e3;

    // A signal that never moves still needs some room, since the proof is strict.
    private const double Least = 1e-60;

    // What is assumed, in the order of the obligations. Each has two bounds, upward and downward. A command that is
    // given up on may be anywhere in its range, as under a wound-up controller.
    private readonly List<Slot> slots =
    [
        .. loop.AssumedCommands.Select(i => new Slot(Kind.Command, i)),
        .. loop.AssumedStates.Select(i => new Slot(Kind.State, i)),
        .. loop
            .AssumedStates.Where(_ => loop.Response > 1 && !threat.IsNone && loop.Error?.L is null)
            .Select(i => new Slot(Kind.OpenState, i)),
        .. loop.AssumedResiduals.Select(i => new Slot(Kind.Residual, i)),
    ];

    private Premise tried = SetProof.Nothing(loop);
    private bool ignoresMonitors;

    private enum Kind
    {
        Command,
        OpenCommand,
        State,
        OpenState,
        Residual,
    }

    /// <summary>The tightest premise found, with its certificates. Null when none closes.</summary>
    public Premise? Find()
    {
        if (loop.Error?.L is not null && CloseCrudely() is { } crude)
        {
            return crude;
        }

        Slot[] all = [.. slots];
        if (CloseOrRelease(Kind.Command) is { } premise)
        {
            return premise;
        }

        // The monitors and the ranges may bound the inputs, whatever the plant does.
        if (threat.IsNone || loop.AssumedStates is [] || !loop.Limits.Any(limit => limit.C.All(entry => entry == 0)))
        {
            return null;
        }

        slots.Clear();
        slots.AddRange(all.Where(slot => slot.Kind is not (Kind.State or Kind.OpenState)));
        return CloseOrRelease(Kind.Command);
    }

    /// <summary>
    /// A premise that also bounds, after the alarm, the commands that no false reading can then move at will. It gives
    /// up on what a known premise does. Null when none closes.
    /// </summary>
    public Premise? FindWithOpen(Premise known)
    {
        ignoresMonitors = known.IgnoresMonitors;
        slots.RemoveAll(slot =>
            slot.Kind == Kind.Command ? known.Commands[slot.Index] == CommandRange.Any
            : slot.Kind != Kind.Residual && double.IsInfinity(known.States[slot.Index])
        );
        slots.InsertRange(
            slots.Count(slot => slot.Kind == Kind.Command),
            OpenCommands.Tame(loop, threat).Select(i => new Slot(Kind.OpenCommand, i))
        );
        while (slots.Exists(slot => slot.Kind == Kind.OpenCommand))
        {
            if (Close() is { } premise)
            {
                return premise;
            }

            Release(Kind.OpenCommand);
        }

        return null;
    }

    /// <summary>A premise under which the inputs' ranges alone bound a stable plant. Null when there is none.</summary>
    public Premise? FindWithoutMonitors()
    {
        if (
            threat.IsNone
            || !loop.Ranges.All(range => range.IsFinite)
            || loop.Error?.L is not null
            || Spectrum.Radius(loop.Plant.A.ToDense()) >= 1
        )
        {
            return null;
        }

        ignoresMonitors = true;
        slots.RemoveAll(slot => slot.Kind == Kind.Command);
        return Close();
    }

    private Premise? CloseOrRelease(Kind kind)
    {
        Premise? premise = Close();
        while (premise is null && Release(kind))
        {
            premise = Close();
        }

        return premise;
    }

    // Gives up on the commands that clipped at the last try, or else on all that have a range.
    private bool Release(Kind kind)
    {
        List<Slot> ranged = slots.FindAll(slot => slot.Kind == kind && loop.Ranges[slot.Index].IsFinite);
        List<Slot> clipping = ranged.FindAll(slot => Clips(tried, slot));
        return slots.RemoveAll((clipping is [] ? ranged : clipping).Contains) > 0;
    }

    private bool Clips(Premise premise, Slot slot) =>
        slot.Kind is Kind.Command or Kind.OpenCommand
        && !new Clipping(
            loop.Ranges[slot.Index],
            (slot.Kind == Kind.Command ? premise.Commands : premise.Open)[slot.Index]
        ).IsIdle;

    // The error of a reduction is so small that generous bounds cost nothing, unless they allow a command to clip.
    private Premise? CloseCrudely()
    {
        const double Generous = 2;
        double[] none = new double[2 * slots.Count];
        if (Prove(none, isCrude: true) is not var (first, _))
        {
            return null;
        }

        double[] bounds = Symmetric(Array.ConvertAll(first, value => (Generous * value) + Least));
        Premise premise = Assume(bounds);
        return
            !slots.Exists(slot => Clips(premise, slot))
            && Prove(bounds, isCrude: true) is var (proved, certificates)
            && proved.Zip(bounds).All(pair => (1 + Margins.Headroom) * pair.First < pair.Second)
            ? premise with { Certificates = certificates }
            : null;
    }

    private Premise? Close()
    {
        double[] bounds = new double[2 * slots.Count];
        if (bounds is [])
        {
            return Assume(bounds);
        }

        if (Prove(bounds) is not var (first, certificates))
        {
            return null;
        }

        // Commands that stay in range leave the loop as it is, and so its certificates too.
        double[] next = Symmetric(Array.ConvertAll(first, value => ((1 + 1e-6) * value) + Least));
        if (loop.Error is null && Assume(next) is var linear && !slots.Exists(slot => Clips(linear, slot)))
        {
            return linear with { Certificates = certificates };
        }

        Premise? best = null;
        double[] proved = first;
        for (
            int round = 0, misses = 0;
            best is null ? round < MaxRounds : round < MaxRounds + MoreRounds && !effort.Expired;
            round++
        )
        {
            if (
                next.Where((value, i) => !(value <= Runaway * Math.Max(first[i], first.Max() / Runaway) + (2 * Least)))
                    .Any() || Prove(next) is not var (now, proofs)
            )
            {
                break;
            }

            bool closes = now.Zip(next).All(pair => (1 + Margins.Headroom) * pair.First < pair.Second);
            best = closes ? Assume(next) with { Certificates = proofs } : best;
            now = Symmetric(now);
            double slope = Slope(bounds, proved, next, now);
            double[] aim =
            [
                .. now.Select((value, i) => Math.Max(value / 2, value + ((value - next[i]) * slope / (1 - slope)))),
            ];
            misses = closes ? 0 : misses + 1;
            if (
                closes
                    ? aim.Zip(next).All(pair => (1 + (3 * Overshoot)) * pair.First + Least >= pair.Second)
                    : best is not null && misses > 2
            )
            {
                break;
            }

            double above = 1 + (Overshoot * Math.Pow(3, Math.Max(0, misses - 2)));
            (bounds, proved) = (next, now);

            // A command that is bounded at its own step never passes the assumed bound, so it does not show by how
            // much.
            double Above(int i) =>
                !closes && best is null && Math.Abs(now[i] - bounds[i]) < Overshoot / 10 * bounds[i]
                    ? Math.Max(above, BlindStep)
                    : above;
            next = [.. aim.Select((value, i) => (Above(i) * (closes ? value : Math.Max(value, now[i]))) + Least)];
        }

        return best;
    }

    // The least-squares slope of F between two rounds, in shares of each bound.
    private static double Slope(double[] before, double[] provedBefore, double[] after, double[] provedAfter)
    {
        (double along, double square) = (0, 0);
        for (int i = 0; i < after.Length; i++)
        {
            double change = (after[i] - before[i]) / after[i];
            along += change * (provedAfter[i] - provedBefore[i]) / after[i];
            square += change * change;
        }

        return square > 0 ? Math.Clamp(along / square, 0, SteepestSlope) : 0;
    }

    // The two bounds of a state or a residual are one magnitude.
    private double[] Symmetric(double[] bounds) =>
        [.. bounds.Select((value, i) => slots[i / 2].Kind < Kind.State ? value : Math.Max(value, bounds[i ^ 1]))];

    private Premise Assume(double[] bounds)
    {
        Premise premise = SetProof.Nothing(loop) with { IgnoresMonitors = ignoresMonitors };
        premise = slots.Exists(slot => slot.Kind == Kind.OpenCommand)
            ? premise with
            {
                Open = [.. premise.Commands],
            }
            : premise;
        premise = slots.Exists(slot => slot.Kind == Kind.OpenState)
            ? premise with
            {
                OpenStates = [.. premise.States],
            }
            : premise;
        foreach ((int place, (Kind kind, int i)) in slots.Index())
        {
            (double high, double low) = (bounds[2 * place], -bounds[(2 * place) + 1]);
            if (kind >= Kind.State)
            {
                (
                    kind == Kind.State ? premise.States
                    : kind == Kind.OpenState ? premise.OpenStates
                    : premise.Residuals
                )[i] = Math.Max(high, -low);
                continue;
            }

            double applied = loop.Ranges[i].Clip(high).Value - loop.Ranges[i].Clip(low).Value;
            double slope = high == low ? 1 : 2 * applied / (high - low + applied);
            (kind == Kind.Command ? premise.Commands : premise.Open)[i] = new CommandRange(low, high, slope);
        }

        return premise;
    }

    private (double[] Proved, Certificate[] Certificates)? Prove(double[] bounds, bool isCrude = false) =>
        SetProver.Checked<(double[], Certificate[])?>(() =>
        {
            tried = Assume(bounds);
            var assumed = new AssumedLoop(new LoopEquations(loop, threat, tried, relaxed));
            var prover = new SetProver(assumed, effort);
            var found = new List<(double Value, Certificate Certificate)>();
            foreach ((Goal goal, _) in assumed.Obligations(effort.Cancellation))
            {
                if ((isCrude ? prover.Crude() : prover.Support(goal, effort)?.Certificate) is not { } certificate)
                {
                    return null;
                }

                found.Add((assumed.Reach(goal, certificate, effort.Cancellation).At(assumed.Deviations), certificate));
            }

            return ([.. found.Select(each => each.Value)], [.. found.Select(each => each.Certificate)]);
        });

    private readonly record struct Slot(Kind Kind, int Index);
}
