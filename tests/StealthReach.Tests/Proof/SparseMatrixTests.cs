using StealthReach.Proof.Arithmetic;

namespace StealthReach.Tests.Proof;

public class SparseMatrixTests
{
    // Whole numbers, so that every order of summing gives the same result.
    [Theory]
    [InlineData("diagonals", 203, 203)]
    [InlineData("diagonals", 150, 90)]
    [InlineData("dense", 201, 3)]
    [InlineData("dense", 3, 201)]
    [InlineData("dense", 70, 70)]
    [InlineData("scattered", 130, 170)]
    [InlineData("scattered", 0, 5)]
    public void Runs_in_any_direction_give_the_exact_product(string pattern, int rows, int columns)
    {
        var random = new Random(rows);
        bool IsEntry(int i, int j) =>
            pattern == "dense" || (pattern == "diagonals" ? Math.Abs(i - j) is 0 or 17 or 60 : random.Next(30) == 0);
        Matrix matrix = Matrix.Of(rows, columns, (i, j) => IsEntry(i, j) ? random.Next(-3, 4) : 0);
        double[] x = Matrix.Of(1, columns, (_, _) => random.Next(-9, 10)).Data;
        double[] expected = matrix * x;
        (double[] y, double[] byColumns) = ([.. expected], [.. expected.Select(_ => 1.0)]);

        new SparseMatrix(matrix).Add([.. x.Select(entry => -entry)], y);
        SparseColumns.Of(matrix.Transposed()).Multiply(x, byColumns);

        Assert.All(y, rest => Assert.Equal(0, rest, 0.0));
        Assert.Equal(expected, byColumns);
    }
}
