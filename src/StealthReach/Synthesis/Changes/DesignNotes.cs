using StealthReach.Findings.Designs;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using static StealthReach.Findings.Designs.DesignNote;

namespace StealthReach.Synthesis.Changes;

/// <summary>Finds the notes on a design.</summary>
internal static class DesignNotes
{
    // An estimated figure misses its bound only when it is this far above, in the logarithm.
    private const double ClearExcess = 2e-4;

    /// <summary>How the design compares with the present loop, and whether that comparison is fair.</summary>
    /// <param name="problem">The request.</param>
    /// <param name="before">The present loop.</param>
    /// <param name="after">The design.</param>
    /// <param name="withTightMonitor">The present loop's worst value under the tightest valid monitor.</param>
    public static IEnumerable<DesignNote> Compare(
        DesignProblem problem,
        CheckedLoop before,
        CheckedLoop after,
        double? withTightMonitor
    )
    {
        DesignObjective objective = problem.Options.Objective;
        bool keepsController = before.Model.Controller == after.Model.Controller;
        if (keepsController && before.Model.Observer == after.Model.Observer)
        {
            yield return new KeptLoop(WasAsked: problem.Options.Tune == TunedParts.Monitor);
        }
        else if (problem.SeparatesObserver)
        {
            yield return new SeparateObserver();
        }

        if (before.Gain > problem.Gamma)
        {
            yield return new PresentMissesGamma(before.Gain);
        }

        var present = new ControlLoop(before.Model);
        foreach (Requirement asked in problem.Requirements[..^1].Where(each => each.Excess(present) > ClearExcess))
        {
            yield return new PresentMisses(asked.Key);
        }

        if (before.ObserverRadius > problem.Disk?.Radius)
        {
            yield return new PresentMissesDisk();
        }

        if (before.Analysis.Monitor.Warning is not null && withTightMonitor is { } fair)
        {
            bool isCertain = before.Analysis.Monitor.NoisePeakAtLeast > 1;
            yield return new TrippedMonitor(isCertain, problem.Monitors.AreOwn(after.Model), objective, fair);
        }

        DesignObjective[] metrics =
            problem.Model.Limits.Count == 0 ? [DesignObjective.Volume]
            : objective == DesignObjective.Margin ? [objective]
            : [DesignObjective.Volume, DesignObjective.Distance];
        foreach (DesignObjective metric in metrics)
        {
            double was = metric.WorstValue(before.Analysis.Results);
            double now = metric.WorstValue(after.Analysis.Results);
            if (
                metric.Worst(after.Analysis.Results) > metric.Worst(before.Analysis.Results)
                && metric.Describe(was) != metric.Describe(now)
            )
            {
                yield return new WorseMetric(metric, objective, was, now);
            }
        }

        if (after.ControllerOrder != before.ControllerOrder)
        {
            yield return new ChangedOrder(before.ControllerOrder, after.ControllerOrder);
        }
    }

    /// <summary>What the design has given up of the present controller, which the options allowed.</summary>
    public static IEnumerable<DesignNote> Form(DesignProblem problem, CheckedDesign design, ControlLoop loop)
    {
        LoopModel given = problem.Given;
        if (IntegralAction.Count(given) > 0 && !DesignCheck.KeepsIntegralAction(problem, loop))
        {
            yield return new LostIntegralAction();
        }

        if (
            !problem.Tunes(TunedParts.Controller)
            && design.Model.Controller is StateFeedback
            && given.Observer is not null
            && design.Model.Observer != given.Observer
        )
        {
            yield return new ChangedEstimate();
        }
    }

    /// <summary>The requirements that the model did not state.</summary>
    public static IEnumerable<DesignNote> Defaults(DesignProblem problem)
    {
        if (problem.Given.Performance is null && problem.Performance.SensitivityPeak is not null)
        {
            yield return new DefaultRequirements(IncludeGain: problem.Options.Gamma is null);
        }
        else if (problem.Given.Performance?.SettlingTime != problem.Performance.SettlingTime)
        {
            yield return new DefaultSettlingTime();
        }
    }

    /// <summary>What the search had to do without.</summary>
    public static IEnumerable<DesignNote> Search(DesignProblem problem, CheckedDesign design, LmiObstacle? withoutLmi)
    {
        if (problem is { Present: null, Model: { Controller: not null, Observer: not null } })
        {
            yield return new PresentIsUnstable();
        }

        if (withoutLmi is not null)
        {
            yield return new WithoutLmi(withoutLmi);
        }

        if (problem.Options.Objective == DesignObjective.Volume && double.IsNegativeInfinity(design.Cost))
        {
            yield return new ZeroVolume();
        }
    }

    /// <summary>A design for some sensors leans on the others.</summary>
    public static IEnumerable<DesignNote> Coverage(DesignProblem problem)
    {
        Plant plant = problem.Model.Plant;
        AttackSet trusted = new AttackSet(problem.Family.SelectMany(set => set.Sensors)).Complement(plant.SensorCount);
        if (trusted.Count > 0)
        {
            yield return new TrustedSensors(trusted.Describe(plant));
        }
    }
}
