using System.Runtime.Intrinsics;
using StealthReach.Numerics.Kernels;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Numerics.Kernels;

public class KernelTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(5, 3, 7)]
    [InlineData(6, 16, 16)]
    [InlineData(13, 200, 33)]
    [InlineData(250, 9, 17)]
    [InlineData(1, 131, 70)]
    public void Every_vector_width_agrees_with_MathNet(int rows, int depth, int columns)
    {
        var random = new Random(rows);
        Dense a = random.Uniform(rows, depth);
        Dense b = random.Uniform(depth, columns);
        Dense start = random.Uniform(rows, columns);
        Dense expected = start.ToMatrix() - (2 * a.ToMatrix() * b.ToMatrix());
        Dense[] results = [start.Clone(), start.Clone(), start.Clone()];

        Gemm.Add<Lanes512, Vector512<double>>(-2, a.View, b.View, results[0].View);
        Gemm.Add<Lanes256, Vector256<double>>(-2, a.Transposed().View.T, b.View, results[1].View);
        Gemm.Add<Lanes128, Vector128<double>>(-2, a.View, b.Transposed().View.T, results[2].View);

        Assert.All(results, result => AssertClose(expected, result, 1e-13));
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(7, 50)]
    [InlineData(261, 401)]
    public void Products_skip_nothing_but_zeros(int rows, int depth)
    {
        var random = new Random(rows);
        Dense Banded(int height, int width) =>
            Dense.Generate(height, width, (i, j) => (i + (2 * j)) % 170 < 40 ? random.NextDouble() - 0.5 : 0);
        (Dense a, Dense b) = (Banded(rows, depth), Banded(depth, 103));
        Dense expected = a.ToMatrix() * b.ToMatrix();

        AssertClose(expected, a * b, 1e-13);
        AssertClose(expected, a.Transposed().TransposedTimes(b), 1e-13);
        AssertClose(expected, a.TimesTransposed(b.Transposed()), 1e-13);
        AssertClose(expected, (a.ToProof() * b.ToProof()).ToDense(), 1e-13);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(131)]
    public void A_congruence_is_whole_and_exactly_symmetric(int size)
    {
        var random = new Random(size);
        Dense a = random.Uniform(size, 37);
        Dense x = random.Uniform(37, 37).Gram();
        Dense expected = a.ToMatrix() * x.ToMatrix() * a.ToMatrix().Transpose();

        Assert.All([a.Congruence(x), a.ToProof().Congruence(x.ToProof()).ToDense()], result =>
        {
            AssertClose(expected, result, 1e-12);
            Assert.Equal(result.Data, result.Transposed().Data);
        });
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1 - 1e-9)]
    [InlineData(1 + 1e-9)]
    public void A_rough_radius_has_nearly_the_right_logarithm(double radius)
    {
        Dense a = new Random(1).WithRadius(70, radius);

        Assert.InRange(Math.Log(Spectrum.RoughRadius(a)) / Math.Log(radius), 0.98, 1.02);
    }

    [Fact]
    public void A_large_product_ends_when_the_token_of_its_scope_is_cancelled()
    {
        var a = new Dense(200, 200);
        using (new Cancellable(new CancellationToken(canceled: true)))
        using (new Cancellable(CancellationToken.None))
        {
            Assert.Throws<OperationCanceledException>(() => a * a);
        }

        Assert.Equal(0, (a * a).MaxAbs());
    }

    [Fact]
    public void A_view_outside_its_array_is_refused()
    {
        var a = new Dense(2, 2);
        Assert.Throws<ArgumentException>(() => Gemm.Add(1, a.View.Block(1, 1, 2, 2), a.View, new Dense(2, 2).View));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(61)]
    public void Factors_rebuild_their_input(int size)
    {
        var random = new Random(size);
        Dense square = random.Uniform(size, size);
        Dense positive = square.Gram() + Dense.Identity(size);
        Dense right = random.Uniform(size, 3);
        Cholesky factor = Cholesky.TryFactor(positive)!;
        double[] column = right.Column(0);
        Substitution.SolveBothWays(factor.Lower.View, column);

        AssertClose(positive, factor.Lower.Gram());
        AssertClose(right, positive * factor.Solve(right));
        AssertClose(Dense.ColumnVector(right.Column(0)), positive * Dense.ColumnVector(column));
        AssertClose(Dense.Identity(size), positive * factor.Inverse());
        AssertClose(right, square * LinearSystem.TrySolve(square, right)!);
        Assert.Null(Cholesky.TryFactor(-positive));
    }
}
