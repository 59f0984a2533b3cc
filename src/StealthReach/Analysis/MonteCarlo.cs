using StealthReach.Systems;

namespace StealthReach.Analysis.Simulation;

/// <summary>
/// What a planned attack does under fresh random noise, from steady operation. At each step the attacker adds to its
/// sensors whatever gives them the residuals that the plan had, and drives its inputs as planned.
/// </summary>
public sealed class MonteCarlo
{
    // The runs of a batch share one stream of noise, so the result does not depend on the number of threads.
    private const int Batch = 50;

    private MonteCarlo(LoopModel model, PlannedAttack plan, RunOutcome[] outcomes)
    {
        Proportion Of(Func<RunOutcome, bool> happened) => new(outcomes.Count(happened), outcomes.Length);
        Attacked = plan.Attacked;
        Steps = plan.Steps;
        SettlingSteps = plan.SettlingSteps;
        int response = model.Response?.Steps ?? 0;
        Crossed = Of(run => run.FirstCrossing is not null);
        Rang = Of(run => run.FirstAlarm is not null);
        CrossedUnseen = Of(run => run.FirstCrossing is { } steps && !(run.FirstAlarm + response < steps));
    }

    /// <summary>The sensors and the inputs that the plan uses.</summary>
    public AttackSet Attacked { get; }

    /// <summary>The steps of each run.</summary>
    public int Steps { get; }

    /// <summary>The steps of noise alone that go before each run. Nothing in them is counted.</summary>
    public int SettlingSteps { get; }

    /// <summary>The runs that cross a limit, whether or not an alarm rang.</summary>
    public Proportion Crossed { get; }

    /// <summary>The runs in which an alarm rings.</summary>
    public Proportion Rang { get; }

    /// <summary>
    /// The runs that cross a limit before any alarm, or within the model's response to the first. This is the event
    /// whose chance a risk bounds.
    /// </summary>
    public Proportion CrossedUnseen { get; }

    /// <summary>Makes the runs. The same seed gives the same result.</summary>
    /// <param name="model">The model. A monitor that is left open is designed, as for an analysis.</param>
    /// <param name="plan">A scenario, such as a worst attack. Its noise serves only to find its residuals.</param>
    /// <param name="runs">How many runs to make.</param>
    /// <param name="seed">The seed of the noise.</param>
    /// <param name="progress">Is told of each batch of runs, on any thread.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">The model cannot be analysed, or a step does not fit it.</exception>
    public static MonteCarlo Run(
        LoopModel model,
        IEnumerable<ScenarioStep> plan,
        int runs,
        int seed = 0,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Require.Positive("The number of runs", runs);
        model = SecurityAnalyzer.Create(model, null, cancellation).Model;
        var attack = new PlannedAttack(model, plan, cancellation);
        var seeds = new Random(seed);
        (int Size, int Seed)[] batches =
        [
            .. Enumerable.Range(0, runs).Chunk(Batch).Select(batch => (batch.Length, seeds.Next())),
        ];
        int done = 0;
        RunOutcome[] RunBatch((int Size, int Seed) batch)
        {
            using IEnumerator<ScenarioStep> noise = RandomNoise.Steps(model, long.MaxValue, batch.Seed).GetEnumerator();
            RunOutcome[] outcomes = [.. Enumerable.Range(0, batch.Size).Select(_ => attack.Run(noise))];
            progress?.Report(new WorkProgress("Simulating", Interlocked.Add(ref done, batch.Size), runs));
            return outcomes;
        }

        RunOutcome[][] all = Workers.Map(batches, Environment.ProcessorCount, RunBatch, cancellation);
        return new MonteCarlo(model, attack, [.. all.SelectMany(batch => batch)]);
    }
}
