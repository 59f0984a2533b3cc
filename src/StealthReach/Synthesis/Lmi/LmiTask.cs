using StealthReach.Synthesis.Gains;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Lmi;

/// <summary>What all the SDPs of one design share.</summary>
internal sealed class LmiTask
{
    // The search aims a little inside the requirements, so that the solver's residual cannot carry a design outside.
    private const double GainSlack = 1e-4;
    private const double DiskSlack = 1e-6;

    public LmiTask(LoopModel model, IReadOnlyList<AttackSet> family, LmiSettings settings)
    {
        Settings = settings;
        Plant = new BalancedPlant(model, IsAsPrinted ? PlantUnits.OfModel(model.Plant) : PlantUnits.Whitened(model));
        AttackedRows = Array.ConvertAll(Distinct(family), set => set.Rows(model.Plant));
        Dense weight = settings.Cost == LmiCost.Trace ? Dense.Identity(model.Plant.StateCount) : DistanceWeight(model);
        CostWeight = Plant.T.Transposed().Congruence(weight);
    }

    public LmiSettings Settings { get; }

    public BalancedPlant Plant { get; }

    /// <summary>The attacked rows of C, for each set of the family.</summary>
    public int[][] AttackedRows { get; }

    /// <summary>The W for which the cost is trace W Y.</summary>
    public Dense CostWeight { get; }

    /// <summary>
    /// With a and b both fixed there is one SDP, in the model's own units and exactly as the paper has it.
    /// </summary>
    public LmiPoint? PrintedPoint => Settings is { A: { } a, B: { } b } ? new LmiPoint(a, b, 1) : null;

    public bool IsAsPrinted => PrintedPoint is not null;

    public double Gamma => Settings.Gamma * (IsAsPrinted ? 1 : 1 - GainSlack);

    public double DiskRadius => Settings.ObserverDisk.Radius * (IsAsPrinted ? 1 : 1 - DiskSlack);

    /// <summary>The λ at which noise at its bound may cause a scaled output of about 1.</summary>
    public double NaturalLambda => 1 / (Gamma * Plant.NoiseSize);

    /// <summary>
    /// Y falls as 1/λ², and beyond this it would meet its margin. Without noise nothing else stops λ.
    /// </summary>
    public double GreatestLambda => 100 * NaturalLambda;

    /// <summary>The sets that need an inequality each. Without any, the noise alone is the attack.</summary>
    public static AttackSet[] Distinct(IReadOnlyList<AttackSet> family) =>
        [.. family.DefaultIfEmpty(AttackSet.None).Distinct()];

    /// <summary>(N − a)/(1 − a), the level of xᵀY⁻¹x that no stealthy attack passes.</summary>
    public double Level(double a) => (Plant.BoundedInputCount - a) / (1 - a);

    /// <summary>
    /// The weight ω of one input of sensor noise beside the estimation error's level. The paper has η̄, which depends
    /// on the units of η. The search shares out half the level, which does not.
    /// </summary>
    public double MonitorWeight(Dense input, double level) =>
        IsAsPrinted && BalancedPlant.Radius(input) is > 0 and var radius
            ? radius * radius
            : 0.5 * level / Plant.SensorInputs.Length;

    // Σ ρᵢ cᵢ cᵢᵀ with Σ ρᵢ = 1.
    private static Dense DistanceWeight(LoopModel model)
    {
        Limit[] limits = [.. model.Limits.Where(limit => limit.Weight > 0 && double.IsFinite(limit.B))];
        if (limits.Length == 0)
        {
            throw Refusals.NoWeightedLimit();
        }

        double total = limits.Sum(limit => limit.Weight);
        return Dense
            .FromRows([.. limits.Select(limit => limit.C.ToArray())])
            .Scaled([.. limits.Select(limit => Math.Sqrt(limit.Weight / total))], [])
            .Transposed()
            .Gram();
    }
}
