using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>The requirements as a search meets them: by quick tests, and by how far a loop is outside.</summary>
internal sealed class Feasibility(DesignProblem problem, Requirement[] requirements)
{
    // Above every excess of a stable loop.
    private const double Unstable = 1e3;

    // A search keeps the observer this far inside, which leaves the final check room for its rounding.
    private const double Clearance = 1e-5;

    // A slow observer of a slow plant is no fault, so its distance from the unit circle is magnified.
    private const double Magnification = 1e4;

    public bool HasObserverInside(LoopModel model) => !(ObserverExcess(model) > -Clearance);

    /// <summary>The number of the first requirement that a loop misses. Null when it seems to meet all.</summary>
    /// <param name="model">The loop.</param>
    /// <param name="known">A loop that is known to meet them, so that what is the same needs no test.</param>
    public int? Missed(LoopModel model, LoopModel? known = null)
    {
        bool hasSameObserver = known is not null && model.Observer == known.Observer;
        if (!hasSameObserver && !HasObserverInside(model))
        {
            return requirements.Length;
        }

        if (model.Controller == known?.Controller && (hasSameObserver || model.Controller is OutputFeedback))
        {
            return null;
        }

        return ControlLoop.TryStable(model) is not { } loop ? requirements.Length + 1
            : Array.FindIndex(requirements, requirement => !requirement.SeemsMet(loop)) is >= 0 and var place ? place
            : null;
    }

    /// <summary>The logarithm of the worst ratio of a figure to its bound. It is negative inside.</summary>
    public double Excess(LoopModel model)
    {
        var loop = new ControlLoop(model);
        return loop.SpectralRadius >= 1
            ? Unstable + loop.SpectralRadius
            : Math.Min(
                Unstable,
                requirements.Select(requirement => requirement.Excess(loop)).Append(ObserverExcess(model)).Max()
            );
    }

    /// <summary>What a loop misses, by the figures of the final check.</summary>
    public IEnumerable<Shortfall> Shortfalls(LoopModel model, CancellationToken cancellation)
    {
        if (ControlLoop.TryStable(model) is not { } loop)
        {
            yield return new Shortfall.UnstableLoop();
            yield break;
        }

        foreach (Requirement requirement in requirements)
        {
            if (requirement.Checked(loop, cancellation) is var figure && !(figure <= requirement.Allowed))
            {
                yield return new Shortfall.AboveBound(requirement.Key, requirement.Noun, figure, requirement.Allowed);
            }
        }

        if (ObserverExcess(model) > 0)
        {
            yield return new Shortfall.ObserverOutside(HasDisk: problem.Disk is not null);
        }
    }

    private double ObserverExcess(LoopModel model)
    {
        if (model.Observer is null || !model.NeedsObserver)
        {
            return double.NegativeInfinity;
        }

        Dense error = DesignCheck.ObserverError(model);
        double free = Magnification * Math.Log(Spectrum.Radius(error));
        return problem.Disk is { } disk
            ? Math.Max(free, Math.Log(DesignCheck.ObserverRadius(error, disk) / disk.Radius))
            : free;
    }
}
