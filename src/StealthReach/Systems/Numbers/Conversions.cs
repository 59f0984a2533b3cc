namespace StealthReach.Systems.Numbers;

/// <summary>
/// Between the library's matrices and the checker's. The numbers are the same, and nothing is copied.
/// </summary>
internal static class Conversions
{
    public static Matrix ToProof(this Dense matrix) => new(matrix.Rows, matrix.Columns, matrix.Data);

    public static Dense ToDense(this Matrix matrix) => new(matrix.Rows, matrix.Columns, matrix.Data);

    public static PlantNumbers ToProof(this PlantMatrices m) =>
        new(m.A.ToProof(), m.B.ToProof(), m.C.ToProof(), m.D.ToProof(), m.E.ToProof(), m.F.ToProof());
}
