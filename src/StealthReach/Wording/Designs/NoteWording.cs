using System.Diagnostics;
using StealthReach.Findings.Designs;
using StealthReach.Synthesis;
using static StealthReach.Findings.Designs.DesignNote;

namespace StealthReach.Wording.Designs;

/// <summary>Turns the notes on a design into sentences.</summary>
internal static class NoteWording
{
    /// <summary>How each objection opens.</summary>
    public const string DoNotInstall = "Do not install this design.";

    private const string MonitorIsKept =
        " No design with a valid monitor was as secure as the present loop, so the monitor is kept.";

    public static string[] Of(IEnumerable<DesignNote> notes) => [.. notes.Select(Of)];

    public static string Of(LmiObstacle obstacle) =>
        obstacle switch
        {
            LmiObstacle.LargePlant size => $"With {Text.Count(size.States, "state")} and "
                + $"{Text.Count(size.Sensors, "sensor")} the design SDP has {size.Variables} variables and a block of "
                + $"order {size.Order}, and the limits are {size.MaxVariables} (about 35 states) and {size.MaxOrder}.",
            LmiObstacle.ManySets size => $"The design SDP has one inequality of order {size.Order} for each of the "
                + $"{size.Sets} attack sets, and takes at most {size.MostSets}.",
            LmiObstacle.Slow => "The LMIs would be slow at this size.",
            LmiObstacle.Infeasible => "The LMIs were infeasible.",
            _ => "No solution of the LMIs passed the checks.",
        };

    private static string Of(DesignNote note) =>
        note switch
        {
            KeptLoop { WasAsked: true } => "The controller and the observer are kept.",
            KeptLoop => "Nothing better than the present controller and observer was found, so they are kept.",
            SeparateObserver => "The control loop is unchanged. K acted on the observer's estimate, so the controller "
                + "now holds its own copy of the old observer, and the new one serves the monitor alone.",
            ChangedEstimate => "K is kept, but it acts on the observer's estimate, so the new observer changes the "
                + "control loop too. A copy of the old one would not follow a clipped input. "
                + "DesignOptions.Tune = Monitor changes neither.",
            ChangedOrder(var before, var after) =>
                $"The new controller has {Text.Count(after, "state")}, and the present one has {before}.",
            LostIntegralAction => "The design has lost integral action: a constant disturbance that the present loop "
                + "rejects now leaves a lasting error. Leave out DesignOptions.Free to keep it.",
            PresentIsUnstable =>
                "The present loop is unstable without any attack, so there is nothing to compare with.",
            PresentMissesGamma(var gain) => $"The present loop does not meet γ: its gain is {Text.Number(gain)}. "
                + "The design may give up security to meet it.",
            PresentMisses(var key) =>
                $"The present loop does not meet performance.{key}. The design may give up security to meet it.",
            PresentMissesDisk => "The present observer has an eigenvalue outside the disk. "
                + "The design may give up security to bring it in.",
            TrippedMonitor tripped => Tripped(tripped),
            WorseMetric(var metric, var aim, var before, var after) => $"The worst {metric.Noun()} is worse than "
                + $"before: {metric.Describe(after)} against {metric.Describe(before)}."
                + (metric == aim ? "" : $" The design aimed at the {aim.Noun()}."),
            DefaultRequirements(var includeGain) => "The model has no performance block, so "
                + (includeGain ? "the gain from the noise to the true outputs, " : "")
                + "the sensitivity peak and the settling time may each rise by 10 %.",
            DefaultSettlingTime => "The settling time may rise by 10 %, so that the integral action stays of use. "
                + "performance.settlingTime sets another bound.",
            WithoutLmi(var obstacle) => $"{Of(obstacle)} The refinement went on without an LMI design.",
            ZeroVolume => "The volume is 0 because some state never moves, so it cannot tell designs apart. "
                + "Use DesignObjective.Margin, or leave that state out of the plant.",
            TrustedSensors(var names) =>
                $"The design trusts {names}. An attack there was not considered, and may do more harm than before.",
            IgnoredSensors { AreAll: true } => "The design opens the loop: its controller ignores every sensor, so no "
                + "attack moves the plant. γ is loose enough to be met without feedback. "
                + "If feedback matters, lower γ or put more in the performance output.",
            IgnoredSensors(var names, _) => $"The controller ignores {(names.Count == 1 ? "sensor" : "sensors")} "
                + $"{Text.List(names)}: without {(names.Count == 1 ? "it" : "any one of them")} no state changes by "
                + "1 %. If that feedback matters, lower γ or put more in the performance output.",
            LostSensors(var ignored, var canKeep) => $"{DoNotInstall} {Of(ignored)}"
                + (canKeep ? " To keep the present controller, use DesignOptions.Tune = Observer | Monitor." : ""),
            LostSafety lost => Unsafe(lost),
            NothingToTrade =>
                "There is nothing to trade: the design of least gain is as secure as any that was found.",
            OpenAt(var gamma) =>
                $"At γ = {Text.Number(gamma)} the best design opens the loop: its controller ignores every sensor.",
            OtherRequirements(var bounds) => "Every design also has "
                + Text.List(bounds.Select(bound => $"its {bound.Noun} at most {Text.Number(bound.Allowed)}"))
                + ". A performance block sets these.",
            UnprovedMonitor => "The present monitor is not proved valid: noise alone may trip it. "
                + "The designs' monitors are all valid.",
            _ => throw new UnreachableException($"{note} has no wording."),
        };

    private static string Tripped(TrippedMonitor note) =>
        $"Noise alone {(note.IsCertain ? "can" : "may")} trip the present monitor, so the figures before are not those "
        + $"of a valid design. With the tightest valid monitor, the present loop's worst {note.Metric.Noun()} is "
        + $"{note.Metric.Describe(note.Fair)}.{(note.IsKept ? MonitorIsKept : "")}";

    private static string Unsafe(LostSafety note)
    {
        string sets = Text.List(note.Sets.Select(set => $"{{{set}}}"));
        string cure =
            note.Aim == DesignObjective.Volume
                ? "The volume takes no account of the limits: try DesignObjective.Margin or DesignObjective.Distance."
                : "Relax the requirements, or secure a sensor and design for the other attack sets.";
        return $"{DoNotInstall} The present loop is safe against {sets}, and the design is not proved to be. {cure}";
    }
}
