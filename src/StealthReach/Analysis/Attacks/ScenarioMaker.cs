using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Simulation;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// Turns an optimiser's inputs into a scenario, which counts only once its replay has kept every bound.
/// </summary>
/// <param name="loop">The loop.</param>
/// <param name="threat">What is attacked.</param>
/// <param name="plantErrors">
/// The plant on which to replay, by step, as in <see cref="ScenarioStep.PlantError"/>. The last stays, and none at all
/// is the model's.
/// </param>
/// <param name="cancellation">Ends a replay.</param>
internal sealed class ScenarioMaker(
    WiredLoop loop,
    Threat threat,
    double[][] plantErrors,
    CancellationToken cancellation
)
{
    /// <summary>
    /// A scenario stays this far inside its bounds, so that it is also stealthy where rounding differs.
    /// </summary>
    public const double Margin = 1e-7;
    private const double AmpleMargin = 1e-5;
    private const double RoundingOfAttack = 1e-14;
    private const double WorthScalingUp = 1e-4;
    private const int MaxAttempts = 8;

    /// <summary>The factor by which the inputs of a whole plan are first scaled.</summary>
    public const double WholeScale = 1 - (2 * AmpleMargin);

    private readonly AttackCheck check = loop.Check(threat);

    /// <summary>The plant at the last step. Null is the model's.</summary>
    public double[]? PlantError => plantErrors.LastOrDefault();

    /// <summary>Whether the inputs are a whole plan, which has the steps of the response in it.</summary>
    public bool IsWhole { get; init; }

    /// <summary>
    /// Whether a replay may stray from its plan. An attacked input opens the loop, in which rounding may then grow.
    /// </summary>
    public bool MayStray => threat.Inputs is not [];

    /// <summary>
    /// The replayed scenario for inputs by age, times a sign. Null when no multiple of it keeps the bounds.
    /// </summary>
    public ReplayedAttack? TryReplay(SetProver prover, Dense gain, SupportSolution push, int sign, HalfSpace limit)
    {
        SignalRows planned = Signals(prover, gain, push, sign);

        // Measuring a long scenario would cost a pass over it, so it gets an ample margin instead.
        double[] peaks = push.Long is null ? planned.Peaks() : [];
        double margin = push.Long is null && !IsWhole
            ? Math.Min(0.25, Margin + (RoundingOfAttack * AttackSize(peaks)))
            : AmpleMargin;
        double scale = 1 - (2 * margin);

        // While nothing clips, scaling a scenario scales its noise and its residual alike.
        ReplayedAttack? kept = null;
        bool mayScaleUp = !IsWhole && prover.System.IsPlain && threat.Inputs is [];
        for (int attempt = 0; attempt < MaxAttempts && double.IsFinite(scale * (1 + peaks.Sum())); attempt++)
        {
            ReplayedAttack replay = Run(Scaled(planned, scale), limit, mayOpen: IsWhole, mayStop: false);
            double gauge = replay.Run.Gauge;
            bool holds = replay.Run.Failure is null && gauge <= 1 - margin;
            kept = holds && !(kept?.Distance < replay.Distance) ? replay : kept;
            if (holds && !(attempt == 0 && mayScaleUp && gauge > 0 && gauge < 1 - WorthScalingUp - (2 * margin)))
            {
                break;
            }

            scale *= (1 - Math.Min(0.5, 2 * margin * Math.Pow(8, attempt))) / (double.IsFinite(gauge) ? gauge : 1);
        }

        return kept is null || threat.IsNone ? kept : Concluded(kept, limit);
    }

    /// <summary>The steps of a replayed scenario up to its first crossing.</summary>
    public ReplayedAttack UpToCrossing(ReplayedAttack attack, HalfSpace limit) =>
        attack.FirstCrossing is { } steps && steps < attack.Scenario.Count
            ? Run(attack.Scenario.Take(steps), limit, mayOpen: true, mayStop: true)
            : attack;

    /// <summary>Replays rows of signals as they are.</summary>
    public ReplayedAttack Run(SignalRows signals, HalfSpace limit, bool mayOpen = true, bool mayStop = true) =>
        Run(new Scenario(loop, signals, threat.Inputs, plantErrors), limit, mayOpen, mayStop);

    private ReplayedAttack Run(Scenario scenario, HalfSpace limit, bool mayOpen, bool mayStop) =>
        new(scenario, check.Of(limit, scenario.Excitations(), mayOpen, mayStop, cancellation));

    // The plan with the steps of the response, and with the one that stops the plant, where they take it further.
    private ReplayedAttack Concluded(ReplayedAttack plan, HalfSpace limit)
    {
        SignalRows planned = plan.Scenario.Signals;
        OpenAttack? open = !IsWhole && loop.Network.Response > 0 ? new(loop, threat, plan.Scenario, PlantError) : null;
        SignalRows Opened(bool isHeld) => open is null ? planned : planned.Then(open.Toward(limit, isHeld));

        List<SignalRows> endings = open is null ? [] : [Opened(isHeld: false)];
        if (loop.ReadsInputs(limit) && loop.Network.CanStop)
        {
            var before = new Scenario(loop, Opened(isHeld: true), threat.Inputs, plantErrors);
            endings.Add(before.Signals.Then(StopStep.After(loop, threat, before, limit)));
        }

        ReplayedAttack best = plan;
        foreach (ReplayedAttack whole in endings.Select(ending => Run(ending, limit)))
        {
            bool gains = whole.Run.EndsStopped ? whole.Distance < best.Distance : whole.Distance <= best.Distance;
            best = whole.Run.Failure is null && gains ? whole : best;
        }

        return best;
    }

    // A multiple of the rows, with each attacked input kept in its range.
    private SignalRows Scaled(SignalRows planned, double scale) =>
        planned.Map(block =>
        {
            Dense scaled = scale * block;
            foreach ((int place, int input) in threat.Inputs.Index())
            {
                int column = scaled.Columns - threat.Inputs.Length + place;
                for (int k = 0; k < scaled.Rows; k++)
                {
                    scaled[k, column] = loop.Ranges[input].Nearest(scaled[k, column]);
                }
            }

            return scaled;
        });

    // How many times its quiet size the largest injected signal is, for each monitor's first step.
    private double AttackSize(double[] peaks)
    {
        double size = 0;
        foreach ((Alarm alarm, int[] sensors, _) in loop.Watchers.Where(watcher => watcher.WatchesResidual))
        {
            foreach ((int place, int sensor) in sensors.Index())
            {
                double[] signal = new double[sensors.Length];
                double[] statistics = new double[alarm.Thresholds.Length];
                signal[place] = peaks[sensor];
                alarm.Observe(signal, new double[alarm.Memory], statistics);
                double level = Math.Pow(alarm.Level(statistics), 1.0 / alarm.Degree);
                size += double.IsFinite(level) ? level : 0;
            }
        }

        return size;
    }

    // One row (δ, v, η, attacked inputs) for each step. The state runs under the gain, so that what the inputs leave
    // of the constraint dies out and does not grow with an unstable plant.
    private SignalRows Signals(SetProver prover, Dense gain, SupportSolution push, int sign)
    {
        EnclosedNetwork enclosed = prover.Assumed.Enclosed;
        LoopWires wires = loop.Wires;
        Form Lie(Wire sensed) => enclosed.Network[sensed] is Forged forged ? sensed - forged.Honest : Form.Zero;
        Wire[] others = [.. wires.ProcessNoise, .. wires.SensorNoise, .. threat.Inputs.Select(i => wires.Applied[i])];
        Dense rows = prover.InBasis(enclosed.Whole([.. wires.Sensed.Select(Lie), .. others.Forms]));
        DrivenSystem system = prover.System.WithGain(gain);
        int skipped = rows.Block(0, 0, rows.Rows, system.Unwatched).MaxAbs() == 0 ? system.Unwatched : 0;
        system = skipped > 0 ? system.Watched : system;

        (int steps, IEnumerable<double[]> blocks) = push.Long
            ?? (push.Inputs.Length / Math.Max(1, system.Width), [push.Inputs]);
        Dense both = Dense.Stack(
            Dense.Join(system.A, system.B),
            sign * rows.Block(0, skipped, rows.Rows, system.Order + system.Width)
        );
        return new SignalRows(steps, rows.Rows, Drive(both, system.Order, blocks));
    }

    // Runs [ζ⁺; signals] = matrix · [ζ; u] from rest, on blocks of inputs that are each by age.
    private static IEnumerable<Dense> Drive(Dense matrix, int order, IEnumerable<double[]> blocks)
    {
        var product = new SparseMatrix(matrix.ToProof());
        double[] state = new double[matrix.Columns];
        double[] next = new double[matrix.Rows];
        int width = matrix.Columns - order;
        foreach (double[] inputs in blocks)
        {
            var signals = new Dense(inputs.Length / Math.Max(1, width), matrix.Rows - order);
            for (int k = 0; k < signals.Rows; k++)
            {
                inputs.AsSpan((signals.Rows - 1 - k) * width, width).CopyTo(state.AsSpan(order));
                Array.Clear(next);
                product.Add(state, next);
                next.AsSpan(0, order).CopyTo(state);
                next.AsSpan(order).CopyTo(signals.Row(k));
            }

            yield return signals;
        }
    }
}
