namespace StealthReach.Findings.Designs;

/// <summary>What a request asks that the paper's design cannot do.</summary>
/// <param name="Key">The part of the model that asks for it. Empty when none does.</param>
internal abstract record BeyondPaper(string Key)
{
    public sealed record ModelPart(string Key, string Part) : BeyondPaper(Key);

    public sealed record AttackedInputs() : BeyondPaper("");

    public sealed record FixedPart() : BeyondPaper("");

    public sealed record KeptForm(bool IsPid) : BeyondPaper("controller");
}

/// <summary>What needs the paper's own problem.</summary>
internal enum PaperUse
{
    LmiMethod,
    LmiParameters,
    SdpExport,
}
