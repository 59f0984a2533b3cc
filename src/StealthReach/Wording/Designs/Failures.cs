using StealthReach.Findings.Designs;
using StealthReach.Synthesis;

namespace StealthReach.Wording.Designs;

/// <summary>The errors for a sound request that has no design, each with its cure.</summary>
internal static class Failures
{
    // A gain is moved by this share before it is rounded, so that what is said of it stays true.
    private const double Rounding = 1e-5;

    public static NoDesignException Unmoved(PlantMode mode) =>
        Impossible(
            DesignFailure.NotStabilizable,
            $"the plant cannot be stabilised, because no input moves {Of(mode)}. Check plant.B, or add an actuator."
        );

    public static NoDesignException Unseen(PlantMode mode) =>
        Impossible(
            DesignFailure.NotStabilizable,
            $"the plant cannot be stabilised, because no sensor sees {Of(mode)}. Check plant.C, or add a sensor."
        );

    public static NoDesignException UnseenOutsideDisk(PlantMode mode) =>
        Impossible(
            DesignFailure.ObserverDisk,
            $"no sensor sees {Of(mode)}, so no observer can move it into the disk. Widen performance.observerDisk."
        );

    public static NoDesignException Hidden(PlantMode mode, string attacked) =>
        Impossible(
            DesignFailure.HiddenMode,
            $"with {attacked} attacked, the honest sensors cannot see {Of(mode)}, so the attack is unbounded for "
                + "every controller. Secure a sensor that sees it, and leave this set out."
        );

    public static NoDesignException NoObserver() =>
        new(
            DesignFailure.ObserverDisk,
            false,
            "no observer with its eigenvalues in the disk was found. Widen performance.observerDisk."
        );

    /// <summary>γ is below the least gain found, if any was, and maybe below a floor that is proved.</summary>
    public static NoDesignException LowGamma(double gamma, double? least, double floor)
    {
        string found = least is { } gain
            ? $"the least gain found, {Text.Number(gain * (1 + Rounding), 6)}"
            : "every gain found";
        bool isProved = floor > gamma;
        string proof = isProved
            ? $", and no controller of any order gets below {Text.Number(floor * (1 - Rounding), 6)}"
            : "";
        string reason = $"γ = {Text.Number(gamma, 6)} is below {found}{proof}. Raise γ.";
        return new(DesignFailure.Gain, isProved, reason, least);
    }

    public static NoDesignException NoBoundedLoop() =>
        NotFound(
            "no loop that it tried both met the requirements and had a bound on the attack. Raise γ, or try smaller "
                + "attack sets."
        );

    /// <param name="obstacle">Why the LMIs gave no design.</param>
    /// <param name="options">The options.</param>
    /// <param name="asksMore">Whether the model has requirements that the LMIs do not know.</param>
    /// <param name="metGamma">γ, if some other controller is known to meet it.</param>
    public static NoDesignException NoLmi(LmiObstacle obstacle, DesignOptions options, bool asksMore, double? metGamma)
    {
        string exists = metGamma is { } met ? $", and a controller that meets γ = {Text.Number(met, 6)} exists" : "";
        string cure =
            asksMore ? "The LMIs know only γ and the observer's disk, and this model has other requirements too. Use"
            : (options.A ?? options.B) is not null ? "Leave out DesignOptions.A and B to search for them, or use"
            : $"They are only sufficient{exists}. Use";
        string why = NoteWording.Of(obstacle);
        return NotFound($"{char.ToLowerInvariant(why[0])}{why[1..]} {cure} DesignMethod.Refined.");
    }

    public static NoDesignException Unwatched(string sensors) =>
        NotFound(
            $"no monitor watches {sensors}, so an attack there has no bound. A design adds no monitor, so give the "
                + "model one."
        );

    /// <param name="missed">What the nearest loop misses. Empty when some loop met the requirements.</param>
    /// <param name="tuned">The parts that could change.</param>
    /// <param name="keepsForm">Whether the controller had to keep its form.</param>
    public static NoDesignException NoTuning(IReadOnlyList<Shortfall> missed, TunedParts tuned, bool keepsForm)
    {
        string wider =
            tuned != TunedParts.All ? ", or let more parts change (DesignOptions.Tune)"
            : keepsForm ? ", or allow any controller (DesignOptions.Free)"
            : "";
        string reason = missed switch
        {
            [] => "no loop that it tried both met the requirements and had a bound on the attack. Relax them or try "
                + "smaller attack sets",
            [Shortfall.UnstableLoop] => "every loop that it tried is unstable. Check the controller's signs",
            _ => $"the nearest loop found {Text.List(missed.Select(Of))}. Relax {(missed.Count > 1 ? "these" : "it")}",
        };
        return NotFound($"{reason}{wider}.");
    }

    /// <summary>A trade-off has no loop to begin with.</summary>
    public static NoDesignException NoStableLoop(bool isPapers) =>
        NotFound(
            isPapers
                ? "no controller that stabilises the plant was found. Give one in the model."
                : "no stable loop that meets the requirements besides γ was found. LoopDesigner.Design says which."
        );

    public static NoAnswerException BadlyScaled() =>
        new("The entries of plant.A are too far apart to compute with. Rescale the states.");

    private static NoDesignException Impossible(DesignFailure failure, string reason) => new(failure, true, reason);

    private static NoDesignException NotFound(string reason) => new(DesignFailure.NotFound, false, reason);

    private static string Of(Shortfall shortfall) =>
        shortfall switch
        {
            Shortfall.AboveBound(var key, var noun, var figure, var allowed) =>
                $"has its {noun} at {Text.Number(figure, 5)}, where performance.{key} allows {Text.Number(allowed, 5)}",
            Shortfall.ObserverOutside { HasDisk: true } => "has its observer outside performance.observerDisk",
            Shortfall.ObserverOutside => "has an unstable observer",
            _ => "is unstable",
        };

    private static string Of(PlantMode mode)
    {
        string kind = mode.IsUnstable ? "unstable mode" : "mode";
        string pair = mode.Value.Imaginary == 0 ? "" : $" ± {Text.Number(mode.Value.Imaginary, 6)}i";
        string states = Text.List(mode.States.DefaultIfEmpty("internal states"));
        return $"the {kind} at {Text.Number(mode.Value.Real, 6)}{pair} (mainly {states})";
    }
}
