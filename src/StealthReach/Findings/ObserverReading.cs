using System.Numerics;
using StealthReach.Systems;

namespace StealthReach.Findings;

/// <summary>
/// Reads a gain L that was given for a continuous plant in both ways. As a discrete gain, its error follows
/// e^(A T) − L C. As a continuous one it follows e^(A T) − Γ L C, with Γ = ∫₀ᵀ e^(A τ) dτ. The gain is in doubt when
/// the first has a fault that no designer wants, and the second has not. Many a gain is sensible both ways.
/// </summary>
internal static class ObserverReading
{
    // Eigenvalues of more would slow every result.
    private const int MostStates = 120;

    // The poles of a deadbeat observer scatter around zero, by less than this.
    private const double Scatter = 0.1;

    private const double PoorDamping = 0.4;
    private const double ClearlyBetter = 1.25;

    public static IEnumerable<Finding> Doubts(LoopModel model)
    {
        if (
            model.Observer is not { Kalman: null, IsDesigned: false } observer
            || model.Plant is not { Continuous: { A.Rows: <= MostStates } plant, SampleTime: { } period }
        )
        {
            return [];
        }

        // Only a discrete design knows of the states that hold delays.
        Dense whole = observer.L;
        Dense l = whole.Block(0, 0, plant.A.Rows, whole.Columns);
        if (whole.Data.Skip(l.Data.Length).Any(entry => entry != 0))
        {
            return [];
        }

        (Dense a, Dense hold) = Exponential.WithIntegral(plant.A, period);
        Complex[] open = Spectrum.Eigenvalues(a);
        Complex[] given = Spectrum.Eigenvalues(a - (l * plant.C));
        Complex[] sampled = Spectrum.Eigenvalues(a - (hold * l * plant.C));
        return Symptom(open, given, sampled, period) is { } symptom ? [new ContinuousGain(symptom)] : [];
    }

    // Taken as discrete, a continuous gain is about 1/T times what was meant. The other reading is believed only
    // where it improves by a change that would not improve any gain: a stronger one damps, or a weaker one is faster.
    private static GainSymptom? Symptom(Complex[] open, Complex[] given, Complex[] sampled, double period)
    {
        if (!(Decay(sampled) > 0))
        {
            return null;
        }

        if (Alternating(given) > Math.Max(Alternating(sampled), Alternating(open)))
        {
            return GainSymptom.Alternates;
        }

        if (period > 1)
        {
            bool isPoor = ClearlyBetter * Damping(given) < Math.Min(Damping(open), Damping(sampled));
            return isPoor && Damping(given) < PoorDamping ? GainSymptom.Oscillates : null;
        }

        return Decay(sampled) > ClearlyBetter * Math.Max(Decay(given), Decay(open)) ? GainSymptom.Lingers : null;
    }

    private static int Alternating(Complex[] poles) => poles.Count(pole => pole.Real < -Scatter);

    // −ln |z| of the slowest pole.
    private static double Decay(Complex[] poles) => -Math.Log(Math.Max(Scatter, poles.Max(pole => pole.Magnitude)));

    // The least ζ = |Re s| / |s|, with s = ln z. A real pole has 1, also that of an integrator.
    private static double Damping(Complex[] poles) =>
        poles
            .Where(pole => pole.Imaginary != 0 && pole.Magnitude > Scatter)
            .Select(pole => Math.Abs(Math.Cos(Complex.Log(pole).Phase)))
            .Append(1)
            .Min();
}
