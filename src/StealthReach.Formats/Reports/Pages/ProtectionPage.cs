using StealthReach.Analysis;
using StealthReach.Defence;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of a choice of sensors to secure.</summary>
internal static class ProtectionPage
{
    public static Page Of(LoopModel model, ProtectionResult result, Exhibit exhibit, ReportSettings settings)
    {
        Plant plant = model.Plant;
        ProtectionChoice best = result.Best;
        var page = new Page($"Which {result.Noun}s to secure", Labels.Title(model));
        page.Answer(
            best.Result.Verdict,
            Headline(result, plant),
            [
                Outcome(best, plant),
                $"{Text.Count(result.SetsAnalysed, "attack set")} analysed, for "
                    + $"{Text.Count(result.ChoiceCount, "choice")} of {Text.Count(result.Budget, result.Noun)}, "
                    + $"compared by {result.Objective.Noun()}.",
            ],
            Steps(result, plant),
            [.. settings.Warnings, .. result.Warnings]
        );
        page.List("What the choice rests on", result.Notes);

        string Name(ProtectionChoice choice) =>
            choice.Secured.Count == 0 ? "none" : Labels.Name(choice.Secured, plant);
        bool showsVolume = result.Objective == DesignObjective.Volume || !ReachWording.ShowsRanges([best.Result]);
        page.Heading("The choices, best first");
        page.Table(
            [
                ("Secured", choice => Name(choice)),
                .. ResultColumns.Of<ProtectionChoice>(plant, choice => choice.Result),
                (">Volume", choice => showsVolume ? AnalysisWording.Volume(choice.Result) : ""),
            ],
            result.Ranking,
            choice => choice == best
        );
        page.Note(
            $"In each row the attacker holds all the other {result.Noun}s. "
                + $"{(model.Limits.Count > 0 ? ResultColumns.Key(model) : "")}"
        );
        ResultColumns.AddDetails(page, plant, [best.Result], null);
        Ranked[] bars = [.. result.Ranking.Select(choice => new Ranked(Name(choice), choice.Result))];
        if (result.Objective == DesignObjective.Volume)
        {
            Rankings.Volumes(page, "Secured sensors by the volume left to the attacker", bars);
        }

        if (result.Objective == DesignObjective.Margin)
        {
            MarginChart.Add(page, "Secured sensors and the margin used", bars);
        }
        else
        {
            Rankings.Distances(page, "Secured sensors and the distance to the nearest limit", model, bars);
        }

        if (plant.ShownCount == 1)
        {
            Rankings.Ranges(page, model, 0, bars);
        }

        if (exhibit.Planes.Count > 0)
        {
            page.Heading("Where the plant can still be pushed");
            Projections.Add(page, model, exhibit.Planes, [Panel.Of($"With {Name(best)} secured", exhibit)]);
        }

        TimePlots.AddAttack(page, "The worst attack that remains", exhibit.Attack);
        string[] loop =
            best.Design is not null ? [DesignPage.LocalSearch]
            : model.Monitors is null ? [Appendix.DesignedMonitor]
            : [];
        Appendix.Assumptions(
            page,
            model,
            [$"A secured {result.Noun} cannot be attacked at all.", .. Appendix.OfBounds(model), .. loop]
        );
        Appendix.Provenance(page, settings, model, best.Design?.Model);
        return page;
    }

    private static string Headline(ProtectionResult result, Plant plant)
    {
        string choice =
            result.Budget == 0
                ? $"With no {result.Noun} secured"
                : $"With {Labels.Braced(result.Best.Secured, plant)} secured";
        string loop = result.Best.Design is null ? "the loop" : "the redesigned loop";
        return result.Best.Result.Verdict switch
        {
            Verdict.Safe => $"{choice}, {loop} is safe",
            Verdict.Unsafe => $"{choice}, {loop} is still unsafe",
            Verdict.Undecided => $"{choice}, the safety of {loop} is undecided",
            _ => $"{choice}, the attacker has the least room",
        };
    }

    private static string Outcome(ProtectionChoice best, Plant plant)
    {
        string attack =
            best.Result.Attacked.Count == 0
                ? "Noise alone"
                : $"A stealthy attack on the rest, {Labels.Braced(best.Result.Attacked, plant)},";
        return best.Result.DecisiveLimit switch
        {
            null => $"The volume left to the attacker is {AnalysisWording.Volume(best.Result)}. "
                + "The model has no limits, so there is no verdict.",
            { Verdict: Verdict.Safe } limit =>
                $"{attack} stays at least {Labels.Proved(limit, plant)} from the nearest limit, '{limit.Limit.Name}'.",
            { StepsToCross: { } steps } limit =>
                $"{attack} crosses '{limit.Limit.Name}' in {AnalysisWording.Duration(steps, plant)}.",
            var limit => $"{attack} is not proved to stay clear of '{limit.Limit.Name}'.",
        };
    }

    private static IEnumerable<string> Steps(ProtectionResult result, Plant plant)
    {
        if (result.Budget > 0)
        {
            yield return $"Secure {result.Best.Secured.Describe(plant)} along the whole way to the controller and the "
                + "monitor, for example by authenticated messages or a wire of its own.";
        }

        if (result.Best.Design?.Against.FirstOrDefault() is { } objection)
        {
            yield return objection;
        }
        else if (result.Best.Design is not null)
        {
            yield return "Install the controller, observer and monitor that were designed for this choice. "
                + "The figures do not hold for the present ones.";
        }

        if (result.Best.Result.Verdict is Verdict.Unsafe or Verdict.Undecided)
        {
            yield return result.Best.Result.Attacked.Count == 0
                ? $"Securing {result.Noun}s is not enough. Move the operating point away from the limit, reduce the "
                    + "noise, or retune the controller."
                : "Do not stop there: this choice is not proved safe. Without --budget, the command finds the fewest "
                    + $"{result.Noun}s that are enough.";
        }

        yield return "Check that the assumptions below hold for the real plant.";
    }
}
