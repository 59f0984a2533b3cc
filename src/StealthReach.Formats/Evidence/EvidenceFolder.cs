using StealthReach.Analysis;
using StealthReach.Analysis.Evidence;
using StealthReach.Formats.Results;
using StealthReach.Formats.Scenarios;
using StealthReach.Numerics.Kernels;
using StealthReach.Proof.Certificates;
using StealthReach.Systems;

namespace StealthReach.Formats.Evidence;

/// <summary>
/// A folder that proves an analysis. Its claims.json is the analysis as JSON. Beside it, each attack set has a
/// folder with a certificate for each bound and a scenario for each attained distance.
/// </summary>
public static class EvidenceFolder
{
    internal const string ClaimsFile = "claims.json";
    internal const string MonitorFile = "monitor.json";
    internal const string VolumeFile = "volume.json";

    /// <summary>Saves an analysis that was made with <see cref="AnalysisOptions.KeepEvidence"/>.</summary>
    /// <exception cref="ArgumentException">The analysis did not keep its evidence.</exception>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public static void Write(string folder, AnalysisResult analysis) => Write(folder, analysis, analysis.Warnings);

    /// <summary>The same, with all the warnings of the run, such as those from reading the model.</summary>
    internal static void Write(string folder, AnalysisResult analysis, IEnumerable<string> warnings)
    {
        if (!analysis.Options.KeepEvidence)
        {
            throw new ArgumentException(
                "The analysis must be made with AnalysisOptions.KeepEvidence.",
                nameof(analysis)
            );
        }

        foreach (AttackSetResult result in analysis.Results.Prepend(analysis.AttackFree))
        {
            WriteSet(folder, analysis.Model.Plant, result);
        }

        // The claims come last, so that a folder that has them has all that they rest on.
        WriteClaims(folder, analysis, warnings);
    }

    /// <summary>Checks every claim of a folder against a model, by direct arithmetic and replay.</summary>
    /// <exception cref="InputException">The folder has no readable claims.json.</exception>
    /// <exception cref="ModelException">The model cannot be analysed.</exception>
    public static Verification Verify(
        string folder,
        LoopModel model,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Verifier(folder, model, cancellation).Run(progress);

    private static void WriteClaims(string folder, AnalysisResult analysis, IEnumerable<string> warnings)
    {
        ReductionFile.Write(folder, analysis.Reduced?.Reduction);
        if (analysis is { Monitor.Designed: true, Reduced: null })
        {
            Certificate valid = EvidenceCheck.OfTightestMonitor(
                ClosedLoop.OfObserver(analysis.Model),
                Cancellable.Token
            );
            CertificateFile.Write(Path.Join(folder, MonitorFile), valid);
        }

        AtomicFile.WriteText(Path.Join(folder, ClaimsFile), writer =>
            writer.WriteLine(AnalysisJson.Analysis(analysis, warnings))
        );
    }

    internal static void WriteSet(string folder, Plant plant, AttackSetResult result)
    {
        string place = SetFolder(folder, result.Attacked);
        if (result.Certificate is { } volume)
        {
            CertificateFile.Write(Path.Join(place, VolumeFile), volume);
        }

        foreach ((int i, Certificate certificate) in (result.ResponseCertificates ?? []).Index())
        {
            CertificateFile.Write(Path.Join(place, ResponseFile(i)), certificate);
        }

        for (int i = 0; i < result.Limits.Count; i++)
        {
            LimitResult limit = result.Limits[i];
            if (limit.Certificate is { } certificate)
            {
                CertificateFile.Write(Path.Join(place, BoundFile(i)), certificate);
            }

            if (limit.ChanceCertificate is { } chance)
            {
                CertificateFile.Write(Path.Join(place, ChanceFile(i)), chance);
            }

            if (limit.Worst is { } worst)
            {
                ScenarioFile.WriteSignals(Path.Join(place, WorstFile(i)), plant, worst);
            }

            if (limit.Quickest is { } quickest)
            {
                ScenarioFile.WriteSignals(Path.Join(place, QuickestFile(i)), plant, quickest);
            }
        }
    }

    // File names hold numbers only, never users' text. A long list of sensors is shortened to its hash.
    internal static string SetFolder(string folder, AttackSet attacked)
    {
        string sensors = attacked.ToString().Replace(',', '-');
        if (sensors.Length > 60)
        {
            sensors = Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.ASCII.GetBytes(sensors))
            )[..24];
        }

        return Path.Join(folder, attacked.Count == 0 ? "noise-alone" : $"sensors-{sensors}");
    }

    internal static string BoundFile(int limit) => $"limit-{limit + 1}-bound.json";

    internal static string ChanceFile(int limit) => $"limit-{limit + 1}-chance.json";

    // These count the finite limits only.
    internal static string ResponseFile(int limit) => $"response-{limit + 1}.json";

    internal static string WorstFile(int limit) => $"limit-{limit + 1}-worst.csv";

    internal static string QuickestFile(int limit) => $"limit-{limit + 1}-quickest.csv";
}
