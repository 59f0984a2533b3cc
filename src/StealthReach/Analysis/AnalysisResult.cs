using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis;

/// <summary>The analysis of a family of attack sets.</summary>
public sealed class AnalysisResult
{
    internal AnalysisResult(
        LoopModel model,
        AnalysisOptions options,
        MonitorCheck monitor,
        AttackSetResult attackFree,
        IReadOnlyList<AttackSetResult> results
    )
    {
        Model = model;
        Options = options;
        Monitor = monitor;
        AttackFree = attackFree;
        Results = results;
    }

    /// <summary>The model as it was given.</summary>
    public LoopModel Model { get; }

    /// <summary>The options that were used.</summary>
    public AnalysisOptions Options { get; }

    /// <summary>
    /// The monitor that the attacker had to keep quiet, and how near noise alone comes to tripping it.
    /// </summary>
    public MonitorCheck Monitor { get; }

    /// <summary>What noise alone can do, whether or not it rings the alarm.</summary>
    public AttackSetResult AttackFree { get; }

    /// <summary>One result for each attack set, in the order in which they were asked for.</summary>
    public IReadOnlyList<AttackSetResult> Results { get; }

    /// <summary><see cref="Model"/>, without its noise if the options leave that out.</summary>
    internal LoopModel Judged =>
        Options.NoNoise ? Model with { ProcessNoise = NoiseBound.None, SensorNoise = NoiseBound.None } : Model;

    /// <summary>The stand-in for a large plant, on which the certificates were made.</summary>
    internal ReducedPlant? Reduced { get; init; }

    /// <summary>What the user should know before relying on the results.</summary>
    public IReadOnlyList<string> Warnings => Caveats.Of(this).InWords();

    /// <summary>What the results mean, in a few plain sentences.</summary>
    public string Summary => AnalysisWording.Summary(this);
}
