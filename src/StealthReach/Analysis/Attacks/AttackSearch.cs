using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis.Attacks;

/// <summary>Finds the runs of one linear system that go furthest in one direction, and soonest past a limit.</summary>
internal sealed class AttackSearch
{
    // A hidden mode is fed through a difference of large numbers. Past this growth, rounding rings the alarm.
    private const double MostGrowth = 1e10;

    // A crossing aims this far past the limit, so that it survives the margins of its replay.
    private const double Overshoot = 1 + 1e-5;

    // How many times the longest horizon the search for the shortest crossing may spend in all.
    private const int CrossingBudget = 3;
    private const int ModestSteps = 4096;
    private const int SaturatingSteps = 128;
    private const int FewSteps = 16;

    // A crossing longer than this is found only to one part in so many.
    private const int LongCrossing = 4096;

    private readonly SupportSearch search;
    private readonly bool isExact;
    private readonly Effort effort;
    private readonly int longest;
    private readonly Lazy<SupportSolution>? furthest;

    /// <param name="prover">The system, with its tail if it has one.</param>
    /// <param name="goal">The direction.</param>
    /// <param name="modes">The modes that leave it without a tail.</param>
    /// <param name="maker">Replays its runs.</param>
    /// <param name="isExact">Whether a replay does what the system says.</param>
    /// <param name="effort">How hard to try.</param>
    public AttackSearch(
        SetProver prover,
        Goal goal,
        HiddenMode[] modes,
        ScenarioMaker maker,
        bool isExact,
        Effort effort
    )
    {
        Prover = prover;
        Goal = goal;
        Maker = maker;
        this.isExact = isExact;
        this.effort = effort;
        DrivenSystem system = prover.System;
        double growth = modes.Select(mode => mode.Eigenvalue.Magnitude).DefaultIfEmpty(1).Max();
        double[] equal = [.. system.Inputs.Select(_ => 1.0)];
        Gain = prover.Tail?.Gain.ToDense() ?? StationaryGain.Restraining(system, growth);
        Proposal? bound = prover.Support(goal, effort);
        search = bound?.Search
            ?? new SupportSearch(system, prover.InBasis(goal.Row!.Value), Gain, prover.Tail?.Weights ?? equal, effort);
        longest = (int)
            Math.Min(
                search.Longest,
                Math.Max(2 * system.Order, growth > 1 ? Math.Log(MostGrowth) / Math.Log(growth) : int.MaxValue)
            );
        furthest = bound is null or { IsPartial: true }
            ? null
            : new(() => search.Furthest(Math.Min(bound.Window, longest), longest, bound.Value));
    }

    public SetProver Prover { get; }

    public Goal Goal { get; private set; }

    public ScenarioMaker Maker { get; }

    /// <summary>The gain under which the system's runs are made.</summary>
    public Dense Gain { get; }

    /// <summary>The furthest push. Null in a direction that has no bound, or is too slow to be followed.</summary>
    public SupportSolution? Best => furthest?.Value;

    /// <summary>This search for another goal, if that has the same row. Otherwise null.</summary>
    public AttackSearch? For(SetProver prover, Goal goal)
    {
        if (prover != Prover || !goal.Row!.Value.Data.SequenceEqual(Goal.Row!.Value.Data))
        {
            return null;
        }

        Goal = goal;
        return this;
    }

    /// <summary>
    /// The scenario that goes furthest. Without a bound, it is the shortest found that crosses the limit, or one of
    /// modest length where the limit is known to be safe.
    /// </summary>
    public ReplayedAttack? Furthest(HalfSpace limit, bool isSafe)
    {
        SupportSolution push = Best ?? Shortest(limit, isSafe ? Math.Min(longest, ModestSteps) : longest);
        ReplayedAttack? best = Replay(push, limit);
        double room = limit.Room.Value;

        // Rounding that has grown in the replay has less time to do so in a shorter one.
        SupportSolution shorter = push;
        while (
            Maker.MayStray
            && Steps(shorter) > FewSteps
            && best?.FirstCrossing is null
            && !(room - best?.Distance > shorter.Value / 2)
            && !effort.Expired
        )
        {
            shorter = search.Push(Steps(shorter) / 2);
            best = ReplayedAttack.Nearer(best, Replay(shorter, limit));
        }

        return best;
    }

    /// <summary>
    /// A crossing by a <see cref="Drift"/>, in a direction that has no bound. Null when there is none.
    /// </summary>
    public ReplayedAttack? Drifting(HalfSpace limit) =>
        Prover.Tail is null && Best is null && !search.IsCheap && longest >= Drift.SampleSteps
            ? Drift.Toward(
                limit.Room.Value,
                search.Push(Drift.SampleSteps),
                Prover.System,
                push => Replay(push, limit),
                effort
            )
            : null;

    /// <summary>The scenario that comes nearest to the limit, and the shortest found that crosses it.</summary>
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Shorten(HalfSpace limit, ReplayedAttack worst)
    {
        if (worst.FirstCrossing is not { } steps)
        {
            return (worst, null);
        }

        ReplayedAttack? quick = furthest is null ? null : Replay(Shortest(limit, steps), limit);
        ReplayedAttack quickest = Maker.UpToCrossing(quick?.FirstCrossing <= steps ? quick : worst, limit);
        return (
            new[] { worst, quick, quickest }.MinBy(replay => replay?.Distance ?? double.PositiveInfinity),
            quickest
        );
    }

    /// <summary>The scenario of one push. Null when no multiple of it keeps the bounds.</summary>
    public ReplayedAttack? Replay(SupportSolution push, HalfSpace limit) =>
        Maker.TryReplay(Prover, Gain, push, Goal.Sign, limit);

    private int Steps(SupportSolution push) =>
        push.Long?.Steps ?? (push.Inputs.Length / Math.Max(1, Prover.System.Width));

    // What can be reached grows with the number of steps, so the least that suffices is found by doubling and halving.
    // If none does, or more steps have ceased to help, a push of modest length shows what can be done.
    private SupportSolution Shortest(HalfSpace limit, int most)
    {
        double room = limit.Room.Value;
        double target = Overshoot * room;
        SupportSolution Push(int steps)
        {
            SupportSolution push = search.Push(steps, isExact ? target : null);
            return isExact ? push : push with { Value = Overshoot * (room - (Replay(push, limit)?.Distance ?? room)) };
        }

        // Where inputs may clip, a replay that has ceased to gain has saturated.
        int patience = isExact ? ModestSteps : Math.Max(SaturatingSteps, 2 * Prover.System.Order);
        SupportSolution best = Push(0);
        double last = 0;
        int tooFew = 0;
        int? enough = best.Value >= target ? 0 : null;
        double budget = search.IsCheap ? double.PositiveInfinity : (double)CrossingBudget * search.Longest;
        while (tooFew + 1 < (enough ?? (most + 1)) && (enough is null || (budget > 0 && !effort.Expired)))
        {
            if (enough - tooFew < tooFew / LongCrossing)
            {
                break;
            }

            int steps = enough is { } known ? (tooFew + known) / 2 : Math.Clamp(2 * tooFew, 1, most);
            SupportSolution trial = Push(steps);
            bool gains = trial.Value - last > (Overshoot - 1) * Math.Abs(last);
            if (enough is null && steps > patience && trial.Value < target && !gains)
            {
                break;
            }

            budget -= steps;
            last = trial.Value;
            best = trial.Value >= target || (trial.Value >= best.Value && steps <= ModestSteps) ? trial : best;
            tooFew = trial.Value >= target ? tooFew : steps;
            enough = trial.Value >= target ? steps : enough;
        }

        // The exact solver gives up as soon as it sees that the target is out of reach.
        return enough is null && isExact && !search.IsCheap ? search.Push(Math.Min(most, ModestSteps / 4)) : best;
    }
}
