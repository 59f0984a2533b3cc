using StealthReach.Formats.Models;
using StealthReach.Synthesis;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Search;
using StealthReach.Synthesis.Tuning;
using StealthReach.Systems;

namespace StealthReach.Benchmarks;

/// <summary>
/// The worst volume of a design against every single sensor, and its processor time on one thread: by the refined
/// method, by the LMIs alone, and by tuning with no gradients.
/// </summary>
internal sealed class RefinementBenchmark()
    : Benchmark(
        "refinement",
        "Refined, LMI and tuned designs against each single sensor. Takes model files (the three-state example)."
    )
{
    // At this effort a tuning takes at least as long as the refined method.
    private const double TuningEffort = 3;

    private static readonly DesignOptions OneThread = new() { Threads = 1 };

    public override void Run(string[] args)
    {
        LoopModel[] models =
            args.Length > 0 ? Array.ConvertAll(args, ModelFile.Load) : [ExampleModels.Load("three-state")];
        Heading("Model", "States", "Refined", "Seconds", "LMI", "Seconds", "Tuned", "Seconds");
        foreach (LoopModel model in models.Where(model => model.Performance is not null))
        {
            IReadOnlyList<AttackSet> family = AttackSet.UpTo(model.Plant.SensorCount, 1);
            double? By(DesignMethod method) =>
                LoopDesigner.Design(model, family, OneThread with { Method = method }).WorstAfter;

            Row([
                model.Name ?? "",
                $"{model.Plant.StateCount}",
                .. Timed(() => By(DesignMethod.Refined)),
                .. Timed(() => By(DesignMethod.Lmi)),
                .. Timed(() => Tuned(model, family)),
            ]);
        }
    }

    // From the present loop and the LMI design, with a controller of any form.
    private static double? Tuned(LoopModel model, IReadOnlyList<AttackSet> family)
    {
        var problem = new DesignProblem(model, family, OneThread with { Free = true, Effort = TuningEffort }, default);
        List<Start> starts = [new(problem.Model, DesignOrigin.PresentLoop)];
        if (LmiOutcome.Of(problem, null, default).Design is { } lmi)
        {
            starts.Add(new Start(lmi.Model, DesignOrigin.Lmi));
        }

        return new Tuner(problem, null, default).Run(starts)?.Results.Max(result => result.Volume);
    }

    private static string[] Timed(Func<double?> design)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        double? volume;
        try
        {
            volume = design();
        }
        catch (NoDesignException)
        {
            volume = null;
        }

        double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
        return [volume is { } value ? Text.Number(value) : "none", Text.Number(seconds, 2)];
    }
}
