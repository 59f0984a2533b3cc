namespace StealthReach.Proof.Networks;

/// <summary>The handle of a signal of a <see cref="Network"/>. In a form, it is the variable with its number.</summary>
internal readonly record struct Wire(int Id)
{
    public static implicit operator Form(Wire wire) => Form.Variable(wire.Id);

    /// <summary>The signals that a form holds.</summary>
    public static IEnumerable<Wire> In(Form form) => form.Variables.Select(id => new Wire(id));
}

/// <summary>Vectors of signals, so that equations read as they are printed.</summary>
internal static class WireVectors
{
    extension(Wire[] wires)
    {
        public Form[] Forms => Array.ConvertAll(wires, wire => (Form)wire);

        public static Form[] operator *(Matrix matrix, Wire[] vector)
        {
            int[] variables = Array.ConvertAll(vector, wire => wire.Id);
            return [.. Enumerable.Range(0, matrix.Rows).Select(row => Form.Row(matrix.Row(row), variables))];
        }
    }
}
