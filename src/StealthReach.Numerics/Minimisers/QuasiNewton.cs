using StealthReach.Numerics.Kernels;

namespace StealthReach.Numerics.Minimisers;

/// <summary>A function to minimise. It fills in the gradient, and returns +∞ outside its domain.</summary>
internal delegate double SmoothFunction(double[] x, double[] gradient);

/// <summary>
/// BFGS with a Wolfe line search, for functions with walls. The updates are kept as pairs of vectors, so a step costs
/// time in proportion to the number of variables. Effort is counted in evaluations, never in time.
/// </summary>
internal sealed class QuasiNewton(SmoothFunction function, int maxEvaluations, CancellationToken cancellation)
{
    private const int Memory = 300;
    private const int MaxTrials = 30;
    private const int StallWindow = 25;
    private const double SufficientDecrease = 1e-4;
    private const double Curvature = 0.9;

    private readonly List<(double[] Step, double[] Change, double Product)> history = [];
    private int evaluations;

    /// <summary>The search ends when 25 steps together gain less than this.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>The best point found, with its value. A start outside the domain comes back with +∞.</summary>
    public (double[] X, double Value) Minimize(double[] start)
    {
        Iterate current = Evaluate(start);
        var values = new List<double>();
        while (double.IsFinite(current.Value) && evaluations < maxEvaluations)
        {
            values.Add(current.Value);
            if (values.Count > StallWindow && values[^(StallWindow + 1)] - current.Value < Tolerance)
            {
                break;
            }

            if (Search(current, Direction(current.Gradient)) is { } next)
            {
                Remember(current, next);
                current = next;
            }
            else if (history.Count > 0)
            {
                history.Clear();
            }
            else
            {
                break;
            }
        }

        return (current.X, current.Value);
    }

    private static double[] Along(double[] x, double length, double[] direction)
    {
        double[] result = [.. x];
        Vectors.AddScaled(length, direction, result);
        return result;
    }

    private Iterate Evaluate(double[] x)
    {
        cancellation.ThrowIfCancellationRequested();
        evaluations++;
        double[] gradient = new double[x.Length];
        double value = function(x, gradient);
        return new Iterate(
            x,
            double.IsFinite(value + Vectors.Norm(gradient)) ? value : double.PositiveInfinity,
            gradient
        );
    }

    private void Remember(Iterate from, Iterate to)
    {
        double[] step = Along(to.X, -1, from.X);
        double[] change = Along(to.Gradient, -1, from.Gradient);
        double product = Vectors.Dot(step, change);
        if (product > 1e-12 * Vectors.Norm(step) * Vectors.Norm(change))
        {
            history.Add((step, change, product));
            history.RemoveRange(0, Math.Max(0, history.Count - Memory));
        }
    }

    // −H g, by the two-loop recursion.
    private double[] Direction(double[] gradient)
    {
        double[] direction = Array.ConvertAll(gradient, value => -value);
        double[] shares = new double[history.Count];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(history[k].Step, direction) / history[k].Product;
            Vectors.AddScaled(-shares[k], history[k].Change, direction);
        }

        // The longest of the usual scales: one stiff step along a wall must not shorten all later ones.
        double scale =
            history.Count == 0
                ? 0.1 / Math.Max(1, Vectors.Norm(gradient))
                : history.TakeLast(10).Max(pair => pair.Product / Vectors.Dot(pair.Change, pair.Change));
        Vectors.Scale(scale, direction);
        for (int k = 0; k < history.Count; k++)
        {
            double back = Vectors.Dot(history[k].Change, direction) / history[k].Product;
            Vectors.AddScaled(shares[k] - back, history[k].Step, direction);
        }

        return direction;
    }

    // The slope is bounded on both sides, which keeps the point off a wall. Null when nothing lower is found.
    private Iterate? Search(Iterate from, double[] direction)
    {
        double slope = Vectors.Dot(from.Gradient, direction);
        Iterate? best = null;
        double low = 0;
        double high = double.PositiveInfinity;
        double length = 1;
        for (int trial = 0; trial < MaxTrials && slope < 0; trial++)
        {
            Iterate point = Evaluate(Along(from.X, length, direction));
            double slopeHere = Vectors.Dot(point.Gradient, direction);
            bool lower = point.Value < from.Value + (SufficientDecrease * length * slope);
            if (lower && Math.Abs(slopeHere) <= -Curvature * slope)
            {
                return point;
            }

            best = lower && point.Value < (best ?? from).Value ? point : best;
            (low, high) = lower && slopeHere < 0 ? (length, high) : (low, length);
            length =
                double.IsInfinity(high) ? 3 * low
                : low > 0 ? (low + high) / 2
                : Shortened(length, point);
        }

        return best;

        // The minimum of the parabola through the start and the trial, kept away from both.
        double Shortened(double tried, Iterate point) =>
            tried
            * (
                double.IsFinite(point.Value)
                    ? Math.Clamp(-slope * tried / (2 * (point.Value - from.Value - (slope * tried))), 0.1, 0.7)
                    : 0.3
            );
    }

    private sealed record Iterate(double[] X, double Value, double[] Gradient);
}
