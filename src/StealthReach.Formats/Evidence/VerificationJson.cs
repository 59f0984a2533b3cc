using StealthReach.Formats.Results;

namespace StealthReach.Formats.Evidence;

/// <summary>The JSON document of a verification.</summary>
internal static class VerificationJson
{
    public static string Write(Verification verification, string summary, IEnumerable<string> warnings) =>
        JsonOutput.Document(warnings, json =>
        {
            json.WriteBoolean("passed", verification.Passed);
            json.WriteString("summary", summary);
            json.WriteObjects("covered", verification.Coverage.Sets, set =>
            {
                json.WriteAttacked(set.Attacked);
                json.WriteString("verdict", set.Verdict is { } verdict ? JsonOutput.Word(verdict) : null);
            });
            json.WriteStrings("conditions", verification.Coverage.Conditions);
            json.WriteStrings("notes", verification.Notes.Select(CommandTerms.In));
            json.WriteObjects("claims", verification.Claims, claim =>
            {
                json.WriteAttacked(claim.Attacked);
                json.WriteString("claim", claim.Claim);
                json.WriteString("failure", claim.Failure);
            });
        });
}
