using System.Runtime.CompilerServices;

namespace StealthReach.Proof.Arithmetic;

/// <summary>A matrix by rows, in plain floating point. Either size may be zero. Callers account for rounding.</summary>
internal sealed class Matrix(int rows, int columns, double[] data)
{
    public Matrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Data { get; } = data;

    public bool IsZero => !Data.AsSpan().ContainsAnyExcept(0.0, -0.0);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Data[(row * Columns) + column];
    }

    public static Matrix operator +(Matrix a, Matrix b) => Sum(1, a, 1, b);

    public static Matrix operator -(Matrix a, Matrix b) => Sum(1, a, -1, b);

    public static Matrix operator *(double factor, Matrix a)
    {
        double[] scaled = new double[a.Data.Length];
        for (int k = 0; k < scaled.Length; k++)
        {
            scaled[k] = factor * a.Data[k];
        }

        return new Matrix(a.Rows, a.Columns, scaled);
    }

    public static Matrix operator *(Matrix a, Matrix b) => a.TimesTransposed(b.Transposed());

    public static double[] operator *(Matrix a, double[] x)
    {
        double[] result = new double[a.Rows];
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = Product.Dot(a.Row(i), x);
        }

        return result;
    }

    public static Matrix Of(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Matrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

    public static Matrix Diagonal(double[] entries) =>
        Of(entries.Length, entries.Length, (i, j) => i == j ? entries[i] : 0);

    public static Matrix Identity(int size) => Of(size, size, (i, j) => i == j ? 1 : 0);

    public Matrix Map(Func<int, int, double> entry) => Of(Rows, Columns, entry);

    public Span<double> Row(int row) => Data.AsSpan(row * Columns, Columns);

    public Matrix Block(int row, int column, int rows, int columns)
    {
        var block = new Matrix(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            Row(row + i).Slice(column, columns).CopyTo(block.Row(i));
        }

        return block;
    }

    public Matrix Select(int[] rows, int[] columns) =>
        Of(rows.Length, columns.Length, (i, j) => this[rows[i], columns[j]]);

    public Matrix Transposed()
    {
        var result = new Matrix(Columns, Rows);
        for (int j = 0; j < Columns; j++)
        {
            Span<double> row = result.Row(j);
            for (int i = 0; i < row.Length; i++)
            {
                row[i] = Data[(i * Columns) + j];
            }
        }

        return result;
    }

    public Matrix Abs()
    {
        double[] sizes = new double[Data.Length];
        for (int k = 0; k < sizes.Length; k++)
        {
            sizes[k] = Math.Abs(Data[k]);
        }

        return new Matrix(Rows, Columns, sizes);
    }

    /// <summary>(factor · |A|) x.</summary>
    public double[] AbsTimes(double factor, double[] x)
    {
        double[] result = new double[Rows];
        double[] sizes = new double[Columns];
        for (int i = 0; i < Rows; i++)
        {
            Span<double> row = Row(i);
            for (int j = 0; j < sizes.Length; j++)
            {
                sizes[j] = factor * Math.Abs(row[j]);
            }

            result[i] = Product.Dot(sizes, x);
        }

        return result;
    }

    /// <summary>A Bᵀ.</summary>
    public Matrix TimesTransposed(Matrix b)
    {
        var result = new Matrix(Rows, b.Rows);
        new Product(b).Multiply(this, result);
        return result;
    }

    /// <summary>A Q Aᵀ for a symmetric Q. The result is exactly symmetric.</summary>
    public Matrix Congruence(Matrix shape)
    {
        var product = new Matrix(Rows, Rows);
        new Product(this).Multiply(TimesTransposed(shape), product, lowerOnly: true);
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                product[j, i] = product[i, j];
            }
        }

        return product;
    }

    private static Matrix Sum(double p, Matrix a, double q, Matrix b)
    {
        Require(a.Rows == b.Rows && a.Columns == b.Columns, "two matrices differ in size");
        double[] sum = new double[a.Data.Length];
        for (int k = 0; k < sum.Length; k++)
        {
            sum[k] = (p * a.Data[k]) + (q * b.Data[k]);
        }

        return new Matrix(a.Rows, a.Columns, sum);
    }
}

/// <summary>A matrix M with |M − Value| ≤ Radius, entry by entry.</summary>
internal sealed record EnclosedMatrix(Matrix Value, Matrix Radius)
{
    // More than one product can lose by underflow.
    private const double Underflow = 1e-320;

    public static implicit operator EnclosedMatrix(Matrix exact) => new(exact, new Matrix(exact.Rows, exact.Columns));

    // |A B − Ã B̃| ≤ |Ã| (γ |B̃| + r_B) + r_A (|B̃| + r_B), plus the underflow of each term that is not surely zero.
    public static EnclosedMatrix operator *(EnclosedMatrix a, EnclosedMatrix b)
    {
        Matrix terms = b.Pattern();
        Matrix rounded = ((a.Value.Columns + 1) * Unit * b.Value.Abs()) + b.Radius + (Underflow * terms);
        Matrix radius = (a.Value.Abs() * rounded) + (a.Radius * (b.Value.Abs() + b.Radius));
        return new(a.Value * b.Value, (Ample * radius) + (Underflow * (a.Pattern() * terms)));
    }

    /// <summary>[M 0; 0 I], with an identity of this size.</summary>
    public EnclosedMatrix Beside(int size)
    {
        Matrix Grown(Matrix m, double one) => Matrix.Of(m.Rows + size, m.Columns + size, (i, j) => i < m.Rows
                && j < m.Columns
                    ? m[i, j]
                : i - m.Rows == j - m.Columns ? one
                : 0);
        return new(Grown(Value, 1), Grown(Radius, 0));
    }

    /// <summary>One row for each form, and one column for each of these variables.</summary>
    public static EnclosedMatrix Of(IReadOnlyList<Form> rows, IReadOnlyList<int> variables) =>
        new(
            Matrix.Of(rows.Count, variables.Count, (i, j) => rows[i][variables[j]].Value),
            Matrix.Of(rows.Count, variables.Count, (i, j) => rows[i][variables[j]].Radius)
        );

    public EnclosedMatrix Select(int[] rows, int[] columns) =>
        new(Value.Select(rows, columns), Radius.Select(rows, columns));

    // 1 for each entry that may differ from zero.
    private Matrix Pattern() => Value.Map((i, j) => Value[i, j] != 0 || Radius[i, j] != 0 ? 1 : 0);
}
