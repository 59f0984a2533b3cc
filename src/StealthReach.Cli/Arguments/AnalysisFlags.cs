using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Display;
using StealthReach.Systems;

namespace StealthReach.Cli.Arguments;

/// <summary>The options that analyze and attack share: whether there is noise, and how hard to try.</summary>
internal sealed class AnalysisFlags
{
    private readonly Option<bool> noNoise = new("--no-noise")
    {
        Description = "Take both noises as zero: how far does the attack get alone?",
    };

    private readonly Option<double?> effort = CommonOptions.Effort();

    private readonly Option<double?> timeLimit = CommonOptions.Number(
        "--time-limit",
        "Give the best answer found in X seconds. The bounds stay sound.",
        value => value is >= 0 and < 1e9,
        "a number of seconds, 0 or above"
    );

    public AnalysisFlags(Command command)
    {
        command.Add(noNoise);
        command.Add(effort);
        command.Add(timeLimit);
    }

    /// <summary>Reads the model. The time limit ends only the large computations in that, such as of a gain.</summary>
    public T Reading<T>(ParseResult parsed, Terminal terminal, Func<T> read)
        where T : class
    {
        long cutoff = TimeBudget.Of(Options(parsed).TimeLimit, terminal.Started, null).Cutoff;
        return Timed.TryRun(_ => read(), cutoff, terminal.Cancellation)
            ?? throw TimeBudget.Passed("the model was being read");
    }

    /// <summary>An analyzer whose time limit counts from the start of the command, and covers its making.</summary>
    public static SecurityAnalyzer Analyzer(LoopModel model, AnalysisOptions options, Terminal terminal) =>
        TimeBudget
            .Of(options.TimeLimit, terminal.Started, model.Plant)
            .TryFinish(
                token => new SecurityAnalyzer(model, options, token) { Started = terminal.Started },
                terminal.Cancellation
            )
        ?? throw TimeBudget.Passed("the plant was being checked and reduced, or its monitor designed");

    public AnalysisOptions Options(ParseResult parsed) =>
        new()
        {
            NoNoise = parsed.GetValue(noNoise),
            Effort = parsed.GetValue(effort) ?? 1,
            TimeLimit = parsed.GetValue(timeLimit) is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
        };
}
