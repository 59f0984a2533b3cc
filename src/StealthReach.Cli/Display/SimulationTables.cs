using StealthReach.Analysis;
using StealthReach.Analysis.Simulation;
using StealthReach.Systems;

namespace StealthReach.Cli.Display;

/// <summary>Shows what happened in a simulation.</summary>
internal static class SimulationTables
{
    private const int MostStates = 30;

    public static void Show(Terminal terminal, LoopModel model, MonteCarlo result)
    {
        static string[] Row(string name, Proportion runs) =>
            [name, $"{runs.Count}", Text.Number(runs.Share), AnalysisWording.Between(runs.Low, runs.High)];

        string unseen = model.Response is { Steps: > 0 } ? "before the plant is stopped" : "before any alarm";
        terminal.Table(
            ["Runs that", ">Count", ">Share", ">95 % interval"],
            [
                Row("cross a limit", result.Crossed),
                Row("ring", result.Rang),
                Row($"cross {unseen}", result.CrossedUnseen),
            ]
        );
        string attack =
            result.Attacked.Count == 0
                ? "no attack"
                : $"the planned attack on {AnalysisWording.Names([result.Attacked], model.Plant)}";
        terminal.Say(
            $"{Text.Count(result.Crossed.Runs, "run")} of {AnalysisWording.Duration(result.Steps, model.Plant)} with "
                + $"{attack}, each under fresh noise from steady operation. Another attack may cross more often: "
                + "'stealthreach analyze' bounds them all."
        );
    }

    public static void Show(Terminal terminal, Plant plant, SimulationSummary summary)
    {
        static string Name(Signal signal) => signal.Unit is { } unit ? $"{signal.Name} ({unit})" : signal.Name;
        terminal.Table(
            [
                (plant.Transfer is null ? "State" : "Output", range => Name(range.Signal)),
                (">Lowest", range => Text.Number(range.Lowest, 5)),
                (">Highest", range => Text.Number(range.Highest, 5)),
                (">Final", range => Text.Number(range.Final, 5)),
            ],
            summary.Shown.Take(MostStates)
        );
        if (plant.ShownCount > MostStates)
        {
            terminal.Say($"The other {plant.ShownCount - MostStates} {plant.ShownNoun}s are in --json.");
        }

        if (summary.Limits.Count > 0)
        {
            terminal.Table(
                ["Limit", ">Least distance", ">At step", "Crossed"],
                summary.Limits.Select(approach =>
                    new[]
                    {
                        approach.Limit.Name,
                        AnalysisWording.WithUnit(AnalysisWording.AtMost(approach.Distance), approach.Limit, plant),
                        $"{approach.NearestStep}",
                        approach.FirstCrossing is { } steps ? $"after {AnalysisWording.Duration(steps, plant)}" : "no",
                    }
                )
            );
        }

        terminal.Say(AnalysisWording.Simulation(plant, summary));
    }
}
