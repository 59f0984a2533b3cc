using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Formats.Reports.Sections;
using StealthReach.Systems;

namespace StealthReach.Formats.Reports.Pages;

/// <summary>The page of the check and the tuning of monitors of any type.</summary>
internal static class MonitorReviewPage
{
    public static Page Of(MonitorReview review, Recording? noise, ReportSettings settings)
    {
        LoopModel model = review.Model;
        MonitorCheck present = review.Present;
        bool isBounded = !model.IsRandom;
        var page = new Page("Check and tuning of the monitors", Labels.Title(model));
        page.Answer(
            present.NoisePeakAtLeast > 1 ? Verdict.Unsafe
                : isBounded && present.NoisePeakAtMost > 1 ? Verdict.Undecided
                : null,
            MonitorWording.Summary(present, model.Plant).TrimEnd('.'),
            [review.Differs ? $"After tuning: {MonitorWording.Summary(review.Tuned, model.Plant)}" : ""],
            Steps(review),
            [.. settings.Warnings, .. review.Warnings]
        );

        void Add(string heading, MonitorCheck check)
        {
            page.Heading(heading);
            page.Table(Cell.Columns(MonitorWording.Columns(model.Plant, isBounded)), check.Each);
        }

        if (noise is not null)
        {
            Add("The monitors as they are run", present);
            if (review.Differs)
            {
                Add("The tuned monitors", review.Tuned);
            }

            page.Note(
                isBounded
                    ? "A level is a share of what the monitor allows, so the alarm rings above 1. Some noise "
                        + "attains the lower end of each range, and the upper end is proved."
                    : "An interval is the mean time to a false alarm. A simulated one has ± its standard error."
            );
            page.Heading("Under noise alone");
            page.Figure(
                "One seeded run from rest, with the monitors as they are run.",
                TimePlots.OfMonitors("noise", noise)
            );
        }

        Appendix.Assumptions(page, model, [Appendix.OfPlant(model), "There is no attack, and no command is clipped."]);
        Appendix.Provenance(page, settings, model, model with { Monitors = review.Tuned.Monitors });
        return page;
    }

    private static IEnumerable<string> Steps(MonitorReview review)
    {
        if (review.Differs)
        {
            yield return "Consider the tuned monitors. The command's -o saves the model with them.";
        }

        yield return "Run 'stealthreach analyze' for what an attacker can reach, and 'stealthreach detectors' to "
            + "compare the types of monitor.";
    }
}
