namespace StealthReach.Proof.Certificates;

/// <summary>
/// Checks Q ⪰ Ā Q Āᵀ / a + B̄ S² B̄ᵀ, with Ā = A − K C, B̄ = B − K D and a diagonal S, for every system in the
/// enclosure. Subtracting K · 0 leaves each trajectory as it is, so K may be anything.
/// </summary>
internal static class TailCheck
{
    /// <summary>S for a tail: 1/√((1 − a) wᵢ) on each input of group i.</summary>
    public static double[] Scales(BoundedSystem system, Tail tail) =>
        system.PerInput(i => 1 / Math.Sqrt((1 - tail.Rate) * tail.Weights[i]));

    /// <summary>1 on each Gaussian input, and 0 on the others.</summary>
    public static double[] Gaussian(BoundedSystem system) =>
        system.PerInput(i => system.Groups[i] is GaussianGroup ? 1 : 0);

    /// <summary>The ellipsoid holds the state for ever, with each Gaussian input taken as a unit ball.</summary>
    public static void RequireTail(BoundedSystem system, Tail tail, bool boundedOnly = false)
    {
        Require(tail.Rate is > 0 and < 1, "the tail's rate must lie between 0 and 1");
        RequireShares(tail.Weights, system.Groups.Count, "the tail's weights");
        double[] scales = Scales(system, tail);
        double[] gaussian = Gaussian(system);
        for (int j = 0; j < scales.Length; j++)
        {
            scales[j] = boundedOnly && gaussian[j] == 1 ? 0 : scales[j];
        }

        Require(Holds(system, tail, scales), "the tail ellipsoid is not invariant");
    }

    /// <summary>The shapes that hold the Gaussian and the bounded part of a steady attack-free state.</summary>
    public static (Matrix Covariance, Matrix Shape) RequireSteady(BoundedSystem system, SteadyState steady)
    {
        RequireTail(system, steady.Bounded, boundedOnly: true);
        Require(
            Holds(system, steady.Bounded with { Rate = 1, Shape = steady.Covariance }, Gaussian(system)),
            "the steady covariance is too small"
        );
        return (steady.Covariance, steady.Bounded.Shape);
    }

    public static void RequireShares(double[] weights, long count, string name)
    {
        Require(weights.Length == count, $"{name} number {weights.Length}, where the model needs {count}");
        Require(
            weights.All(weight => weight > 0) && weights.Sum() * (1 + (2 * (count - 1) * Unit)) <= 1,
            $"{name} must be positive and add up to at most 1"
        );
    }

    /// <summary>Whether the inequality holds by more than rounding could account for.</summary>
    public static bool Holds(BoundedSystem system, Tail tail, double[] scales)
    {
        Matrix shape = tail.Shape;
        Require(
            shape.Rows == system.Order
                && shape.Columns == system.Order
                && tail.Gain.Rows == system.Order
                && (tail.Gain.Columns == system.Equalities || system.Order == 0),
            "the tail's sizes do not fit the model"
        );
        Require((shape - shape.Transposed()).IsZero, "the tail's shape is not symmetric");
        Matrix slack = Slack(system, tail, scales);
        return Shapes.TryFactor(shape - slack) is not null
            && Shapes.TryFactor(Surplus(system, tail, scales) - slack) is not null;
    }

    /// <summary>The left side less the right.</summary>
    public static Matrix Surplus(BoundedSystem system, Tail tail, double[] scales)
    {
        int n = system.Order;
        Matrix closed = Through(-1 * tail.Gain, system.Matrix.Value);
        Matrix input = Matrix.Of(n, system.Width, (i, j) => closed[i, n + j] * scales[j]);
        return tail.Shape
            - input.TimesTransposed(input)
            - (1 / tail.Rate * closed.Block(0, 0, n, n).Congruence(tail.Shape));
    }

    /// <summary>[A B] + K [C D].</summary>
    public static Matrix Through(Matrix gain, Matrix whole)
    {
        Matrix sum = gain * whole.Block(gain.Rows, 0, gain.Columns, whole.Columns);
        for (int k = 0; k < sum.Data.Length; k++)
        {
            sum.Data[k] += whole.Data[k];
        }

        return sum;
    }

    /// <summary>A diagonal that covers all rounding in the surplus and in its factor.</summary>
    public static Matrix Slack(BoundedSystem system, Tail tail, double[] scales)
    {
        int n = system.Order;
        int h = system.Equalities;
        int width = system.Width;

        // Row i of the right side's factors has a size of at most sᵢ, and is uncertain by at most ρᵢ. So entry (i, j)
        // is off by at most γ sᵢ sⱼ + sᵢ ρⱼ + ρᵢ sⱼ + ρᵢ ρⱼ. For any 0 < θ ≤ ¼, that is below
        // n diag((γ + θ) s² + 1.5 ρ²/θ) as a matrix.
        double[] extents = Shapes.Extents(tail.Shape);
        double gamma = ((2.0 * (n + h)) + width + 12) * Unit;
        Matrix sizes = Through(tail.Gain.Abs(), system.Matrix.Value.Abs());
        Matrix radii = Through(tail.Gain.Abs(), system.Matrix.Radius);
        (double Square, bool Moves) Size(Span<double> row)
        {
            double state = Product.Dot(row[..n], extents);
            double square = state * state / tail.Rate;
            bool moves = false;
            for (int j = 0; j < row.Length; j++)
            {
                square += j < n ? 0 : Math.Pow(row[j] * scales[j - n], 2);
                moves |= row[j] > 0 && (j < n ? extents[j] : scales[j - n]) > 0;
            }

            return (square, moves);
        }

        var s = new (double Square, bool Moves)[n];
        var rho = new (double Square, bool Moves)[n];
        double ratio = 0;
        for (int i = 0; i < n; i++)
        {
            s[i] = Size(sizes.Row(i));
            rho[i] = Size(radii.Row(i));
            ratio = s[i].Square > 0 && rho[i].Square / s[i].Square > ratio ? rho[i].Square / s[i].Square : ratio;
        }

        double theta = Math.Clamp(Math.Sqrt(ratio), gamma / 2, 0.25);
        double[] slack = new double[n];
        for (int i = 0; i < n; i++)
        {
            slack[i] =
                n
                * ((gamma * extents[i] * extents[i]) + ((gamma + theta) * s[i].Square) + (1.5 * rho[i].Square / theta));
            slack[i] += s[i].Moves || rho[i].Moves ? Floor * Floor / tail.Rate : 0;
        }

        return Matrix.Diagonal(slack);
    }
}
