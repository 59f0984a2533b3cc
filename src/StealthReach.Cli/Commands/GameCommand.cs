using System.CommandLine;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Cli.Jobs;
using StealthReach.Defence;
using StealthReach.Formats;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Formats.Tables;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class GameCommand : JobCommand
{
    private readonly Option<string> matrix = new("--matrix")
    {
        Description =
            "Solve the game in this table of costs, in place of a model. An empty cell or a hyphen is infinite.",
        HelpName = "FILE.csv",
    };

    private readonly Option<string> probabilities = new("--probabilities")
    {
        Description = "The probability of each attack set, in the order of the columns, as in 0.5,0.3,0.2.",
        HelpName = "P,…",
    };

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly JobOptions jobs;
    private readonly AttackSetOptions attackSets;
    private readonly DesignArguments arguments;

    public GameCommand()
        : base("game", "Choose a design when the attack set is unknown, by a zero-sum game.")
    {
        model = new ModelArgument(this, optional: true);
        attackSets = new AttackSetOptions(this);
        Add(matrix);
        Add(probabilities);
        arguments = new DesignArguments(this, "the chosen design");
        jobs = new JobOptions(this);
        reports = new ReportOptions(this, drawsStates: false);
    }

    public override int Run(ParseResult parsed, Terminal terminal, ShardSet? shards)
    {
        double[]? odds = parsed
            .GetValue(probabilities)
            ?.Split(',', StringSplitOptions.TrimEntries)
            .Select(Probability)
            .ToArray();
        if ((parsed.GetValue(matrix) is null) == (model.Path(parsed) is null))
        {
            throw new ModelException("", "Give either a model, or --matrix with a table of costs.");
        }

        if (parsed.GetValue(matrix) is { } path)
        {
            IEnumerable<Option> unused =
            [
                .. arguments.ForDesigns,
                arguments.Objective,
                .. jobs.All,
                .. Options.Where(option => option.Name is "--attack" or "--up-to" or "--actuators"),
            ];
            DesignArguments.Refuse(
                parsed,
                unused,
                "needs a model. With --matrix the table holds the costs, and less is better."
            );
            ReportOptions.Request? page = reports.Read(parsed, terminal, null, path);
            GameSolution solved = GameMatrixFile
                .Read(path, terminal.Warn, terminal.Note)
                .Solve(odds, terminal.Cancellation);
            arguments.Deliver(
                parsed,
                terminal,
                () => DefenceJson.Write(solved, terminal.Warnings),
                () => Show(terminal, solved, null, null),
                csv => GameMatrixFile.Write(csv, solved.Game),
                design: null
            );
            page?.Write(settings => Report.ForMatrixGame(solved, settings));
            return ExitCode.Done;
        }

        DesignOptions options = arguments.Options(parsed);
        JobRun job = jobs.Begin(parsed, terminal, model, shards);
        LoopModel loop = job.Model;
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        IReadOnlyList<AttackSet> family = attackSets.Family(parsed, loop.Plant);
        if (job.Part is not null)
        {
            return job.PrintShard(
                (source, shard, progress) =>
                    new DefenceShares(source, shard, progress, terminal.Cancellation).Game(loop, family, options, odds)
            );
        }

        GameResult result = job.Work(
            (source, progress) => DesignGame.Play(source, loop, family, options, odds, progress, terminal.Cancellation)
        );
        terminal.WarnOf(result.Warnings);
        arguments.Deliver(
            parsed,
            terminal,
            () => DefenceJson.Write(result, terminal.Warnings),
            () => Show(terminal, result.Solution, result, Formats.Reports.Labels.Unit(loop)),
            csv => GameMatrixFile.Write(csv, result.Solution.Game),
            result.Chosen.Model
        );
        report?.Write(settings => Report.ForGame(loop, result, settings));
        return ExitCode.Done;
    }

    private static double Probability(string text) =>
        NumberText.TryParse(text, out double value)
            ? value
            : throw new ModelException(
                "",
                "--probabilities takes numbers with decimal points and commas between them, but got "
                    + $"{NumberText.Quote(text)}."
            );

    private static void Show(Terminal terminal, GameSolution solution, GameResult? result, string? unit)
    {
        MatrixGame game = solution.Game;
        double sign = result?.Objective == DesignObjective.Distance ? -1 : 1;
        string noun = result?.Objective.Noun() ?? "cost";
        string Value(double cost) =>
            double.IsInfinity(cost) ? "no bound"
            : result is null ? Text.Number(cost, 8)
            : DesignText.Metric(result.Objective, sign * cost, unit);
        string Row(int number) =>
            game.RowLabels[number - 1] == $"{number}"
                ? $"row {number}"
                : $"row {number} ({game.RowLabels[number - 1]})";
        string Ties(PureStrategy strategy) =>
            strategy.Ties.Count == 0 ? "" : $" It ties with {Text.List(strategy.Ties.Select(row => $"row {row}"))}.";
        static string Mix(IReadOnlyList<double> shares, Func<int, string> name) =>
            Text.List(
                shares
                    .Index()
                    .Where(share => share.Item > 0)
                    .Select(share => $"{name(share.Index)} with probability {Text.Number(share.Item)}")
            );

        terminal.Table(
            [">Row", "Design", .. game.ColumnLabels.Select(label => $">{label}"), ">Worst"],
            game.Costs.ToRowArrays()
                .Select((row, i) => (string[])[$"{i + 1}", game.RowLabels[i], .. row.Select(Value), Value(row.Max())])
        );
        terminal.Say(
            double.IsFinite(solution.Security.Value)
                ? $"Security strategy: {Row(solution.Security.Row)}, with a worst {noun} of "
                    + $"{Value(solution.Security.Value)}.{Ties(solution.Security)}"
                : $"No row bounds every attack. The one that bounds the most is {Row(solution.Security.Row)}."
        );
        if (solution.Expected is { } expected)
        {
            terminal.Say($"Best expected {noun}: {Row(expected.Row)}, with {Value(expected.Value)}.{Ties(expected)}");
        }

        if (double.IsFinite(solution.Mixed.Value))
        {
            terminal.Say($"Mixed equilibrium: an expected {noun} of {Value(solution.Mixed.Value)}.");
            terminal.Say($"  The defender takes {Mix(solution.Mixed.Defender, i => $"row {i + 1}")}.");
            terminal.Say($"  The attacker takes {Mix(solution.Mixed.Attacker, j => $"[{game.ColumnLabels[j]}]")}.");
        }

        DesignText.ShowNotes(terminal, result?.Notes ?? []);
    }
}
