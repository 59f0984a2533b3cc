namespace StealthReach.Proof.Certificates;

/// <summary>
/// The span of V, which A maps into itself and which neither the equalities nor the output see. Whatever happens
/// inside it has no effect on them, even if it grows for ever.
/// </summary>
/// <param name="Basis">V.</param>
/// <param name="Pivots">The states whose rows of V form the identity. The quotient drops them.</param>
internal sealed record HiddenSubspace(Matrix Basis, int[] Pivots)
{
    /// <summary>A sum counts as zero when its terms cancel to this fraction of their magnitudes.</summary>
    public const double Cancellation = 1e-13;

    // A steeper basis would have large terms of its own making, whose cancelling could pass off a real coupling as
    // zero. A premise can inflate the states' sizes at will, so the basis is also judged without it. Those sizes are
    // rougher, and get more room.
    private const double Steepest = 64;
    private const double SteepestWhenNeutral = 1e5;

    // The least numbers of steps over which the states' growth, and then their sizes, are judged.
    private const int GrowthSteps = 64;
    private const int SizeSteps = 8;

    /// <summary>Whether it is hidden only because terms cancel, and not by zeros in the model.</summary>
    public bool RestsOnCancellation => !Basis.Select(Kept, All(Basis.Columns)).IsZero;

    /// <summary>The states that the quotient keeps.</summary>
    public int[] Kept => [.. All(Basis.Rows).Except(Pivots)];

    /// <summary>W, with W V = 0: the quotient's state is W ζ.</summary>
    public Matrix Projector
    {
        get
        {
            int[] kept = Kept;
            return Matrix.Of(kept.Length, Basis.Rows, (i, j) => Array.IndexOf(Pivots, j) is >= 0 and var pivot
                    ? -Basis[kept[i], pivot]
                : j == kept[i] ? 1
                : 0);
        }
    }

    /// <summary>The system and the output rows on W ζ.</summary>
    /// <exception cref="CertificateException">The subspace is not hidden.</exception>
    public (BoundedSystem System, EnclosedMatrix Rows) DivideOut(BoundedSystem system, EnclosedMatrix rows)
    {
        int n = system.Order;
        int h = system.Equalities;
        Require(
            Basis.Rows == n
                && Basis.Columns == Pivots.Length
                && Basis.Data.All(double.IsFinite)
                && Pivots.All(state => state >= 0 && state < n)
                && (Basis.Select(Pivots, All(Pivots.Length)) - Matrix.Identity(Pivots.Length)).IsZero,
            "the hidden subspace is malformed"
        );
        Require(
            !RestsOnCancellation
                || (IsModest(system, Steepest) && IsModest(system.Neutral?.Value ?? system, SteepestWhenNeutral)),
            "the hidden subspace's basis is too steep"
        );

        // [W A, W B; C, D]
        EnclosedMatrix left = ((EnclosedMatrix)Projector).Beside(h);
        int[] kept = Kept;
        Matrix sizes = left.Value.Abs() * system.Matrix.Value.Abs();
        var quotient = new EnclosedMatrix(
            left.Value * system.Matrix.Value,
            Ample * (left.Value.Abs() * system.Matrix.Radius)
        );
        Require(Vanishes(quotient, sizes), "the hidden subspace is not invariant, or an honest sensor sees it");
        Require(Vanishes(rows, rows.Value.Abs()), "the hidden subspace moves what is being bounded");

        quotient = quotient with { Radius = quotient.Radius + ((Pivots.Length + 1) * Unit * sizes) };
        return (
            new BoundedSystem(
                quotient.Select(All(left.Value.Rows), [.. kept, .. Enumerable.Range(n, system.Width)]),
                kept.Length,
                system.Groups
            ),
            rows.Select(All(rows.Value.Rows), kept)
        );
    }

    private static int[] All(int count) => [.. Enumerable.Range(0, count)];

    // Judged in the sizes that the inputs give the states over a few steps, ignoring signs and growth. So the
    // units have no say in the tolerance.
    private bool IsModest(BoundedSystem system, double steepest)
    {
        int n = system.Order;
        Matrix a = system.Matrix.Value.Block(0, 0, n, n).Abs();
        double[] push = system.Matrix.Value.Block(0, n, n, system.Width).Abs() * system.PerInput(_ => 1);
        double[] sizes = [.. push.Select(_ => 1.0)];
        double growth = 0;
        for (int step = 0; step < 2 * Math.Max(GrowthSteps, n); step++)
        {
            sizes = a * sizes;
            double largest = Math.Max(sizes.Largest(), Floor);
            growth += step < Math.Max(GrowthSteps, n) ? 0 : Math.Log(largest) / Math.Max(GrowthSteps, n);
            sizes = Array.ConvertAll(sizes, size => size / largest);
        }

        sizes = push;
        for (int step = 0; step < Math.Max(SizeSteps, n); step++)
        {
            sizes = [.. (a * sizes).Zip(push, (carried, added) => (carried / Math.Exp(Math.Max(0, growth))) + added)];
        }

        bool Fits(int i, int j) => Math.Abs(Basis[i, j]) * sizes[Pivots[j]] <= steepest * sizes[i];
        return n == Basis.Rows
            && sizes.All(double.IsFinite)
            && All(n).All(i => All(Pivots.Length).All(j => Fits(i, j)));
    }

    // Entry by entry, so that the test is the same in all units and a small coefficient is never taken for zero.
    private bool Vanishes(EnclosedMatrix rows, Matrix sizes)
    {
        Matrix OnState(Matrix matrix) => matrix.Block(0, 0, matrix.Rows, Basis.Rows);
        Matrix left = (OnState(rows.Value) * Basis).Abs() + (OnState(rows.Radius) * Basis.Abs());
        Matrix rooms = (Cancellation * (OnState(sizes) * Basis.Abs())) - left;
        return rooms.Data.All(room => room >= 0 && double.IsFinite(room));
    }
}
