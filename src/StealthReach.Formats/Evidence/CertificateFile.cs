using System.Text.Json;
using StealthReach.Formats.Results;
using StealthReach.Proof.Certificates;
using StealthReach.Systems.Numbers;

namespace StealthReach.Formats.Evidence;

/// <summary>One <see cref="Certificate"/> as a JSON file. Parts that it does not have are left out.</summary>
internal static class CertificateFile
{
    public static void Write(string path, Certificate certificate) =>
        AtomicFile.WriteText(path, writer => writer.WriteLine(JsonOutput.Document(json => Write(json, certificate))));

    /// <exception cref="InputException">The file is not a certificate.</exception>
    public static Certificate Read(string path)
    {
        JsonInput file = JsonInput.Open(path);
        return Read(file) with
        {
            Premise = file.Optional("premise") is { } premise ? PremiseJson.Read(premise, Read) : null,
        };
    }

    public static void WriteGroups(Utf8JsonWriter json, double[][] multipliers) =>
        json.WriteObjects("groups", multipliers, own => json.WriteVector("multipliers", own));

    public static double[][] ReadGroups(JsonInput? list) =>
        [.. list?.Items().Select(own => own["multipliers"].Numbers()) ?? []];

    private static void Write(Utf8JsonWriter json, Certificate certificate)
    {
        json.WriteObject("tail", certificate.Tail, tail => Write(json, tail));
        json.WriteNumber("steps", certificate.Steps);
        json.WriteMatrix("multipliers", certificate.Multipliers.ToDense());
        if (certificate.Weights is { } weights)
        {
            json.WriteVector("weights", weights);
        }

        json.WriteObject("hidden", certificate.Hidden, hidden =>
        {
            json.WriteMatrix("basis", hidden.Basis.ToDense());
            json.WriteVector("pivots", hidden.Pivots.Select(state => state + 1.0));
        });
        if (certificate.Basis is not null)
        {
            json.WriteObject("basis", certificate.Basis, basis =>
            {
                json.WriteMatrix("to", basis.To.ToDense());
                json.WriteMatrix("from", basis.From.ToDense());
            });
        }

        if (certificate.Leaps > 0)
        {
            json.WriteNumber("leaps", certificate.Leaps);
            json.WriteNumber("doublings", certificate.Doublings);
        }

        if (certificate.GroupMultipliers is not [])
        {
            WriteGroups(json, certificate.GroupMultipliers);
        }

        if (certificate.Steady is not null)
        {
            json.WriteObject("steady", certificate.Steady, steady =>
            {
                json.WriteMatrix("covariance", steady.Covariance.ToDense());
                json.WriteObject("bounded", steady.Bounded, tail => Write(json, tail));
                json.WriteNumber("attacks", steady.Followed.Attacks);
                json.WriteNumber("steps", steady.Followed.Steps);
            });
        }

        if (certificate.Cases is not null)
        {
            CaseJson.Write(json, certificate.Cases);
        }

        if (certificate.AtStop is not null)
        {
            json.WriteObject("atStop", certificate.AtStop, part => Write(json, part));
        }

        if (certificate.Premise is not null)
        {
            json.WriteObject("premise", certificate.Premise, premise => PremiseJson.Write(json, premise, Write));
        }
    }

    private static void Write(Utf8JsonWriter json, Tail tail)
    {
        json.WriteNumber("rate", tail.Rate);
        json.WriteVector("weights", tail.Weights);
        json.WriteMatrix("gain", tail.Gain.ToDense());
        json.WriteMatrix("shape", tail.Shape.ToDense());
    }

    private static Certificate Read(JsonInput file) =>
        new(
            ReadTail(file["tail"]),
            file["steps"].Integer(),
            file["multipliers"].Matrix().ToProof(),
            file.Optional("weights")?.Numbers(),
            file.Optional("hidden") is { } hidden
                ? new HiddenSubspace(
                    hidden["basis"].Matrix().ToProof(),
                    [.. hidden["pivots"].Items().Select(state => state.Integer() - 1)]
                )
                : null
        )
        {
            Basis = file.Optional("basis") is { } basis
                ? new Basis(basis["to"].Matrix().ToProof(), basis["from"].Matrix().ToProof())
                : null,
            Leaps = file.Optional("leaps")?.Integer() ?? 0,
            Doublings = file.Optional("doublings")?.Integer() ?? 0,
            GroupMultipliers = ReadGroups(file.Optional("groups")),
            Steady = file.Optional("steady") is { } steady
                ? new SteadyState(steady["covariance"].Matrix().ToProof(), ReadTail(steady["bounded"]))
                {
                    Followed = (steady.Optional("attacks")?.Integer() ?? 0, steady.Optional("steps")?.Integer() ?? 0),
                }
                : null,
            Cases = file.Optional("cases") is { } cases ? CaseJson.Read(cases) : null,
            AtStop = file.Optional("atStop") is { } atStop ? Read(atStop) : null,
        };

    private static Tail ReadTail(JsonInput tail) =>
        new(
            tail["gain"].Matrix().ToProof(),
            tail["rate"].Number(),
            tail["weights"].Numbers(),
            tail["shape"].Matrix().ToProof()
        );
}
