using StealthReach.Analysis.Bounds;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;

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
    private const int LongestLeap = 64;
    private const int LongestRecord = 1000;
    private const double Progress = 3e-3;
    private const double OnEnd = 1e-3;
    private const double WellPast = 0.05;

    // How many times the end of its range a leap takes a command.
    private const double Bold = 1.5;

    private readonly AttackedLoop attacked;
    private readonly WiredLoop loop;
    private readonly HalfSpace limit;
    private readonly Effort effort;
    private readonly SwitchedLoop switched;
    private readonly SetProver prover;
    private readonly BoxedProgram program;
    private readonly Dense gain;
    private readonly double room;

    // What the attacked inputs add at the step that rings, which is not in the cone program.
    private readonly double beside;
    private int stepsLeft;

    private SwitchingSearch(AttackedLoop attacked, HalfSpace limit, RunRecord first, bool isAtStop, Effort effort)
    {
        this.attacked = attacked;
        this.limit = limit;
        this.effort = effort;
        loop = attacked.Loop;
        switched = new SwitchedLoop(attacked, limit, first, isAtStop);
        prover = new SetProver(switched.Assumed, loop.Wires.States, effort, isForAttacks: true);
        Goal goal = switched.Assumed.Toward(limit, effort.Cancellation);
        Checks.Require(goal.Row is not null, "a signal is left free");
        gain = prover.Tail?.Gain.ToDense()
            ?? StationaryGain.Restraining(prover.System, Spectrum.Radius(loop.NextState(loop.Wires.States)));
        program = new BoxedProgram(prover.System, goal.Sign * prover.InBasis(goal.Row.Value), gain, effort);
        room = limit.Room.Value;
        beside = goal.Added.Bounded;
        stepsLeft = effort.Times(Budget, program.StepCost);
    }

    private IReadOnlyList<SplitInput> Splits => switched.Assumed.Enclosed.Splits;

    private int Response => attacked.Response;

    /// <summary>The furthest attack found. It stops at the first that crosses the limit.</summary>
    /// <param name="attacked">A loop with ranges or an uncertainty, and its threat.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="known">The best attack so far.</param>
    /// <param name="effort">How hard to try.</param>
    public static ReplayedAttack? Improve(AttackedLoop attacked, HalfSpace limit, ReplayedAttack? known, Effort effort)
    {
        var first = new RunRecord(attacked.Loop, known?.Running, LongestRecord);
        ReplayedAttack? Search(bool isAtStop) =>
            SetProver.Checked(() => new SwitchingSearch(attacked, limit, first, isAtStop, effort).Run(known));

        ReplayedAttack? best = Search(isAtStop: false);
        bool mayStop = attacked.Loop.ReadsInputs(limit) && !attacked.Threat.IsNone && attacked.Loop.Network.CanStop;
        return best?.FirstCrossing is null && mayStop ? ReplayedAttack.Nearer(best, Search(isAtStop: true)) : best;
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
            IEnumerable<ClipPiece[,]?> starts = steps <= LongestLeap ? Leaps(steps) : [];
            best = before;
            foreach (ClipPiece[,]? start in starts.Append(null).TakeWhile(_ => best?.FirstCrossing is null))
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
    private IEnumerable<ClipPiece[,]> Leaps(int steps) =>
        attacked
            .Threat.Sensors.Intersect(loop.Unwatched)
            .SelectMany(sensor => Leaps(sensor, steps))
            .DistinctBy(pieces => string.Concat(pieces.Cast<ClipPiece>()));

    // For each command and each of its ends, the pieces under a lie that throws it well past that end and keeps it
    // there.
    private IEnumerable<ClipPiece[,]> Leaps(int sensor, int steps)
    {
        Moment[] answer = [.. new AttackSizes(loop).Answer(sensor).Take(steps)];
        foreach (Clip clip in Splits.Select(split => split.Clip))
        {
            int delay = Array.FindIndex(answer, now => now[clip.Argument] != 0);
            foreach (double end in new[] { clip.Range.Low.Value, clip.Range.High.Value }.Where(double.IsFinite))
            {
                if (delay >= 0)
                {
                    double lie = Bold * end / answer[delay][clip.Argument];
                    var thrown = new Moment(Array.ConvertAll(answer[delay].Values, value => lie * value), []);
                    yield return Pieces(
                        new RunRecord(Enumerable.Repeat(thrown, steps - delay)),
                        steps,
                        null,
                        -WellPast
                    );
                }
            }
        }
    }

    private double Reach(ReplayedAttack? attack) => room - (attack?.Distance ?? room);

    private ReplayedAttack? Climb(int steps, ReplayedAttack? best, ClipPiece[,]? start)
    {
        ClipPiece[,]? last = null;
        for (int round = 0, idle = 0; round < MaxRounds && idle < 2 && steps <= stepsLeft && !effort.Expired; round++)
        {
            var run = new RunRecord(loop, best?.Running, steps);
            bool isGiven = round == 0 && start is not null;
            ClipPiece[,] pieces = isGiven ? start! : Pieces(run, steps, last, OnEnd);
            SupportSolution solution = Solve(run, pieces, 0);
            if (!double.IsFinite(solution.Value) && Splits is not [] && !isGiven)
            {
                solution = Solve(run, pieces = Pieces(run, steps, null, -WellPast), 0);
            }

            ReplayedAttack? found = Replay(run, solution);
            idle = Reach(found) > (1 + Progress) * Reach(best) ? 0 : idle + 1;
            bool isNew = found is not null && Reach(found) >= (1 - (Progress / 10)) * Reach(best);
            best = isNew ? found : best;
            last = isNew ? pieces : last;
            if (isNew && idle == 0 && round > 0 && Stretch(steps, best!) is var longer && longer != best)
            {
                best = longer;
                last = null;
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
            Splits.Any(split => split.Clip.Range.Nearest(now[split.Clip.Argument]) != now[split.Clip.Argument]);
        while (
            best.FirstCrossing is null
            && steps <= stepsLeft
            && new RunRecord(loop, best.Running, steps).Stretched(Saturates, steps) is { } run
            && Replay(run, Solve(run, Pieces(run, steps, null, -OnEnd), Reach(best))) is { } found
            && Reach(found) > (1 + Progress) * Reach(best)
        )
        {
            best = found;
        }

        return best;
    }

    // Pieces for the steps of the response with which the limit can be crossed, if those of the older steps stay.
    private ClipPiece[,]? Branch(int steps, ReplayedAttack best)
    {
        var run = new RunRecord(loop, best.Running, steps);
        ClipPiece[,] pieces = Pieces(run, steps, null, -WellPast);
        for (int k = 0; k < Response * Splits.Count; k++)
        {
            pieces[k / Splits.Count, k % Splits.Count] = ClipPiece.Any;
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
    private ClipPiece[,] Pieces(RunRecord run, int steps, ClipPiece[,]? last, double tolerance)
    {
        var pieces = new ClipPiece[steps, Splits.Count];
        foreach ((int place, SplitInput split) in Splits.Index())
        {
            double low = split.Clip.Range.Low.Value;
            double high = split.Clip.Range.High.Value;
            for (int age = 0; age < steps; age++)
            {
                double command = age < run.Moments.Count ? run.Moments[age][split.Clip.Argument] : 0;
                double inward =
                    (last is null || last[age, place] == ClipPiece.Within ? tolerance : -tolerance) * split.Sizes[0];
                pieces[age, place] =
                    command > Math.Max(0, high - inward) ? ClipPiece.Above
                    : command < Math.Min(0, low + inward) ? ClipPiece.Below
                    : ClipPiece.Within;
            }
        }

        return pieces;
    }

    private Clipping[] Clips(RunRecord run) => [.. Splits.Select(split => switched.Clipping(split.Clip, run))];

    private SupportSolution Solve(RunRecord run, ClipPiece[,] pieces, double floor)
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
        double[][] plants = switched.Varying?.Shares(run, inputs, switched.Assumed.Enclosed) ?? [];
        var maker = new ScenarioMaker(loop, attacked.Threat, plants, effort.Cancellation) { IsWhole = true };
        return maker.TryReplay(prover, gain, solution, 1, limit);
    }
}
