using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using StealthReach.Numerics.Kernels;

namespace StealthReach.Numerics.LinearAlgebra;

/// <summary>
/// A row-major matrix whose products run on the vector kernels. Either size may be zero. The public API speaks
/// <see cref="Matrix{T}"/>, which converts implicitly, by a copy.
/// </summary>
internal sealed class Dense(int rows, int columns, double[] data)
{
    // From this size, half of a symmetric product is worth saving.
    private const int LargeOrder = 96;

    public Dense(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)]) { }

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public double[] Data { get; } = data;

    public View View => new(Data, 0, Rows, Columns, Columns, 1);

    public bool IsFinite => double.IsFinite(MaxAbs());

    public bool IsDiagonal =>
        Rows == Columns
        && Enumerable.Range(0, Rows).All(i => Vectors.MaxAbs(Row(i)[..i]) + Vectors.MaxAbs(Row(i)[(i + 1)..]) == 0);

    public ref double this[int row, int column] => ref Data[(row * Columns) + column];

    public static implicit operator Dense(Matrix<double> matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.ToRowMajorArray());

    public static Dense operator +(Dense a, Dense b) => a.Clone().Add(1, b);

    public static Dense operator -(Dense a, Dense b) => a.Clone().Add(-1, b);

    public static Dense operator -(Dense a) => -1 * a;

    public static Dense operator *(double factor, Dense a)
    {
        Dense result = a.Clone();
        Vectors.Scale(factor, result.Data);
        return result;
    }

    public static Dense operator *(Dense a, Dense b) => Product(a.View, b.View);

    public static double[] operator *(Dense a, double[] x)
    {
        double[] result = new double[a.Rows];
        a.AddTimes(x, result);
        return result;
    }

    public static Dense Product(in View a, in View b)
    {
        var result = new Dense(a.Rows, b.Columns);
        Gemm.Add(1, a, b, result.View);
        return result;
    }

    public static Dense Identity(int size) => Diagonal(Vectors.Ones(size));

    public static Dense Diagonal(ReadOnlySpan<double> entries)
    {
        var result = new Dense(entries.Length, entries.Length);
        for (int i = 0; i < entries.Length; i++)
        {
            result[i, i] = entries[i];
        }

        return result;
    }

    public static Dense FromRows(params double[][] rows) =>
        Stack(Array.ConvertAll(rows, row => new Dense(1, row.Length, row)));

    public static Dense RowVector(ReadOnlySpan<double> entries) => new(1, entries.Length, entries.ToArray());

    public static Dense ColumnVector(ReadOnlySpan<double> entries) => new(entries.Length, 1, entries.ToArray());

    public static Dense Generate(int rows, int columns, Func<int, int, double> entry)
    {
        var result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            for (int j = 0; j < columns; j++)
            {
                result[i, j] = entry(i, j);
            }
        }

        return result;
    }

    /// <summary>[A, B, …] side by side.</summary>
    public static Dense Join(params Dense[] parts) => Blocks(parts);

    /// <summary>[A; B; …] one above the other.</summary>
    public static Dense Stack(params Dense[] parts) => Blocks([.. parts.Select(part => new[] { part })]);

    /// <summary>A block matrix. A null block is zero, and takes its size from its row and column.</summary>
    public static Dense Blocks(params Dense?[][] blocks)
    {
        int[] heights = new int[blocks.Length];
        int[] widths = new int[blocks.Length == 0 ? 0 : blocks[0].Length];
        for (int i = 0; i < heights.Length; i++)
        {
            for (int j = 0; j < widths.Length; j++)
            {
                heights[i] = blocks[i][j]?.Rows ?? heights[i];
                widths[j] = blocks[i][j]?.Columns ?? widths[j];
            }
        }

        static int Total(int[] sizes)
        {
            int total = 0;
            foreach (int size in sizes)
            {
                total += size;
            }

            return total;
        }

        var result = new Dense(Total(heights), Total(widths));
        for (int i = 0, row = 0; i < heights.Length; row += heights[i++])
        {
            for (int j = 0, column = 0; j < widths.Length; column += widths[j++])
            {
                if (blocks[i][j] is { } block)
                {
                    block.RequireSize(heights[i], widths[j]);
                    result.SetBlock(row, column, block);
                }
            }
        }

        return result;
    }

    public Matrix<double> ToMatrix() => new DenseMatrix(Rows, Columns, Transposed().Data);

    public Dense Clone() => new(Rows, Columns, Data.AsSpan().ToArray());

    public Span<double> Row(int row) => Data.AsSpan(row * Columns, Columns);

    public double[] Column(int column) => Block(0, column, Rows, 1).Data;

    public double[] Diagonal() => Generate(1, Math.Min(Rows, Columns), (_, i) => this[i, i]).Data;

    public Dense Transposed()
    {
        var result = new Dense(Columns, Rows);
        Transposition.Copy(View, result.View);

        return result;
    }

    /// <summary>A Bᵀ.</summary>
    public Dense TimesTransposed(Dense b) => Product(View, b.View.T);

    /// <summary>Aᵀ B.</summary>
    public Dense TransposedTimes(Dense b) => Product(View.T, b.View);

    /// <summary>A Aᵀ.</summary>
    public Dense Gram() => new Dense(Rows, Rows).AddSymmetric(View, View.T);

    /// <summary>A X Aᵀ for a symmetric X. The result is exactly symmetric.</summary>
    public Dense Congruence(Dense x) => new Dense(Rows, Rows).AddSymmetric((this * x).View, View.T);

    /// <summary>Overwrites the matrix with A B, and returns it. Large matrices are slow to allocate.</summary>
    public Dense SetProduct(in View a, in View b)
    {
        Array.Clear(Data);
        Gemm.Add(1, a, b, View);
        return this;
    }

    /// <summary>X += A B in place, where X and A B are symmetric. Returns X, which is exactly symmetric.</summary>
    public Dense AddSymmetric(in View a, in View b)
    {
        if (Rows < LargeOrder)
        {
            Gemm.Add(1, a, b, View);
            return Symmetrize();
        }

        Gemm.AddSymmetric(a, b, View);
        return this;
    }

    /// <summary>y += A x.</summary>
    public void AddTimes(ReadOnlySpan<double> x, Span<double> y)
    {
        RequireSize(y.Length, x.Length);
        for (int i = 0; i < Rows; i++)
        {
            y[i] += Vectors.Dot(Row(i), x);
        }
    }

    /// <summary>A += α B, in place. Returns A.</summary>
    public Dense Add(double alpha, Dense b)
    {
        b.RequireSize(Rows, Columns);
        Vectors.AddScaled(alpha, b.Data, Data);
        return this;
    }

    /// <summary>Replaces A by (A + Aᵀ)/2, in place. Returns A.</summary>
    public Dense Symmetrize()
    {
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < i; j++)
            {
                this[i, j] = this[j, i] = 0.5 * (this[i, j] + this[j, i]);
            }
        }

        return this;
    }

    /// <summary>diag(left) A diag(right). An empty span stands for ones.</summary>
    public Dense Scaled(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        var result = new Dense(Rows, Columns);
        right = right.IsEmpty ? Vectors.Ones(Columns) : right;
        for (int i = 0; i < Rows; i++)
        {
            Vectors.Multiply(left.IsEmpty ? 1 : left[i], Row(i), right, result.Row(i));
        }

        return result;
    }

    /// <summary>The magnitude of each entry.</summary>
    public Dense Abs()
    {
        Dense result = Clone();
        foreach (ref double value in result.Data.AsSpan())
        {
            value = Math.Abs(value);
        }

        return result;
    }

    public Dense Block(int row, int column, int rows, int columns)
    {
        var result = new Dense(rows, columns);
        for (int i = 0; i < rows; i++)
        {
            Row(row + i).Slice(column, columns).CopyTo(result.Row(i));
        }

        return result;
    }

    public void SetBlock(int row, int column, Dense block)
    {
        for (int i = 0; i < block.Rows; i++)
        {
            block.Row(i).CopyTo(Row(row + i)[column..]);
        }
    }

    /// <summary>The matrix with zeros below it and to its right, up to the given size.</summary>
    public Dense Padded(int rows, int columns)
    {
        var result = new Dense(rows, columns);
        result.SetBlock(0, 0, this);
        return result;
    }

    public Dense SelectRows(IReadOnlyList<int> rows) => Generate(rows.Count, Columns, (i, j) => this[rows[i], j]);

    public Dense SelectColumns(IReadOnlyList<int> columns) =>
        Generate(Rows, columns.Count, (i, j) => this[i, columns[j]]);

    public double Trace() => Diagonal().Sum();

    public double MaxAbs() => Vectors.MaxAbs(Data);

    public double FrobeniusNorm() => Vectors.Norm(Data);

    /// <summary>trace(Aᵀ B): the sum of the products of matching entries.</summary>
    public double Dot(Dense b)
    {
        b.RequireSize(Rows, Columns);
        return Vectors.Dot(Data, b.Data);
    }

    private void RequireSize(int rows, int columns)
    {
        if (Rows != rows || Columns != columns)
        {
            throw new ArgumentException($"The matrix is {Rows} × {Columns} where {rows} × {columns} is needed.");
        }
    }
}
