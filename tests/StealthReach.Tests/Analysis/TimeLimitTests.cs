using System.Diagnostics;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Analysis;

public class TimeLimitTests
{
    private static readonly CancellationToken Cancelled = new(canceled: true);

    [Fact]
    public void A_large_loop_whose_time_has_passed_is_undecided_and_says_why()
    {
        SecurityAnalyzer analyzer = Late(Lags(TimeBudget.PromptStates + 1));

        AnalysisResult analysis = analyzer.Analyze();

        Assert.All(analysis.Results.Append(analysis.AttackFree), result =>
        {
            Assert.Equal(BoundStatus.NoBound, result.Status);
            Assert.Equal(Verdict.Undecided, result.Verdict);
        });
        Assert.Equal(double.PositiveInfinity, analysis.Monitor.NoisePeakAtMost);
        Assert.Contains(analysis.Warnings, warning => warning.Contains("Allow more time"));
        Assert.Contains("noBound", AnalysisJson.Analysis(analysis, []));
        Assert.Contains("Allow more time", Report.ForAnalysis(analysis).Html);
        Assert.Throws<NoAnswerException>(() => analyzer.FindAttack(new AttackSet(1)));
    }

    [Fact]
    public void A_small_loop_gets_its_first_bound_however_late() =>
        Assert.Equal(BoundStatus.Bounded, Late(Lags(TimeBudget.PromptStates)).AnalyzeSet(new AttackSet(1)).Status);

    [Fact]
    public void A_large_loop_with_ample_time_gets_the_bound_that_it_gets_without_a_limit()
    {
        LoopModel model = Lags(TimeBudget.PromptStates + 1);
        double Distance(TimeSpan? limit) =>
            SecurityAnalyzer
                .Create(model, new AnalysisOptions { TimeLimit = limit, Metrics = Metrics.Distance })
                .AnalyzeSet(new AttackSet(1))
                .Limits[0]
                .Distance;

        Assert.True(Distance(TimeSpan.FromHours(1)) >= Distance(null));
    }

    [Fact]
    public void Making_an_analyzer_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => SecurityAnalyzer.Create(PaperLoop.Model, null, Cancelled));

    [Fact]
    public void Cancelling_is_not_taken_for_the_end_of_the_time() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Late(Lags(TimeBudget.PromptStates + 1)).AnalyzeSet(new AttackSet(1), Cancelled)
        );

    [Fact]
    public void Work_that_ignores_its_token_is_not_waited_for()
    {
        var release = new ManualResetEventSlim();
        long end = Timed.After(Stopwatch.GetTimestamp(), TimeSpan.FromMilliseconds(20));

        string? result = Timed.TryRunApart(_ => $"{release.Wait(Timeout.Infinite, default)}", end, default);
        release.Set();

        Assert.Null(result);
    }

    private static SecurityAnalyzer Late(LoopModel model) =>
        new(model, new AnalysisOptions { TimeLimit = TimeSpan.Zero })
        {
            Started = Stopwatch.GetTimestamp() - (10 * Stopwatch.Frequency),
        };

    private static LoopModel Lags(int states)
    {
        MatrixBuilder<double> build = Matrix<double>.Build;
        var plant = new Plant(
            build.DenseDiagonal(states, states, i => 0.5 * i / states),
            build.Dense(states, 1, 1),
            build.Dense(1, states, 1.0 / states),
            e: build.Dense(states, 1, 1)
        );
        return new LoopModel(plant, NoiseBound.Norm(0.1), NoiseBound.Norm(0.1))
        {
            Controller = new StateFeedback(build.Dense(1, states, -0.1 / states)),
            Observer = new Observer(build.Dense(states, 1, 0.1)),
            Monitor = new ResidualMonitor(build.DenseIdentity(1)),
            Limits = [new Limit("first", [1, .. new double[states - 1]], 10)],
        };
    }
}
