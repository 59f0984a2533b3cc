using StealthReach.Analysis.Bounds;
using StealthReach.Analysis.Monitoring;
using StealthReach.Numerics.Kernels;
using StealthReach.Reachability;
using StealthReach.Reachability.Ellipsoids;
using StealthReach.Reachability.Tails;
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

        ResidualMonitor tightest = Tightest(loop, effort);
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

    internal static ResidualMonitor Tightest(ClosedLoop loop, Effort effort)
    {
        if (loop.Numbers.IsRandom)
        {
            throw new ModelException(
                "monitor",
                "Gaussian noise trips every monitor now and then, so there is no tightest one. Give the "
                    + "monitor, such as {type: quadratic, falseAlarmInterval: 10000}."
            );
        }

        return Around(QuietSystem.Residual(loop), loop.Model.Plant.Sensors, effort);
    }

    /// <summary>
    /// The loop with the monitors that are run. A model that has none gets the tightest quadratic one.
    /// </summary>
    internal static ClosedLoop Completed(ClosedLoop loop, Effort effort) =>
        loop.Model.Monitors is not { } monitors ? loop.With(loop.Model with { Monitor = Tightest(loop, effort) })
        : monitors.All(monitor => monitor.IsComplete) ? loop
        : loop.With(MonitorTuner.Tune(loop.Model, effort.Cancellation));

    /// <summary>The certificate from which the tightest monitor is made, and which shows that it is valid.</summary>
    internal static Certificate TightestCertificate(LoopModel model, ReducedPlant? reduced = null)
    {
        QuietSystem residual = QuietSystem.Residual(ClosedLoop.OfObserver(model, reduced));
        return LeastVolume(residual.System, residual.Output, new Effort(Cancellation: Cancellable.Token));
    }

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
        InvariantEllipsoid bound = InvariantEllipsoid.TryFind(QuietSystem.Error(loop).System, effort)
            ?? throw NoBound();
        Dense root = Semidefinite.TryRoot(Semidefinite.Inflate(bound.Set.Shape, Margins.Headroom))!;
        Dense[] terms =
        [
            Math.Sqrt((bound.Alpha + epsilon) / bound.Alpha) * (loop.C * root),
            .. loop.Model.SensorNoise.UnitInputs(loop.F.Columns).Select(input => loop.F * input),
        ];
        int m = loop.C.Rows;
        ResidualMonitor monitor = Around(
            new QuietSystem(DrivenSystem.Unconstrained(new Dense(m, m), terms), Dense.Identity(m)),
            loop.Model.Plant.Sensors,
            effort
        );

        // k* is the least k with a^(k − 1) (e₁ᵀ P e₁ − α) ≤ ε.
        double excess = bound.Alpha * (bound.Set.Level(error) - 1);
        double step = excess <= epsilon ? 1 : 1 + Math.Ceiling(Math.Log(epsilon / excess) / Math.Log(bound.Rate));
        return new MonitorDesign(monitor, double.IsFinite(step) ? (long)step : null);
    }

    private static Certificate LeastVolume(DrivenSystem system, Dense rows, Effort effort) =>
        EllipsoidSearch.LeastVolume(
            system,
            rows,
            TailSearch.TryFind(system, rows, capWeights: false, effort) ?? throw NoBound(),
            effort
        );

    /// <summary>The least ellipsoid that is proved to hold a signal, which has a row for each sensor.</summary>
    internal static ResidualMonitor Around(QuietSystem residual, IReadOnlyList<Signal> sensors, Effort effort)
    {
        Certificate certificate = LeastVolume(residual.System, residual.Output, effort);
        Dense shape = Semidefinite.Inflate(
            residual.Shape(residual.Output, certificate, effort.Cancellation),
            Margins.Headroom
        );
        int silent = Array.IndexOf(shape.Diagonal(), 0);
        if (silent >= 0)
        {
            throw new ModelException(
                "noise",
                $"No noise reaches the residual of sensor {sensors[silent].Name}, so there is no tightest "
                    + "monitor: any threshold above 0 would do. Give that sensor some noise, or give monitor.Pi."
            );
        }

        Dense pi = (Cholesky.TryFactor(shape) ?? throw NoBound()).Inverse();
        return new ResidualMonitor((1 / (1 + (2 * ResidualMonitor.Rounding(pi, shape))) * pi).ToMatrix());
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

            first = Vectors.Dot(error, now * error) <= room * room * (1 - Margins.Headroom) ? first : k + 1;
        }

        return null;
    }

    private static NoAnswerException NoBound() =>
        new(
            "The residual could not be bounded, because the observer is too near to instability. Make the "
                + "observer faster, or give monitor.Pi."
        );
}
