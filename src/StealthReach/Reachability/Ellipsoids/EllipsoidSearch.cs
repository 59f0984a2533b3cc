using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Ellipsoids;

/// <summary>
/// Shrinks Q = Σ M Mᵀ / w + R_T Q_tail R_Tᵀ / w_T around R ζ. It improves in turn the weights, as w ∝ ‖Q^(−1/2) M‖,
/// and the multipliers, which a <see cref="Smoother"/> gives for inputs of covariance I / w.
/// </summary>
internal sealed class EllipsoidSearch
{
    private const double Budget = 1.5e10;
    private const int PlannedRounds = 15;
    private const int MaxRounds = 200;
    private const int BriefSteps = 512;
    private const int ManyRows = 100;
    private const int FewestImproved = 16;
    private const int MostSteps = 150_000;
    private const double Tolerance = 4e-6;
    private const double TailShare = 1e-5;
    private const double HeavyTail = 1e-3;
    private const double RidgeRatio = 1e-9;
    private const double WeightFloor = 1e-6;

    private readonly DrivenSystem closed;
    private readonly Tail tail;
    private readonly Dense tailShape;
    private readonly Dense plainTerms;
    private readonly Dense plainLast;
    private readonly Dense scratch;
    private readonly int longest;
    private readonly bool improves;
    private Dense multipliers;
    private Dense lastShape;

    /// <summary>Starts from the tail's own gain, and follows as many steps as matter and the effort allows.</summary>
    public EllipsoidSearch(DrivenSystem system, Dense rows, Tail tail, Effort effort, int leastSteps = 0)
    {
        this.tail = tail;
        tailShape = tail.Shape.ToDense();
        closed = system.WithGaussian(system.Deviations).WithGain(tail.Gain.ToDense());
        double r = rows.Rows;
        double stepCost =
            Smoother.StepCost(system)
            + (r * system.Width * (200 + (2 * r)))
            + (system.Constraints > 0 ? 4 * r * Math.Pow(system.Order - system.Unwatched + system.Width, 2) : 0);
        double checkCost = r * Math.Pow(system.Order + system.Width, 2);
        longest = Math.Min(
            effort.Times(Budget, (PlannedRounds * stepCost) + checkCost),
            Math.Min(effort.Times(MostSteps, 1), Effort.MostNumbers / (4 * rows.Rows * Math.Max(1, system.Width)))
        );

        // Where only a few steps could have multipliers, twice as many without them gain more, and cost less.
        improves = system.Constraints > 0 && (r < ManyRows || longest >= FewestImproved);
        longest *= system.Constraints > 0 && !improves ? 2 : 1;

        // Steps that the tail outlasts many times over gain next to nothing.
        longest = (1 - tail.Rate) * longest < 4 ? Math.Min(longest, BriefSteps) : longest;
        var response = new ImpulseResponse(closed, rows);
        Dense whitener = Whitener(rows.Congruence(tailShape));
        lastShape = rows.Congruence(tailShape);
        bool Matters() =>
            response.Steps < leastSteps || whitener.Congruence(lastShape).Trace() > TailShare * TailShare * r;
        while (response.Steps < longest && Matters() && !effort.Expired)
        {
            // With many rows, a look at what is left costs more than a block of steps.
            int next = r < ManyRows ? 0 : Math.Min(longest, (2 * response.Steps) + 8);
            do
            {
                response.Advance();
            } while (response.Steps < next && !effort.Expired);

            lastShape = response.Rows.Congruence(tailShape);
        }

        Steps = response.Steps;
        Rounds = Math.Min(MaxRounds, effort.Times(Budget, Steps * stepCost) + 2);
        plainTerms = response.Terms(Steps);
        Terms = improves ? plainTerms.Clone() : plainTerms;
        scratch = new Dense(Terms.Rows, Terms.Columns);
        plainLast = response.Rows;
        multipliers = new Dense(rows.Rows, 0);
        Weights = WeightsFor(whitener);
    }

    public int Steps { get; }

    /// <summary>How many rounds the effort allows.</summary>
    public int Rounds { get; }

    /// <summary>The Mₖ, side by side by age.</summary>
    public Dense Terms { get; }

    /// <summary>The w for each age and input, then w_T.</summary>
    public double[] Weights { get; set; }

    public Certificate Certificate => new(tail, Steps, multipliers.ToProof(), Weights);

    /// <summary>The certificate of the least volume found.</summary>
    public static Certificate LeastVolume(DrivenSystem system, Dense rows, Tail tail, Effort effort)
    {
        var search = new EllipsoidSearch(system, rows, tail, effort);
        (Certificate best, double least) = search.Shrink(effort);

        // The best multipliers may die out more slowly than the plain terms, which shows in the tail's weight.
        if (best.Weights![^1] > HeavyTail && 2 * search.Steps < search.longest && !effort.Expired)
        {
            (Certificate longer, double cost) = new EllipsoidSearch(
                system,
                rows,
                tail,
                effort,
                4 * search.Steps
            ).Shrink(effort);
            best = cost < least ? longer : best;
        }

        return best;
    }

    /// <summary>Q for the present weights, without the margins that the check adds.</summary>
    public Dense Shape() => Divide(Terms, Math.Sqrt, scratch).Gram().Add(1 / Weights[^1], lastShape).Symmetrize();

    /// <summary>The weights that minimise trace(V Q Vᵀ): w ∝ ‖V M‖.</summary>
    public double[] WeightsFor(Dense v)
    {
        Dense seen = scratch;
        Array.Clear(seen.Data);
        Gemm.Add(1, v.View, Terms.View, seen.View);
        int parts = closed.Inputs.Count;
        double[] weights = new double[(Steps * parts) + 1];
        for (int row = 0; row < seen.Rows; row++)
        {
            for (int j = 0; j < weights.Length - 1; j++)
            {
                InputPart part = closed.Inputs[j % parts];
                Span<double> term = seen.Row(row).Slice((j / parts * closed.Width) + part.Start, part.Size);
                weights[j] += Vectors.Dot(term, term);
            }
        }

        weights[^1] = Math.Abs(v.Congruence(lastShape).Trace());

        // All Gaussian terms, the tail's among them, are one ball, and share one weight.
        bool IsGaussian(int j) => j < weights.Length - 1 && closed.Groups[j % parts] is GaussianGroup;
        double gaussian = closed.Deviations * closed.Deviations * weights[^1];
        for (int j = 0; j < weights.Length; j++)
        {
            gaussian += IsGaussian(j) ? weights[j] : 0;
            weights[j] = IsGaussian(j) ? 0 : Math.Sqrt(weights[j]);
        }

        double floor = Math.Max(WeightFloor * weights.Average(), 1e-100);
        gaussian =
            closed.Deviations > 0
                ? Math.Max(Math.Sqrt(gaussian), 1e-3 * (weights.Sum() + (floor * weights.Length)))
                : 0;
        double total = (weights.Sum() + gaussian + (floor * weights.Length)) * (1 + (1e-15 * weights.Length));
        for (int j = 0; j < weights.Length; j++)
        {
            weights[j] = (IsGaussian(j) ? gaussian : weights[j] + floor) / total;
        }

        return weights;
    }

    // Q^(−1/2), of a shape that is inflated as far as it takes to factor it.
    private static Dense Whitener(Dense shape)
    {
        for (double ratio = RidgeRatio; ratio < 1e3; ratio *= 100)
        {
            if (Semidefinite.TryFactor(Semidefinite.Inflate(shape, ratio)) is { } factor)
            {
                return factor.InverseLower();
            }
        }

        return Dense.Identity(shape.Rows);
    }

    private (Certificate Best, double LogDeterminant) Shrink(Effort effort)
    {
        Smoother? smoother = improves && Steps > 0 ? new Smoother(closed.Watched, Steps) : null;
        Certificate best = Certificate;
        double least = double.PositiveInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            Dense whitener = Whitener(Shape());
            double cost = -2 * whitener.Diagonal().Sum(Math.Log);
            double gain = least - cost;
            if (gain > 0)
            {
                (best, least) = (Certificate, cost);
            }

            if (!(gain > Tolerance * Terms.Rows) || effort.Expired)
            {
                break;
            }

            Weights = WeightsFor(whitener);
            if (smoother is not null && !TryImproveMultipliers(smoother))
            {
                break;
            }
        }

        return (best, least);
    }

    private Dense Divide(Dense terms, Func<double, double> ofWeight, Dense result)
    {
        double[] factors = new double[terms.Columns];
        int parts = closed.Inputs.Count;
        for (int j = 0; j < Weights.Length - 1; j++)
        {
            InputPart part = closed.Inputs[j % parts];
            factors.AsSpan((j / parts * closed.Width) + part.Start, part.Size).Fill(1 / ofWeight(Weights[j]));
        }

        for (int row = 0; row < terms.Rows; row++)
        {
            Span<double> source = terms.Row(row);
            Span<double> target = result.Row(row);
            for (int j = 0; j < factors.Length; j++)
            {
                target[j] = factors[j] * source[j];
            }
        }

        return result;
    }

    private bool TryImproveMultipliers(Smoother smoother)
    {
        (int free, int n, int parts) = (closed.Unwatched, closed.Order - closed.Unwatched, closed.Inputs.Count);
        Dense start = 1 / Weights[^1] * tailShape.Block(0, free, closed.Order, n);
        bool factored = smoother.TryFactor(start.Block(free, 0, n, n), (age, root) =>
        {
            for (int i = 0; i < parts; i++)
            {
                InputPart part = closed.Inputs[i];
                for (int j = part.Start; j < part.Start + part.Size; j++)
                {
                    root[j, j] = 1 / Math.Sqrt(Weights[(age * parts) + i]);
                }
            }
        });
        if (!factored)
        {
            return false;
        }

        Divide(plainTerms, weight => weight, Terms);
        multipliers = new Dense(Terms.Rows, Steps * closed.Constraints);
        Dense change = smoother.Solve(Terms.View, plainLast * start, multipliers.View, Terms.View);
        Terms.Add(1, plainTerms);
        lastShape = (plainLast + Dense.Join(new Dense(change.Rows, free), change)).Congruence(tailShape);
        return Terms.IsFinite;
    }
}
