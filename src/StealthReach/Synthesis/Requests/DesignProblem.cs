using StealthReach.Analysis;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Lmi;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using StealthReach.Systems.Large;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requests;

/// <summary>A request for a design, with its defaults filled in.</summary>
internal sealed record DesignProblem
{
    /// <exception cref="ModelException">The model or the family lacks something that a design needs.</exception>
    /// <exception cref="NoDesignException">The plant's structure rules out every design.</exception>
    public DesignProblem(
        LoopModel model,
        IReadOnlyList<AttackSet> family,
        DesignOptions options,
        CancellationToken cancellation
    )
    {
        Capacity.RequireDense(model.Plant, "Design", Capacity.OtherCommands);
        Given = model;
        Family = RequireFamily(family, model.Plant);
        Options = options;
        DesignRules.Require(model, Family, options);
        KeepsPids = !options.Free && model.Controller is OutputFeedback { Pids.Count: > 0 };
        KeepsIntegrators = !options.Free && IntegralAction.Count(model) > 0;
        LoopModel stated = model with { Performance = model.Performance ?? new Performance() };
        Plant = new BalancedPlant(stated, PlantUnits.Diagonal(stated));
        if (options.Method == DesignMethod.Refined)
        {
            WorkBudget.RequireFeasible(Plant.States, (long)Family.Count * TermsOf(Family[0], 0).Length, options.Effort);
        }

        Present = DesignCheck.TryClose(model);
        PresentGain = Present is null ? null : DesignCheck.Gain(stated, cancellation);
        Obstacles.RequireStabilizable(stated, Plant);
        Terms = [.. Family.SelectMany(SmoothTerms)];
        if (options.KeepOrder && Present is null)
        {
            throw Refusals.NoOrderToKeep();
        }

        Model = model with { Performance = Defaults.Complete(model, options.Gamma, KeepsIntegrators, cancellation) };
        Monitors = MonitorRule.Of(model, Tunes(TunedParts.Monitor), cancellation);
    }

    /// <summary>The model as the user gave it.</summary>
    public LoopModel Given { get; }

    /// <summary>
    /// The model with every requirement written out. Left to its default, one would slip at each redesign.
    /// </summary>
    public LoopModel Model { get; private init; }

    public IReadOnlyList<AttackSet> Family { get; }

    public DesignOptions Options { get; private init; }

    public BalancedPlant Plant { get; }

    public MonitorRule Monitors { get; private init; }

    public bool KeepsPids { get; }

    public bool KeepsIntegrators { get; }

    public bool TunesObserver => Tunes(TunedParts.Observer) && Given.NeedsObserver;

    /// <summary>
    /// Whether a controller u = K x̂ that must not change keeps a copy of its observer, while the monitor gets a new
    /// one. That copy could not follow a clipped input, as the observer does.
    /// </summary>
    public bool SeparatesObserver =>
        TunesObserver
        && !Tunes(TunedParts.Controller)
        && Given is { Controller: StateFeedback, Observer: not null }
        && !Given.Plant.HasRanges;

    /// <summary>Whether it is the paper's own problem, for which there are LMIs and gradients.</summary>
    public bool IsPapers =>
        Performance.IsPapers
        && DesignRules.Beyond(Given, Family, Options) is null
        && !Given.Limits.Any(limit => limit.ReadsInputs && Options.Objective != DesignObjective.Volume);

    /// <summary>The user's own loop. Null when it is incomplete or unstable.</summary>
    public ClosedLoop? Present { get; }

    public double? PresentGain { get; }

    /// <summary>What a descent with gradients minimises the worst of.</summary>
    public IReadOnlyList<MetricTerm> Terms { get; }

    public Performance Performance => Model.Performance!;

    /// <summary>The bounds on the control loop, of which γ is the last.</summary>
    public Requirement[] Requirements => Requirement.Of(Performance);

    public double Gamma => Performance.Gamma!.Value;

    public ObserverDisk? Disk => Performance.ObserverDisk;

    public LmiSettings LmiSettings =>
        new(Gamma, Disk ?? new ObserverDisk(0, 1))
        {
            Cost = Options.Objective == DesignObjective.Volume ? LmiCost.Trace : LmiCost.Distance,
            A = Options.A,
            B = Options.B,
            Threads = Options.Threads,
        };

    public bool Tunes(TunedParts parts) => Options.Tune.HasFlag(parts);

    /// <summary>The same request, with the present monitors left as they are.</summary>
    public DesignProblem KeepingMonitors() => this with { Monitors = Monitors with { Tunes = false } };

    /// <summary>The same request at another γ, with a share of the effort.</summary>
    public DesignProblem At(double gamma, double share = 1) =>
        this with
        {
            Model = Model with { Performance = new Performance(Performance) { Gamma = gamma } },
            Options = Options with { Effort = share * Options.Effort },
        };

    /// <summary>
    /// The family's sets, each once. Throws if there is none, or one names a sensor that the plant lacks.
    /// </summary>
    public static AttackSet[] RequireFamily(IReadOnlyList<AttackSet> family, Plant plant)
    {
        foreach (AttackSet set in family)
        {
            set.ToThreat(plant);
        }

        return family.Count > 0 ? [.. family.Distinct()] : throw Refusals.NoAttackSet();
    }

    /// <summary>The tight bounds on the objective's metric alone, for each set of the family.</summary>
    public IReadOnlyList<AttackSetResult> Bounds(LoopModel loop, CancellationToken cancellation)
    {
        var analyzer = SecurityAnalyzer.Create(loop, Options.Objective.BoundsOnly(), cancellation);
        return [.. Family.Select(set => analyzer.AnalyzeSet(set, cancellation))];
    }

    /// <summary>What each of the <see cref="Terms"/> stands for, by the tight analysis, up to one constant.</summary>
    public double[] LogSizes(IReadOnlyList<AttackSetResult> results) =>
        [
            .. Terms.Select(term =>
                term.Direction is null
                    ? results[term.Set].Log10Volume * Math.Log(10) / Model.Plant.ShownCount
                    : Math.Log(term.Margin - results[term.Set].Limits[term.Limit].Distance)
            ),
        ];

    /// <summary>Whether some design could bound the objective's metric for this set.</summary>
    public bool CanBound(AttackSet set) => Obstacles.Hidden(Model, Plant, set, TermsOf(set, 0)).Obstacle is null;

    // A set that is unbounded away from every limit has no stationary ellipsoid. The tight analysis still judges it.
    private MetricTerm[] SmoothTerms(AttackSet set, int index)
    {
        MetricTerm[] terms = TermsOf(set, index);
        (bool isBounded, NoDesignException? obstacle) = Obstacles.Hidden(Given, Plant, set, terms);
        return obstacle is not null ? throw obstacle
            : isBounded ? terms
            : [];
    }

    private MetricTerm[] TermsOf(AttackSet set, int index)
    {
        var volume = new MetricTerm(index, set.HonestRows(Given.Plant))
        {
            Shown = Given.Plant.Form is null ? null : Given.Plant.ShownRows() * Plant.T,
            IsRelative = Options.Objective == DesignObjective.Margin,
        };
        return Options.Objective == DesignObjective.Volume ? [volume] : [.. LimitTerms(volume)];
    }

    // The stealthy set is symmetric, so of two limits on one line only the nearer counts.
    private List<MetricTerm> LimitTerms(MetricTerm volume) =>
        Given
            .Limits.Select(
                (limit, place) =>
                    volume with
                    {
                        Limit = place,
                        Direction = Dense.RowVector(limit.Direction) * Plant.T,
                        Margin = limit.DistanceFrom(Given.Plant.OperatingPoint),
                    }
            )
            .Where(term => double.IsFinite(term.Margin))
            .OrderBy(term => term.Margin)
            .Aggregate(new List<MetricTerm>(), (kept, term) =>
                kept.Exists(other => AreParallel(other, term)) ? kept : [.. kept, term]
            );

    private static bool AreParallel(MetricTerm one, MetricTerm other) =>
        (one.Direction! - other.Direction!).MaxAbs() == 0 || (one.Direction! + other.Direction!).MaxAbs() == 0;
}
