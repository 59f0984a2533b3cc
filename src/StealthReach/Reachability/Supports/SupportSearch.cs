using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// Closes in on the largest r ζ from both sides: multipliers for a bound, and inputs that come near it.
/// </summary>
internal sealed class SupportSearch
{
    private const double SweepBudget = 6e9;
    private const double ConeBudget = 1.2e11;
    private const double ReplayBudget = 6e9;

    // A loop with fewer watched states than this gets less of the optimisers' budgets, because it should not take as
    // long.
    private const double FullSize = 55;
    private const double LeastBudget = 0.04;

    // Past the multipliers, the check sums blocks of 2ᵈ steps. A monitor's memory costs a block one threshold.
    private const int Doublings = 6;
    private const int DoublingsWithMemory = 10;
    private const int FewestLeaps = 64;

    // The steps are followed until the tail adds this share. On long horizons they may leave up to a thousand times
    // more. The optimisers cover all but their own share.
    private const double TailShare = 1e-6;
    private const double ConeShare = 2e-5;
    private const double LongShare = 1e-3;
    private const double VeryLongShare = 8e-3;
    private const int VeryLong = 1_000_000;
    private const int BriefSteps = 64;

    // A window grows while its oldest steps add more than this share, or an attack falls this far short of the bound.
    private const double OldShare = 4e-5;
    private const double AttackGap = 2e-4;

    private readonly DrivenSystem system;
    private readonly double[] weights;
    private readonly DrivenSystem watched;
    private readonly Decay decay;
    private readonly Effort effort;
    private SupportSolution? split;

    /// <param name="system">The system.</param>
    /// <param name="row">r.</param>
    /// <param name="gain">A gain that keeps the watched states from growing, as far as one can.</param>
    /// <param name="weights">The inputs' weights for which the gain was found.</param>
    /// <param name="effort">How hard to try.</param>
    public SupportSearch(DrivenSystem system, Dense row, Dense gain, double[] weights, Effort effort)
    {
        this.weights = weights;
        this.system = system;
        DrivenSystem closed = system.WithGain(gain);
        watched = closed.Watched;
        decay = new Decay(closed, row);
        Sweeping = effort;
        this.effort = effort with
        {
            Factor = effort.Factor * Math.Clamp(Math.Pow(watched.Order / FullSize, 3), LeastBudget, 1),
        };
        int width = Math.Max(1, system.Width);
        LongestExact = IsCheap
            ? Math.Min(Decay.NearSteps, Effort.MostNumbers / (4 * width))
            : Math.Min(
                this.effort.Times(ConeBudget, ConeSolver.TypicalIterations * ConeProgram.StepCost(watched)),
                Effort.MostNumbers / (12 * width)
            );

        // A push that is made as it is read cannot share a Gaussian ball, and splitting knows only plain balls.
        int further =
            IsCheap && system.Deviations == 0
                ? effort.Times(ReplayBudget, 700 + (system.Order * (system.Order + width) / 2.0))
            : system.IsPlain ? SplittingSolver.LongestHorizon(watched, this.effort)
            : 0;
        Longest = Math.Max(LongestExact, further);
    }

    /// <summary>The most steps that the effort allows to optimise.</summary>
    public int Longest { get; }

    /// <summary>Whether a push is a plain sum, because there is no constraint and no memory.</summary>
    public bool IsCheap => system.Constraints == 0 && !system.HasMemory;

    /// <summary>Whether the budget, and not the loop, has decided the length of a window.</summary>
    public bool WasCutShort { get; private set; }

    private int LongestExact { get; }

    private Effort Sweeping { get; }

    // A push of so few steps is made even when time is up, because an attack that does nothing shows nothing.
    private int Brief => Math.Min(BriefSteps, LongestExact / 8);

    /// <summary>A root of the ellipsoid in which a tail holds the watched states.</summary>
    public static Dense? Start(DrivenSystem system, Tail tail)
    {
        (int first, int count) = (system.Unwatched, system.Order - system.Unwatched);
        return Semidefinite.TryRoot(tail.Shape.ToDense().Block(first, first, count, count));
    }

    /// <summary>Follows the terms until the tail no longer matters, and says how many steps to optimise.</summary>
    public Horizon Survey(Tail tail)
    {
        // Under Gaussian noise the check takes every step by itself.
        ImpulseResponse response = decay.Response;
        (int n, int width) = (system.Order, system.Width);
        double stepCost =
            system.Deviations > 0 ? 20_000 + (4.0 * n * n) : (200.0 * width) + (n * width / 2.0) + (n * n / 100.0);
        int most = Sweeping.Times(SweepBudget, stepCost);
        Dense shape = tail.Shape.ToDense();
        double Rest() => Math.Sqrt(Math.Abs(response.Rows.Congruence(shape)[0, 0]));
        (double rest, double earlier, int looked) = (Rest(), 0, Decay.NearSteps / 2);
        while (response.Steps < most && rest > ShareAt(response.Steps) * decay.Sum && !effort.Expired)
        {
            decay.Advance();
            rest = response.Blocks < 256 || response.Blocks % 8 == 0 ? Rest() : rest;
            if (response.Steps >= looked)
            {
                // At the pace of the last doubling, would all the steps that are left halve the tail?
                bool isHopeless = earlier > 0 && Math.Log(earlier / Rest()) * most / (looked / 2.0) < Math.Log(2);
                (earlier, looked, most) = (Rest(), 2 * looked, isHopeless ? 0 : most);
            }
        }

        int window = decay.Covering(ConeShare);
        int affordable = Math.Min(LongestExact, Decay.NearSteps);
        window = window > affordable ? Math.Max(affordable, decay.Covering(LongShare)) : window;
        window = window > VeryLong ? Math.Max(VeryLong, decay.Covering(VeryLongShare)) : window;

        // A few more steps let the multipliers die out, and let an attack from rest get under way.
        int more = window > VeryLong ? 0 : (window / 16) + 4;
        window =
            window == 0
                ? 0
                : Math.Min(window + more, Math.Min(window > LongestExact ? Longest : LongestExact, response.Steps + 4));

        // Steps that hold only a small part of the sum are not worth optimising, nor millions that miss a tenth of it
        // worth replaying.
        double whole = decay.Sum + Rest();
        bool isPartial =
            window >= Decay.NearSteps / 50
            && decay.SumTo(Math.Min(window, response.Steps)) < (window > VeryLong ? 0.9 : 0.25) * whole;
        return new Horizon(
            isPartial ? BriefSteps : window,
            response.Steps,
            decay.Sum > 0 ? Rest() / decay.Sum : 0,
            isPartial
        );
    }

    /// <summary>The certificate of the least bound found, the window that it needed, and about its value.</summary>
    public (Certificate Certificate, int Window, double Value) Bound(Tail tail, Horizon horizon)
    {
        int window = horizon.Window;
        var solution = new SupportSolution([], [], 0);
        if (!IsCheap && window > 0)
        {
            // The best multipliers may die out more slowly than the plain terms, along a zero of the honest sensors.
            Dense? start = Start(system, tail);
            solution = Solve(window, start, null);
            while (!horizon.IsPartial && solution.OldShare > OldShare && Longer(window) is { } longer)
            {
                window = longer;
                solution = Solve(window, start, null);
            }
        }

        int steps = Math.Max(horizon.Steps, window + (window / 4));
        int single = IsCheap
            ? 0
            : (window / LiftedSystem.BlockSteps * LiftedSystem.BlockSteps) + LiftedSystem.BlockSteps;
        int doublings = system.HasMemory ? DoublingsWithMemory : Doublings;
        int leaps = ((steps - single) >> doublings) + 1;

        // Making the blocks costs about as much as d · n single steps.
        bool pays =
            system.Deviations == 0
            && leaps >= (system.HasMemory ? 4 : FewestLeaps)
            && steps - single > doublings * system.Order;
        WasCutShort = !IsCheap && (horizon.IsPartial || 1.5 * window > LongestExact);
        var multipliers = new Matrix(1, solution.Multipliers.Length, solution.Multipliers);
        var certificate = new Certificate(tail, pays ? single : steps, multipliers, null)
        {
            GroupMultipliers = solution.GroupMultipliers,
            Leaps = pays ? leaps : 0,
            Doublings = pays ? doublings : 0,
        };
        return (certificate, window, solution.Value);
    }

    /// <summary>
    /// Inputs by age that push r ζ far in about so many steps from rest. With a target, it may stop on reaching it.
    /// </summary>
    public SupportSolution Push(int steps, double? target = null)
    {
        if (IsCheap && steps > LongestExact)
        {
            return decay.Push(steps);
        }

        if (steps > LongestExact && decay.SumTo(steps) < target)
        {
            return new SupportSolution([], [], 0);
        }

        SupportSolution solution = Solve(steps, null, target);
        if (steps <= LongestExact)
        {
            return solution;
        }

        SupportProblem problem = Problem(steps, null);
        double[] inputs = SplittingSolver.Polish(problem, weights, solution.Inputs, effort);
        return solution with { Inputs = inputs, Value = Vectors.Dot(problem.Objective, inputs) };
    }

    /// <summary>
    /// The furthest push found. From the window, it takes more steps while they help and a gap remains.
    /// </summary>
    public SupportSolution Furthest(int window, int mostSteps, double bound)
    {
        SupportSolution best = Push(window);
        if (effort.Expired && Push(Math.Min(Brief, mostSteps)) is var brief && brief.Value > best.Value)
        {
            return brief;
        }

        while (!IsCheap && best.Value < (1 - AttackGap) * bound && Longer(window) is { } longer && longer <= mostSteps)
        {
            window = longer;
            SupportSolution next = Push(window);
            if (!(next.Value > (1 + (AttackGap / 10)) * best.Value))
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private static double ShareAt(int steps) => TailShare * Math.Clamp(steps / 1e3, 1, steps < VeryLong ? 100 : 1000);

    // The next window to try, while the exact solver can take a clearly longer one.
    private int? Longer(int window) =>
        window > 0 && 1.5 * window <= LongestExact && !effort.Expired ? Math.Min(3 * window, LongestExact) : null;

    private SupportProblem Problem(int steps, Dense? start) =>
        steps <= LongestExact
            ? new(watched, decay.Response.Terms(steps).Data, start)
            : new(watched, decay.Response.Terms(steps + (-steps & (LiftedSystem.BlockSteps - 1))).Data, null);

    private SupportSolution Solve(int steps, Dense? start, double? target)
    {
        SupportProblem problem = Problem(steps, start);
        if (IsCheap || !problem.Objective.AsSpan().ContainsAnyExcept(0.0))
        {
            return problem.Unconstrained();
        }

        if (steps <= LongestExact)
        {
            return ConeSolver.Solve(
                problem,
                target is { } level ? (level, level) : null,
                steps <= Brief ? effort with { Deadline = long.MaxValue } : effort
            );
        }

        // Splitting always starts from rest, so the bound and the attack share one solve.
        if (split?.Inputs.Length != problem.Objective.Length)
        {
            split = SplittingSolver.Solve(problem, weights, effort);
        }

        return split;
    }
}

/// <summary>How far back the past matters for one direction.</summary>
/// <param name="Window">The steps to optimise.</param>
/// <param name="Steps">The steps to follow before the tail takes over.</param>
/// <param name="TailShare">What the tail adds then, as a share of the sum of the steps.</param>
/// <param name="IsPartial">Whether no affordable window holds much of the sum, so that a brief one stands in.</param>
internal sealed record Horizon(int Window, int Steps, double TailShare, bool IsPartial);
