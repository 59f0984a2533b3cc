using StealthReach.Formats.Results;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Reductions;
using StealthReach.Systems;
using StealthReach.Systems.Large;
using StealthReach.Systems.Numbers;

namespace StealthReach.Formats.Evidence;

/// <summary>The <see cref="Reduction"/> of a large plant, as the JSON file of an evidence folder.</summary>
internal static class ReductionFile
{
    private const string Name = "reduction.json";

    /// <summary>Without a reduction, it removes any that an earlier run has left.</summary>
    public static void Write(string folder, Reduction? reduction)
    {
        string path = Path.Join(folder, Name);
        if (reduction is null)
        {
            if (File.Exists(path))
            {
                File.Delete(path);
            }

            return;
        }

        string text = JsonOutput.Document(json =>
        {
            json.WriteMatrix("rows", reduction.Rows.ToDense());
            json.WriteMatrix("A", reduction.A.ToDense());
            json.WriteMatrix("inputs", reduction.Inputs.ToDense());
            json.WriteMatrix("outputs", reduction.Outputs.ToDense());
            json.WriteMatrix("mix", reduction.Mix?.ToDense());
            json.WriteVector("scales", reduction.Scales);
            json.WriteNumber("rate", reduction.Rate);
            json.WriteNumber("steps", reduction.Steps);
        });
        AtomicFile.WriteText(path, writer => writer.WriteLine(text));
    }

    /// <summary>The folder's reduction, checked against the whole model. Null when it has none.</summary>
    /// <exception cref="InputException">The file is no reduction of this model.</exception>
    public static ReducedPlant? Read(string folder, LoopModel model, CancellationToken cancellation)
    {
        string path = Path.Join(folder, Name);
        if (!File.Exists(path))
        {
            return null;
        }

        JsonInput file = JsonInput.Open(path);
        var reduction = new Reduction(
            file["rows"].Matrix().ToProof(),
            file["A"].Matrix().ToProof(),
            file["inputs"].Matrix().ToProof(),
            file["outputs"].Matrix().ToProof(),
            file.Optional("mix")?.Matrix().ToProof(),
            file["scales"].Numbers(),
            file["rate"].Number(),
            file["steps"].Integer()
        );
        try
        {
            return new ReducedPlant(model, reduction, cancellation);
        }
        catch (CertificateException wrong)
        {
            throw new InputException(
                path,
                null,
                $"Nothing is verified, because {wrong.Message}. Give the model that was analysed, or analyse it again.",
                wrong
            );
        }
    }
}
