using System.Numerics;
using StealthReach.Analysis.Attacks.Switching;
using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// Finds attacks for one attack set. Where the bound's own system has exactly the stealthy runs, they come from it.
/// Elsewhere they come from linear systems whose runs are likely to be real ones. Only a replay counts either way.
/// </summary>
internal sealed class Attacker
{
    private const int CornerRounds = 3;

    // The sizes that are tried for a residual that nothing watches, as multiples of a lie that reaches the limit.
    private static readonly double[] FreeSizes = [10, 1e3, 1e5];

    private readonly ClosedLoop loop;
    private readonly Threat threat;
    private readonly Effort effort;
    private readonly LoopEquations nominal;
    private readonly Lazy<SetProver?> linear;
    private readonly int[] free;
    private readonly bool mayClip;
    private readonly Lazy<HiddenMode[]> modes;

    // The searches of the last limit, each with its furthest attack.
    private readonly List<(AttackSearch Search, ReplayedAttack Worst)> found = [];
    private AttackSearch? last;

    /// <param name="loop">The loop.</param>
    /// <param name="attacked">What is attacked.</param>
    /// <param name="bounds">The proved side, whose work is reused where it can be.</param>
    /// <param name="effort">How hard to try.</param>
    public Attacker(ClosedLoop loop, AttackSet attacked, SetBounds bounds, Effort effort)
    {
        (this.loop, this.effort) = (loop, effort);
        threat = attacked.ToThreat(loop.Model.Plant);
        free = attacked.Count == 0 ? [] : [.. threat.Sensors.Where(loop.Model.IsUnwatched)];
        mayClip = bounds.NeverClips == false;
        Loop numbers = loop.Numbers with { Error = null };
        Premise unclipped = SetProof.Nothing(numbers) with
        {
            Commands = [.. numbers.Ranges.Select(range => new CommandRange(range.Low.Upper, range.High.Lower, 1))],
        };
        nominal = new LoopEquations(numbers, threat, unclipped, Relaxed: false);
        bool isCertain = loop.Model.Plant.Uncertainty is null;
        bool isExact = bounds.Prover is { Loop.Equations.Relaxed: false } && !mayClip && isCertain;
        linear = new(() => isExact ? bounds.Prover : Prover(nominal));
        modes = new(FindModes);
    }

    /// <summary>The modes of the linear loop that the attacker can drive at will.</summary>
    public HiddenMode[] Modes => modes.Value;

    /// <summary>Whether a signal that nothing watches moves the linear loop's plant.</summary>
    public bool HasFreeStates => linear.Value is { HasFreeStates: true };

    /// <summary>The scenario that comes nearest to the limit, and the shortest found that crosses it.</summary>
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Toward(Limit limit, bool isSafe)
    {
        found.Clear();
        void Add(AttackSearch? search)
        {
            if (search?.Furthest(limit, isSafe) is { } worst)
            {
                found.Add((search, worst));
            }
        }

        void AddWithCorners(LoopEquations equations)
        {
            AttackSearch? search = Search(equations, limit, null);
            Add(search);
            for (int round = 0; round < CornerRounds && loop.Model.Plant.Uncertainty is not null; round++)
            {
                if (effort.Expired || search is null || PlantCorner.Next(loop.Model.Plant, search, limit) is not { } at)
                {
                    break;
                }

                search = Search(PlantCorner.On(equations, loop.Model.Plant, at), limit, at);
                Add(search);
            }
        }

        foreach (double size in free is [] ? [0] : FreeSizes)
        {
            // A run whose commands stay in range is a run of the clipped loop. One that saturates may go further.
            foreach (bool holds in mayClip ? new[] { true, false } : [false])
            {
                LoopEquations equations =
                    holds || free is not [] ? nominal with { Variation = Restriction(limit, size, holds) } : nominal;
                AddWithCorners(equations);
                if (equations.NeedsStop(limit.HalfSpace))
                {
                    AddWithCorners(equations with { IsAtStop = true });
                }
            }

            if (found.Exists(each => each.Worst.FirstCrossing is not null) || effort.Expired)
            {
                break;
            }
        }

        // The open steps can set an input only where it, or a sensor behind it, is attacked. Stealth may do more.
        if (nominal.Response > 0 && limit.ReadsInputs && !found.Exists(each => each.Worst.FirstCrossing is not null))
        {
            Add(
                Search(
                    nominal with
                    {
                        Loop = nominal.Loop with { Response = 0 },
                        Variation = Restriction(limit, FreeSizes[0], false),
                    },
                    limit,
                    null
                )
            );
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
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Beyond(Limit limit, ReplayedAttack? known)
    {
        bool isLinear = !mayClip && loop.Model.Plant.Uncertainty is null && nominal.Response == 0;
        ReplayedAttack? best = isLinear ? null : SwitchingSearch.Improve(loop, threat, limit, known, effort);
        IEnumerable<AttackSearch> searches = found
            .Where(each => each.Search.Maker.PlantError is null)
            .TakeLast(2)
            .Union(found.OrderBy(each => each.Worst.Distance).Take(1))
            .Select(each => each.Search);
        foreach (AttackSearch search in searches.TakeWhile(_ => best?.FirstCrossing is null))
        {
            best = search.Drifting(limit) ?? best;
        }

        return (
            best,
            best?.FirstCrossing is null ? null : best.UpToCrossing(loop.Numbers, threat, limit, effort.Cancellation)
        );
    }

    private SetProver? Prover(LoopEquations equations) =>
        SetProver.Checked(() => new SetProver(new AssumedLoop(equations), effort, isForAttacks: true));

    private AttackSearch? Search(LoopEquations equations, Limit limit, double[]? corner) =>
        SetProver.Checked(() =>
        {
            SetProver? prover = ReferenceEquals(equations, nominal) ? linear.Value : Prover(equations);
            if (prover?.Loop.Toward(limit.HalfSpace, effort.Cancellation) is not { Row: not null } goal)
            {
                return null;
            }

            // Opposite limits come in pairs, and share a search.
            bool isExact = !mayClip && free is [] && corner is null && equations is { Response: 0, IsAtStop: false };
            return last = last?.For(prover, goal)
                ?? new AttackSearch(
                    prover,
                    goal,
                    prover.Tail is null ? Modes : [],
                    new ScenarioMaker(loop, threat, corner is null ? [] : [corner], effort.Cancellation),
                    isExact,
                    effort
                );
        });

    private LinearVariation Restriction(Limit limit, double size, bool holdsCommands) =>
        new()
        {
            Free = Array.ConvertAll(free, i => (i, size * AttackSizes.ToLimit(loop.Numbers, i, limit))),
            Held = holdsCommands
                ? [.. loop.Numbers.Ranges.Select((_, i) => AttackSizes.Closed(loop.Numbers, i, limit))]
                : [],
        };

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
            return terms.Aggregate(Complex.Add).Magnitude > 1e-9 * terms.Sum(term => term.Magnitude);
        }

        return
        [
            .. from mode in HiddenModes.Find(system.Watched)
            let states = Enumerable.Range(0, output.Rows).Where(state => Moves(mode.Vector, state)).ToArray()
            where states.Length > 0
            select new HiddenMode(mode.Eigenvalue, loop.Model.Plant.ShownFrom(states)),
        ];
    }
}
