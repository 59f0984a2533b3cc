using StealthReach.Synthesis.Requests;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// A soft maximum τ ln Σ exp(fⱼ/τ) of the terms, where f is the log radius for a volume. For a limit it is minus the
/// distance, in units of the worst term's reach, or the log of the margin used. Each smooth size is first corrected to
/// the tight analysis's at the present point: the smooth bound is looser for some sets than for others, and would pick
/// the wrong worst one.
/// </summary>
internal sealed class WorstCase
{
    private readonly IReadOnlyList<MetricTerm> terms;
    private readonly double[] corrections;
    private readonly double unit;
    private readonly double softness;

    /// <param name="terms">The terms.</param>
    /// <param name="smoothed">Their smooth log sizes at the present point.</param>
    /// <param name="tight">Their tight log sizes there. One that is not finite gives no correction.</param>
    /// <param name="softness">τ.</param>
    public WorstCase(IReadOnlyList<MetricTerm> terms, double[] smoothed, double[] tight, double softness)
    {
        this.terms = terms;
        this.softness = softness;
        corrections = [.. tight.Zip(smoothed, (real, smooth) => double.IsFinite(real) ? real - smooth : 0)];
        double Reach(int j) => Math.Exp(smoothed[j] + corrections[j]);
        unit = Reach(Enumerable.Range(0, terms.Count).MaxBy(j => Reach(j) - terms[j].Margin));
    }

    /// <summary>
    /// The soft maximum and its slope in each log size. A share τ of the mean is added, so that a term which is not
    /// the worst is still improved where that costs nothing.
    /// </summary>
    public (double Value, double[] Slopes) Combine(double[] logSizes)
    {
        double[] values = new double[terms.Count];
        double[] slopes = new double[terms.Count];
        for (int j = 0; j < terms.Count; j++)
        {
            double logSize = logSizes[j] + corrections[j];
            (values[j], slopes[j]) = terms[j] switch
            {
                { Direction: null } => (logSize, 1),
                { IsRelative: true } => (logSize - Math.Log(terms[j].Margin), 1),
                _ => ((Math.Exp(logSize) / unit) - (terms[j].Margin / unit), Math.Exp(logSize) / unit),
            };
        }

        double worst = values.Max();
        double[] shares = Array.ConvertAll(values, value => Math.Exp((value - worst) / softness));
        double total = shares.Sum();
        return (
            worst + (softness * (Math.Log(total) + logSizes.Average())),
            [.. slopes.Zip(shares, (slope, share) => (slope * share / total) + (softness / terms.Count))]
        );
    }
}
