using StealthReach.Analysis;
using StealthReach.Formats.Tables;

namespace StealthReach.Formats.Results;

/// <summary>An analysis as a table for a spreadsheet, with a row for each attack set and limit.</summary>
internal static class AnalysisCsv
{
    public static void Write(string path, AnalysisResult analysis) =>
        CsvWriter.Write(
            path,
            [
                "attacked",
                "status",
                "verdict",
                "volume",
                "log10Volume",
                "limit",
                "distance",
                "attainedDistance",
                "stepsToCross",
                "limitVerdict",
                "marginUsed",
                "leastProbability",
                "neverSaturates",
                "longestSafeResponse",
                "assumptionFails",
                "plantError",
                "reason",
            ],
            from result in analysis.Results.Prepend(analysis.AttackFree)
            from limit in result.Limits.DefaultIfEmpty()
            select new object?[]
            {
                result.Attacked.Describe(analysis.Model.Plant),
                JsonOutput.Word(result.Status),
                result.Verdict is { } verdict ? JsonOutput.Word(verdict) : null,
                result.Volume,
                result.Log10Volume,
                limit?.Limit.Name,
                limit?.Distance,
                limit?.AttainedDistance,
                limit?.StepsToCross,
                limit is null ? null : JsonOutput.Word(limit.Verdict),
                limit?.MarginUsed,
                limit?.LeastProbability,
                result.NeverSaturates,
                result.LongestSafeResponse,
                result.AssumptionFails,
                limit is { PlantVaries: true }
                    ? "varies"
                    : ConditionWording.Errors(analysis.Model.Plant, limit?.PlantError ?? [], int.MaxValue),
                result.Reason,
            }
        );
}
