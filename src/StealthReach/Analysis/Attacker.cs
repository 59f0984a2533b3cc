using System.Numerics;
using StealthReach.Analysis.Attacks;
using StealthReach.Analysis.Attacks.Switching;
using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis;

/// <summary>
/// Finds attacks for one attack set. Where the bound's own system has exactly the stealthy runs, they come from it.
/// Elsewhere they come from linear networks whose runs are likely to be real ones. Only a replay counts either way.
/// </summary>
internal sealed class Attacker
{
    private const int CornerRounds = 3;

    // A mode moves a state unless its terms cancel to this share.
    private const double Cancelling = 1e-9;

    // The sizes that are tried for a residual that nothing watches, as multiples of a lie that reaches the limit.
    private static readonly double[] FreeSizes = [10, 1e3, 1e5];

    private readonly AttackedLoop attacked;
    private readonly WiredLoop loop;
    private readonly Effort effort;
    private readonly AttackSizes sizes;
    private readonly Lazy<SetProver?> linear;
    private readonly int[] free;
    private readonly bool mayClip;
    private readonly Lazy<HiddenMode[]> modes;

    // The premise, which nothing proves, that no command is clipped.
    private readonly Premise unclipped;

    // The searches of the last limit, each with its furthest attack.
    private readonly List<(AttackSearch Search, ReplayedAttack Worst)> found = [];
    private AttackSearch? last;

    /// <param name="attacked">The loop and its threat.</param>
    /// <param name="bounds">The proved side, whose work is reused where it can be.</param>
    /// <param name="effort">How hard to try.</param>
    public Attacker(AttackedLoop attacked, SetBounds bounds, Effort effort)
    {
        this.attacked = attacked with { IsRelaxed = false };
        this.effort = effort;
        loop = attacked.Loop;
        sizes = new AttackSizes(loop);
        free = [.. attacked.Threat.Sensors.Intersect(loop.Unwatched)];
        mayClip = bounds.NeverClips == false;
        unclipped = loop.Commanding(input => (loop.Ranges[input].Low.Upper, loop.Ranges[input].High.Lower));
        bool isExact = bounds.Prover is { IsTight: true } && !mayClip && loop.Uncertain is null;
        linear = new(() => isExact ? bounds.Prover : Prover(this.attacked.Nominal(), isAtStop: false));
        modes = new(FindModes);
    }

    /// <summary>
    /// The modes of the linear loop that the attacker can drive at will, with the states that they move.
    /// </summary>
    public HiddenMode[] Modes => modes.Value;

    /// <summary>Whether a signal that nothing watches moves the linear loop's plant.</summary>
    public bool HasFreeStates => linear.Value is { HasFreeStates: true };

    private bool HasCrossed => found.Exists(each => each.Worst.FirstCrossing is not null);

    /// <summary>The scenario that comes nearest to the limit, and the shortest found that crosses it.</summary>
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Toward(HalfSpace limit, bool isSafe)
    {
        found.Clear();
        foreach (double size in free is [] ? [0] : FreeSizes)
        {
            // A run whose commands stay in range is a run of the clipped loop. One that saturates may go further.
            foreach (bool holds in mayClip ? new[] { true, false } : [false])
            {
                bool isPlain = !holds && free is [];
                Network? network = isPlain ? null : Restricted(attacked, limit, size, holds);
                SetProver? prover = network is null ? linear.Value : Prover(network, isAtStop: false);
                SearchCorners(prover, limit, isSafe);
                if (prover?.Assumed.NeedsStop(limit) == true)
                {
                    SearchCorners(Prover(network ?? attacked.Nominal(), isAtStop: true), limit, isSafe);
                }
            }

            if (HasCrossed || effort.Expired)
            {
                break;
            }
        }

        // The open steps can set an input only where it, or a sensor behind it, is attacked. Stealth may do more.
        if (attacked.Response > 0 && loop.ReadsInputs(limit) && !HasCrossed)
        {
            Network stealthy = Restricted(attacked with { Response = 0 }, limit, FreeSizes[0], holdsCommands: false);
            Search(Prover(stealthy, isAtStop: false), limit, isSafe, null);
        }

        if (found is [])
        {
            return (null, null);
        }

        (AttackSearch best, ReplayedAttack furthest) = found.MinBy(each => each.Worst.Distance);
        return best.Shorten(limit, furthest);
    }

    /// <summary>
    /// Goes on from the call of <see cref="Toward"/> that gave the known attack, by longer searches: one beyond linear
    /// loops, and one for a slow drift.
    /// </summary>
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Beyond(HalfSpace limit, ReplayedAttack? known)
    {
        bool isLinear = !mayClip && loop.Uncertain is null && attacked.Response == 0;
        ReplayedAttack? best = isLinear ? null : SwitchingSearch.Improve(attacked, limit, known, effort);
        IEnumerable<AttackSearch> searches = found
            .Where(each => each.Search.Maker.PlantError is null)
            .TakeLast(2)
            .Union(found.OrderBy(each => each.Worst.Distance).Take(1))
            .Select(each => each.Search);
        foreach (AttackSearch search in searches.TakeWhile(_ => best?.FirstCrossing is null))
        {
            best = search.Drifting(limit) ?? best;
        }

        return (best, best?.FirstCrossing is null ? null : Maker(null).UpToCrossing(best, limit));
    }

    private ScenarioMaker Maker(double[]? corner) =>
        new(loop, attacked.Threat, corner is null ? [] : [corner], effort.Cancellation);

    private SetProver? Prover(Network network, bool isAtStop) =>
        SetProver.Checked(() =>
        {
            var assumed = new AssumedNetwork(network, unclipped, isAtStop: isAtStop);
            return new SetProver(assumed, loop.Wires.States, effort, isForAttacks: true);
        });

    // On the model's plant, and then on the corners of its uncertainty that each search points to.
    private void SearchCorners(SetProver? nominal, HalfSpace limit, bool isSafe)
    {
        AttackSearch? search = Search(nominal, limit, isSafe, null);
        for (int round = 0; round < CornerRounds && loop.Uncertain is not null && !effort.Expired; round++)
        {
            if (search is null || PlantCorner.Next(loop, search, limit) is not { } corner)
            {
                break;
            }

            Network network = nominal!.Assumed.Network.OnPlant(loop.Wires, loop.Errors(corner));
            search = Search(Prover(network, nominal.Assumed.IsAtStop), limit, isSafe, corner);
        }
    }

    private AttackSearch? Search(SetProver? prover, HalfSpace limit, bool isSafe, double[]? corner)
    {
        AttackSearch? search = SetProver.Checked(() =>
        {
            if (prover?.Assumed.Toward(limit, effort.Cancellation) is not { Row: not null } goal)
            {
                return null;
            }

            // Opposite limits come in pairs, and share a search.
            bool endsQuietly = prover.Assumed is { Network.Response: 0, IsAtStop: false };
            bool isExact = !mayClip && free is [] && corner is null && endsQuietly;
            return last = last?.For(prover, goal)
                ?? new AttackSearch(prover, goal, prover.Tail is null ? Modes : [], Maker(corner), isExact, effort);
        });
        if (search?.Furthest(limit, isSafe) is { } worst)
        {
            found.Add((search, worst));
        }

        return search;
    }

    // Gives each residual that nothing watches a bound, and may hold each command in its range.
    private Network Restricted(AttackedLoop threatened, HalfSpace limit, double size, bool holdsCommands)
    {
        Network network = threatened.Nominal();
        IEnumerable<Watch> onResiduals =
            from sensor in free
            select new Watch(new ThresholdAlarm([size * sizes.ToLimit(sensor, limit)]), [loop.Wires.Residuals[sensor]]);
        IEnumerable<Watch> onCommands =
            from pair in loop.Wires.Commands.Index()
            where holdsCommands && loop.Ranges[pair.Index].HasAnEnd
            select new Watch(new RangeAlarm([sizes.Closed(pair.Index, limit)]), [pair.Item]);
        return network with { Watches = [.. network.Watches, .. onResiduals, .. onCommands] };
    }

    private HiddenMode[] FindModes()
    {
        if (linear.Value is not { Tail: null } prover)
        {
            return [];
        }

        DrivenSystem system = prover.System;
        Dense output = prover.Output.Block(0, system.Unwatched, prover.Output.Rows, system.Order - system.Unwatched);
        bool Moves(Complex[] vector, int state)
        {
            Complex[] terms = [.. vector.Select((entry, j) => entry * output[state, j])];
            return terms.Aggregate(Complex.Add).Magnitude > Cancelling * terms.Sum(term => term.Magnitude);
        }

        return
        [
            .. from mode in HiddenModes.Find(system.Watched)
            let states = Enumerable.Range(0, output.Rows).Where(state => Moves(mode.Vector, state)).ToArray()
            where states.Length > 0
            select new HiddenMode(mode.Eigenvalue, states),
        ];
    }
}
