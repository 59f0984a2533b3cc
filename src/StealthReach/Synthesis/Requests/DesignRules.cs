using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using StealthReach.Systems.Large;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requests;

/// <summary>Which requests make sense, and which of them are the paper's.</summary>
internal static class DesignRules
{
    /// <exception cref="ModelException">The request cannot be met, whatever the numbers.</exception>
    public static void Require(LoopModel model, IReadOnlyList<AttackSet> family, DesignOptions options)
    {
        if (model.Plant.InputCount == 0)
        {
            throw Refusals.NoInputs();
        }

        ClosedLoop.RequireConditions(model);
        RequireMeasurable(model, options.Objective);
        if (model.Controller is null && !options.Tune.HasFlag(TunedParts.Controller))
        {
            throw Refusals.NothingToKeep("controller");
        }

        if (model is { Observer: null, NeedsObserver: true } && !options.Tune.HasFlag(TunedParts.Observer))
        {
            throw Refusals.NothingToKeep("observer");
        }

        if (options.Free && !options.Tune.HasFlag(TunedParts.Controller))
        {
            throw Refusals.FreeButFixed();
        }

        bool isLmi = options.Method == DesignMethod.Lmi;
        if ((isLmi || (options.A ?? options.B) is not null) && Beyond(model, family, options) is { } beyond)
        {
            throw Refusals.NotPapers(isLmi ? PaperUse.LmiMethod : PaperUse.LmiParameters, beyond);
        }
    }

    /// <exception cref="ModelException">The model has nothing that the objective could measure.</exception>
    public static void RequireMeasurable(LoopModel model, DesignObjective objective)
    {
        if (objective != DesignObjective.Volume && !model.Limits.Any(limit => double.IsFinite(limit.B)))
        {
            throw Refusals.NoLimits();
        }

        if (objective == DesignObjective.Volume && model.Plant.StateCount > Capacity.DenseStates)
        {
            throw Refusals.NoVolume();
        }

        if (
            objective == DesignObjective.Margin
            && model.Limits.FirstOrDefault(limit => limit.DistanceFrom(model.Plant.OperatingPoint) <= 0) is { } crossed
        )
        {
            throw Refusals.CrossedLimit(crossed.Name);
        }
    }

    /// <summary>The first thing that the paper's design cannot do. Null for none.</summary>
    public static BeyondPaper? Beyond(LoopModel model, IReadOnlyList<AttackSet> family, DesignOptions options) =>
        model.BeyondPapersLoop is var (key, part) ? new BeyondPaper.ModelPart(key, part)
        : family.Any(set => set.Inputs.Count > 0) ? new BeyondPaper.AttackedInputs()
        : options.Tune != TunedParts.All ? new BeyondPaper.FixedPart()
        : options.Free ? null
        : model.Controller is OutputFeedback { Pids.Count: > 0 } ? new BeyondPaper.KeptForm(IsPid: true)
        : IntegralAction.Count(model) > 0 ? new BeyondPaper.KeptForm(IsPid: false)
        : null;
}
