namespace StealthReach.Proof.Certificates;

/// <summary>Derives an ellipsoid from a certificate, in the same cases as <see cref="SupportCheck"/>.</summary>
internal sealed class ShapeCheck
{
    // The shares of a short attack's shape that are added, doubling, until the whole holds it.
    private const double FirstShare = 1e-6;
    private const double LargestShare = 16;

    // The range of θ, by which the box of rounding errors is joined to the sum.
    private const double LeastTheta = 1e-14;
    private const double LargestTheta = 1e-3;

    private readonly Sweep sweep;
    private readonly Certificate certificate;
    private readonly IReadOnlyList<InputGroup> groups;
    private readonly double[] weights;
    private readonly double radius;

    // The rounding of a sum of the weights, and the factor of the Gaussian terms.
    private readonly double slack;
    private readonly double random;

    // The lower triangle of Σ M Mᵀ / w so far, with room for one step's terms and their square.
    private readonly Matrix sum;
    private readonly Matrix terms;
    private readonly Matrix square;
    private double unspent;

    private ShapeCheck(Sweep sweep, Certificate certificate, double radius)
    {
        this.sweep = sweep;
        this.certificate = certificate;
        this.radius = radius;
        groups = sweep.System.Groups;
        weights = certificate.Weights ?? [];
        Require(
            weights.Length == ((long)certificate.Steps * groups.Count) + 1,
            "the steps' weights do not fit the model"
        );
        double[] shares = [.. weights.Where((_, j) => IsBounded(j))];
        TailCheck.RequireShares(shares, shares.Length, "the steps' weights");
        slack = (weights.Length + 4) * Unit;
        unspent = shares.Sum();
        random = groups.Any(group => group is GaussianGroup) ? radius * radius / (1 - unspent - (2 * slack)) : 0;
        Require(random >= 0, "the steps' weights leave none for the Gaussian noise");
        int rows = sweep.Error.Length;
        sum = new Matrix(rows, rows);
        terms = new Matrix(rows, sweep.System.Width);
        square = new Matrix(rows, rows);
    }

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
        ShapeCheck Fresh() => new(new Sweep(system, rows, certificate, steady), certificate, radius);

        Matrix shape = Fresh().Cases(everyCase: false, cancellation).Last();
        foreach (Matrix other in steady is null ? [] : Fresh().Cases(everyCase: true, cancellation))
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

    private bool IsBounded(int j) => j == weights.Length - 1 || groups[j % groups.Count] is not GaussianGroup;

    private IEnumerable<Matrix> Cases(bool everyCase, CancellationToken cancellation)
    {
        for (int age = 0; age < certificate.Steps; age++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (everyCase && sweep.Start is { } start)
            {
                yield return Close(start.Shape, Math.Max(unspent - (2 * slack), weights[^1]), start.Covariance);
            }

            Step(age);
        }

        yield return Close(certificate.Tail.Shape, weights[^1], certificate.Tail.Shape);
    }

    private void Step(int age)
    {
        sweep.Advance(age);
        int r = terms.Rows;
        for (int i = 0, column = 0; i < groups.Count; column += groups[i++].Size)
        {
            int j = (age * groups.Count) + i;
            double scale = Math.Sqrt(IsBounded(j) ? 1 / weights[j] : random);
            unspent -= IsBounded(j) ? weights[j] : 0;
            for (int k = 0; k < r * groups[i].Size; k++)
            {
                terms[k % r, column + (k / r)] = scale * sweep.Terms(k % r)[column + (k / r)];
            }
        }

        new Product(terms).Multiply(terms, square, lowerOnly: true);
        for (int k = 0; k < sum.Data.Length; k++)
        {
            sum.Data[k] += square.Data[k];
        }
    }

    // The case that ends here: the steps so far, and a start with this bounded part and this covariance.
    private Matrix Close(Matrix shape, double weight, Matrix covariance)
    {
        int r = sum.Rows;
        Matrix total = sum.Map((i, j) => sum[Math.Max(i, j), Math.Min(i, j)]);
        total += 1 / weight * Shapes.Image(sweep.Rows, shape);
        total = random > 0 ? total + (random * Shapes.Image(sweep.Rows, covariance)) : total;
        total = Shapes.Inflate(total, (certificate.Steps + terms.Columns + 24.0) * r * Unit);

        // The box of rounding errors lies in the shape n · diag(error²). For any θ > 0, the sum of two ellipsoids lies
        // in (1 + θ) Q₁ + (1 + 1/θ) Q₂. A Gaussian error adds at most √n times its deviation to the radius.
        double[] box = Array.ConvertAll(sweep.Error, error => Ample * r * Math.Pow((1 + radius) * error, 2));
        double ratio = Enumerable.Range(0, r).Max(i => box[i] > 0 ? box[i] / total[i, i] : 0);
        double theta = Math.Clamp(Math.Sqrt(ratio), LeastTheta, LargestTheta);
        return ((1 + theta) * total) + ((1 + (1 / theta)) * Matrix.Diagonal(box));
    }
}
