namespace StealthReach.Analysis.Bounds;

/// <summary>Which commands still follow the plant after the alarm, when false readings may have any size.</summary>
internal static class OpenCommands
{
    /// <summary>
    /// The inputs to whose commands no attacked sensor has a path through the controller, and whose commands matter.
    /// </summary>
    public static int[] Tame(Loop loop, Threat threat)
    {
        if (threat.IsNone || loop.Response == 0 || loop.Error?.L is not null)
        {
            return [];
        }

        // The controller as a system on the readings. Under state feedback its state is x̂.
        (PlantNumbers plant, ControlLaw law) = (loop.Plant, loop.Law);
        (Matrix a, Matrix b, Matrix c) = law.K is null
            ? (law.A, law.B, law.C)
            : (plant.A.Abs() + (loop.Observer!.Abs() * plant.C.Abs()), loop.Observer, law.K);
        static bool Reads(Matrix matrix, int row, IEnumerable<int> columns) => columns.Any(j => matrix[row, j] != 0);
        List<int> moved = [.. Enumerable.Range(0, a.Rows).Where(i => Reads(b, i, threat.Sensors))];
        for (int next = 0; next < moved.Count; next++)
        {
            moved.AddRange([.. Enumerable.Range(0, a.Rows).Where(i => a[i, moved[next]] != 0).Except(moved)]);
        }

        return
        [
            .. Enumerable
                .Range(0, loop.Ranges.Length)
                .Where(j => !Reads(law.D, j, threat.Sensors) && !Reads(c, j, moved))
                .Where(j => law.K is not null || !threat.Inputs.Contains(j)),
        ];
    }
}
