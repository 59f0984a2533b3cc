using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Search;

/// <summary>The problem of the paper that is nearest to a request. Its design is a start for tuning.</summary>
internal static class NearestPaperProblem
{
    // Gaussian noise stands in the paper's loop as a bound that holds this share of its samples.
    private const double Confidence = 0.999;

    /// <summary>
    /// Whether it can give a start. Its design may change the controller's form, and it knows only γ and the disk,
    /// so it seldom stays near the present loop's behaviour.
    /// </summary>
    public static bool Suits(DesignProblem problem) =>
        (problem.Tunes(TunedParts.Controller | TunedParts.Observer) || problem.Given.Controller is null)
        && !problem.KeepsPids
        && !problem.KeepsIntegrators
        && (problem.Given.Performance is not null || problem.Options.Free || problem.Present is null);

    /// <summary>
    /// The request for the nearest of the paper's loops: one quadratic monitor, and only sensors attacked.
    /// </summary>
    public static DesignProblem Of(DesignProblem problem, CancellationToken cancellation)
    {
        static NoiseBound Bounded(NoiseBound noise) =>
            noise.IsUnbounded ? NoiseBound.Gaussian(noise.Matrix!, Confidence) : noise;

        LoopModel model = problem.Model;
        Plant plant = model.Plant.WithoutRanges() with { Uncertainty = null };
        Limit[] limits = [.. model.Limits.Where(limit => !limit.ReadsInputs && double.IsFinite(limit.B))];
        LoopModel papers = model.On(plant) with
        {
            ProcessNoise = Bounded(model.ProcessNoise),
            SensorNoise = Bounded(model.SensorNoise),
            Monitors = null,
            Risk = null,
            Response = null,
            Limits = limits,
            Performance = new Performance(problem.Performance)
            {
                H2 = null,
                SettlingTime = null,
                PoleRadius = null,
                SensitivityPeak = null,
            },
        };
        return new DesignProblem(
            papers,
            [.. problem.Family.Select(set => new AttackSet(set.Sensors))],
            problem.Options with
            {
                Gamma = problem.Gamma,
                Tune = TunedParts.All,
                Free = true,
                Objective = limits.Length > 0 ? problem.Options.Objective : DesignObjective.Volume,
            },
            cancellation
        );
    }
}
