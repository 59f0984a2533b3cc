using StealthReach.Analysis;
using StealthReach.Synthesis.Changes;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis;

/// <summary>The most secure design found for one value of γ. It has passed the same checks as any design.</summary>
public sealed class TradeoffPoint
{
    internal TradeoffPoint(double gamma, CheckedDesign design, DesignProblem problem)
    {
        Gamma = gamma;
        Gain = design.Gain;
        Results = design.Results;
        Model = design.Model with { Performance = problem.At(gamma).Performance };
        Worst = problem.Options.Objective.WorstValue(design.Results);
        IgnoredSensors = SensorUse.Ignored(problem.Plant, design.Gains);
    }

    /// <summary>The largest L2 gain allowed.</summary>
    public double Gamma { get; }

    /// <summary>A checked upper bound on the design's gain, which is at most <see cref="Gamma"/>.</summary>
    public double Gain { get; }

    /// <summary>The objective's worst value over the attack sets.</summary>
    public double Worst { get; }

    /// <summary>The design, as a complete model.</summary>
    public LoopModel Model { get; }

    /// <summary>The tight bounds for each attack set, on the objective's metric only.</summary>
    public IReadOnlyList<AttackSetResult> Results { get; }

    /// <summary>The sensors that the controller all but ignores, by their numbers from 1.</summary>
    public IReadOnlyList<int> IgnoredSensors { get; }

    /// <summary>Whether the controller ignores every sensor.</summary>
    public bool OpensLoop => IgnoredSensors.Count == Model.Plant.SensorCount;

    /// <summary>What is amiss with the design, in a few words. Empty when nothing is.</summary>
    internal string Remark =>
        OpensLoop ? "opens the loop"
        : IgnoredSensors.Count > 0 ? $"ignores {new AttackSet(IgnoredSensors).Describe(Model.Plant)}"
        : "";
}
