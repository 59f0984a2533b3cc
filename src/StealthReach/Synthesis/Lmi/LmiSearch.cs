using StealthReach.Numerics.Sdp;

namespace StealthReach.Synthesis.Lmi;

/// <summary>
/// The search over a, b and λ. Scouting solves leave λ free, so that each finds the best λ for its a and b. They scan
/// a, and then close in. The designs come from plain solves at the best points. Each batch is fixed before it starts,
/// so the threads change nothing.
/// </summary>
internal sealed class LmiSearch(LmiTask task, IProgress<WorkProgress>? progress, CancellationToken cancellation)
{
    private const double LeastOdds = -3;
    private const double GreatestOdds = 14;
    private const double FirstShare = 0.5;
    private const double LeastShare = 0.01;
    private const int MaxTangents = 3;
    private const int PlannedSolves = 20;

    // A slight preference for a large λ carries the scouts across stretches where the bound is nearly level.
    private const double Lean = 1.15;

    private static readonly SdpOptions Fine = new()
    {
        Tolerance = 1e-6,
        NearTolerance = 1e-3,
        Threads = 1,
    };

    // Scouts go in pairs, so each gets half the threads.
    private readonly SdpOptions rough = new()
    {
        Tolerance = 1e-3,
        NearTolerance = 3e-2,
        Threads = Math.Max(1, task.Settings.Threads / 2),
    };

    private readonly List<Scout> scouts = [];
    private int done;

    /// <summary>A point of the first batch.</summary>
    public LmiPoint Start => Point(new Place(2, FirstShare), task.NaturalLambda);

    private Scout? Best => scouts.Where(scout => double.IsFinite(scout.Bound)).MinBy(scout => scout.Bound);

    public IReadOnlyList<LmiCandidate> Run()
    {
        Scan();
        if (Best is null)
        {
            return [];
        }

        MoveA(1);
        MoveB(0.1, 0.9);
        MoveA(0.5);
        MoveB(
            Best.Place.Share switch
            {
                < FirstShare => [LeastShare, 0.3],
                > FirstShare => [0.7, 0.999],
                _ => [0.3, 0.7],
            }
        );
        MoveA(0.25);
        return Designs(Best);
    }

    // Raises a until the bound rises too.
    private void Scan()
    {
        for (double odds = 2; odds <= GreatestOdds; odds += 4)
        {
            Visit(new Place(odds - 2, FirstShare), new Place(odds, FirstShare));
            if (Best?.Place.Odds < odds)
            {
                return;
            }

            if (Best is null && odds == 2 && LmiLeastGain.IsOutOfReach(task.Plant, task.Gamma, cancellation))
            {
                return;
            }
        }

        if (Best is null)
        {
            // A sensor that must be used in spite of the attack needs all the weight that the residual can have.
            Visit([.. Enumerable.Range(1, 6).Select(odds => new Place(odds, LeastShare))]);
        }
    }

    private void MoveA(double step)
    {
        for (Scout? centre = null; centre != Best;)
        {
            centre = Best!;
            Place place = centre.Place;
            Visit(
                place with
                {
                    Odds = Math.Max(LeastOdds, place.Odds - step),
                },
                place with
                {
                    Odds = Math.Min(GreatestOdds, place.Odds + step),
                }
            );
        }
    }

    private void MoveB(params double[] shares) =>
        Visit([.. shares.Select(share => Best!.Place with { Share = share })]);

    private void Visit(params Place[] places)
    {
        // Where a or b is fixed, places that differ in it are the same.
        Place Free(Place place) =>
            new(task.Settings.A is null ? place.Odds : 0, task.Settings.B is null ? place.Share : FirstShare);

        Scout? guide = Best;
        Place[] fresh = [.. places.Select(Free).Except(scouts.Select(scout => scout.Place))];
        scouts.AddRange(InParallel(fresh, place => Explore(place, guide)));
    }

    // Each solve minimises a tangent of log(t · cost), and is repeated while it lands far from where that was taken.
    private Scout Explore(Place place, Scout? guide)
    {
        var scout = new Scout(
            place,
            guide?.Lambda ?? task.NaturalLambda,
            guide?.Cost ?? task.CostWeight.Trace(),
            double.PositiveInfinity
        );
        for (int round = 0; round < MaxTangents; round++)
        {
            LmiPoint point = Point(place, scout.Lambda);
            var program = new LmiProgram(task, point, Lean * scout.Cost);
            SdpSolution solution = SdpSolver.Solve(program.Problem, rough, null, cancellation);
            if (solution.Status is not (SdpStatus.Optimal or SdpStatus.NearOptimal))
            {
                break;
            }

            (double lambda, double cost) = program.Outcome(solution);
            double bound = task.Level(point.A) * cost;
            if (!(lambda > 0 && cost > 0 && bound < scout.Bound))
            {
                break;
            }

            // The factor by which the new tangent's slope differs from the old.
            double tilt = cost / scout.Cost * Math.Pow(lambda / scout.Lambda, 4);
            scout = new Scout(place, lambda, cost, bound);
            if (tilt is > 0.5 and < 2 || bound > 5 * guide?.Bound)
            {
                break;
            }
        }

        return scout;
    }

    // The bound ranks designs only roughly, so the caller gets some variety to choose from. The best λ is either at the
    // edge of feasibility or where the bound levels out, so one point lies just inside it and one beyond.
    private LmiCandidate[] Designs(Scout best)
    {
        LmiPoint Near(Scout scout, double factor) => Point(scout.Place, factor * scout.Lambda);
        double Offset(Scout scout) => Math.Round(scout.Place.Odds - best.Place.Odds, MidpointRounding.AwayFromZero);

        IEnumerable<LmiPoint> others = scouts
            .Where(scout => double.IsFinite(scout.Bound) && Offset(scout) != 0)
            .OrderBy(scout => scout.Bound)
            .DistinctBy(Offset)
            .Take(3)
            .Select(scout => Near(scout, 0.99));
        LmiCandidate?[] designs = InParallel([Near(best, 0.99), Near(best, 1.1), Near(best, 0.6), .. others], point =>
            new LmiProgram(task, point).TrySolve(Fine, cancellation)
        );
        return [.. designs.OfType<LmiCandidate>().OrderBy(design => design.Bound)];
    }

    private LmiPoint Point(Place place, double lambda)
    {
        double a = task.Settings.A ?? (1 / (1 + Math.Exp(-place.Odds)));
        return new LmiPoint(a, task.Settings.B ?? (place.Share * a), lambda);
    }

    private TResult[] InParallel<T, TResult>(T[] items, Func<T, TResult> work)
    {
        progress?.Report(new WorkProgress("Solving design SDPs", done, Math.Max(PlannedSolves, done + items.Length)));
        done += items.Length;
        return Workers.Map(items, task.Settings.Threads, work, cancellation);
    }

    /// <summary>The search's coordinates.</summary>
    /// <param name="Odds">log(a/(1 − a)), because sampled plants need an a very near 1.</param>
    /// <param name="Share">b/a. Beyond b = a the other inputs gain nothing.</param>
    private readonly record struct Place(double Odds, double Share);

    /// <summary>A visited place, with the best λ found there. The bound is infinite where none was.</summary>
    private sealed record Scout(Place Place, double Lambda, double Cost, double Bound);
}
