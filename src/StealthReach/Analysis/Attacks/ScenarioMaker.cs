using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Simulation;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Systems;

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
    ClosedLoop loop,
    Threat threat,
    double[][] plantErrors,
    CancellationToken cancellation
)
{
    // A scenario stays this far inside its bounds, so that it is also stealthy where rounding differs.
    private const double Margin = 1e-7;
    private const double AmpleMargin = 1e-5;
    private const double RoundingOfAttack = 1e-14;
    private const double WorthScalingUp = 1e-4;
    private const int MaxAttempts = 8;

    /// <summary>The factor by which the inputs of a whole plan are first scaled.</summary>
    public const double WholeScale = 1 - (2 * AmpleMargin);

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
    public ReplayedAttack? TryReplay(SetProver prover, Dense gain, SupportSolution push, int sign, Limit limit)
    {
        SignalRows planned = Signals(prover, gain, push, sign);

        // Measuring a long scenario would cost a pass over it, so it gets an ample margin instead.
        double[] peaks = push.Long is null ? planned.Peaks() : [];
        double margin = push.Long is null && !IsWhole
            ? Math.Min(0.25, Margin + (RoundingOfAttack * AttackSize(peaks)))
            : AmpleMargin;
        double scale = 1 - (2 * margin);

        // While nothing clips, scaling a scenario scales its noise and its residual alike.
        Loop stealthy = IsWhole ? loop.Numbers : loop.Numbers with { Response = 0 };
        ReplayedAttack? kept = null;
        for (int attempt = 0; attempt < MaxAttempts && double.IsFinite(scale * (1 + peaks.Sum())); attempt++)
        {
            (ReplayedAttack replay, AttackCheck check) = Run(stealthy, Scaled(planned, scale), limit, mayStop: false);
            bool holds = check.Failure is null && check.Gauge <= 1 - margin;
            kept = holds && !(kept?.Distance < replay.Distance) ? replay : kept;
            if (
                holds
                && !(
                    attempt == 0
                    && !IsWhole
                    && prover.System.IsPlain
                    && threat.Inputs is []
                    && check.Gauge > 0
                    && check.Gauge < 1 - WorthScalingUp - (2 * margin)
                )
            )
            {
                break;
            }

            scale *=
                (1 - Math.Min(0.5, 2 * margin * Math.Pow(8, attempt)))
                / (double.IsFinite(check.Gauge) ? check.Gauge : 1);
        }

        return kept is null || threat.IsNone ? kept : Concluded(kept, limit);
    }

    /// <summary>The steps of a replayed scenario up to its first crossing.</summary>
    public ReplayedAttack UpToCrossing(ReplayedAttack attack, Limit limit) =>
        attack.UpToCrossing(loop.Numbers, threat, limit, cancellation);

    /// <summary>Replays rows of signals as they are.</summary>
    public (ReplayedAttack Replay, AttackCheck Check) Run(
        Loop numbers,
        SignalRows signals,
        Limit limit,
        bool mayStop = true
    )
    {
        var scenario = new Scenario(loop.Model.Plant, signals, threat.Inputs, plantErrors);
        var check = AttackCheck.Of(numbers, threat, limit.HalfSpace, scenario.Excitations(), cancellation, mayStop);
        return (new ReplayedAttack(scenario, check), check);
    }

    // The plan with the steps of the response, and with the one that stops the plant, where they take it further.
    private ReplayedAttack Concluded(ReplayedAttack plan, Limit limit)
    {
        SignalRows planned = plan.Scenario.Signals;
        bool opens = !IsWhole && loop.Numbers.Response > 0;
        SignalRows Opened(bool isHeld) =>
            opens ? planned.Then(OpenAttack.After(loop, threat, plan.Scenario, limit, PlantError, isHeld)) : planned;

        List<SignalRows> endings = opens ? [Opened(isHeld: false)] : [];
        if (limit.ReadsInputs && loop.Numbers.Alarms.Count > 0)
        {
            var before = new Scenario(loop.Model.Plant, Opened(isHeld: true), threat.Inputs, plantErrors);
            endings.Add(before.Signals.Then(StopStep.After(loop.Numbers, threat, before, limit.HalfSpace)));
        }

        ReplayedAttack best = plan;
        foreach (SignalRows ending in endings)
        {
            (ReplayedAttack whole, AttackCheck check) = Run(loop.Numbers, ending, limit);
            bool gains = check.EndsStopped ? whole.Distance < best.Distance : whole.Distance <= best.Distance;
            best = check.Failure is null && gains ? whole : best;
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
                    scaled[k, column] = loop.Numbers.Ranges[input].Clip(scaled[k, column]).Value;
                }
            }

            return scaled;
        });

    // How many times its quiet size the largest injected signal is, for each monitor's first step.
    private double AttackSize(double[] peaks)
    {
        double size = 0;
        foreach (Alarm alarm in loop.Numbers.Alarms.Where(alarm => alarm.WatchesResidual))
        {
            foreach ((int place, int sensor) in alarm.Sensors.Index())
            {
                (double[] signal, double[] statistics) = (
                    new double[alarm.Sensors.Length],
                    new double[alarm.Thresholds.Length]
                );
                signal[place] = peaks[sensor];
                alarm.Observe(signal, new double[alarm.Memory], statistics);
                double level = Math.Pow(Replay.Level(alarm, statistics), 1.0 / alarm.Degree);
                size += double.IsFinite(level) ? level : 0;
            }
        }

        return size;
    }

    // One row (δ, v, η, attacked inputs) for each step. The state runs under the gain, so that what the inputs leave
    // of the constraint dies out and does not grow with an unstable plant.
    private SignalRows Signals(SetProver prover, Dense gain, SupportSolution push, int sign)
    {
        Dense all = prover.InBasis(prover.Loop.Built.Signals);
        int plain = all.Rows - loop.B.Columns;
        Dense rows = all.SelectRows([.. Enumerable.Range(0, plain), .. threat.Inputs.Select(input => plain + input)]);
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
        var product = new Runs(matrix.ToProof());
        (double[] state, double[] next, int width) = (
            new double[matrix.Columns],
            new double[matrix.Rows],
            matrix.Columns - order
        );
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
