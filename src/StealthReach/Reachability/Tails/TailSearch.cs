namespace StealthReach.Reachability.Tails;

/// <summary>
/// Finds the <see cref="Tail"/> with the least log det R Q Rᵀ. For a fixed rate, weights and gain, Q solves a Lyapunov
/// equation. The adjoint equation gives the slopes from which <see cref="RateStep"/> proposes the next ones.
/// </summary>
internal sealed class TailSearch
{
    private const double Budget = 5e10;
    private const double ProductsPerRound = 130;
    private const int FewestRounds = 4;
    private const int MaxRounds = 60;
    private const double RoughMargin = 8;
    private const double Tolerance = 1e-6;
    private const double FlatRatio = 1e-8;
    private const double RoundingRatio = 1e-13;

    private readonly DrivenSystem system;
    private readonly Dense rows;
    private readonly double unwatchedRadius;
    private Dense? measured;

    private TailSearch(DrivenSystem system, Dense rows)
    {
        this.system = system;
        this.rows = rows;
        unwatchedRadius =
            system.UnwatchedRadius ?? Spectrum.RoughRadius(system.A.Block(0, 0, system.Unwatched, system.Unwatched));
    }

    /// <summary>A tail that passes its check, or null when none was found.</summary>
    /// <param name="system">The system.</param>
    /// <param name="rows">R.</param>
    /// <param name="capWeights">Whether to keep wᵢ ≤ 1/(N − a), as the paper does.</param>
    /// <param name="effort">How long to improve it.</param>
    public static Tail? TryFind(DrivenSystem system, Dense rows, bool capWeights, Effort effort)
    {
        var search = new TailSearch(system, rows);
        double[] equal = Array.ConvertAll(new double[system.Inputs.Count], _ => RateStep.Whole / system.Inputs.Count);

        // On a large loop a round costs more than the further steps that a rough tail needs. The paper's has no steps.
        int rounds = effort.Times(Budget, ProductsPerRound * Math.Pow(system.Order, 3));
        if (rounds < FewestRounds && !capWeights && search.TryRough(equal) is { } rough)
        {
            return rough;
        }

        if (search.TryEvaluate(null, equal) is not { } first)
        {
            return null;
        }

        TailTrial best = first;
        for (int round = 0; round < Math.Clamp(rounds, 2, MaxRounds) && !effort.Expired; round++)
        {
            TailTrial? next = search.TryImprove(best, capWeights);
            double gain = best.Cost - (next?.Cost ?? best.Cost);
            best = next ?? best;
            if (gain < Tolerance * rows.Rows)
            {
                break;
            }
        }

        return TrySecure(system, best.Tail, null, best.Equation) ?? TrySecure(system, first.Tail, null, first.Equation);
    }

    /// <summary>
    /// Solves again for what a tail's inequality lacks, with a margin that grows until the check passes.
    /// </summary>
    /// <param name="system">The system.</param>
    /// <param name="tail">A tail that nearly passes.</param>
    /// <param name="scales">The factor on each input. Null takes the tail's own.</param>
    /// <param name="equation">The Lyapunov equation of the tail's gain and rate, if it is at hand.</param>
    /// <param name="keepSurplus">Only adds to the shape, even where the inequality has room to spare.</param>
    public static Tail? TrySecure(
        DrivenSystem system,
        Tail tail,
        double[]? scales = null,
        Lyapunov? equation = null,
        bool keepSurplus = false
    )
    {
        BoundedSystem exact = system.Checked;
        scales ??= TailCheck.Scales(exact, tail);
        equation ??= Lyapunov.TryCreate(1 / Math.Sqrt(tail.Rate) * system.WithGain(tail.Gain.ToDense()).A);
        for (double margin = 2; margin < 1e8 && equation is not null; margin *= 6)
        {
            Matrix slack = TailCheck.Slack(exact, tail, scales);
            Matrix lack = keepSurplus ? margin * slack : (margin * slack) - TailCheck.Surplus(exact, tail, scales);
            tail = tail with { Shape = tail.Shape + equation.Solve(lack.ToDense()).ToProof() };
            if (tail.Shape.ToDense().IsFinite && TailCheck.Holds(exact, tail, scales))
            {
                return tail;
            }
        }

        return null;
    }

    private TailTrial? TryImprove(TailTrial point, bool capWeights)
    {
        // With Y the adjoint solution, a change in the forcing F changes the cost by trace(Y dF).
        Tail tail = point.Tail;
        Dense whitened = point.Output.SolveLower(measured!);
        Dense y = point.Equation.SolveAdjoint(whitened.TransposedTimes(whitened));
        double[] columns = point.Closed.B.TransposedTimes(y * point.Closed.B).Diagonal();
        double[] shares = new double[system.Inputs.Count];
        double forced = 0;
        for (int i = 0; i < shares.Length; i++)
        {
            InputPart part = system.Inputs[i];
            shares[i] = Math.Abs(columns[part.Start..(part.Start + part.Size)].Sum());
            forced += shares[i] / ((1 - tail.Rate) * tail.Weights[i]);
        }

        if (!(forced > 0 && double.IsFinite(forced)))
        {
            return null;
        }

        double meanAge = Math.Abs(y.Dot(point.Closed.A.Congruence(tail.Shape.ToDense()))) / tail.Rate / forced;
        (double rate, double[] weights) = RateStep.Propose(tail.Rate, point.Radius, meanAge, shares, capWeights);
        for (int attempt = 0; attempt < 3; attempt++)
        {
            if (TryEvaluate(rate, weights) is { } trial && trial.Cost < point.Cost)
            {
                return trial;
            }

            rate = (rate + tail.Rate) / 2;
            weights = RateStep.Share([.. weights.Select((weight, i) => weight + tail.Weights[i])], rate, capWeights);
        }

        return null;
    }

    // A tail from one Lyapunov solution, whose margin for rounding comes from an estimate of its own extents.
    private Tail? TryRough(double[] weights)
    {
        if (TryPrepare(null, weights) is not var (blank, _, _, equation, input))
        {
            return null;
        }

        double[] scales = TailCheck.Scales(system.Checked, blank);
        Matrix slack = TailCheck.Slack(
            system.Checked,
            blank with
            {
                Shape = Matrix.Diagonal(equation.EstimateDiagonal(input)),
            },
            scales
        );
        Tail tail = blank with { Shape = equation.Solve(input.Gram().Add(RoughMargin, slack.ToDense())).ToProof() };
        return tail.Shape.ToDense().IsFinite && TailCheck.Holds(system.Checked, tail, scales)
            ? tail
            : TrySecure(system, tail, scales, equation);
    }

    // With no rate, the gain is found for a = 1, and the rate is the spectral radius that it leaves. The shape is to
    // come.
    private (Tail Blank, DrivenSystem Closed, double Radius, Lyapunov Equation, Dense Input)? TryPrepare(
        double? givenRate,
        double[] weights
    )
    {
        if (StationaryGain.TryFind(system, givenRate ?? 1, weights) is not { } gain)
        {
            return null;
        }

        DrivenSystem closed = system.WithGain(gain);
        double radius = Math.Max(unwatchedRadius, Spectrum.RoughRadius(closed.Watched.A));
        double rate = givenRate ?? Math.Max(radius, 0.1);
        if (!(rate < 1) || Lyapunov.TryCreate(1 / Math.Sqrt(rate) * closed.A) is not { } equation)
        {
            return null;
        }

        Dense input = closed.B.Scaled([], system.PerColumn(i => 1 / Math.Sqrt((1 - rate) * weights[i])));
        return (new Tail(gain.ToProof(), rate, weights, new Matrix(0, 0)), closed, radius, equation, input);
    }

    private TailTrial? TryEvaluate(double? givenRate, double[] weights)
    {
        if (TryPrepare(givenRate, weights) is not var (blank, closed, radius, equation, input))
        {
            return null;
        }

        Dense shape = equation.Solve(input.Gram());
        measured ??= IndependentRows(shape);
        return
            shape.IsFinite
            && Cholesky.TryFactor(Semidefinite.Inflate(measured.Congruence(shape), FlatRatio / 100)) is { } factor
            ? new TailTrial(blank with { Shape = shape.ToProof() }, closed, radius, equation, factor)
            : null;
    }

    // On a flat set the determinant is taken over rows that determine the rest, which is the determinant on the
    // reachable subspace up to a constant. A row may be a small difference of large states, and then its rounding is
    // on their scale.
    private Dense IndependentRows(Dense shape)
    {
        Dense output = rows.Congruence(shape);
        double[] magnitudes = rows.Abs() * Semidefinite.Extents(shape);
        double[] floors =
        [
            .. magnitudes.Select((size, i) => (FlatRatio * Math.Abs(output[i, i])) + (RoundingRatio * size * size)),
        ];
        return rows.SelectRows(Semidefinite.Independent(output, floors));
    }

    private sealed record TailTrial(Tail Tail, DrivenSystem Closed, double Radius, Lyapunov Equation, Cholesky Output)
    {
        public double Cost { get; } = Output.LogDeterminant;
    }
}
