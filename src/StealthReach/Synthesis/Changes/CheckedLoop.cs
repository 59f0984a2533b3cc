using System.Numerics;
using StealthReach.Analysis;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;

namespace StealthReach.Synthesis;

/// <summary>A stable loop with what was measured on its own matrices: the present loop, or a design.</summary>
public sealed class CheckedLoop
{
    internal CheckedLoop(
        ClosedLoop loop,
        Performance asked,
        double gain,
        AnalysisResult analysis,
        bool isDesign,
        CancellationToken cancellation
    )
    {
        var control = new ControlLoop(loop.Model);
        H2 = ControlLoop.H2(control.Noise(asked));
        SensitivityPeak = HInfinityNorm.UpperBound(control.Sensitivity, cancellation);
        SettlingTime = control.SettlingTime;
        Model = loop.Model;
        Gain = gain;
        Analysis = analysis;
        NoisePeakAtMost = Math.Min(analysis.Monitor.NoisePeakAtMost, isDesign ? 1 : double.PositiveInfinity);
        ControllerOrder = loop.Controller.A.Rows;
        SpectralRadius = control.SpectralRadius;
        Dense error = DesignCheck.ObserverError(loop.Model);
        ObserverEigenvalues = Spectrum.Eigenvalues(error);
        ObserverRadius = DesignCheck.ObserverRadius(error, asked.ObserverDisk);
    }

    /// <summary>The loop.</summary>
    public LoopModel Model { get; }

    /// <summary>
    /// A checked upper bound on the attack-free L2 gain from (η, v) to s, normally within 1e-6 of it.
    /// </summary>
    public double Gain { get; }

    /// <summary>The H2 norm from (η, v) to s.</summary>
    public double H2 { get; }

    /// <summary>
    /// A checked upper bound on the peak of the sensitivity, as <see cref="Performance"/> defines it.
    /// </summary>
    public double SensitivityPeak { get; }

    /// <summary>The time in which the slowest mode falls to 2 %, in the plant's unit, or in steps.</summary>
    public double SettlingTime { get; }

    /// <summary>The tight analysis of the attack sets, with the check of the monitor.</summary>
    public AnalysisResult Analysis { get; }

    /// <summary>Proved: noise alone never causes a larger rᵀΠr. A design's monitor is made with a proof of 1.</summary>
    public double NoisePeakAtMost { get; }

    /// <summary>The number of controller states. For u = K x̂ it is the plant's.</summary>
    public int ControllerOrder { get; }

    /// <summary>The largest magnitude of a pole of the attack-free loop.</summary>
    public double SpectralRadius { get; }

    /// <summary>The eigenvalues of A − L C.</summary>
    public IReadOnlyList<Complex> ObserverEigenvalues { get; }

    /// <summary>Their largest distance from the centre of the observer's disk, which is 0 without a disk.</summary>
    public double ObserverRadius { get; }
}
