using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>
/// First- and second-order sections in a row, each with a steady-state gain of ±1 unless it integrates. The first
/// state of section k is scale[k] · u / (d₁ ⋯ dₖ), where dₖ is the section's monic denominator.
/// </summary>
internal sealed class Chain
{
    private readonly double[] rates;
    private readonly double[] scale;
    private readonly int[] first;
    private readonly Dense a;
    private readonly Dense b;

    /// <param name="poles">The real poles, and the upper one of each complex pair, from the input on.</param>
    /// <param name="rest">The pole of an integrator: 0 in s, and 1 in z.</param>
    public Chain(IEnumerable<Complex> poles, double rest)
    {
        Poles = [.. poles];
        rates = Array.ConvertAll(Poles, pole => pole == rest ? 1 : (pole - rest).Magnitude);
        scale = new double[Poles.Length];
        first = new int[Poles.Length];
        a = new Dense(Poles.Sum(Width), Poles.Sum(Width));
        b = new Dense(a.Rows, 1);
        for (int k = 0; k < Poles.Length; k++)
        {
            first[k] = k == 0 ? 0 : first[k - 1] + Width(Poles[k - 1]);
            scale[k] = (k == 0 ? 1 : scale[k - 1]) * Math.Pow(rates[k], Width(Poles[k]));
            AddSection(k);
        }
    }

    public Complex[] Poles { get; }

    public bool IsInRange => scale.All(double.IsNormal) && a.IsFinite;

    /// <summary>The system p(s) Π (s − zero) / (d₁ ⋯ dₙ), which must be proper.</summary>
    public StateSpace Realise(double[] p, Complex[] zeros)
    {
        // p = rₙ + dₙ (rₙ₋₁ + dₙ₋₁ (… + d₁ D)), and each remainder rₖ reads the states of its section.
        var c = new Dense(1, a.Rows);
        for (int k = Poles.Length - 1; k >= 0; k--)
        {
            (p, double[] remainder) = Polynomial.Divide(p, Polynomial.Factor(Poles[k]));
            c[0, first[k]] = remainder[^1] / scale[k];
            if (remainder is [double slope, _])
            {
                c[0, first[k]] += slope * Poles[k].Real / scale[k];
                c[0, first[k] + 1] = slope * rates[k] / scale[k];
            }
        }

        // C fills from the last section back. Each section takes its nearest zeros, so the partial products stay small.
        var system = new StateSpace(a, b, c, Dense.RowVector([p is [double direct] ? direct : 0]));
        List<Complex> left = [.. zeros];
        int state = a.Rows - 1;
        while (left.Count > 0)
        {
            Complex pole = Poles[Array.FindLastIndex(first, start => start <= state)];
            Complex zero = left.MinBy(other => (other - pole).Magnitude);
            left.Remove(zero);
            system = WithZero(system, zero);
            state -= Width(zero);
        }

        return system;
    }

    /// <summary>Σ |cᵢ xᵢ| at the probe, for an input of 1: what the output would be if no terms cancelled.</summary>
    public double Terms(Dense c, Probe probe)
    {
        double sum = 0;
        for (int k = 0; k < Poles.Length; k++)
        {
            double second = Width(Poles[k]) == 1 ? 0 : c[0, first[k] + 1] * probe.Gap(Poles[k].Real) / rates[k];
            sum += (Math.Abs(c[0, first[k]]) + Math.Abs(second)) * (scale[k] / probe.Size(Poles[..(k + 1)]));
        }

        return sum;
    }

    private static int Width(Complex pole) => pole.Imaginary == 0 ? 1 : 2;

    // While G = C (s − A)⁻¹ B is strictly proper, (s − σ) G = C (A − σ) (s − A)⁻¹ B + C B. A pair σ ± iω multiplies it
    // by (s − σ)² + ω². So a zero meets each pole as their difference, which keeps its digits however near they are.
    private static StateSpace WithZero(StateSpace system, Complex zero)
    {
        Dense shifted = system.A - (zero.Real * Dense.Identity(system.A.Rows));
        Dense c = zero.Imaginary == 0 ? system.C : system.C * shifted;
        return system with
        {
            C = Cancellation.AddProduct(zero.Imaginary * zero.Imaginary * system.C, c, shifted),
            D = c * system.B,
        };
    }

    // A real pole σ:   a′ = σ a + h w.
    // A pair σ ± iω:   a′ = σ a + h b  and  b′ = −(ω²/h) a + σ b + h w.
    private void AddSection(int k)
    {
        Complex pole = Poles[k];
        int last = first[k] + Width(pole) - 1;
        a[first[k], first[k]] = a[last, last] = pole.Real;
        if (last > first[k])
        {
            a[first[k], last] = rates[k];
            a[last, first[k]] = -pole.Imaginary * pole.Imaginary / rates[k];
        }

        if (k > 0)
        {
            a[last, first[k - 1]] = rates[k];
        }
        else
        {
            b[last, 0] = rates[k];
        }
    }
}
