namespace StealthReach.Proof.Certificates;

/// <summary>Derives an ellipsoid from a certificate, in the same cases as <see cref="SupportCheck"/>.</summary>
internal static class ShapeCheck
{
    // The shares of a short attack's shape that are added, doubling, until the whole holds it.
    private const double FirstShare = 1e-6;
    private const double LargestShare = 16;

    // The range of θ, by which the box of rounding errors is joined to the sum.
    private const double LeastTheta = 1e-14;
    private const double LargestTheta = 1e-3;

    /// <summary>
    /// The shape of an ellipsoid that holds R ζ: Σ M Mᵀ / w + R_T Q R_Tᵀ / w_T + rounding, by each group's one-step
    /// bound. The Gaussian terms together are one more ellipsoid, of the given radius, with the weight that is left.
    /// </summary>
    /// <exception cref="CertificateException">The certificate proves nothing.</exception>
    public static Matrix Shape(
        BoundedSystem system,
        EnclosedMatrix rows,
        Certificate certificate,
        BoundedSystem? steady = null,
        double radius = 0,
        CancellationToken cancellation = default
    )
    {
        Matrix shape = Cases(system, rows, certificate, steady, radius, everyCase: false, cancellation).Last();
        foreach (
            Matrix other in steady is null
                ? []
                : Cases(system, rows, certificate, steady, radius, everyCase: true, cancellation)
        )
        {
            for (double share = FirstShare; !Shapes.Contains(shape, other); share *= 2)
            {
                Require(share < LargestShare, "the shapes of the short attacks cannot be covered");
                shape = Shapes.Inflate(shape + (share * other), 4 * shape.Rows * shape.Rows * Unit);
            }
        }

        Require(shape.Data.All(double.IsFinite), "the sum overflows");
        return shape;
    }

    private static IEnumerable<Matrix> Cases(
        BoundedSystem system,
        EnclosedMatrix rows,
        Certificate certificate,
        BoundedSystem? steady,
        double radius,
        bool everyCase,
        CancellationToken cancellation
    )
    {
        int r = rows.Value.Rows;
        int parts = system.Groups.Count;
        double[] weights = certificate.Weights ?? [];
        bool IsBounded(int j) => j == weights.Length - 1 || system.Groups[j % parts] is not GaussianGroup;
        double slack = (weights.Length + 4) * Unit;
        double unspent = BoundedShares(system, certificate, IsBounded);
        bool isRandom = system.Groups.Any(group => group is GaussianGroup);
        double random = isRandom ? radius * radius / (1 - unspent - (2 * slack)) : 0;
        Require(random >= 0, "the steps' weights leave none for the Gaussian noise");

        var sweep = new Sweep(system, rows, certificate, steady);
        var sum = new Matrix(r, r);
        var terms = new Matrix(r, system.Width);
        var square = new Matrix(r, r);
        Matrix Close(Matrix shape, double weight, Matrix covariance)
        {
            // Only the lower triangle of the sum is kept.
            Matrix total = sum.Map((i, j) => sum[Math.Max(i, j), Math.Min(i, j)]);
            total += 1 / weight * Shapes.Image(sweep.Rows, shape);
            total = random > 0 ? total + (random * Shapes.Image(sweep.Rows, covariance)) : total;
            return WithError(
                Shapes.Inflate(total, (certificate.Steps + system.Width + 24.0) * r * Unit),
                sweep,
                radius
            );
        }

        for (int age = 0; age < certificate.Steps; age++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (everyCase && sweep.Start is { } start)
            {
                yield return Close(start.Shape, Math.Max(unspent - (2 * slack), weights[^1]), start.Covariance);
            }

            sweep.Advance(age);
            for (int i = 0, column = 0; i < parts; column += system.Groups[i++].Size)
            {
                int j = (age * parts) + i;
                double scale = Math.Sqrt(IsBounded(j) ? 1 / weights[j] : random);
                unspent -= IsBounded(j) ? weights[j] : 0;
                for (int k = 0; k < r * system.Groups[i].Size; k++)
                {
                    terms[k % r, column + (k / r)] = scale * sweep.Terms(k % r)[column + (k / r)];
                }
            }

            AddSquare(terms, square, sum);
        }

        yield return Close(certificate.Tail.Shape, weights[^1], certificate.Tail.Shape);
    }

    // Adds M Mᵀ to the lower triangle of the sum.
    private static void AddSquare(Matrix terms, Matrix room, Matrix sum)
    {
        new Product(terms).Multiply(terms, room, lowerOnly: true);
        for (int k = 0; k < sum.Data.Length; k++)
        {
            sum.Data[k] += room.Data[k];
        }
    }

    // The sum of the weights of the bounded terms and of the tail.
    private static double BoundedShares(BoundedSystem system, Certificate certificate, Func<int, bool> isBounded)
    {
        double[] weights = certificate.Weights ?? [];
        long count = ((long)certificate.Steps * system.Groups.Count) + 1;
        Require(weights.Length == count, "the steps' weights do not fit the model");
        double[] shares = [.. weights.Where((_, j) => isBounded(j))];
        TailCheck.RequireShares(shares, shares.Length, "the steps' weights");
        return shares.Sum();
    }

    // The box of rounding errors lies in the shape n · diag(error²). For any θ > 0, the sum of two ellipsoids lies in
    // (1 + θ) Q₁ + (1 + 1/θ) Q₂. A Gaussian error adds at most √n times its deviation to the radius.
    private static Matrix WithError(Matrix shape, Sweep sweep, double radius)
    {
        double[] box = Array.ConvertAll(sweep.Error, error => Ample * shape.Rows * Math.Pow((1 + radius) * error, 2));
        double ratio = Enumerable.Range(0, shape.Rows).Max(i => box[i] > 0 ? box[i] / shape[i, i] : 0);
        double theta = Math.Clamp(Math.Sqrt(ratio), LeastTheta, LargestTheta);
        return ((1 + theta) * shape) + ((1 + (1 / theta)) * Matrix.Diagonal(box));
    }
}
