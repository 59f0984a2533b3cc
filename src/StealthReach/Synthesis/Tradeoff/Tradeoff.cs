using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Search;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis;

/// <summary>What security costs in attack-free performance.</summary>
public static class Tradeoff
{
    /// <summary>The number of points that a curve has unless more or fewer are asked for.</summary>
    public const int DefaultPoints = 8;

    // The curve starts this far above the least gain, and its far end is sought at this multiple of it.
    private const double Headroom = 1.002;
    private const double Loose = 100;

    // Where the least gain is 0, the curve starts at this share of the present one.
    private const double LeastShare = 1e-6;

    // Gaps in γ are measured from this share of the least gain.
    private const double OriginShare = 0.99;

    // Security has stopped improving within this share of the best volume, or of the best reach.
    private const double Settled = 0.001;

    /// <summary>
    /// Refined designs from the least gain found to where security stops improving. The values of γ are chosen where
    /// the curve is longest. The model's γ is not used, and neither are the options' method and γ.
    /// </summary>
    /// <param name="model">The model. Its requirements other than γ hold at every point.</param>
    /// <param name="attackSets">The attack sets whose worst is taken.</param>
    /// <param name="options">The objective, what may change, and the effort.</param>
    /// <param name="points">The most points, from 2 up. There are fewer when there is little to trade.</param>
    /// <param name="progress">Is told of each point.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="NoDesignException">No design exists at any γ, or none was found.</exception>
    public static TradeoffResult Trace(
        LoopModel model,
        IReadOnlyList<AttackSet> attackSets,
        DesignOptions? options = null,
        int points = DefaultPoints,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(points, 2);
        options = (options ?? new DesignOptions()) with { Method = DesignMethod.Refined, Gamma = 1 };
        var problem = new DesignProblem(model, attackSets, options, cancellation);
        CheckedLoop? present = LoopDesigner.MeasurePresent(problem, progress, cancellation);
        (LoopModel tightest, double least) =
            new DesignSearch(problem, progress, cancellation).LeastGain()
            ?? throw Failures.NoStableLoop(problem.IsPapers);
        DesignSearch At(double gamma) => new(problem.At(gamma), null, cancellation);

        double scale = Math.Max(least, problem.PresentGain ?? 0) is > 0 and var gain ? gain : 1;
        progress?.Report(new WorkProgress("Tracing the trade-off", 0, points));
        DesignSearch loose = At(Loose * scale);
        List<CheckedDesign> designs = [.. loose.PresentDesigns, loose.Run().Design];

        double first = Math.Max(Headroom * least, LeastShare * scale);
        SortedSet<double> gammas = [first, Math.Max(first, designs[^1].Gain)];
        designs.AddRange(At(first).From([new Start(tightest, DesignOrigin.Scratch)]));
        List<(double Gamma, CheckedDesign Design)> curve = Curve(problem, gammas, designs);
        for (int tries = 0; curve.Count > 1 && curve.Count < points && tries < 2 * points; tries++)
        {
            progress?.Report(new WorkProgress("Tracing the trade-off", curve.Count, points));
            (int gap, double gamma) = LongestGap(curve, OriginShare * least);
            CheckedDesign[] neighbours = [curve[gap].Design, curve[gap + 1].Design];
            Start[] starts = [.. neighbours.Distinct().Select(design => new Start(design.Model, design.Origin))];
            designs.AddRange(At(gamma).From(starts));
            gammas.Add(gamma);
            curve = Curve(problem, gammas, designs);
        }

        TradeoffPoint[] found = [.. curve.Select(point => new TradeoffPoint(point.Gamma, point.Design, problem))];
        return new TradeoffResult(problem, least, found, present)
        {
            Notes = NoteWording.Of(Notes(problem, found, present)),
        };
    }

    // A design for a lower γ also meets a higher one, so each γ takes the best of all that have been found.
    private static List<(double Gamma, CheckedDesign Design)> Curve(
        DesignProblem problem,
        IEnumerable<double> gammas,
        List<CheckedDesign> designs
    )
    {
        CheckedDesign best = CheckedDesign.Best(designs)!;
        double tolerance =
            problem.Options.Objective switch
            {
                DesignObjective.Volume => Math.Log10(1 + Settled),
                DesignObjective.Distance => Settled * Reach(problem, best),
                _ => Settled * best.Cost,
            };
        var curve = new List<(double Gamma, CheckedDesign Design)>();
        foreach (double gamma in gammas.Append(best.Gain))
        {
            if (CheckedDesign.Best(designs.Where(design => design.Gain <= gamma)) is { } design)
            {
                curve.Add((gamma, design));
                if (design.Cost <= best.Cost + tolerance)
                {
                    break;
                }
            }
        }

        return curve;
    }

    private static double Reach(DesignProblem problem, CheckedDesign design) =>
        design.Results.SelectMany(result => result.Limits).MinBy(limit => limit.Distance) is { } nearest
            ? nearest.Limit.DistanceFrom(problem.Model.Plant.OperatingPoint) - nearest.Distance
            : 0;

    // The curve is steepest just above the least gain, so γ is measured by the logarithm of its excess.
    private static (int Gap, double Gamma) LongestGap(List<(double Gamma, CheckedDesign Design)> curve, double origin)
    {
        double[] x = [.. curve.Select(point => Math.Log(point.Gamma - origin))];
        double[] y = [.. curve.Select(point => point.Design.Cost)];
        int gap = Enumerable
            .Range(0, curve.Count - 1)
            .MaxBy(i => double.Hypot((x[i + 1] - x[i]) / (x[^1] - x[0]), (y[i + 1] - y[i]) / (y[^1] - y[0])));
        return (gap, origin + Math.Exp((x[gap] + x[gap + 1]) / 2));
    }

    private static IEnumerable<DesignNote> Notes(DesignProblem problem, TradeoffPoint[] points, CheckedLoop? present)
    {
        if (points.Length == 1)
        {
            yield return new DesignNote.NothingToTrade();
        }

        if (points[^1].OpensLoop)
        {
            yield return new DesignNote.OpenAt(points[^1].Gamma);
        }

        if (!problem.Performance.IsPapers)
        {
            yield return new DesignNote.OtherRequirements([
                .. problem.Requirements.SkipLast(1).Select(each => (each.Noun, each.Allowed)),
            ]);
        }

        if (
            present?.Analysis.Monitor.Warning is not null
            && !points.Any(point => problem.Monitors.AreOwn(point.Model))
        )
        {
            yield return new DesignNote.UnprovedMonitor();
        }

        foreach (DesignNote note in DesignNotes.Coverage(problem))
        {
            yield return note;
        }
    }
}
