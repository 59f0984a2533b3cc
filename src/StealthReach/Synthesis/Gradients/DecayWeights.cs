namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The free parameters of an ellipsoid, from unconstrained variables t: the rate a = 1/(1 + exp(−t₀)), and
/// weights wᵢ ∝ tᵢ² that sum to 1. With squares, a weight near its optimum has the same curvature however small it is.
/// </summary>
internal sealed class DecayWeights
{
    private const double Floor = 1e-10;

    private readonly double[] variables;
    private readonly double[] shares;
    private readonly double total;

    public DecayWeights(ReadOnlySpan<double> variables)
    {
        this.variables = variables.ToArray();
        shares = [.. this.variables.Skip(1).Select(t => (t * t) + Floor)];
        total = shares.Sum();
        Rate = 1 / (1 + Math.Exp(-variables[0]));
        Rest = 1 / (1 + Math.Exp(variables[0]));
    }

    /// <summary>a.</summary>
    public double Rate { get; }

    /// <summary>1 − a, without cancellation.</summary>
    public double Rest { get; }

    /// <summary>Equal weights, at each of a range of rates from 0.1 to 1 − 1e-9.</summary>
    public static IEnumerable<double[]> Guesses(int weights) =>
        Enumerable
            .Range(-2, 24)
            .Select(logit => Enumerable.Repeat(1 / Math.Sqrt(weights), weights).Prepend(logit).ToArray());

    /// <summary>Σ factor · shapeᵢ / wᵢ, with the weights from <paramref name="first"/> on.</summary>
    public Dense Sum(int size, Dense[] shapes, int first, double factor)
    {
        var sum = new Dense(size, size);
        for (int i = 0; i < shapes.Length; i++)
        {
            sum.Add(factor * Inverse(first + i), shapes[i]);
        }

        return sum;
    }

    /// <summary>1/wᵢ.</summary>
    public double Inverse(int index) => total / shares[index];

    /// <summary>The gradient in t, from the gradients in a and in each 1/wᵢ.</summary>
    public double[] Gradient(double byRate, double[] byInverse)
    {
        double common = byInverse.Select((slope, i) => slope / shares[i]).Sum();
        return
        [
            byRate * Rate * Rest,
            .. byInverse.Select((slope, i) => 2 * variables[i + 1] * (common - (slope * Inverse(i) / shares[i]))),
        ];
    }
}
