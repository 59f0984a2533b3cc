using StealthReach.Numerics.Minimisers;
using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requests;

namespace StealthReach.Synthesis.Gradients;

/// <summary>One descent from one start, through the stages in their order.</summary>
internal sealed class GradientDescent
{
    // The weights first settle alone, with this fraction of a stage's evaluations.
    private const int SettlingDivisor = 5;
    private const double SettlingTolerance = 1e-4;
    private const double DescentTolerance = 5e-5;

    // So many time constants of the loop hold nearly all of its response.
    private const double TimeConstants = 3;
    private const int ShortestHorizon = 8;

    private readonly DesignProblem problem;
    private readonly FeedbackLoop feedback;
    private LoopGains gains;
    private SmoothMetric metric;
    private double[]? parameters;
    private int steps;

    private GradientDescent(DesignProblem problem, LoopGains start)
    {
        this.problem = problem;
        feedback = new FeedbackLoop(problem.Plant, start.Order);
        gains = feedback.Tidied(start);
        metric = new SmoothMetric(problem.Plant, feedback, problem.Terms, DecayHorizon.Stationary);
    }

    /// <summary>
    /// The best design on the way down. The smooth metric only stands in for the real one, so the end of every stage
    /// is checked and may be the best.
    /// </summary>
    public static CheckedDesign? Run(
        DesignProblem problem,
        LoopGains start,
        DesignOrigin origin,
        Action afterStage,
        CancellationToken cancellation
    )
    {
        var descent = new GradientDescent(problem, start);
        CheckedDesign? latest = DesignCheck.Try(problem, start, origin, cancellation);
        CheckedDesign? best = latest;
        foreach (Stage stage in Stage.All)
        {
            if (!descent.Advance(stage, latest, cancellation))
            {
                break;
            }

            latest = DesignCheck.Try(problem, descent.gains, origin, cancellation);
            best = CheckedDesign.Best([best, latest]);
            afterStage();
        }

        return best;
    }

    // One stage, from gains whose check is given if they passed it. False when the smooth metric does not exist there.
    private bool Advance(Stage stage, CheckedDesign? present, CancellationToken cancellation)
    {
        parameters ??= problem.Terms.Count > 0 ? metric.TryGuess(gains) : null;
        if (parameters is null)
        {
            return false;
        }

        // New weights are far from settled, so their gap to the tight sizes would be mistaken for a lasting one.
        bool isNew = stage.Polishes && steps == 0;
        parameters = stage.Polishes
            ? metric.WithLeastMonitor(gains.L, Lengthened(parameters), cancellation)
            : parameters;
        int evaluations = WorkBudget.Evaluations(
            feedback.Size + problem.Plant.States,
            problem.Terms.Count + 1,
            steps,
            problem.Options.Effort
        );
        var settling = new QuasiNewton(stage.Settling(metric, gains), evaluations / SettlingDivisor, cancellation)
        {
            Tolerance = SettlingTolerance,
        };
        parameters = settling.Minimize(parameters).X;
        if (metric.TryEvaluate(gains, parameters) is not var (smoothed, _, _))
        {
            return false;
        }

        var coordinates = new GainCoordinates(problem.Plant, feedback, gains);
        var barriers = new Barriers(problem.Plant, feedback, problem.Gamma, problem.Disk);
        double[] tight = isNew || present is null ? smoothed : problem.LogSizes(present.Results);
        var worst = new WorstCase(problem.Terms, smoothed, tight, stage.Softness);
        SmoothFunction objective = stage.Objective(metric, worst, barriers, coordinates);
        var descent = new QuasiNewton(objective, evaluations, cancellation) { Tolerance = DescentTolerance };
        (double[] x, double value) = descent.Minimize([.. new double[coordinates.Count], .. parameters]);
        gains = feedback.Tidied(coordinates.At(x));
        parameters = x[coordinates.Count..];
        return double.IsFinite(value);
    }

    private double[] Lengthened(double[] stationary)
    {
        if (steps > 0)
        {
            return stationary;
        }

        double slowest = Math.Max(
            Spectrum.Radius(feedback.Close(gains.Theta).A),
            Spectrum.Radius(problem.Plant.ObserverError(gains.L))
        );
        steps = (int)Math.Clamp(TimeConstants / (1 - slowest), ShortestHorizon, WorkBudget.LongestHorizon);
        var horizon = new DecayHorizon(steps);
        double[] extended = metric.Extend(stationary, horizon);
        metric = new SmoothMetric(problem.Plant, feedback, problem.Terms, horizon);
        return extended;
    }
}
