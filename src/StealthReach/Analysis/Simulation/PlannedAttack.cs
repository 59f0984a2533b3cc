using StealthReach.Numerics.Kernels;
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

    private readonly LoopModel model;
    private readonly Loop loop;
    private readonly CancellationToken cancellation;
    private readonly int[] rows;
    private readonly bool[] followsResidual;
    private readonly List<(Excitation Step, double[] Seen)> plan = [];

    // From the change that is wanted in what is seen to δ. It is the identity, but for an algebraic loop.
    private readonly Dense correction;

    public PlannedAttack(LoopModel model, IEnumerable<ScenarioStep> steps, CancellationToken cancellation)
    {
        (this.model, this.cancellation) = (model, cancellation);
        Plant plant = model.Plant;
        var closed = new ClosedLoop(model);
        loop = closed.Numbers;
        followsResidual =
        [
            .. Enumerable
                .Range(0, plant.SensorCount)
                .Select(row => loop.Alarms.Any(alarm => alarm.WatchesResidual && alarm.Sensors.Contains(row))),
        ];

        var replay = new Replay(loop);
        foreach (Excitation step in ScenarioStep.Excitations(plant, steps))
        {
            cancellation.ThrowIfCancellationRequested();
            plan.Add((step, Seen(replay.Step(step))));
            if (plan.Count > MostSteps)
            {
                throw new ModelException("", $"Repeated runs take at most {MostSteps} steps each. Give fewer.");
            }
        }

        rows = [.. Enumerable.Range(0, plant.SensorCount).Where(row => plan.Exists(each => each.Step.Delta[row] != 0))];
        Attacked = new AttackSet(rows.Select(row => row + 1)).WithInputs(
            Enumerable
                .Range(1, plant.InputCount)
                .Where(input =>
                    plan.Exists(each => each.Step.Actuators is [_, ..] all && !double.IsNaN(all[input - 1]))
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
        var replay = new Replay(loop with { Alarms = [] });
        double[][] memories = [.. loop.Alarms.Select(alarm => new double[alarm.Memory])];
        Excitation Next()
        {
            cancellation.ThrowIfCancellationRequested();
            noise.MoveNext();
            return new Excitation(noise.Current.Delta, noise.Current.V, noise.Current.Eta, [], null);
        }

        var held = new HeldInputs(loop);
        for (int k = 0; k < SettlingSteps; k++)
        {
            Excitation step = Next();
            Moment now = replay.Step(step);
            Observe(now, memories, isSettling: true);
            held.Next(step, now.Applied, rings: false);
        }

        int? crossing = model.Limits.Any(limit => !limit.ReadsInputs && Distance(limit, replay.State, []) <= 0)
            ? 0
            : null;
        int? alarm = null;
        for (int k = 0; k < plan.Count && (crossing is null || alarm is null); k++)
        {
            Excitation honest = Next() with { Actuators = plan[k].Step.Actuators, Plant = plan[k].Step.Plant };
            Excitation step = rows is [] ? honest : honest with { Delta = Delta(replay.Peek(honest), plan[k].Seen) };
            Moment now = replay.Step(step);
            alarm ??= Observe(now, memories, isSettling: false) ? k : null;
            double[] counted = held.Next(step, now.Applied, rings: alarm == k);
            bool Crosses(Limit limit) => Distance(limit, limit.ReadsInputs ? now.State : replay.State, counted) <= 0;

            // What counts at the step that stops the plant was reached before it.
            crossing ??= held.IsStopped && model.Limits.Any(limit => limit.ReadsInputs && Crosses(limit)) ? k : null;
            crossing ??= model.Limits.Any(Crosses) ? k + 1 : null;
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

    private double[] Seen(Moment now) =>
        [.. followsResidual.Select((follows, row) => follows ? now.Residual[row] : now.Reading[row])];

    private Dense Correction()
    {
        Plant plant = model.Plant;
        var gain = new Dense(rows.Length, rows.Length);
        var atRest = new Replay(loop);
        foreach ((int j, int row) in rows.Index())
        {
            double[] delta = new double[plant.SensorCount];
            delta[row] = 1;
            double[] seen = Seen(
                atRest.Peek(
                    new Excitation(
                        delta,
                        new double[plant.ProcessNoiseCount],
                        new double[plant.SensorNoiseCount],
                        [],
                        null
                    )
                )
            );
            for (int i = 0; i < rows.Length; i++)
            {
                gain[i, j] = seen[rows[i]];
            }
        }

        return rows is [] ? gain : gain.ToMatrix().Inverse();
    }

    private double[] Delta(Moment honest, double[] planned)
    {
        double[] seen = Seen(honest);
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
        foreach ((Alarm alarm, double[] memory) in loop.Alarms.Zip(memories))
        {
            if (isSettling && alarm.WatchesResidual)
            {
                continue;
            }

            double[] source = alarm.WatchesResidual ? now.Residual : now.Reading;
            double[] statistics = new double[alarm.Thresholds.Length];
            alarm.Observe(Array.ConvertAll(alarm.Sensors, row => source[row]), memory, statistics);
            rings |= !(Replay.Level(alarm, statistics) <= 1);
        }

        return rings;
    }

    private double Distance(Limit limit, double[] deviation, double[] applied)
    {
        double[] state = [.. model.Plant.OperatingPoint];
        Vectors.AddScaled(1, deviation, state);
        return limit.DistanceFrom(state, applied);
    }
}

/// <summary>What happened in one run.</summary>
/// <param name="FirstCrossing">The number of steps after which a limit was first crossed.</param>
/// <param name="FirstAlarm">The step of the first alarm, from 0.</param>
internal readonly record struct RunOutcome(int? FirstCrossing, int? FirstAlarm);
