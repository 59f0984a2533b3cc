using System.Text;
using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles;

namespace StealthReach.Tests.Formats;

/// <summary>A matrix that was read, with all that the reader said.</summary>
internal sealed record Reading(Dense Matrix, List<string> Notes, List<string> Warnings)
{
    public static Reading Of(string text, Shape? shape = null, string? range = null) =>
        Of(Encoding.UTF8.GetBytes(text), new MatrixFile("m") { Shape = shape ?? new Shape(), Range = range });

    public static Reading Of(byte[] bytes, MatrixFile? file = null)
    {
        (List<string> notes, List<string> warnings) = ([], []);
        Dense matrix = ((file ?? new MatrixFile("m")) with { Note = notes.Add, Warn = warnings.Add }).Read(bytes);
        return new Reading(matrix, notes, warnings);
    }
}
