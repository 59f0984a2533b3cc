using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>
/// Seeks a crossing that no linear loop has: one that saturates inputs on purpose, changes the plant's error as it
/// goes, or plans its steps after the alarm. With the pieces and the signs of a <see cref="SwitchedLoop"/> fixed, the
/// best attack is a cone program. Each round takes them from the last replay, and moves on every command that rests on
/// the end of its piece. It is a local search, over longer and longer horizons.
/// </summary>
internal sealed class SwitchingSearch
{
    private const double Budget = 1.5e10;
    private const int FirstSteps = 6;
    private const int Lengthening = 3;
    private const int MaxRounds = 8;
    private const int MostNodes = 60;
    private const int LongestBoldLie = 64;
    private const int LongestRecord = 1000;
    private const double Progress = 3e-3;
    private const double OnEnd = 1e-3;
    private const double WellPast = 0.05;

    // How many times the lie that spans the ranges a bold one is.
    private const double Bold = 3;

    private readonly ClosedLoop loop;
    private readonly Threat threat;
    private readonly Limit limit;
    private readonly Effort effort;
    private readonly SwitchedLoop switched;
    private readonly SetProver prover;
    private readonly BoxedProgram program;
    private readonly Dense gain;
    private readonly double room;

    // What the attacked inputs add at the step that rings, which is not in the cone program.
    private readonly double beside;
    private int stepsLeft;

    private SwitchingSearch(ClosedLoop loop, Threat threat, Limit limit, RunRecord first, bool isAtStop, Effort effort)
    {
        (this.loop, this.threat, this.limit, this.effort) = (loop, threat, limit, effort);
        switched = new SwitchedLoop(loop, threat, limit, first, isAtStop);
        prover = new SetProver(new AssumedLoop(switched.Equations), effort, isForAttacks: true);
        Goal goal = prover.Loop.Toward(limit.HalfSpace, effort.Cancellation);
        Checks.Require(goal.Row is not null, "a signal is left free");
        gain = prover.Tail?.Gain.ToDense() ?? StationaryGain.Restraining(prover.System, Spectrum.Radius(loop.A));
        program = new BoxedProgram(prover.System, goal.Sign * prover.InBasis(goal.Row.Value), gain, effort);
        room = limit.DistanceFrom(loop.Model.Plant.OperatingPoint);
        beside = goal.Open.Added.Bounded;
        stepsLeft = effort.Times(Budget, program.StepCost);
    }

    private IReadOnlyList<SplitInput> Splits => prover.Loop.Built.Splits;

    private int Response => switched.Response;

    /// <summary>The furthest attack found. It stops at the first that crosses the limit.</summary>
    /// <param name="loop">A loop with ranges or an uncertainty.</param>
    /// <param name="threat">What is attacked.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="known">The best attack so far.</param>
    /// <param name="effort">How hard to try.</param>
    public static ReplayedAttack? Improve(
        ClosedLoop loop,
        Threat threat,
        Limit limit,
        ReplayedAttack? known,
        Effort effort
    )
    {
        var first = new RunRecord(loop.Numbers, known?.Running, LongestRecord);
        ReplayedAttack? Search(bool isAtStop) =>
            SetProver.Checked(() => new SwitchingSearch(loop, threat, limit, first, isAtStop, effort).Run(known));

        ReplayedAttack? best = Search(isAtStop: false);
        return best?.FirstCrossing is null && limit.ReadsInputs && !threat.IsNone && loop.Numbers.Alarms.Count > 0
            ? ReplayedAttack.Nearer(best, Search(isAtStop: true))
            : best;
    }

    private ReplayedAttack? Run(ReplayedAttack? known)
    {
        ReplayedAttack? best = null;
        for (
            int steps = FirstSteps + Response;
            2 * steps <= stepsLeft && best?.FirstCrossing is null;
            steps *= Lengthening
        )
        {
            // The known attack joins in once it fits.
            ReplayedAttack? before = known?.Scenario.Count <= steps ? ReplayedAttack.Nearer(best, known) : best;
            IEnumerable<Piece[,]?> starts = BoldLies(steps).Select(leap => Pieces(leap, steps, null, -WellPast));
            best = before;
            foreach (Piece[,]? start in starts.Append(null).TakeWhile(_ => best?.FirstCrossing is null))
            {
                best = Climb(steps, best, start);
            }

            if (Response > 0 && steps <= Lengthening * (FirstSteps + Response) && best is { FirstCrossing: null })
            {
                best = Branch(steps, best) is { } pieces ? Climb(steps, best, pieces) : best;
            }

            if (
                steps > 8 * FirstSteps
                && Reach(best) < (1 + Progress) * Reach(before)
                && !(known?.Scenario.Count > steps)
            )
            {
                break;
            }
        }

        return best;
    }

    // A lie that nothing watches can throw the commands past the band of an alarm, and into saturation. No small change
    // of a quiet run leads there.
    private IEnumerable<RunRecord> BoldLies(int steps) =>
        from sensor in threat.Sensors
        where Splits is not [] && steps <= LongestBoldLie && loop.Model.IsUnwatched(sensor)
        from sign in (int[])[1, -1]
        select RunRecord.OfLie(loop.Numbers, sensor, sign * Bold * AttackSizes.ToRanges(loop.Numbers, sensor), steps);

    private double Reach(ReplayedAttack? attack) => room - (attack?.Distance ?? room);

    private ReplayedAttack? Climb(int steps, ReplayedAttack? best, Piece[,]? start)
    {
        Piece[,]? last = null;
        for (int round = 0, idle = 0; round < MaxRounds && idle < 2 && steps <= stepsLeft && !effort.Expired; round++)
        {
            var run = new RunRecord(loop.Numbers, best?.Running, steps);
            Piece[,] pieces = round == 0 && start is not null ? start : Pieces(run, steps, last, OnEnd);
            SupportSolution solution = Solve(run, pieces, 0);
            if (!double.IsFinite(solution.Value) && Splits is not [])
            {
                solution = Solve(run, pieces = Pieces(run, steps, null, -WellPast), 0);
            }

            ReplayedAttack? found = Replay(run, solution);
            idle = Reach(found) > (1 + Progress) * Reach(best) ? 0 : idle + 1;
            bool isNew = found is not null && Reach(found) >= (1 - (Progress / 10)) * Reach(best);
            (best, last) = isNew ? (found, pieces) : (best, last);
            if (isNew && idle == 0 && round > 0 && Stretch(steps, best!) is var longer && longer != best)
            {
                (best, last) = (longer, null);
            }

            if (!isNew || best!.FirstCrossing is not null)
            {
                break;
            }
        }

        return best;
    }

    // A round lengthens a saturated stretch by about one step. This doubles it for as long as that helps.
    private ReplayedAttack Stretch(int steps, ReplayedAttack best)
    {
        bool Saturates(Moment now) =>
            Splits.Any(split =>
                loop.Numbers.Ranges[split.Input].Clip(now.Command[split.Input]).Value != now.Command[split.Input]
            );
        while (
            best.FirstCrossing is null
            && steps <= stepsLeft
            && new RunRecord(loop.Numbers, best.Running, steps).Stretched(Saturates, steps) is { } run
            && Replay(run, Solve(run, Pieces(run, steps, null, -OnEnd), Reach(best))) is { } found
            && Reach(found) > (1 + Progress) * Reach(best)
        )
        {
            best = found;
        }

        return best;
    }

    // Pieces for the steps of the response with which the limit can be crossed, if those of the older steps stay.
    private Piece[,]? Branch(int steps, ReplayedAttack best)
    {
        var run = new RunRecord(loop.Numbers, best.Running, steps);
        Piece[,] pieces = Pieces(run, steps, null, -WellPast);
        for (int k = 0; k < Response * Splits.Count; k++)
        {
            pieces[k / Splits.Count, k % Splits.Count] = Piece.Any;
        }

        double target = (1 + (Progress / 10)) * room;
        var tree = new CaseTree(
            Splits,
            Clips(run),
            program.Weights(steps),
            own => Solve(run, own, target),
            Math.Min(MostNodes, stepsLeft / steps)
        );
        tree.Close(pieces, target - beside);
        return tree.Witness;
    }

    // A command within the tolerance of an end changes its piece. A negative one takes such commands as unclipped.
    private Piece[,] Pieces(RunRecord run, int steps, Piece[,]? last, double tolerance)
    {
        var pieces = new Piece[steps, Splits.Count];
        foreach ((int place, SplitInput split) in Splits.Index())
        {
            (double low, double high) = (
                loop.Numbers.Ranges[split.Input].Low.Value,
                loop.Numbers.Ranges[split.Input].High.Value
            );
            for (int age = 0; age < steps; age++)
            {
                double command = age < run.Moments.Count ? run.Moments[age].Command[split.Input] : 0;
                double inward =
                    (last is null || last[age, place] == Piece.Within ? tolerance : -tolerance) * split.Sizes[0];
                pieces[age, place] =
                    command > Math.Max(0, high - inward) ? Piece.Above
                    : command < Math.Min(0, low + inward) ? Piece.Below
                    : Piece.Within;
            }
        }

        return pieces;
    }

    private Clipping[] Clips(RunRecord run) => [.. Splits.Select(split => switched.Clipping(split.Input, run))];

    private SupportSolution Solve(RunRecord run, Piece[,] pieces, double floor)
    {
        stepsLeft -= pieces.GetLength(0);
        return program.Solve(
            pieces.GetLength(0),
            switched.Ranges(run).Concat(CaseTree.Ranges(Splits, Clips(run), pieces)),
            null,
            floor - beside
        );
    }

    private ReplayedAttack? Replay(RunRecord run, SupportSolution solution)
    {
        if (!double.IsFinite(solution.Value))
        {
            return null;
        }

        var inputs = new Dense(solution.Inputs.Length / prover.System.Width, prover.System.Width, solution.Inputs);
        var maker = new ScenarioMaker(loop, threat, switched.Varying?.Shares(run, inputs) ?? [], effort.Cancellation)
        {
            IsWhole = true,
        };
        return maker.TryReplay(prover, gain, solution, 1, limit);
    }
}
