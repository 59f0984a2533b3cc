using StealthReach.Reachability;

namespace StealthReach.Analysis.Bounds;

/// <summary>
/// Finds bounds b on the commands and the states that prove themselves. With F(b) what can be proved under b, it looks
/// for a small b with F(b) &lt; b. It starts from the nominal linear loop, F(0), and closes in on the fixed point by
/// the secant rule, aiming a little above it.
/// </summary>
internal sealed class PremiseSearch(AttackedLoop attacked, Effort effort)
{
    private const int MaxRounds = 12;
    private const int MoreRounds = 5;
    private const double Overshoot = 2e-3;
    private const double SteepestSlope = 0.9;
    private const double BlindStep = 1.15;
    private const double Runaway = 1e3;

    // A signal that never moves still needs some room, since the proof is strict.
    private const double Least = 1e-60;

    // How far above what is proved a bound lies, where no command clips.
    private const double Clearance = 1e-6;

    private readonly WiredLoop loop = attacked.Loop;
    private readonly AssumedSignals all = new(attacked);
    private Premise tried = Premise.Nothing;

    /// <summary>The tightest premise found, with its certificates. Null when none closes.</summary>
    public Premise? Find()
    {
        if (loop.IsReduced && CloseCrudely() is { } crude)
        {
            return crude;
        }

        // The monitors and the ranges may bound the inputs, whatever the plant does.
        bool hasInputLimit = loop.Network.Limits.Any(limit => loop.Row(limit, loop.Wires.States).MaxAbs() == 0);
        bool mayLosePlant = hasInputLimit && !attacked.Threat.IsNone && all.HasStates;
        return CloseOrRelease(all, _ => true) ?? (mayLosePlant ? CloseOrRelease(all.WithoutStates(), _ => true) : null);
    }

    /// <summary>
    /// A premise that also bounds, after the alarm, the commands that no false reading can then move at will. It gives
    /// up on what a known premise does. Null when none closes.
    /// </summary>
    public Premise? FindWithOpen(Premise known) =>
        CloseOrRelease(all.WithOpenCommands(known, TameInputs()), signals => signals.HasOpenCommands);

    /// <summary>A premise under which the inputs' ranges alone bound a stable plant. Null when there is none.</summary>
    public Premise? FindWithoutMonitors() =>
        !attacked.Threat.IsNone
        && loop.Ranges.All(range => range.IsFinite)
        && !loop.IsReduced
        && Spectrum.Radius(loop.NextState(loop.Wires.States)) < 1
            ? Close(all.WithoutMonitors())
            : null;

    // Those to whose commands no false reading has a path but through a clip, and whose commands matter.
    private int[] TameInputs()
    {
        Network network = loop.Network;
        HashSet<int> wild = [.. attacked.Threat.Sensors.Select(sensor => loop.Wires.Sensed[sensor].Id)];
        bool Follows(Wire wire) =>
            network[wire] is Linear or State
            && (network[wire] is State state ? state.Next : network[wire].Reads).Variables.Any(wild.Contains);
        for (int known = 0; known < wild.Count;)
        {
            known = wild.Count;
            wild.UnionWith([.. network.Wires.Where(Follows).Select(wire => wire.Id)]);
        }

        return
        [
            .. from pair in loop.Wires.Commands.Index()
            where !loop.IsReduced && !wild.Contains(pair.Item.Id)
            where loop.UsesEstimate || !attacked.Threat.Inputs.Contains(pair.Index)
            select pair.Index,
        ];
    }

    private Premise? CloseOrRelease(AssumedSignals? signals, Func<AssumedSignals, bool> isOfUse)
    {
        for (; signals is not null && isOfUse(signals); signals = signals.Released(tried))
        {
            if (Close(signals) is { } premise)
            {
                return premise;
            }
        }

        return null;
    }

    // The error of a reduction is so small that generous bounds cost nothing, unless they allow a command to clip.
    private Premise? CloseCrudely()
    {
        const double Generous = 2;
        double[] none = new double[all.Count];
        if (Prove(all, none, isCrude: true) is not var (first, _))
        {
            return null;
        }

        double[] bounds = all.Symmetric(Array.ConvertAll(first, value => (Generous * value) + Least));
        Premise premise = all.Assume(bounds);
        return
            !all.Clips(premise)
            && Prove(all, bounds, isCrude: true) is var (proved, certificates)
            && proved.Zip(bounds).All(pair => (1 + Headroom.Share) * pair.First < pair.Second)
            ? premise with { Certificates = certificates }
            : null;
    }

    private Premise? Close(AssumedSignals signals)
    {
        double[] bounds = new double[signals.Count];
        if (bounds is [])
        {
            return signals.Assume(bounds);
        }

        if (Prove(signals, bounds) is not var (first, certificates))
        {
            return null;
        }

        // Commands that stay in range leave the loop as it is, and so its certificates too.
        double[] next = signals.Symmetric(Array.ConvertAll(first, value => ((1 + Clearance) * value) + Least));
        if (!loop.HasError && signals.Assume(next) is var linear && !signals.Clips(linear))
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
                    .Any() || Prove(signals, next) is not var (now, proofs)
            )
            {
                break;
            }

            bool closes = now.Zip(next).All(pair => (1 + Headroom.Share) * pair.First < pair.Second);
            best = closes ? signals.Assume(next) with { Certificates = proofs } : best;
            now = signals.Symmetric(now);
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
            bounds = next;
            proved = now;

            // A command that is bounded at its own step only touches a bound that is too small, however much so.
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
        double along = 0;
        double square = 0;
        for (int i = 0; i < after.Length; i++)
        {
            double change = (after[i] - before[i]) / after[i];
            along += change * (provedAfter[i] - provedBefore[i]) / after[i];
            square += change * change;
        }

        return square > 0 ? Math.Clamp(along / square, 0, SteepestSlope) : 0;
    }

    private (double[] Proved, Certificate[] Certificates)? Prove(
        AssumedSignals signals,
        double[] bounds,
        bool isCrude = false
    ) =>
        SetProver.Checked<(double[], Certificate[])?>(() =>
        {
            tried = signals.Assume(bounds);
            var assumed = new AssumedNetwork(attacked.For(tried), tried);
            var prover = new SetProver(assumed, loop.Wires.States, effort);
            var found = new List<(double Value, Certificate Certificate)>();
            Reach? reach = null;
            foreach ((Goal goal, _) in assumed.Obligations(effort.Cancellation))
            {
                if ((isCrude ? prover.Crude() : prover.Support(goal, effort)?.Certificate) is not { } certificate)
                {
                    return null;
                }

                // Opposite goals in a row share their certificate.
                bool isKnown = found is [.., var last] && ReferenceEquals(last.Certificate, certificate) && !isCrude;
                reach = isKnown ? reach! : assumed.Reach(goal, certificate, effort.Cancellation);
                found.Add((assumed.Completed(reach, goal, certificate).At(assumed.Deviations), certificate));
            }

            return ([.. found.Select(each => each.Value)], [.. found.Select(each => each.Certificate)]);
        });
}
