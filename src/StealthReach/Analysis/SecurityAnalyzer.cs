using System.Diagnostics;
using StealthReach.Analysis.Monitoring;
using StealthReach.Numerics.Kernels;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis;

/// <summary>
/// Answers how far a stealthy attacker can push a loop that starts at rest, and whether it can reach a limit.
/// One analyzer may be used from several threads.
/// </summary>
public sealed class SecurityAnalyzer
{
    private readonly LoopModel given;
    private readonly ClosedLoop noisy;
    private readonly WiredModel loop;
    private readonly IReadOnlyList<int> states;

    /// <summary>Checks the model, and designs the tightest valid monitor if it has none.</summary>
    /// <exception cref="ModelException">
    /// The controller or observer is missing, or is unstable without any attack.
    /// </exception>
    /// <exception cref="NoAnswerException">No monitor could be designed.</exception>
    public SecurityAnalyzer(LoopModel model, AnalysisOptions? options = null)
        : this(model, options, default) { }

    internal SecurityAnalyzer(LoopModel model, AnalysisOptions? options, CancellationToken cancellation)
    {
        using var scope = new Cancellable(cancellation);
        cancellation.ThrowIfCancellationRequested();
        given = model;
        Options = options ?? new AnalysisOptions();
        states = Options.States ?? [.. Enumerable.Range(0, model.Plant.ShownCount)];
        if (
            states.Count == 0
            || states.Distinct().Count() < states.Count
            || states.Any(state => state < 0 || state >= model.Plant.ShownCount)
        )
        {
            throw new ModelException(
                "",
                $"Choose at least one of the plant's {Text.Count(model.Plant.ShownCount, model.Plant.ShownNoun)}, "
                    + "and each only once."
            );
        }

        string? obstacle =
            Options.Method == BoundMethod.Invariant ? "the invariant method needs all states. Use the tight one"
            : Options.States is null && Options.Metrics == Metrics.Volume
                ? "there is then no volume of all states. Ask for distances"
            : null;
        noisy = new ClosedLoop(
            model,
            ReducedPlant.For(model, Options.States ?? [], obstacle, Options.ReducesAbove, cancellation)
        );
        noisy = MonitorTuner.Completed(noisy, new Effort(Cancellation: cancellation));
        loop = new WiredModel(Options.NoNoise ? noisy.Model.WithoutNoise() : noisy.Model, noisy.Reduced);
    }

    /// <summary>The model that is analysed: it has its monitor, and no noise if the options say so.</summary>
    public LoopModel Model => loop.Model;

    /// <summary>The options.</summary>
    public AnalysisOptions Options { get; }

    /// <summary>The stand-in for a large plant. Null for one that is analysed as it is.</summary>
    internal ReducedPlant? Reduced => loop.Reduced;

    /// <summary>The timestamp from which the time limit counts. Null counts from the start of each call.</summary>
    internal long? Started { get; init; }

    /// <summary>
    /// The same as the constructor, with a way to end it. Reducing a large plant and designing or tuning the monitors
    /// can take a while.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="options">The options. Null takes the defaults.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ModelException">
    /// The controller or observer is missing, or is unstable without any attack.
    /// </exception>
    /// <exception cref="NoAnswerException">No monitor could be designed.</exception>
    public static SecurityAnalyzer Create(
        LoopModel model,
        AnalysisOptions? options = null,
        CancellationToken cancellation = default
    ) => new(model, options, cancellation);

    /// <summary>Analyses attack sets in parallel, with noise alone for comparison, and checks the monitor.</summary>
    /// <param name="sets">The attack sets. Null takes <see cref="AttackSet.DefaultFamily(int)"/>.</param>
    /// <param name="progress">Told of each finished set, on any thread.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    public AnalysisResult Analyze(
        IReadOnlyList<AttackSet>? sets = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => Analyze(PieceSource.Direct, sets ?? AttackSet.DefaultFamily(Model.Plant.SensorCount), progress, cancellation);

    /// <summary>Analyses one attack set. <see cref="AttackSet.None"/> stands for noise alone.</summary>
    public AttackSetResult AnalyzeSet(AttackSet attacked, CancellationToken cancellation = default) =>
        AnalyzeSet(attacked, NewBudget(), cancellation);

    /// <summary>
    /// Finds the worst stealthy scenario against one limit, whatever <see cref="AnalysisOptions.BoundsOnly"/> says.
    /// </summary>
    /// <param name="attacked">The attacked sensors.</param>
    /// <param name="limit">
    /// The limit. Null takes the model's limit at which an attack uses the largest share of the margin.
    /// </param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ModelException">There is no limit to attack.</exception>
    /// <exception cref="NoAnswerException">No scenario survived its replay, or none was found in time.</exception>
    public WorstAttack FindAttack(AttackSet attacked, Limit? limit = null, CancellationToken cancellation = default)
    {
        // Under a risk, the chance is shared among the model's limits, and another one counts as one more.
        Limit? target = limit?.On(Model.Plant);
        if (loop.Reduced is not null && target is not null && !Model.Limits.Contains(target))
        {
            long started = Started ?? Stopwatch.GetTimestamp();
            SecurityAnalyzer own =
                NewBudget()
                    .TryFinish(
                        token => new SecurityAnalyzer(Model with { Limits = [target] }, Options, token)
                        {
                            Started = started,
                        },
                        cancellation
                    )
                ?? throw TimeBudget.Passed("the plant was being reduced");
            return own.FindAttack(attacked, null, cancellation);
        }

        WiredModel aimed =
            target is null || Model.Limits.Contains(target)
                ? loop
                : new(Model with { Limits = [.. Model.Limits.Where(own => own.Name != target.Name), target] }, null);
        IReadOnlyList<Limit> limits = target is null ? Model.Limits : [target];
        if (!limits.Any(candidate => double.IsFinite(candidate.B)))
        {
            throw new ModelException("critical", "The model has no limit to attack. Add one under 'critical'.");
        }

        AnalysisOptions options = Options with { BoundsOnly = false, KeepEvidence = true };
        LimitResult[] results =
            Stages.Run<LimitResult[]>(
                new Effort(Options.Effort, Cancellation: cancellation),
                NewBudget(),
                effort => new SetAnalysis(aimed, attacked, options, effort).Measure(limits),
                (earlier, later) => [.. earlier.Zip(later, Stages.Better)]
            ) ?? throw TimeBudget.Passed("the first attack was being sought");
        LimitResult nearest = LimitResult.Leading(results, result => result.MarginAttained).First();
        return new WorstAttack(
            Model,
            attacked,
            nearest,
            nearest.Worst
                ?? throw new NoAnswerException("No stealthy scenario survived its replay, because of rounding.")
        )
        {
            CheckMonitor = CheckMonitor,
        };
    }

    /// <summary>
    /// The paper's invariant ellipsoid for the whole loop, which gives its time-varying bound from any state at the
    /// attack's start. The coordinates are (x, xc, e) with e = x − x̂, or (x, e) under a <see cref="StateFeedback"/>,
    /// and (x, xc) for no attack. Null when the paper's relaxed loop is not stable.
    /// </summary>
    /// <exception cref="ModelException">The model has something that the paper's loop lacks.</exception>
    /// <exception cref="NoAnswerException">None was found in time.</exception>
    public InvariantEllipsoid? FindInvariantEllipsoid(AttackSet attacked, CancellationToken cancellation = default)
    {
        Model.RequirePapersLoop("The paper's ellipsoid of the whole loop");
        Capacity.RequireDense(Model.Plant, "The paper's ellipsoid of the whole loop", "Reduce the model first.");
        TimeBudget time = NewBudget();
        return time.TryFinish<InvariantEllipsoid?[]>(
            token => [InvariantEllipsoid.TryFind(PapersSystem(attacked), new Effort(Options.Effort, time.End, token))],
            cancellation
        )
            is [var found]
            ? found
            : throw TimeBudget.Passed("the ellipsoid was being sought");
    }

    /// <summary>Bounds the largest monitor value that the model's noise alone can cause.</summary>
    public MonitorCheck CheckMonitor(CancellationToken cancellation = default) =>
        CheckMonitor(NewBudget(), cancellation);

    internal AnalysisResult Analyze(
        PieceSource source,
        IReadOnlyList<AttackSet> sets,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        var results = new AttackSetResult[sets.Count + 1];
        MonitorCheck? monitor = null;
        RunPieces(
            source,
            Shard.Whole,
            sets,
            (i, result) => results[i] = result,
            check => monitor = check,
            progress,
            cancellation
        );
        return new AnalysisResult(given, Options, monitor!, results[^1], results[..^1]) { Reduced = loop.Reduced };
    }

    /// <summary>Computes one shard's part of the pieces of an analysis, for the source to keep.</summary>
    internal void RunShard(
        PieceSource source,
        Shard shard,
        IReadOnlyList<AttackSet> sets,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    ) => RunPieces(source, shard, sets, (_, _) => { }, _ => { }, progress, cancellation);

    /// <summary>The paper's relaxed loop for an attack set.</summary>
    internal DrivenSystem PapersSystem(AttackSet attacked)
    {
        var relaxed = new AttackedLoop(WiredLoop.Of(Model with { Limits = [] }), attacked.ToThreat(Model.Plant), true);
        BoundedSystem system = new AssumedNetwork(relaxed.For(Premise.Nothing), Premise.Nothing).Enclosed.System;
        return DrivenSystem.Of(system, 0, system.Order);
    }

    // The pieces are each attack set, noise alone, and the check of the monitors.
    private void RunPieces(
        PieceSource source,
        Shard shard,
        IReadOnlyList<AttackSet> sets,
        Action<int, AttackSetResult> takeSet,
        Action<MonitorCheck> takeMonitor,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        AttackSet[] all = [.. sets, AttackSet.None];
        Array.ForEach(all, set => set.ToThreat(Model.Plant));
        Action<TimeBudget> OfSet(AttackSet set, int place) =>
            time =>
                takeSet(
                    place,
                    source.Get(
                        new Piece<AttackSetResult>(set.Count == 0 ? "noise" : $"set {set}", () =>
                            AnalyzeSet(set, time, cancellation)
                        )
                    )
                );
        void OfMonitor(TimeBudget time) =>
            takeMonitor(source.Get(new Piece<MonitorCheck>("monitor", () => CheckMonitor(time, cancellation))));

        Action<TimeBudget>[] pieces = shard.Take<Action<TimeBudget>>([.. all.Select(OfSet), OfMonitor]);
        TimeBudget whole = NewBudget();

        // The check of the monitors is unlike the sets. If it goes first, each thread starts by loading its own code.
        // On a large plant it is the shortest piece, and best fills the end.
        bool isSmall = Model.Plant.StateCount <= TimeBudget.PromptStates;
        pieces = isSmall && pieces is [.. var others, var last] ? [last, .. others] : pieces;
        int threads = Math.Clamp(pieces.Length, 1, Options.Threads ?? Environment.ProcessorCount);
        int started = 0;
        int Run(Action<TimeBudget> piece)
        {
            int rounds = (pieces.Length - Interlocked.Increment(ref started) + threads) / threads;
            piece(whole.Share(rounds));
            return rounds;
        }

        Workers.Map(pieces, threads, Run, progress, "Analysing", cancellation);
    }

    private AttackSetResult AnalyzeSet(AttackSet attacked, TimeBudget time, CancellationToken cancellation) =>
        Stages.Run(
            new Effort(Options.Effort, Cancellation: cancellation),
            time,
            stage => new SetAnalysis(loop, attacked, Options, stage).Run(states),
            Stages.Better
        ) ?? Unreached(attacked);

    private MonitorCheck CheckMonitor(TimeBudget time, CancellationToken cancellation)
    {
        bool designed = given.Monitors is null;
        return time.TryFinish(
                token => MonitorCheck.Of(noisy, designed, new Effort(Options.Effort, time.End, token)),
                cancellation
            ) ?? MonitorCheck.Unreached(noisy.Model.Monitors!, designed);
    }

    // The result for a set that the time limit has left with no bound and no attack.
    private AttackSetResult Unreached(AttackSet attacked)
    {
        LimitResult Open(Limit limit) =>
            new(
                limit,
                limit.DistanceFrom(Model.Plant.OperatingPoint),
                double.IsPositiveInfinity(limit.B) ? limit.B : double.NegativeInfinity
            );

        _ = attacked.ToThreat(Model.Plant);
        LimitResult[] limits = Options.Metrics.HasFlag(Metrics.Distance) ? [.. Model.Limits.Select(Open)] : [];
        return new AttackSetResult(attacked, BoundStatus.NoBound, null, limits, [])
        {
            AllowedProbability = Model.Risk?.Probability ?? 1,
        };
    }

    private TimeBudget NewBudget() => TimeBudget.Of(Options.TimeLimit, Started, Model.Plant);
}
