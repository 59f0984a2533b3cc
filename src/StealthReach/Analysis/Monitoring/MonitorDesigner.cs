using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Monitoring;
using StealthReach.Numerics.Kernels;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis;

/// <summary>
/// Designs the monitor with the least quiet set that noise alone never trips. It needs no controller.
/// </summary>
public static class MonitorDesigner
{
    private const long LongestSettling = 100_000_000;

    /// <summary>Designs the monitor for the model's observer and noise. Any monitor that it has is ignored.</summary>
    /// <exception cref="ModelException">
    /// The observer is missing or unstable, or a residual has no noise at all.
    /// </exception>
    /// <exception cref="NoAnswerException">The residual could not be bounded.</exception>
    public static MonitorDesign Design(
        LoopModel model,
        MonitorOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        using var scope = new Cancellable(cancellation);
        options ??= new MonitorOptions();
        bool isFromRest = options.Method == BoundMethod.Tight && options.InitialError is null;
        ClosedLoop loop = isFromRest ? ObserverLoop(model, cancellation) : ClosedLoop.OfObserver(model);
        double[] error = [.. options.InitialError ?? new double[model.Plant.StateCount]];
        Require.Length("The initial error", error.Length, model.Plant.StateCount, "state");
        Require.Finite("The initial error", Dense.RowVector(error));
        var effort = new Effort(Cancellation: cancellation);
        if (options.Method == BoundMethod.Invariant)
        {
            return ByInvariant(loop, options.Epsilon, error, effort);
        }

        ResidualMonitor tightest = MonitorTuner.Quadratic(loop, effort);
        if (Vectors.MaxAbs(error) == 0)
        {
            return new MonitorDesign(tightest, 1);
        }

        var widened = new ResidualMonitor(tightest.Pi / (1 + options.Epsilon));
        return new MonitorDesign(
            widened,
            Settling(loop, widened, error, 1 - (1 / Math.Sqrt(1 + options.Epsilon)), cancellation)
        );
    }

    /// <summary>
    /// Checks the model's own monitors against its noise, after tuning what they lack. Null when they are left out.
    /// </summary>
    /// <exception cref="ModelException">The observer is missing or unstable.</exception>
    public static MonitorCheck? Check(LoopModel model, CancellationToken cancellation = default) =>
        model.Monitors is null
            ? null
            : MonitorCheck.Of(
                model,
                MonitorTuner.Tune(model, cancellation).Monitors!,
                new Effort(Cancellation: cancellation),
                everyInterval: true
            );

    // The residual depends on neither the controller nor the limits, so a reduction need not follow them.
    private static ClosedLoop ObserverLoop(LoopModel model, CancellationToken cancellation)
    {
        LoopModel bare = model with { Controller = null, Limits = [] };
        return ClosedLoop.OfObserver(bare, ReducedPlant.For(bare, [], null, Capacity.Unreduced, cancellation));
    }

    // The least ellipsoid around C · (the error's ellipsoid, widened by ε) + F · (the noise). That sum is the reachable
    // set of a system with A = 0.
    private static MonitorDesign ByInvariant(ClosedLoop loop, double epsilon, double[] error, Effort effort)
    {
        WiredLoop wired = WiredLoop.Of(loop.Model);
        Network quiet = QuietLoop.Of(wired, residuals: true, readings: false);
        var relaxed = new QuietSystem(
            quiet with { Layout = quiet.Layout! with { IsRelaxed = true } },
            wired.Wires.States.Forms - wired.Wires.Estimates.Forms
        );
        InvariantEllipsoid bound = InvariantEllipsoid.TryFind(relaxed.System, effort) ?? throw TightestWeight.NoBound();
        Dense root = Semidefinite.TryRoot(Semidefinite.Inflate(bound.Set.Shape, Headroom.Share))!;
        var draft = new NetworkDraft();
        Wire[] inBall = draft.Add("error", Noise.Ball(root.Columns, 1), root.Columns);
        Wire[] eta = draft.Add("sensor noise", loop.Model.SensorNoise.ToProof(loop.F.Columns), loop.F.Columns);
        Dense ofError = Math.Sqrt((bound.Alpha + epsilon) / bound.Alpha) * (loop.C * root);
        Form[] sum = (ofError.ToProof() * inBall) + (loop.F.ToProof() * eta);
        Wire[] residuals = draft.Add("residual", sum.Select(form => new State(form)));
        Dense weight = TightestWeight.Of(
            new QuietSystem(draft.Finish(), residuals.Forms),
            loop.Model.Plant.Sensors,
            effort
        );
        var monitor = new ResidualMonitor(weight.ToMatrix());

        // k* is the least k with a^(k − 1) (e₁ᵀ P e₁ − α) ≤ ε.
        double excess = bound.Alpha * (bound.Set.Level(error) - 1);
        double step = excess <= epsilon ? 1 : 1 + Math.Ceiling(Math.Log(epsilon / excess) / Math.Log(bound.Rate));
        return new MonitorDesign(monitor, double.IsFinite(step) ? (long)step : null);
    }

    // The initial error adds C (A − L C)^(k − 1) e₁ to the residual, which must fit in the room that noise leaves.
    // The Gramian W sums the squares of all that is still to come.
    private static long? Settling(
        ClosedLoop loop,
        ResidualMonitor monitor,
        double[] error,
        double room,
        CancellationToken cancellation
    )
    {
        Dense dynamics = loop.A - (loop.L * loop.C);
        Dense now = loop.C.Transposed().Congruence(monitor.Pi);
        Dense? toCome = Lyapunov.TryCreate(dynamics)?.SolveAdjoint(now);
        long first = 1;
        for (long k = 1; room > 0 && toCome is not null && k < LongestSettling; k++, error = dynamics * error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Vectors.Dot(error, toCome * error) <= room * room / 2)
            {
                return first;
            }

            first = Vectors.Dot(error, now * error) <= room * room * (1 - Headroom.Share) ? first : k + 1;
        }

        return null;
    }
}
