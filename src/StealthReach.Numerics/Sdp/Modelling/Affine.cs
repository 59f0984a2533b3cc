using StealthReach.Numerics.LinearAlgebra;

namespace StealthReach.Numerics.Sdp.Modelling;

/// <summary>
/// A matrix that is affine in the unknowns: a constant plus terms left · X · right, where X is a
/// <see cref="MatrixVariable"/> or its transpose. The operators keep that form. Immutable.
/// </summary>
internal sealed class Affine
{
    public Affine(MatrixVariable variable)
        : this(new Dense(variable.Rows, variable.Columns), variable.Count == 0 ? [] : [Summand.Of(variable)]) { }

    private Affine(Dense constant, Summand[] terms)
    {
        Constant = constant;
        Terms = terms;
    }

    public Dense Constant { get; }

    public Summand[] Terms { get; }

    public int Rows => Constant.Rows;

    public int Columns => Constant.Columns;

    /// <summary>The transpose.</summary>
    public Affine T => new(Constant.Transposed(), Array.ConvertAll(Terms, term => term.Transposed()));

    public static implicit operator Affine(Dense constant) => new(constant, []);

    public static implicit operator Affine(double constant) => new Dense(1, 1, [constant]);

    public static Affine operator +(Affine a, Affine b) => new(a.Constant + b.Constant, [.. a.Terms, .. b.Terms]);

    public static Affine operator -(Affine a, Affine b) => a + -b;

    public static Affine operator -(Affine a) => -1 * a;

    public static Affine operator *(double factor, Affine a) =>
        new(factor * a.Constant, Array.ConvertAll(a.Terms, term => term with { Factor = factor * term.Factor }));

    public static Affine operator *(Dense left, Affine a) =>
        new(left * a.Constant, Array.ConvertAll(a.Terms, term => term with { Left = left * term.Left }));

    public static Affine operator *(Affine a, Dense right) =>
        new(a.Constant * right, Array.ConvertAll(a.Terms, term => term with { Right = term.Right * right }));

    /// <summary>A block matrix. A null block is zero, and takes its size from its row and column.</summary>
    public static Affine Blocks(params Affine?[][] blocks)
    {
        Dense constant = Dense.Blocks([.. blocks.Select(row => Array.ConvertAll(row, block => block?.Constant))]);
        var terms = new List<Summand>();
        for (int i = 0, top = 0; i < blocks.Length; top += blocks[i++].Max(block => block?.Rows ?? 0))
        {
            for (int j = 0, left = 0; j < blocks[i].Length; left += blocks.Max(row => row[j]?.Columns ?? 0), j++)
            {
                foreach (Summand term in blocks[i][j]?.Terms ?? [])
                {
                    var tall = new Dense(constant.Rows, term.Left.Columns);
                    var wide = new Dense(term.Right.Rows, constant.Columns);
                    tall.SetBlock(top, 0, term.Left);
                    wide.SetBlock(0, left, term.Right);
                    terms.Add(term with { Left = tall, Right = wide });
                }
            }
        }

        return new Affine(constant, [.. terms]);
    }

    /// <summary>A symmetric block matrix from its lower triangle: row i has i + 1 blocks.</summary>
    public static Affine Symmetric(params Affine?[][] lower) =>
        Blocks([.. lower.Select((row, i) => lower.Select((other, j) => j <= i ? row[j] : other[i]?.T).ToArray())]);

    /// <summary>diag(A, B, …).</summary>
    public static Affine Diagonal(params Affine[] parts) =>
        Blocks([.. parts.Select((part, i) => parts.Select((_, j) => i == j ? part : null).ToArray())]);

    /// <summary>This 1 × 1 expression times the identity.</summary>
    public Affine TimesIdentity(int order) => Diagonal([.. Enumerable.Repeat(this, order)]);

    public Dense ValueAt(ReadOnlySpan<double> x)
    {
        Dense value = Constant.Clone();
        foreach (Summand term in Terms)
        {
            Dense middle = term.Variable.ValueAt(x);
            value.Add(term.Factor, term.Left * (term.IsTransposed ? middle.Transposed() : middle) * term.Right);
        }

        return value;
    }

    /// <summary>Factor · Left · X · Right. The factor stands apart so that equal sides can be recognised.</summary>
    internal sealed record Summand(double Factor, Dense Left, MatrixVariable Variable, bool IsTransposed, Dense Right)
    {
        public static Summand Of(MatrixVariable variable) =>
            new(1, Dense.Identity(variable.Rows), variable, false, Dense.Identity(variable.Columns));

        public Summand Transposed() =>
            new(Factor, Right.Transposed(), Variable, !IsTransposed && !Variable.IsSymmetric, Left.Transposed());
    }
}
