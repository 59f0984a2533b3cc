namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The most recent steps, which get weights of their own, in blocks that grow longer into the past. All that is older
/// has weights that fall by the rate a at each step. Without blocks an ellipsoid is stationary, which is cheap. With
/// them it comes close to the tight analysis's.
/// </summary>
internal sealed class DecayHorizon
{
    private const double Growth = 1.25;

    /// <summary>Blocks that cover at least so many steps.</summary>
    public DecayHorizon(int steps)
    {
        var lengths = new List<int>();
        for (double length = 0.6; lengths.Sum() < steps; length *= Growth)
        {
            lengths.Add((int)Math.Round(length));
        }

        Lengths = lengths;
    }

    public static DecayHorizon Stationary { get; } = new(0);

    /// <summary>The steps in each block, the most recent block first.</summary>
    public IReadOnlyList<int> Lengths { get; }

    /// <summary>
    /// The variables of <see cref="DecayWeights"/> that stand here for the same weights as stationary ones.
    /// </summary>
    /// <param name="stationary">
    /// The rate's variable, those of the weights that do not depend on time, and the rest.
    /// </param>
    /// <param name="timeless">How many weights do not depend on time.</param>
    public double[] Extend(double[] stationary, int timeless)
    {
        double rate = new DecayWeights(stationary).Rate;
        double[] inputs = stationary[(1 + timeless)..];
        IEnumerable<double> Share(double share) => inputs.Select(t => t * Math.Sqrt(share));
        return
        [
            .. stationary[..(1 + timeless)],
            .. Share(Math.Pow(rate, Lengths.Sum())),
            .. Lengths.SelectMany(
                (length, block) => Share(Math.Pow(rate, Lengths.Take(block).Sum()) * (1 - Math.Pow(rate, length)))
            ),
        ];
    }
}
