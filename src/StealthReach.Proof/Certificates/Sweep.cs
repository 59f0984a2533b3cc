namespace StealthReach.Proof.Certificates;

/// <summary>
/// Goes back in time from the last step. For any λₖ, adding λₖ (C ζ + D u) = 0 changes nothing. So with R₀ = R and
/// [Rₖ₊₁ Mₖ] = [Rₖ λₖ] [A B; C D], after j steps R ζ = Σ Mₖ uₖ + Rⱼ ζⱼ, where ζⱼ is the state j steps earlier. The
/// certificate gives λₖ = yₖ − Rₖ K.
/// </summary>
internal sealed class Sweep
{
    // Subnormal numbers are slow on some processors. Dropping one is charged like any other rounding.
    private const double Tiny = 1e-200;
    private const int MostSteps = 1 << 25;
    private const int MostDoublings = 12;

    private readonly Matrix gain;
    private readonly double[] extents;
    private Matrix multipliers;
    private Product step;
    private Product toLambda;
    private Matrix current;
    private Matrix next;
    private double[] loss;

    /// <summary>
    /// Checks the certificate's tail and, if there is an attack-free system to start from, that start.
    /// </summary>
    public Sweep(BoundedSystem system, EnclosedMatrix rows, Certificate certificate, BoundedSystem? steady)
    {
        (System, rows) = certificate.Hidden?.DivideOut(system, rows) ?? (system, rows);
        Require(certificate.Hidden is null || certificate.Basis is null, "a basis cannot go with a hidden subspace");
        Steady = steady = steady is null ? null : certificate.Basis?.Change(steady, rows).System ?? steady;
        (System, rows) = certificate.Basis?.Change(System, rows) ?? (System, rows);
        Tail tail = certificate.Tail;
        multipliers = certificate.Multipliers;
        int r = rows.Value.Rows;
        int n = System.Order;
        int h = System.Equalities;
        TailCheck.RequireTail(System, tail);
        Require(
            certificate is { Steps: >= 0 and <= MostSteps, Leaps: >= 0 and <= MostSteps }
                && multipliers.Rows == r
                && multipliers.Columns % Math.Max(1, h) == 0,
            "the multipliers do not fit the model"
        );
        Require(certificate.Doublings is >= 0 and <= MostDoublings, "the leaps are malformed");
        Start = steady is null ? null : HeldStart(steady, certificate);

        // An error in [Rₖ₊₁ Mₖ] meets a state inside the tail and an input of at most 1, and goes no further.
        extents = Shapes.Extents(tail.Shape);
        Matrix uncertain = ((n + h + 2) * Unit * System.Matrix.Value.Abs()) + (Ample * System.Matrix.Radius);
        loss = uncertain * [.. extents, .. System.PerInput(_ => 1)];
        double underflow =
            (((certificate.Steps + Math.ScaleB(certificate.Leaps, certificate.Doublings)) * System.Width) + 1) * Floor;
        Error = (Ample * rows.Radius) * extents;
        for (int i = 0; i < r; i++)
        {
            Error[i] += Enumerable.Range(0, n).Any(j => rows.Value[i, j] != 0 && extents[j] > 0) ? underflow : 0;
        }

        step = new Product(System.Matrix.Value.Transposed());
        gain = tail.Gain;
        toLambda = new Product(-1 * gain.Transposed());
        current = Matrix.Of(r, n + h, (i, j) => j < n ? rows.Value[i, j] : 0);
        next = new Matrix(r, n + System.Width);
    }

    /// <summary>The system, with any hidden subspace divided out.</summary>
    public BoundedSystem System { get; }

    /// <summary>The attack-free system, in the certificate's basis. Null from rest.</summary>
    public BoundedSystem? Steady { get; }

    /// <summary>The two parts of the state when the attack begins. Null from rest.</summary>
    public (Matrix Covariance, Matrix Shape)? Start { get; }

    /// <summary>
    /// For each row, a bound on what rounding has lost so far. It also bounds the deviation of that loss's Gaussian
    /// part.
    /// </summary>
    public double[] Error { get; }

    /// <summary>Rⱼ.</summary>
    public Matrix Rows => current.Block(0, 0, current.Rows, System.Order);

    /// <summary>One row of the last Mₖ.</summary>
    public Span<double> Terms(int row) => next.Row(row)[System.Order..];

    /// <summary>
    /// From here on, one advance takes N = 2ᵈ steps with y = 0, and the terms are by group and then by age. Over N
    /// steps, ζ⁺ = P ζ + W u + error, with |error| ≤ e. Twice as many have P P, [W, P W], and e + |P| (e + the rounding
    /// of those products).
    /// </summary>
    public void Leap(int doublings)
    {
        int n = System.Order;
        int width = System.Width;
        Matrix leap = TailCheck.Through(-1 * gain, System.Matrix.Value);
        double[] Rounding(Matrix of) =>
            of.AbsTimes((n + 2) * Unit, [.. extents, .. Enumerable.Repeat(1.0, of.Columns - n)]);
        static double[] Add(double[] a, double[] b) => [.. a.Zip(b, (p, q) => (1 + Unit + Unit) * (p + q))];
        double[] error = Add(loss[..n], gain.Abs() * loss[n..]);
        for (int d = 0; d < doublings; d++)
        {
            Matrix before = leap;
            Matrix power = before.Block(0, 0, n, n);
            Matrix older = power * before;
            error = Add(error, power.AbsTimes(Ample, Add(error, Rounding(before))));
            leap = new Matrix(n, (2 * before.Columns) - n);
            for (int i = 0; i < n; i++)
            {
                older.Row(i)[..n].CopyTo(leap.Row(i));
                before.Row(i)[n..].CopyTo(leap.Row(i)[n..]);
                older.Row(i)[n..].CopyTo(leap.Row(i)[before.Columns..]);
            }
        }

        List<int> order = [.. Enumerable.Range(0, n)];
        for (int i = 0, first = n; i < System.Groups.Count; first += System.Groups[i++].Size)
        {
            order.AddRange(
                Enumerable
                    .Range(0, 1 << doublings)
                    .SelectMany(age => Enumerable.Range(first + (age * width), System.Groups[i].Size))
            );
        }

        loss = Add(error, Rounding(leap));
        step = new Product(leap.Select([.. order[..n]], [.. order]).Transposed());
        toLambda = new Product(new Matrix(0, n));
        next = new Matrix(current.Rows, leap.Columns);
        current = Rows;
        multipliers = new Matrix(0, 0);
    }

    /// <summary>Takes the step of this age. Ages must come in order, from 0.</summary>
    public void Advance(int age)
    {
        int n = System.Order;
        int h = current.Columns - System.Order;
        toLambda.Multiply(current, current, n);
        for (int i = 0; i < current.Rows; i++)
        {
            Span<double> row = current.Row(i);
            for (int j = 0; j < h && (long)age * h < multipliers.Columns; j++)
            {
                row[n + j] += multipliers[i, (age * h) + j];
            }

            double error = 0;
            for (int j = 0; j < row.Length; j++)
            {
                bool dropped = j < n && Math.Abs(row[j]) < Tiny;
                error += Math.Abs(row[j]) * (dropped ? 2 * extents[j] : loss[j]);
                row[j] = dropped ? 0 : row[j];
            }

            Error[i] += error;
        }

        step.Multiply(current, next);
        for (int i = 0; i < current.Rows; i++)
        {
            next.Row(i)[..n].CopyTo(current.Row(i));
        }
    }

    // The tail's inequality also gives Q ⪰ Ā Q Āᵀ + G Gᵀ. So if Q holds both parts of the start, then at all times it
    // holds the bounded part of the state, and bounds the covariance of the Gaussian part.
    private static (Matrix Covariance, Matrix Shape) HeldStart(BoundedSystem steady, Certificate certificate)
    {
        Require(certificate.Steady is not null, "the steady state is missing");
        (Matrix covariance, Matrix shape) = TailCheck.RequireSteady(steady, certificate.Steady);
        if (certificate.Hidden?.Projector is { } w)
        {
            covariance = Shapes.Image(w, covariance);
            shape = Shapes.Image(w, shape);
        }

        Require(
            Shapes.Contains(certificate.Tail.Shape, covariance) && Shapes.Contains(certificate.Tail.Shape, shape),
            "the tail does not hold the steady state"
        );
        return (covariance, shape);
    }
}
