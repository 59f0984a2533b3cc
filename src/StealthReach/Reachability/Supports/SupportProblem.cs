using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// Maximise Σ gⱼ uⱼ over ‖uⱼ‖ ≤ 1 and the constraint, where j runs over ages and inputs. Its dual is to minimise
/// Σ ‖gⱼ + mⱼ(y)‖ over the multipliers of <see cref="Smoother"/>. The oldest state is L u₀, with u₀ one more input.
/// </summary>
internal sealed class SupportProblem
{
    /// <param name="system">The watched states, with a gain that keeps them from growing.</param>
    /// <param name="terms">The gⱼ, by age.</param>
    /// <param name="start">L. Null starts from rest.</param>
    public SupportProblem(DrivenSystem system, double[] terms, Dense? start)
    {
        System = system;
        Steps = terms.Length / Math.Max(1, system.Width);
        Start = start ?? new Dense(system.Order, 0);
        Objective = terms;
    }

    public DrivenSystem System { get; }

    public int Steps { get; }

    public Dense Start { get; }

    /// <summary>All the gⱼ in one vector.</summary>
    public double[] Objective { get; }

    /// <summary>Ranges that replace the bounds of some scalar inputs. Only the cone solver takes them.</summary>
    public StepRanges? StepRanges { get; init; }

    /// <summary>Where each uⱼ lies in a vector like <see cref="Objective"/>.</summary>
    public InputPart[] Balls =>
        field ??= [
            .. Enumerable
                .Range(0, Steps)
                .SelectMany(age =>
                    System.Inputs.Select(part => part with { Start = (age * System.Width) + part.Start })
                ),
        ];

    /// <summary>Σ ‖mⱼ‖.</summary>
    public double SumOfNorms(double[] terms)
    {
        double sum = 0;
        foreach (InputPart ball in Balls)
        {
            sum += Vectors.Norm(terms.AsSpan(ball.Start, ball.Size));
        }

        return sum;
    }

    /// <summary>The answer when there is no constraint and no memory: each uⱼ points along its gⱼ.</summary>
    /// <param name="isChosen">Which groups to answer for. The others stay zero. Null takes all.</param>
    public SupportSolution Unconstrained(Func<int, bool>? isChosen = null)
    {
        double[] inputs = new double[Objective.Length];
        int width = System.Width;
        double variance = 0;
        for (int pass = 0; pass < (System.Deviations > 0 ? 2 : 1); pass++)
        {
            // The first pass finds the length of all Gaussian terms together, and the second divides by it.
            double deviation = Math.Sqrt(variance);
            foreach (
                (int i, InputPart part) in System.Inputs.Index().Where(pair => isChosen?.Invoke(pair.Index) != false)
            )
            {
                bool isGaussian = System.Groups[i] is GaussianGroup;
                IntervalGroup? interval = System.Groups[i] as IntervalGroup;
                for (int start = part.Start; start < Steps * width; start += width)
                {
                    double size = Product.Norm(Objective.AsSpan(start, part.Size));
                    variance += isGaussian ? size * size : 0;
                    (double reach, double length) =
                        isGaussian ? (System.Deviations, deviation)
                        : interval is null ? (1, size)
                        : (Objective[start] < 0 ? -interval.Low : interval.High, size);
                    for (int j = start; j < start + part.Size; j++)
                    {
                        inputs[j] = length > 1e-140 ? reach / length * Objective[j] : 0;
                    }
                }
            }
        }

        return new SupportSolution(inputs, [], Vectors.Dot(Objective, inputs));
    }
}

/// <summary>
/// A range for each age and each of some scalar inputs. It may be a point, and need not hold zero.
/// </summary>
/// <param name="Columns">The inputs' places.</param>
/// <param name="Low">A row for each age, and a column for each of those inputs.</param>
/// <param name="High">The same.</param>
internal sealed record StepRanges(int[] Columns, Dense Low, Dense High);

/// <summary>The best points found for a <see cref="SupportProblem"/> and for its dual. Neither is trusted.</summary>
/// <param name="Inputs">The uⱼ.</param>
/// <param name="Multipliers">The yₖ.</param>
/// <param name="Value">Σ gⱼ uⱼ, or −∞ when no inputs inside the boxes were found to keep the constraint.</param>
/// <param name="OldShare">The share of the dual sum that comes from the oldest steps and the oldest state.</param>
internal sealed record SupportSolution(double[] Inputs, double[] Multipliers, double Value, double OldShare = 0)
{
    /// <summary>The dual's value at the multipliers, where the cone solver found them.</summary>
    public double Bound { get; init; } = double.PositiveInfinity;

    /// <summary>As <see cref="Certificate.GroupMultipliers"/>.</summary>
    public double[][] GroupMultipliers { get; init; } = [];

    /// <summary>
    /// In place of <see cref="Inputs"/>, for a push too long to hold: blocks of them, the oldest first.
    /// </summary>
    public (int Steps, IEnumerable<double[]> Blocks)? Long { get; init; }
}
