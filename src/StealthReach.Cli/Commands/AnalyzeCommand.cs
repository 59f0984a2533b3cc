using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Cli.Jobs;
using StealthReach.Formats.Evidence;
using StealthReach.Formats.Reports;
using StealthReach.Formats.Results;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class AnalyzeCommand : JobCommand
{
    // A report draws the attack that the analysis kept, or else has to find it again.
    private const int MostSetsKeptForReport = 16;

    private readonly ModelArgument model;
    private readonly ReportOptions reports;
    private readonly JobOptions jobs;
    private readonly AttackSetOptions sets;
    private readonly AnalysisFlags flags;
    private readonly Option<BoundMethod?> method = CommonOptions.Choice<BoundMethod>(
        "--method",
        "The true stealthy set (default), or the paper's ellipsoid."
    );
    private readonly Option<string> states = new("--states")
    {
        Description = "Take the ellipsoid over these states, by name or number.",
        HelpName = "a,b",
    };
    private readonly Option<bool> boundsOnly = new("--bounds-only") { Description = "Skip the search for attacks." };
    private readonly Option<int?> threads = CommonOptions.Count(
        "--threads",
        "Analyse at most N attack sets at once.",
        least: 1
    );
    private readonly Option<string> evidence = new("--evidence")
    {
        Description = "Save each certificate and scenario, for the verify command.",
        HelpName = "DIR",
    };
    private readonly FailOnOption failOn;
    private readonly Option<string> csv = new("--csv")
    {
        Description = "Write every limit's result as a CSV table.",
        HelpName = "FILE",
    };

    public AnalyzeCommand()
        : base("analyze", "Bound how far each set of attacked sensors can push the plant, and judge each limit.")
    {
        model = new ModelArgument(this);
        sets = new AttackSetOptions(this);
        AddAll(method, states, boundsOnly);
        flags = new AnalysisFlags(this);
        AddAll(threads, evidence);
        failOn = new FailOnOption(this);
        AddAll(csv, Json);
        jobs = new JobOptions(this);
        reports = new ReportOptions(this);
    }

    public override int Run(ParseResult parsed, Terminal terminal, ShardSet? shards)
    {
        // A merge has its answers, so a time limit does not stop it.
        JobRun Begin() => jobs.Begin(parsed, terminal, model, shards, parsed.GetValue(evidence));
        JobRun job = shards is null ? flags.Reading(parsed, terminal, Begin) : Begin();
        LoopModel loop = job.Model;
        ReportOptions.Request? report = reports.Read(parsed, terminal, loop);
        IReadOnlyList<AttackSet> family = sets.Family(parsed, loop.Plant);
        AnalysisOptions options = flags.Options(parsed);
        options = options with
        {
            Method = parsed.GetValue(method) ?? BoundMethod.Tight,
            States = parsed.GetValue(states) is { } names
                ? SignalNames.Parse("--states", names, loop.Plant.Shown, loop.Plant.ShownNoun)
                : null,
            BoundsOnly = parsed.GetValue(boundsOnly),
            KeepEvidence =
                parsed.GetValue(evidence) is not null
                || (report is not null && (options.TimeLimit is not null || family.Count <= MostSetsKeptForReport)),
            Threads = parsed.GetValue(threads),
        };
        Verdict[] refused = failOn.Refused(parsed, loop);
        if (refused is [Verdict.Unsafe] && options.BoundsOnly)
        {
            terminal.Warn(
                "With --bounds-only no verdict is ever unsafe, so --fail-on unsafe cannot fail. Use "
                    + "--fail-on undecided."
            );
        }

        SecurityAnalyzer Analyzer() =>
            shards is null
                ? AnalysisFlags.Analyzer(loop, options, terminal)
                : SecurityAnalyzer.Create(loop, options, terminal.Cancellation);
        if (job.Part is not null)
        {
            return job.PrintShard(
                (source, shard, progress) => Analyzer().RunShard(source, shard, family, progress, terminal.Cancellation)
            );
        }

        AnalysisResult analysis = job.Work(
            (source, progress) => Analyzer().Analyze(source, family, progress, terminal.Cancellation)
        );

        Show(terminal, analysis, parsed.GetValue(Json));
        if (parsed.GetValue(csv) is { } table)
        {
            AnalysisCsv.Write(table, analysis);
        }

        if (parsed.GetValue(evidence) is { } folder)
        {
            EvidenceFolder.Write(folder, analysis, terminal.Warnings);
        }

        report?.Write(settings => Report.ForAnalysis(analysis, settings, terminal.Cancellation));
        return analysis.Results.Append(analysis.AttackFree).Any(set => refused.Any(verdict => verdict == set.Verdict))
            ? ExitCode.CheckFailed
            : ExitCode.Done;
    }

    private static void Show(Terminal terminal, AnalysisResult analysis, bool asJson)
    {
        terminal.WarnOf(analysis.Warnings);

        if (asJson)
        {
            terminal.Out.WriteLine(AnalysisJson.Analysis(analysis, terminal.Warnings));
            return;
        }

        string noise = analysis.Options.NoNoise ? ", no noise" : "";
        string monitor = analysis.Monitor.Designed ? ", monitor designed here" : "";
        terminal.Say(
            $"{analysis.Model.Name ?? "Analysis"} ({JsonOutput.Word(analysis.Options.Method)} method{noise}{monitor})"
        );
        ResultTable.Show(terminal, analysis.Model, [analysis.AttackFree, .. analysis.Results], analysis.Options.States);
        terminal.Say(analysis.Summary);
    }
}
