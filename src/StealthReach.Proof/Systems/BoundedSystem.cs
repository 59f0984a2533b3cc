namespace StealthReach.Proof.Systems;

/// <summary>ζ⁺ = A ζ + B u, with 0 = C ζ + D u at every step. The input u is its groups, one after another.</summary>
/// <param name="Matrix">[A B; C D].</param>
/// <param name="Order">The length of ζ.</param>
/// <param name="Groups">The groups.</param>
internal sealed record BoundedSystem(EnclosedMatrix Matrix, int Order, IReadOnlyList<InputGroup> Groups)
{
    /// <summary>Where a premise has shaped the system: one on the same ζ in which no certificate has a say.</summary>
    public Lazy<BoundedSystem>? Neutral { get; init; }

    /// <summary>The length of u.</summary>
    public int Width => Matrix.Value.Columns - Order;

    /// <summary>The rows of C.</summary>
    public int Equalities => Matrix.Value.Rows - Order;

    /// <summary>Whether the supports in opposite directions are equal.</summary>
    public bool IsSymmetric => Groups.All(group => group.IsSymmetric);

    /// <summary>One number for each entry of u, from one for each group.</summary>
    public double[] PerInput(Func<int, double> ofGroup) => PerInput(Groups, ofGroup);

    public static double[] PerInput(IReadOnlyList<InputGroup> groups, Func<int, double> ofGroup)
    {
        double[] numbers = new double[groups.Sum(group => group.Size)];
        for (int i = 0, j = 0; i < groups.Count; i++)
        {
            double number = ofGroup(i);
            for (int end = j + groups[i].Size; j < end; j++)
            {
                numbers[j] = number;
            }
        }

        return numbers;
    }
}
