namespace StealthReach.Proof.Certificates;

/// <summary>
/// Other coordinates ξ = S ζ, for a system in whose own no ellipsoid survives rounding. T is nearly the inverse of S:
/// with ε = ‖I − S T‖∞ &lt; 1, the true one is T (I + F), where no entry of F is above ε/(1 − ε).
/// </summary>
/// <param name="To">S.</param>
/// <param name="From">T.</param>
internal sealed record Basis(Matrix To, Matrix From)
{
    /// <summary>[S A S⁻¹, S B; C S⁻¹, D], and the rows times S⁻¹.</summary>
    public (BoundedSystem System, EnclosedMatrix Rows) Change(BoundedSystem system, EnclosedMatrix rows)
    {
        int n = system.Order;
        Require(
            To.Rows == n && To.Columns == n && From.Rows == n && From.Columns == n,
            "the basis does not fit the model"
        );
        EnclosedMatrix product = (EnclosedMatrix)To * From;
        Matrix error = (product.Value - Matrix.Identity(n)).Abs() + product.Radius;
        double lack = Ample * (error * [.. Enumerable.Repeat(1.0, n)]).Largest();
        Require(lack < LargestLack, "the basis and its inverse do not agree");

        // ε/(1 − ε) ≤ 1.4 ε
        var near = new EnclosedMatrix(Matrix.Identity(n), Matrix.Of(n, n, (_, _) => 1.4 * lack));
        EnclosedMatrix changed =
            ((EnclosedMatrix)To).Beside(system.Equalities)
            * (system.Matrix * ((EnclosedMatrix)From).Beside(system.Width));
        return (system with { Matrix = changed * near.Beside(system.Width) }, rows * From * near);
    }
}
