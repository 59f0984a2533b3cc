using StealthReach.Findings.Designs;
using StealthReach.Systems.Large;

namespace StealthReach.Wording.Designs;

/// <summary>The errors for a request that cannot be met whatever a search would find, each with its cure.</summary>
internal static class Refusals
{
    public static ModelException NoInputs() =>
        new("plant.B", "The plant has no inputs, so there is no controller to design. Give B a column.");

    public static ModelException NoAttackSet() => new("", "There is no attack set. Give at least one.");

    public static ModelException NothingToKeep(string part) =>
        new(part, $"The model has no {part} to keep. Give one, or add {part} to DesignOptions.Tune.");

    public static ModelException FreeButFixed() =>
        new("", "DesignOptions.Free is about the controller. Add controller to DesignOptions.Tune, or leave it out.");

    public static ModelException NoOrderToKeep() =>
        new(
            "controller",
            "There is no stable present loop whose order could be kept. Leave out DesignOptions.KeepOrder."
        );

    public static ModelException NoGamma() =>
        new(
            "performance.gamma",
            "There is no γ, and no stable present loop with a gain to take it from. Give performance.gamma or "
                + "DesignOptions.Gamma."
        );

    public static ModelException MixedIntegrators() =>
        new(
            "controller",
            "The controller's integrators cannot be told from its other poles. Write it as pid, or add "
                + "DesignOptions.Free."
        );

    public static ModelException NoLimits() =>
        new(
            "critical",
            "The model has no limits, so there is no distance to them. Add a critical block, or go by the volume."
        );

    public static ModelException NoWeightedLimit() =>
        new(
            "critical",
            "The distance objective needs a limit with a weight above 0. Add one, or use the volume objective."
        );

    public static ModelException CrossedLimit(string name) =>
        new(
            "critical",
            $"The operating point is already past the limit '{name}', so there is no margin to use. "
                + "Check the limit, or go by the distance."
        );

    public static ModelException NoVolume() =>
        new(
            "plant",
            $"The plant has more than {Capacity.DenseStates} states, so the ellipsoid of all of them is left out, "
                + "and there is no volume to go by. Give it limits, and use DesignObjective.Distance."
        );

    /// <summary>The work is <paramref name="excess"/> times the most that is taken.</summary>
    public static ModelException TooLarge(int states, long ellipsoids, double excess, double leastEffort) =>
        new(
            "",
            $"A refinement of {Text.Count(states, "state")} with {Text.Count(ellipsoids, "ellipsoid")} (one for each "
                + $"attack set, and for a distance each limit) is {Text.Number(excess, 3)} times the largest job "
                + $"taken. Ask for fewer sets, lower DesignOptions.Effort as far as {Text.Number(leastEffort)}, or "
                + "reduce the plant."
        );

    public static ModelException TooLarge(PaperUse use, LmiObstacle size) =>
        new("", $"{NoteWording.Of(size)} {Cure(use)}.");

    public static ModelException NotPapers(PaperUse use, BeyondPaper beyond)
    {
        string subject = use switch
        {
            PaperUse.LmiMethod => "The LMI method",
            PaperUse.LmiParameters => "The LMI design, which DesignOptions.A and B are for,",
            _ => "The design SDP",
        };
        string what = beyond switch
        {
            BeyondPaper.ModelPart(_, var part) => $"take a model with {part}",
            BeyondPaper.AttackedInputs => "take attacked inputs",
            BeyondPaper.KeptForm(var isPid) => isPid ? "keep a PID" : "keep integral action",
            _ => "leave a part as it is (DesignOptions.Tune)",
        };
        string free = beyond is BeyondPaper.KeptForm ? ", or allow any controller with DesignOptions.Free" : "";
        return new(beyond.Key, $"{subject} is for the paper's loop, and cannot {what}. {Cure(use)}{free}.");
    }

    private static string Cure(PaperUse use) =>
        use switch
        {
            PaperUse.LmiMethod => "Use DesignMethod.Refined",
            PaperUse.LmiParameters => "Leave them out",
            _ => "Leave out the export of the SDP",
        };
}
