using StealthReach.Analysis;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of one worst attack.</summary>
internal static class AttackPage
{
    public static Page Of(WorstAttack attack, Recording run, bool isQuickest, ReportSettings settings)
    {
        LoopModel model = attack.Model;
        LimitResult result = attack.Result;
        Plant plant = model.Plant;
        string set = Labels.Braced(attack.Attacked, plant);
        bool isSilent = model.ProcessNoise == NoiseBound.None && model.SensorNoise == NoiseBound.None;
        string caveat = isSilent ? ", with the noise left out" : "";

        // This page judges one limit, so its answer must not read as a verdict on the loop.
        var page = new Page("The worst stealthy attack", Labels.Title(model));
        page.Answer(
            isSilent && result.Verdict == Verdict.Safe ? null : result.Verdict,
            result.Verdict switch
            {
                Verdict.Unsafe => $"Unsafe: an attack on {set} crosses '{result.Limit.Name}' "
                    + ConditionWording.Quietly(model),
                Verdict.Safe => $"'{result.Limit.Name}' is safe from an attack on {set}{caveat}",
                _ => $"Undecided: an attack on {set} may reach '{result.Limit.Name}'",
            },
            [AnalysisWording.Attack(attack)],
            Steps(attack, set),
            settings.Warnings
        );

        page.Heading(isQuickest ? "The quickest crossing over time" : "The attack over time");
        page.Paragraph(
            $"{AnalysisWording.Simulation(plant, run.Summary)} The scenario chooses the noise as well, within its "
                + "bounds."
        );
        TimePlots.Add(page, "attack", run, run.States, result);
        var panel = new Panel($"The attack on {set}") { Limits = [result], Verdict = result.Verdict };
        SimulationPage.AddPaths(page, run, panel with { Run = run, PathLabel = "path" });
        SimulationPage.AddTables(page, run);

        Appendix.Assumptions(
            page,
            model,
            [
                .. Appendix.OfBounds(model),
                .. SimulationPage.Monitor(settings),
                .. isSilent ? ["Both noises were taken as zero."] : Array.Empty<string>(),
            ]
        );
        Appendix.Provenance(page, settings, model);
        return page;
    }

    private static IEnumerable<string> Steps(WorstAttack attack, string set) =>
        attack.Result.Verdict switch
        {
            Verdict.Unsafe =>
            [
                $"Keep the attacker from holding all of {set}. 'stealthreach protect"
                    + (
                        attack.Attacked.Inputs.Count > 0
                            ? " --actuators' finds the fewest signals"
                            : "' finds the fewest sensors"
                    )
                    + " to secure.",
                "Replay the scenario on a fuller model of the plant, to see whether anything that this one lacks "
                    + "would stop it. The command's -o saves it.",
            ],
            Verdict.Safe =>
            [
                "Run 'stealthreach analyze' for a verdict on the loop. This page judges one attack set against one "
                    + "limit.",
            ],
            _ => [$"Treat it as unsafe until it is settled. {Advice.Gap(attack.Model)}"],
        };
}
