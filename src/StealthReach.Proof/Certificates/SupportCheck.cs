namespace StealthReach.Proof.Certificates;

/// <summary>
/// Derives a bound from a certificate by direct arithmetic, on the terms that a <see cref="Sweep"/> gives. From rest,
/// a short attack is a long one that begins with zeros, so T steps and the tail cover all. From a steady state, each
/// length j ≤ T is a case of its own, and the tail covers the longer ones.
/// </summary>
internal static class SupportCheck
{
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
        var sweep = new Sweep(system, row, certificate, steady);
        InputGroup[] groups = [.. system.Groups];
        double[][] own = certificate.GroupMultipliers is []
            ? [.. groups.Select(_ => Array.Empty<double>())]
            : certificate.GroupMultipliers;
        Require(
            own.Length == groups.Length && own.All(numbers => numbers.All(number => number is >= 0 and < 1e150)),
            "the monitors' multipliers do not fit the model, or are negative"
        );

        bool isRandom = groups.Any(group => group is GaussianGroup);
        Require(
            certificate.Leaps >= 0 && certificate.Doublings is >= 0 and <= 12 && (certificate.Leaps == 0 || !isRandom),
            "the leaps are malformed"
        );
        int block = 1 << certificate.Doublings;
        double up =
            1
            + (
                (
                    (((double)certificate.Steps + certificate.Leaps) * groups.Length)
                    + ((block + 1.0) * system.Width)
                    + 16
                ) * Unit
            );
        (double sum, double variance) = (0, 0);
        var cases = new List<ReachCase>();
        double Extent(Matrix shape) => Math.Sqrt(Shapes.Image(sweep.Rows, shape)[0, 0]);

        // The terms of narrowed inputs may be negative, so they have a sum of their own.
        Enclosure signed = 0;
        void Add(double start, Matrix covariance) =>
            cases.Add(
                new ReachCase(
                    Math.Max(0, ((up * (sum + start + sweep.Error[0])) + signed).Upper),
                    isRandom
                        ? up * (Math.Sqrt(variance + Shapes.Image(sweep.Rows, covariance)[0, 0]) + sweep.Error[0])
                        : 0
                )
            );

        for (int age = 0; age < certificate.Steps; age++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (sweep.Start is { } start)
            {
                (int attacks, int steps) = certificate.Steady!.Followed;
                Add(
                    age < attacks ? FromSteady(sweep, certificate, steps, cancellation) : Extent(start.Shape),
                    start.Covariance
                );
            }

            sweep.Advance(age);
            Span<double> terms = sweep.Terms(0);
            for (int i = 0; i < groups.Length; terms = terms[groups[i++].Size..])
            {
                Span<double> term = terms[..groups[i].Size];
                if (narrowed?.GetValueOrDefault((age, system.Width - terms.Length)) is { } range)
                {
                    signed += range.Support(term[0]);
                    continue;
                }

                sum += groups[i].Support(term, age, own[i]);
                variance += groups[i] is GaussianGroup ? Product.Dot(term, term) : 0;
            }
        }

        for (int leap = 0; leap < certificate.Leaps; leap++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (leap == 0)
            {
                sweep.Leap(certificate.Doublings);
            }

            sweep.Advance(0);
            Span<double> terms = sweep.Terms(0);
            for (int i = 0; i < groups.Length; terms = terms[(block * groups[i++].Size)..])
            {
                sum += groups[i].OverBlock(terms[..(block * groups[i].Size)]);
            }
        }

        Add(Extent(certificate.Tail.Shape), certificate.Tail.Shape);
        Require(cases.All(each => double.IsFinite(each.Bounded + each.Deviation)), "the sum overflows");
        return new Reach(cases);
    }

    // The most that the bounded noise of steady operation makes of Rⱼ: the same check, on the attack-free system with
    // its Gaussian inputs set to zero.
    private static double FromSteady(Sweep sweep, Certificate certificate, int steps, CancellationToken cancellation)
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

/// <summary>
/// A signal is at most Bounded plus a Gaussian variable that no attack can influence, of at most this deviation.
/// </summary>
internal sealed record ReachCase(double Bounded, double Deviation);

/// <summary>A proved bound on a signal: at each time one of these cases applies, whatever the attacker does.</summary>
internal sealed record Reach(IReadOnlyList<ReachCase> Cases)
{
    /// <summary>The bound while the Gaussian variable is at most z of its deviations.</summary>
    public double At(double z) => (1 + (4 * Unit)) * Cases.Max(each => each.Bounded + (z * each.Deviation));

    /// <summary>The bound on this signal plus another, whose noise is independent. Neither part is negative.</summary>
    public Reach Plus(ReachCase added) =>
        new([
            .. Cases.Select(each => new ReachCase(
                (1 + (2 * Unit)) * (each.Bounded + added.Bounded),
                (1 + (4 * Unit)) * double.Hypot(each.Deviation, added.Deviation)
            )),
        ]);

    /// <summary>A z at which the bound is still below a given room.</summary>
    public double Deviations(double room) =>
        (1 - (4 * Unit)) * Cases.Min(each => (room - each.Bounded) / Math.Max(each.Deviation, Floor));
}
