using System.CommandLine;
using StealthReach.Analysis;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Evidence;
using StealthReach.Systems;

namespace StealthReach.Cli.Commands;

internal sealed class VerifyCommand : Subcommand
{
    private readonly ModelArgument model;
    private readonly Argument<string> folder = new("DIR")
    {
        Description = "The folder that 'analyze --evidence' wrote.",
    };
    private readonly AttackSetOptions sets;
    private readonly FailOnOption failOn;
    private readonly Option<bool> noNoise = new("--no-noise")
    {
        Description = "Let --fail-on accept evidence that was made with --no-noise.",
    };

    public VerifyCommand()
        : base("verify", "Check saved evidence against a model, by direct arithmetic and replay.")
    {
        model = new ModelArgument(this);
        Add(folder);
        sets = new AttackSetOptions(this);
        failOn = new FailOnOption(this);
        AddAll(noNoise, Json);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        LoopModel loop = model.Load(parsed, terminal);
        IReadOnlyList<AttackSet> wanted = sets.Typed(parsed, loop.Plant);
        Verdict[] refused = failOn.Refused(parsed, loop);
        Verification evidence = terminal.WithProgress(progress =>
            EvidenceFolder.Verify(parsed.GetRequiredValue(folder), loop, progress, terminal.Cancellation)
        );
        Verification whole = evidence.And(evidence.Coverage.Demand(wanted, refused, parsed.GetValue(noNoise)));
        terminal.WarnOf(evidence.Notes);

        string summary = Summary(evidence, whole, loop.Plant);
        Print(parsed, terminal, () => VerificationJson.Write(whole, summary, terminal.Warnings), () =>
        {
            terminal.Table(["Attacked", "Claim", "Check"], whole.Claims.Select(Row));
            foreach (CheckedClaim claim in whole.Claims.Where(claim => claim.Failure is not null))
            {
                string set = claim.Attacked.Count == 0 ? "" : $"attack on {claim.Attacked}: ";
                terminal.Say($"{set}{claim.Claim}. FAILS: {claim.Failure}");
            }

            terminal.Say(summary);
        });

        return whole.Passed ? ExitCode.Done : ExitCode.CheckFailed;
    }

    private static string[] Row(CheckedClaim claim) =>
        [
            claim.Attacked.Count == 0 ? "none" : claim.Attacked.ToString(),
            claim.Claim,
            claim.Failure is null ? "holds" : "FAILS",
        ];

    // Verdicts are named only where the evidence holds, so that none is read from a folder that proves nothing.
    private static string Summary(Verification evidence, Verification whole, Plant plant)
    {
        int failed = whole.Claims.Count(claim => claim.Failure is not null);
        if (evidence.Claims.Count == 0)
        {
            return "Not verified: the evidence makes no claim that can be checked.";
        }

        if (!evidence.Passed)
        {
            return $"Not verified: {failed} of {Text.Count(whole.Claims.Count, "claim")} cannot be shown. Run "
                + "'analyze --evidence' again on this model.";
        }

        string opening = whole.Passed
            ? $"Verified: every claim follows from the model and the evidence ({whole.Claims.Count} checked)."
            : $"Not verified: the evidence holds, but misses {Text.Count(failed, "demand")} of the command line.";
        return $"{opening} {evidence.Coverage.Describe(plant)}";
    }
}
