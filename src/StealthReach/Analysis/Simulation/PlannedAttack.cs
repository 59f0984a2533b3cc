using StealthReach.Systems;

namespace StealthReach.Analysis.Simulation;

/// <summary>
/// A scenario as a policy: what the monitors are to see of each attacked sensor. That is its residual, or its reading
/// where no monitor watches the residual.
/// </summary>
internal sealed class PlannedAttack
{
    // Settling lasts until the slowest mode has shrunk to this, which leaves 0.01 % of its variance missing.
    private const double Settled = 1e-2;
    private const int MostSettlingSteps = 1_000_000;
    private const int MostSteps = 1_000_000;

    private readonly WiredLoop loop;
    private readonly Replay unwatched;
    private readonly HalfSpace[] onStates;
    private readonly HalfSpace[] onInputs;
    private readonly CancellationToken cancellation;
    private readonly int[] rows;
    private readonly Wire[] followed;
    private readonly List<(Excitation Step, double[] Seen)> plan = [];

    // From the change that is wanted in what is seen to δ. It is the identity, but for an algebraic loop.
    private readonly Dense correction;

    public PlannedAttack(LoopModel model, IEnumerable<ScenarioStep> steps, CancellationToken cancellation)
    {
        this.cancellation = cancellation;
        Plant plant = model.Plant;
        var closed = new ClosedLoop(model);
        loop = WiredLoop.Of(model);
        unwatched = new Replay(loop.Network with { Watches = [] });
        onInputs = [.. loop.Network.Limits.Where(loop.ReadsInputs)];
        onStates = [.. loop.Network.Limits.Except(onInputs)];
        bool IsResidual(int row) => loop.Watchers.Any(each => each.WatchesResidual && each.Sensors.Contains(row));
        followed =
        [
            .. loop.Wires.Readings.Select((reading, row) => IsResidual(row) ? loop.Wires.Residuals[row] : reading),
        ];

        Replay replay = unwatched.Copy();
        foreach (Excitation step in steps.Select(ScenarioStep.Exciter(plant, loop)))
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Add((step, replay.Step(step).Of(followed)));
            if (plan.Count > MostSteps)
            {
                throw new ModelException("", $"Repeated runs take at most {MostSteps} steps each. Give fewer.");
            }
        }

        rows = [.. Enumerable.Range(0, plant.SensorCount).Where(row => plan.Exists(each => each.Step.Lies[row] != 0))];
        Attacked = new AttackSet(rows.Select(row => row + 1)).WithInputs(
            Enumerable
                .Range(1, plant.InputCount)
                .Where(input =>
                    plan.Exists(each => each.Step.Drives is [_, ..] all && !double.IsNaN(all[input - 1]))
                )
        );
        correction = Correction();
        SettlingSteps = Settling(closed);
    }

    public AttackSet Attacked { get; }

    public int Steps => plan.Count;

    public int SettlingSteps { get; }

    /// <summary>One run, with noise from an endless stream.</summary>
    public RunOutcome Run(IEnumerator<ScenarioStep> noise)
    {
        // The monitors are run here, so that those on the residual can start empty, as a plan takes them to.
        Replay replay = unwatched.Copy();
        double[][] memories = [.. loop.Watchers.Select(watcher => new double[watcher.Alarm.Memory])];
        Excitation Next()
        {
            cancellation.ThrowIfCancellationRequested();
            noise.MoveNext();
            return Excitation.Of(noise.Current.Delta, noise.Current.V, noise.Current.Eta);
        }

        var held = new HeldInputs(loop);
        for (int k = 0; k < SettlingSteps; k++)
        {
            Excitation step = Next();
            replay.Advance(step);
            Observe(replay.Now, memories, isSettling: true);
            held.Next(step, replay.Now, rings: false);
        }

        int? crossing = onStates.Any(limit => Crosses(limit, replay.Next)) ? 0 : null;
        int? alarm = null;
        for (int k = 0; k < plan.Count && (crossing is null || alarm is null); k++)
        {
            Excitation honest = Next() with { Drives = plan[k].Step.Drives, Errors = plan[k].Step.Errors };
            Excitation step = rows is [] ? honest : honest with { Lies = Lies(replay.After(honest).Now, plan[k].Seen) };
            Moment now = replay.Step(step);
            alarm ??= Observe(now, memories, isSettling: false) ? k : null;
            foreach ((Wire input, double counted) in loop.Wires.Applied.Zip(held.Next(step, now, rings: alarm == k)))
            {
                now.Values[input.Id] = counted;
            }

            // What counts at the step that stops the plant was reached before it.
            crossing ??= onInputs.Any(limit => Crosses(limit, now.Values)) ? k + (held.IsStopped ? 0 : 1) : null;
            crossing ??= onStates.Any(limit => Crosses(limit, replay.Next)) ? k + 1 : null;
        }

        return new RunOutcome(crossing, alarm);
    }

    private static int Settling(ClosedLoop loop)
    {
        double slowest = Math.Max(
            Spectrum.Radius(loop.Feedback()),
            loop.Model.NeedsObserver ? Spectrum.Radius(loop.A - (loop.L * loop.C)) : 0
        );

        // Delays and repeated modes take as many steps as they have states, whatever their eigenvalues.
        double steps = (2 * loop.A.Rows) + loop.Controller.A.Rows + Math.Ceiling(Math.Log(Settled) / Math.Log(slowest));
        return steps is >= 0 and <= MostSettlingSteps
            ? (int)steps
            : throw new NoAnswerException(
                $"The loop takes more than {MostSettlingSteps} steps to reach steady operation, which every run "
                    + "starts from. Sample it more slowly."
            );
    }

    private Dense Correction()
    {
        var gain = new Dense(rows.Length, rows.Length);
        foreach ((int j, int row) in rows.Index())
        {
            Excitation unit = loop.Calm();
            unit.Lies[row] = 1;
            double[] seen = unwatched.After(unit).Now.Of(followed);
            for (int i = 0; i < rows.Length; i++)
            {
                gain[i, j] = seen[rows[i]];
            }
        }

        return rows is [] ? gain : gain.ToMatrix().Inverse();
    }

    private double[] Lies(Moment honest, double[] planned)
    {
        double[] seen = honest.Of(followed);
        double[] delta = new double[seen.Length];
        foreach (
            (int row, double value) in rows.Zip(correction * Array.ConvertAll(rows, row => planned[row] - seen[row]))
        )
        {
            delta[row] = value;
        }

        return delta;
    }

    // Tells whether a monitor rings.
    private bool Observe(Moment now, double[][] memories, bool isSettling)
    {
        bool rings = false;
        foreach ((Watcher watcher, double[] memory) in loop.Watchers.Zip(memories))
        {
            if (!(isSettling && watcher.WatchesResidual))
            {
                double[] statistics = new double[watcher.Alarm.Thresholds.Length];
                watcher.Alarm.Observe(now.Of(loop.Wires.Of(watcher)), memory, statistics);
                rings |= !(watcher.Alarm.Level(statistics) <= 1);
            }
        }

        return rings;
    }

    private bool Crosses(HalfSpace limit, double[] values) =>
        loop.Network[limit.Signal].Reads.At(values) >= limit.Bound.Value;
}

/// <summary>What happened in one run.</summary>
/// <param name="FirstCrossing">The number of steps after which a limit was first crossed.</param>
/// <param name="FirstAlarm">The step of the first alarm, from 0.</param>
internal readonly record struct RunOutcome(int? FirstCrossing, int? FirstAlarm);
