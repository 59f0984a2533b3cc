namespace StealthReach.Proof.Certificates;

/// <summary>
/// Derives a bound from a certificate by direct arithmetic, on the terms that a <see cref="Sweep"/> gives. From rest,
/// a short attack is a long one that begins with zeros, so T steps and the tail cover all. From a steady state, each
/// length j ≤ T is a case of its own, and the tail covers the longer ones.
/// </summary>
internal sealed class SupportCheck
{
    private const double LargestMultiplier = 1e150;

    private readonly Sweep sweep;
    private readonly Certificate certificate;
    private readonly InputGroup[] groups;
    private readonly double[][] own;
    private readonly bool isRandom;
    private readonly List<ReachCase> cases = [];
    private double sum;
    private double variance;

    // The terms of narrowed inputs may be negative, so they have a sum of their own.
    private Enclosure signed;

    private SupportCheck(Sweep sweep, Certificate certificate)
    {
        this.sweep = sweep;
        this.certificate = certificate;
        groups = [.. sweep.System.Groups];
        own = certificate.GroupMultipliers is []
            ? [.. groups.Select(_ => Array.Empty<double>())]
            : certificate.GroupMultipliers;
        isRandom = groups.Any(group => group is GaussianGroup);
        Require(
            own.Length == groups.Length
                && own.All(numbers => numbers.All(each => each is >= 0 and < LargestMultiplier)),
            "the monitors' multipliers do not fit the model, or are negative"
        );
        Require(certificate.Leaps == 0 || !isRandom, "the leaps are malformed");
    }

    /// <summary>Bounds r ζ for one row r by Σ (each group's support of Mₖ) + √(R_T Q R_Tᵀ) + rounding.</summary>
    /// <param name="system">The system.</param>
    /// <param name="row">r.</param>
    /// <param name="certificate">The certificate.</param>
    /// <param name="steady">The attack-free system, where the attack begins in steady operation.</param>
    /// <param name="narrowed">Ranges in which some scalar inputs are taken to be, by age and place in u.</param>
    /// <param name="cancellation">Ends the check.</param>
    /// <exception cref="CertificateException">The certificate proves nothing.</exception>
    public static Reach Support(
        BoundedSystem system,
        EnclosedMatrix row,
        Certificate certificate,
        BoundedSystem? steady = null,
        IReadOnlyDictionary<(int Age, int Column), Interval>? narrowed = null,
        CancellationToken cancellation = default
    )
    {
        var check = new SupportCheck(new Sweep(system, row, certificate, steady), certificate);
        for (int age = 0; age < certificate.Steps; age++)
        {
            cancellation.ThrowIfCancellationRequested();
            check.CloseShortAttack(age, cancellation);
            check.Step(age, narrowed);
        }

        for (int leap = 0; leap < certificate.Leaps; leap++)
        {
            cancellation.ThrowIfCancellationRequested();
            check.Leap(isFirst: leap == 0);
        }

        check.Close(check.Extent(certificate.Tail.Shape), certificate.Tail.Shape);
        Require(check.cases.All(each => double.IsFinite(each.Bounded + each.Deviation)), "the sum overflows");
        return new Reach(check.cases);
    }

    private void Step(int age, IReadOnlyDictionary<(int Age, int Column), Interval>? narrowed)
    {
        sweep.Advance(age);
        Span<double> terms = sweep.Terms(0);
        for (int i = 0, column = 0; i < groups.Length; column += groups[i++].Size)
        {
            Span<double> term = terms.Slice(column, groups[i].Size);
            if (narrowed?.GetValueOrDefault((age, column)) is { } range)
            {
                signed += range.Support(term[0]);
                continue;
            }

            sum += groups[i].Support(term, age, own[i]);
            variance += groups[i] is GaussianGroup ? Product.Dot(term, term) : 0;
        }
    }

    private void Leap(bool isFirst)
    {
        if (isFirst)
        {
            sweep.Leap(certificate.Doublings);
        }

        sweep.Advance(0);
        Span<double> terms = sweep.Terms(0);
        foreach (InputGroup group in groups)
        {
            int length = group.Size << certificate.Doublings;
            sum += group.OverBlock(terms[..length]);
            terms = terms[length..];
        }
    }

    private double Extent(Matrix shape) => Math.Sqrt(Shapes.Image(sweep.Rows, shape)[0, 0]);

    // The case of an attack of just so many steps, from steady operation.
    private void CloseShortAttack(int age, CancellationToken cancellation)
    {
        if (sweep.Start is var (covariance, shape))
        {
            (int attacks, int steps) = certificate.Steady!.Followed;
            Close(age < attacks ? FromSteady(steps, cancellation) : Extent(shape), covariance);
        }
    }

    // The case that ends here: the steps so far, and a start with this bounded part and this covariance.
    private void Close(double start, Matrix covariance)
    {
        double terms = ((double)certificate.Steps + certificate.Leaps) * groups.Length;
        double up = 1 + ((terms + (((1 << certificate.Doublings) + 1.0) * sweep.System.Width) + 16) * Unit);
        double bounded = Math.Max(0, ((up * (sum + start + sweep.Error[0])) + signed).Upper);
        double deviation = isRandom
            ? Math.Sqrt(variance + Shapes.Image(sweep.Rows, covariance)[0, 0]) + sweep.Error[0]
            : 0;
        cases.Add(new ReachCase(bounded, up * deviation));
    }

    // The most that the bounded noise of steady operation makes of Rⱼ: the same check, on the attack-free system with
    // its Gaussian inputs set to zero.
    private double FromSteady(int steps, CancellationToken cancellation)
    {
        BoundedSystem steady = sweep.Steady!;
        Matrix kept = Matrix.Diagonal([
            .. Enumerable.Repeat(1.0, steady.Order),
            .. TailCheck.Gaussian(steady).Select(one => 1 - one),
        ]);
        var bounded = new BoundedSystem(
            new EnclosedMatrix(steady.Matrix.Value * kept, steady.Matrix.Radius * kept),
            steady.Order,
            [.. steady.Groups.Select(group => new InputGroup(group.Size))]
        );
        EnclosedMatrix row = certificate.Hidden?.Projector is { } w
            ? EnclosedMatrix.Of(sweep.Rows * (w * Form.Identity(w.Columns)), [.. Enumerable.Range(0, w.Columns)])
            : sweep.Rows;
        var plain = new Certificate(certificate.Steady!.Bounded, steps, new Matrix(1, 0), null);
        return Support(bounded, row, plain, cancellation: cancellation).At(0);
    }
}
