using System.CommandLine;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Formats.Results;
using StealthReach.Formats.Sdpa;
using StealthReach.Numerics.Sdp;

namespace StealthReach.Cli.Commands;

/// <summary>Solves a semidefinite program from a file.</summary>
internal sealed class SdpCommand : Subcommand
{
    private readonly Argument<string> file = new("FILE") { Description = "A problem in SDPA sparse format (.dat-s)." };

    private readonly Option<double?> tolerance = CommonOptions.Fraction(
        "--tolerance",
        "The largest residuals and relative gap of an optimal answer. The default is 1e-7."
    );

    private readonly Option<int?> maxIterations = CommonOptions.Count(
        "--max-iterations",
        "The most iterations. The default is 150.",
        least: 1
    );

    public SdpCommand()
        : base("sdp", "Solve a semidefinite program in SDPA sparse format.")
    {
        Arguments.Add(file);
        AddAll(tolerance, maxIterations, Json);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        SdpProblem problem = SdpaFile.Read(parsed.GetRequiredValue(file));
        var defaults = new SdpOptions();
        var options = new SdpOptions
        {
            Tolerance = parsed.GetValue(tolerance) ?? defaults.Tolerance,
            MaxIterations = parsed.GetValue(maxIterations) ?? defaults.MaxIterations,
        };
        SdpSolution solution = terminal.WithProgress(progress =>
            SdpSolver.Solve(
                problem,
                options,
                new IterationProgress(progress, options.MaxIterations),
                terminal.Cancellation
            )
        );

        Print(parsed, terminal, () => Document(solution), () => Show(terminal, solution));

        if (solution.Status == SdpStatus.Failed)
        {
            terminal.Fail(
                solution.Iterations == options.MaxIterations
                    ? "The solver reached its iteration limit without an answer. Raise --max-iterations."
                    : "The solver stalled without an answer. The problem may be on the edge of feasibility, "
                        + "or badly scaled."
            );
            return ExitCode.NoAnswer;
        }

        return ExitCode.Done;
    }

    private static string Document(SdpSolution solution) =>
        JsonOutput.Document(writer =>
        {
            writer.WriteString("status", JsonOutput.Word(solution.Status));
            writer.WriteFinite("objective", solution.Status == SdpStatus.Failed ? null : solution.Objective);
            writer.WriteNumber("iterations", solution.Iterations);
            writer.WriteFinite("dualObjective", solution.Status == SdpStatus.Failed ? null : solution.DualObjective);
            writer.WriteFinite("primalResidual", solution.PrimalResidual);
            writer.WriteFinite("dualResidual", solution.DualResidual);
            writer.WriteFinite("gap", solution.Gap);
            if (solution.Status is SdpStatus.Optimal or SdpStatus.NearOptimal)
            {
                writer.WriteVector("x", solution.X);
            }
            else
            {
                writer.WriteNull("x");
            }
        });

    private static void Show(Terminal terminal, SdpSolution solution)
    {
        static string Cell(double value, int digits) => double.IsNaN(value) ? "-" : Text.Number(value, digits);

        terminal.Table(
            ["Status", ">Objective", ">Iterations", ">Primal residual", ">Dual residual", ">Gap"],
            [
                [
                    JsonOutput.Word(solution.Status),
                    Cell(solution.Status == SdpStatus.Failed ? double.NaN : solution.Objective, 7),
                    Cell(solution.Iterations, 9),
                    Cell(solution.PrimalResidual, 2),
                    Cell(solution.DualResidual, 2),
                    Cell(solution.Gap, 2),
                ],
            ]
        );
    }

    private sealed class IterationProgress(IProgress<WorkProgress>? progress, int limit) : IProgress<int>
    {
        public void Report(int value) => progress?.Report(new WorkProgress("Iterations", value, limit));
    }
}
