using System.Collections.Concurrent;
using StealthReach.Analysis;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>The pieces of a search for sensors to secure, and the choices that they give for each budget.</summary>
internal sealed class ProtectionJob
{
    private const int MostDesigns = 1000;

    // The volume bound is only nearly monotone, so a subset's counts for this much less along each axis.
    private const double VolumeSlack = 1.01;

    private readonly PieceSource source;
    private readonly LoopModel model;
    private readonly ProtectionOptions options;
    private readonly IProgress<WorkProgress>? progress;
    private readonly CancellationToken cancellation;
    private readonly Lazy<SecurityAnalyzer> full;
    private readonly Lazy<SecurityAnalyzer> lean;
    private readonly ConcurrentDictionary<AttackSet, AttackSetResult> results = new();
    private readonly PrunedSearch search;
    private int designs;
    private int choiceCount;
    private int dealt;

    public ProtectionJob(
        PieceSource source,
        LoopModel model,
        ProtectionOptions options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        DesignRules.RequireMeasurable(model, options.Objective);
        this.source = source;
        this.model = model;
        this.options = options;
        this.progress = progress;
        this.cancellation = cancellation;
        full = new(() => SecurityAnalyzer.Create(model, options.Objective.Whole() with { Threads = 1 }, cancellation));
        lean = new(() =>
            SecurityAnalyzer.Create(
                model,
                options.Objective.BoundsOnly() with
                {
                    BoundsOnly = options.Objective == DesignObjective.Volume,
                },
                cancellation
            )
        );
        _ = Rest(AttackSet.None).ToThreat(Plant);
        search = new PrunedSearch(Plant.SensorCount, Evaluate, options.InputCount(Plant));
    }

    public Plant Plant => model.Plant;

    /// <summary>The number of sensors and inputs that can be secured.</summary>
    public int SignalCount => Plant.SensorCount + options.InputCount(Plant);

    public int MostChoices => options.Redesign is null ? AttackSet.MaxFamilySize : MostDesigns;

    public int SetsAnalysed => search.Analysed + designs;

    /// <summary>The analysis of the present loop under noise alone, or null when it is redesigned.</summary>
    public AnalysisResult? WithoutAttack() =>
        options.Redesign is null ? full.Value.Analyze(source, [], null, cancellation) : null;

    /// <summary>What qualifies the ranking, given the result of <see cref="WithoutAttack"/>.</summary>
    public IReadOnlyList<string> Warnings(AnalysisResult? quiet, IEnumerable<ProtectionChoice> ranking)
    {
        IEnumerable<AttackSetResult> shown = ranking.Select(choice => choice.Result);
        LoopModel judged = model with { Monitors = ranking.First().Design?.Model?.Monitors ?? model.Monitors };
        return Caveats.Of(judged, quiet is null ? [.. shown] : [quiet.AttackFree, .. shown], quiet?.Monitor).InWords();
    }

    /// <summary>The attack sets that the choices leave, in the dictionary order of the secured sensors.</summary>
    /// <exception cref="ModelException">The budget is wrong, or there are too many choices.</exception>
    public IReadOnlyList<AttackSet> Choices(int budget)
    {
        if (budget < 0 || budget > SignalCount)
        {
            throw new ModelException(
                "",
                $"The budget is {budget}, but the plant has {Text.Count(SignalCount, options.Noun)}. "
                    + $"Give 0 to {SignalCount}."
            );
        }

        double count = AttackSet.Combinations(SignalCount, budget);
        return count <= MostChoices
            ?
            [
                .. AttackSet
                    .OfSize(SignalCount, budget)
                    .Select(set => Rest(AttackSet.OfPlaces(Plant.SensorCount, set.Sensors))),
            ]
            : throw new ModelException(
                "",
                $"There are {Text.Number(count, 12)} ways to secure {budget} of the {SignalCount} {options.Noun}s, "
                    + $"and one job takes at most {MostChoices}"
                    + (options.Redesign is null ? ". Give" : " designs. Leave out ProtectionOptions.Redesign, or give")
                    + $" a budget nearer to 0 or to {SignalCount}."
            );
    }

    /// <summary>
    /// The analysis of a choice on the present loop, or a probe: the objective's metric alone for a smaller set.
    /// </summary>
    public Piece<AttackSetResult> Analysis(AttackSet set, bool isChoice) =>
        new($"{(isChoice ? "choice" : "probe")} {set}", () =>
            (isChoice ? full : lean).Value.AnalyzeSet(set, cancellation)
        );

    /// <summary>The design for a choice, with its analysis.</summary>
    public Piece<TargetedDesign> Design(AttackSet set) =>
        new($"design {set}", () =>
            TargetedDesign.Make(
                model,
                [set],
                options.Redesign! with
                {
                    Objective = options.Objective,
                },
                ([set], new AnalysisOptions()),
                cancellation
            )
        );

    /// <summary>The choices that were analysed, best first, and why each of those without a design has none.</summary>
    /// <param name="choices">From <see cref="Choices"/>.</param>
    /// <param name="ceiling">A cost above which a choice may be pruned.</param>
    public (ProtectionChoice[] Ranking, string[] Failures) Rank(IReadOnlyList<AttackSet> choices, double ceiling)
    {
        choiceCount = choices.Count;
        if (options.Redesign is null)
        {
            HashSet<AttackSet> analysed = [.. search.Run(choices, ceiling, prune: !options.Exhaustive)];
            return (
                Sorted(choices.Where(analysed.Contains).Select(set => new ProtectionChoice(Rest(set), results[set]))),
                []
            );
        }

        TargetedDesign[] made = Workers.Map(
            choices,
            options.Threads,
            set => source.Get(Design(set)),
            progress,
            "Designing for each choice",
            cancellation
        );
        designs += made.Length;
        return (
            Sorted(
                made.Where(design => design.Model is not null)
                    .Select(design => new ProtectionChoice(Rest(design.Targets[0]), design.Results[0], design))
            ),
            [.. made.Select(design => design.Failure).OfType<string>()]
        );
    }

    /// <summary>A cost that the exact stealthy set of the present loop is proved to have at least.</summary>
    public double ProvedFloor(AttackSet set) =>
        search.Floor(set) is var floor
        && (options.Objective != DesignObjective.Volume || floor == double.PositiveInfinity)
            ? floor
            : double.NegativeInfinity;

    private AttackSet Rest(AttackSet set) => set.Complement(Plant.SensorCount, options.InputCount(Plant));

    // The other metric settles a tie, as between choices that are all unbounded.
    private ProtectionChoice[] Sorted(IEnumerable<ProtectionChoice> choices) =>
        [
            .. choices
                .OrderBy(choice => options.Objective.Cost(choice.Result))
                .ThenBy(choice => (DesignObjective.Distance.Cost(choice.Result), choice.Result.Log10Volume)),
        ];

    private PrunedSearch.Bounds[] Evaluate(IReadOnlyList<AttackSet> sets, bool areChoices)
    {
        int done = search.Analysed;
        int first = areChoices ? dealt : 0;
        dealt += areChoices ? sets.Count : 0;

        // Shards that share a checkpoint start on different sets, and by then find the rest finished.
        var bounds = new PrunedSearch.Bounds[sets.Count];
        Workers.Map(
            options.Shard.OwnFirst(sets.Count, first),
            options.Threads,
            i => bounds[i] = Measure(sets[i], first + i),
            cancellation
        );
        return bounds;

        PrunedSearch.Bounds Measure(AttackSet set, int place)
        {
            bool inFull = areChoices && (options.Shard.Owns(place) || source.Holds(Analysis(set, isChoice: true).Key));
            AttackSetResult result = results[set] = source.Get(Analysis(set, inFull));
            int count = Interlocked.Increment(ref done);
            progress?.Report(new WorkProgress("Analysing attack sets", count, Math.Max(count, choiceCount)));
            double atLeast =
                options.Objective != DesignObjective.Volume
                    ? options.Objective.AttainedCost(result)
                    : result.Status switch
                    {
                        BoundStatus.Bounded => result.Log10Volume - (model.Plant.ShownCount * Math.Log10(VolumeSlack)),
                        BoundStatus.Unbounded => double.PositiveInfinity,
                        _ => double.NegativeInfinity,
                    };
            return new PrunedSearch.Bounds(atLeast, options.Objective.Cost(result));
        }
    }
}
