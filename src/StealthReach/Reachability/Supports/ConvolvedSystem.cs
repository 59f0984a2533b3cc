using System.Runtime.CompilerServices;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>
/// The recursion as a convolution, mₖ = Σ yⱼ Gₖ₋ⱼ with G = D, C B, C A B, …, by Fourier transforms. A pass then costs
/// the same however many states there are.
/// </summary>
internal sealed class ConvolvedSystem : IHorizonMap
{
    private readonly int steps;
    private readonly Fourier fourier;

    // The transform of each entry of G, by rows, and room for those of y and of m.
    private readonly double[][] response;
    private readonly double[][] left;
    private readonly double[][] right;

    public ConvolvedSystem(DrivenSystem system, int steps)
    {
        (this.steps, fourier) = (steps, new Fourier(steps));
        (int h, int p) = (system.Constraints, system.Width);
        double[][] Room(int count) => [.. Enumerable.Range(0, count).Select(_ => new double[2 * fourier.Length])];
        (response, left, right) = (Room(h * p), Room(h), Room(p));

        // The factor undoes that of the inverse transform.
        Dense g = 1.0 / fourier.Length * Dense.Join(system.D, new ImpulseResponse(system, system.C).Terms(steps - 1));
        for (int i = 0; i < h; i++)
        {
            Transform(g.Row(i), response.AsSpan(i * p, p), reversed: false);
        }
    }

    /// <summary>Whether a pass takes less time than that of a <see cref="LiftedSystem"/>, and fits in memory.</summary>
    public static bool Pays(DrivenSystem system, int steps)
    {
        (double h, double p, double length) = (system.Constraints, system.Width, Fourier.LengthFor(steps));
        return 8 * length * ((h * p) + h + p) <= Effort.MostNumbers
            && length * ((200 * (h + p)) + (20 * h * p)) < steps * LiftedSystem.StepCost(system);
    }

    public void Terms(double[] multipliers, double[] terms) => Convolve(multipliers, terms, transposed: false);

    public void Residuals(double[] inputs, double[] residuals) => Convolve(inputs, residuals, transposed: true);

    // The transpose is a convolution too, with time reversed.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(double[] signal, double[] result, bool transposed)
    {
        (double[][] from, double[][] to) = transposed ? (right, left) : (left, right);
        Transform(signal, from, transposed);
        for (int j = 0; j < to.Length; j++)
        {
            double[] sum = to[j];
            Array.Clear(sum);
            for (int i = 0; i < from.Length; i++)
            {
                int entry = transposed ? (j * right.Length) + i : (i * right.Length) + j;
                fourier.AddProduct(from[i], response[entry], sum);
            }

            fourier.Inverse(sum);
            for (int age = 0; age < steps; age++)
            {
                result[(age * to.Length) + j] = sum[transposed ? steps - 1 - age : age];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(ReadOnlySpan<double> byAge, ReadOnlySpan<double[]> channels, bool reversed)
    {
        for (int i = 0; i < channels.Length; i++)
        {
            double[] channel = channels[i];
            channel.AsSpan(steps).Clear();
            for (int age = 0; age < steps; age++)
            {
                channel[reversed ? steps - 1 - age : age] = byAge[(age * channels.Length) + i];
            }

            fourier.Forward(channel);
        }
    }
}
