using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Tuning;

/// <summary>A loop with what it costs in some search.</summary>
/// <param name="Model">The loop.</param>
/// <param name="Cost">Less is better.</param>
/// <param name="Worst">The place of the attack set that decides the cost, where one does.</param>
internal sealed record Trial(LoopModel Model, double Cost, int Worst = 0)
{
    /// <summary>Whether that set may drive a command out of its range, which makes the analysis far slower.</summary>
    public bool Clips { get; init; }
}

/// <summary>Moves variables for as long as that lowers a cost. It needs no derivatives.</summary>
/// <param name="Measure">
/// A loop's cost. It may give up, with null, on one that is no better than the best so far.
/// </param>
/// <param name="Threads">The most threads. The result does not depend on it.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record Descent(Func<LoopModel, Trial, Trial?> Measure, int Threads, CancellationToken Cancellation)
{
    private const double FirstStep = 0.4;
    private const double LeastStep = 2e-3;
    private const int MostDraws = 60;

    // A cost that stays infinite for this many rounds gives the search nothing to go by.
    private const int MostBlindRounds = 20;

    /// <summary>The number of a requirement that a loop misses, or null. It is far cheaper than the cost.</summary>
    public Func<LoopModel, int?> Missed { get; init; } = _ => null;

    /// <summary>A cost that is low enough to stop at.</summary>
    public double Enough { get; init; } = double.NegativeInfinity;

    public Action? AfterRound { get; init; }

    /// <summary>The best loop met. Each round measures two, in opposite directions where both are allowed.</summary>
    public Trial Run(Trial start, TuningVariables variables, int rounds)
    {
        if (variables.Count == 0)
        {
            return start;
        }

        var evolution = new Evolution(variables.Count, FirstStep);
        Trial best = start;
        double[] x = new double[variables.Count];
        double[] Moved(double[] step) => [.. x.Zip(step, (from, by) => from + by)];
        for (int round = 0; round < rounds && best.Cost > Enough && evolution.Length > LeastStep; round++)
        {
            List<(double[] Step, LoopModel Model)> pair = [];
            double[] step = [];
            for (int draw = 0; draw < MostDraws && pair.Count < 2; draw++)
            {
                Cancellation.ThrowIfCancellationRequested();
                step = draw % 2 == 0 ? evolution.Draw() : Array.ConvertAll(step, value => -value);
                LoopModel? model = Attempt.OrNull(() => variables.Apply(start.Model, Moved(step)));
                if ((model is null ? -1 : Missed(model)) is { } missed)
                {
                    evolution.Blocked(step, missed);
                }
                else
                {
                    pair.Add((step, model!));
                }
            }

            Trial?[] trials = Workers.Map(
                pair,
                Threads,
                each => Attempt.OrNull(() => Measure(each.Model, best)),
                Cancellation
            );
            AfterRound?.Invoke();
            if (trials.OfType<Trial>().Where(trial => trial.Cost < best.Cost).MinBy(trial => trial.Cost) is { } better)
            {
                step = pair[Array.IndexOf(trials, better)].Step;
                best = better;
                x = Moved(step);
                evolution.Finish(step);
            }
            else if (double.IsFinite(best.Cost))
            {
                evolution.Finish(null);
            }
            else if (round >= MostBlindRounds)
            {
                break;
            }
        }

        return best;
    }
}
