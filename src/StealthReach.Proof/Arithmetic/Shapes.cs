namespace StealthReach.Proof.Arithmetic;

/// <summary>
/// A shape Q stands for the ellipsoid {x : xᵀQ⁻¹x ≤ 1}. A row of zeros is a coordinate that is always zero. One fact
/// serves throughout: an error of at most γ sᵢ sⱼ in each entry (i, j) is at most γ n diag(s²) as a matrix.
/// </summary>
internal static class Shapes
{
    /// <summary>√Qᵢᵢ: how far the ellipsoid reaches along each axis.</summary>
    public static double[] Extents(Matrix shape) =>
        Matrix.Of(1, shape.Rows, (_, i) => Math.Sqrt(Math.Abs(shape[i, i]))).Data;

    /// <summary>Q + factor · diag(Q).</summary>
    public static Matrix Inflate(Matrix shape, double factor) =>
        shape.Map((i, j) => shape[i, j] + (i == j ? factor * Math.Abs(shape[i, i]) : 0));

    /// <summary>At least R Q Rᵀ.</summary>
    public static Matrix Image(Matrix rows, Matrix shape)
    {
        double gamma = ((2.0 * shape.Rows) + 4) * rows.Rows * Unit;
        double[] sizes = rows.Abs() * Extents(shape);
        return rows.Congruence(shape) + Matrix.Diagonal(Array.ConvertAll(sizes, size => gamma * size * size));
    }

    /// <summary>Whether Q ⪰ P, for a P ⪰ 0, by more than rounding could account for.</summary>
    public static bool Contains(Matrix outer, Matrix inner) =>
        TryFactor(Inflate(outer, -(outer.Rows + 4.0) * outer.Rows * Unit) - inner) is not null;

    /// <summary>
    /// Cholesky's L, from the lower triangle. When it succeeds, L Lᵀ = Q + Δ with |Δᵢⱼ| ≤ (n + 1) Unit √(Qᵢᵢ Qⱼⱼ).
    /// </summary>
    public static Matrix? TryFactor(Matrix shape)
    {
        var lower = new Matrix(shape.Rows, shape.Rows);
        for (int j = 0; j < shape.Rows; j++)
        {
            double pivot = shape[j, j] - Product.Dot(lower.Row(j)[..j], lower.Row(j));
            bool isZero = Enumerable.Range(0, shape.Rows).All(i => shape[Math.Max(i, j), Math.Min(i, j)] == 0);
            if (!isZero && !(pivot > 0 && double.IsFinite(pivot)))
            {
                return null;
            }

            for (int i = j + 1; i < shape.Rows && !isZero; i++)
            {
                lower[i, j] = (shape[i, j] - Product.Dot(lower.Row(i)[..j], lower.Row(j))) / Math.Sqrt(pivot);
            }

            lower[j, j] = Math.Sqrt(pivot);
        }

        return lower;
    }

    /// <summary>
    /// N u, for an N with Nᵀ W N ⪰ I. So every x is N u for a u with ‖u‖² ≤ xᵀ W x. N starts as L⁻ᵀ, for which that
    /// product is nearly I, and grows by what Gershgorin's circles allow it to lack.
    /// </summary>
    public static Form[] Unwhiten(Matrix weight, Form[] unit)
    {
        int size = weight.Rows;
        Matrix? lower = TryFactor(weight);
        Require(lower is not null, "a weight is not positive definite");
        var root = new Matrix(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                root[i, j] = ((i == j ? 1 : 0) - Product.Dot(lower.Row(j)[..j], root.Row(i))) / lower[j, j];
            }
        }

        Form[] identity = Form.Identity(size);
        Form[] error = (root.Transposed() * (weight * (root * identity))) - identity;
        double lack = error.Select(row => row.Coefficients.Sum(entry => entry.Magnitude)).Append(0).Largest();
        Require(lack < LargestLack, "a weight is too nearly singular");

        // 1/√(1 − lack) ≤ 1 + 0.7 lack
        return ((Enclosure)1 + (0.7 * lack)).Upper * (root * unit);
    }
}
