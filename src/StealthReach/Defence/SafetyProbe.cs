using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>Judges variants of one model against a family of attack sets, for a search over them.</summary>
internal sealed class SafetyProbe
{
    private readonly IReadOnlyList<AttackSet> family;
    private readonly AnalysisOptions options;
    private readonly IProgress<WorkProgress>? progress;
    private readonly CancellationToken cancellation;

    // The set that last settled a question is asked first, as it is likely to settle the next.
    private readonly List<AttackSet> order;
    private int tried;

    /// <exception cref="ModelException">The model has no limits, or a set does not fit it.</exception>
    public SafetyProbe(
        LoopModel model,
        IReadOnlyList<AttackSet> family,
        AnalysisOptions? options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        if (!model.Limits.Any(limit => double.IsFinite(limit.B)))
        {
            throw new ModelException("critical", "The model has no limits to keep. Add them under 'critical'.");
        }

        this.options = (options ?? new AnalysisOptions()) with { Metrics = Metrics.Both };
        (this.family, this.progress, this.cancellation) = (family, progress, cancellation);
        order = [.. family.OrderByDescending(set => set.Count).Union([AttackSet.None])];
        order.ForEach(set => set.ToThreat(model.Plant));
    }

    /// <summary>Whether every set, and noise alone, is proved safe.</summary>
    public bool IsSafe(LoopModel model) => !Any(model, boundsOnly: true, verdict => verdict != Verdict.Safe);

    /// <summary>Whether a replayed attack of some set crosses a limit.</summary>
    public bool IsBroken(LoopModel model) => Any(model, boundsOnly: false, verdict => verdict == Verdict.Unsafe);

    /// <summary>The plain analysis of a model, which owes nothing to the search.</summary>
    public AnalysisResult Analyze(LoopModel model) =>
        SecurityAnalyzer.Create(model, options, cancellation).Analyze(family, progress, cancellation);

    /// <summary>The same, for a model that the search found safe.</summary>
    /// <exception cref="NoAnswerException">It does not come out safe.</exception>
    public AnalysisResult Confirm(LoopModel model)
    {
        AnalysisResult analysis = Analyze(model);
        return analysis.Results.Append(analysis.AttackFree).All(result => result.Verdict == Verdict.Safe)
            ? analysis
            : throw new NoAnswerException("The search found a safe model, but its full analysis does not confirm it.");
    }

    /// <summary>Halves an interval whose first end passes a test, and returns the last value that passed.</summary>
    /// <param name="passing">A value that passes.</param>
    /// <param name="failing">One that does not, above or below it.</param>
    /// <param name="precision">How near the two must come, as a share of the larger.</param>
    /// <param name="passes">The test. It gets values of four digits, which people can copy.</param>
    public static double Bisect(double passing, double failing, double precision, Func<double, bool> passes)
    {
        const int MostRounds = 20;
        for (
            int round = 0;
            round < MostRounds && Math.Abs(passing - failing) > precision * Math.Max(passing, failing);
            round++
        )
        {
            double middle = Digits.Nearest((passing + failing) / 2, 4);
            (passing, failing) = passes(middle) ? (middle, failing) : (passing, middle);
        }

        return passing;
    }

    private bool Any(LoopModel model, bool boundsOnly, Func<Verdict?, bool> settles)
    {
        var analyzer = SecurityAnalyzer.Create(
            model,
            options with
            {
                BoundsOnly = boundsOnly,
                Metrics = Metrics.Distance,
                FindsMargins = false,
                KeepEvidence = false,
            },
            cancellation
        );
        progress?.Report(new WorkProgress("Searching", tried++, Math.Max(tried, 24)));
        AttackSet? settling = order.Find(set => settles(analyzer.AnalyzeSet(set, cancellation).Verdict));
        if (settling is not null)
        {
            order.Remove(settling);
            order.Insert(0, settling);
        }

        return settling is not null;
    }
}
