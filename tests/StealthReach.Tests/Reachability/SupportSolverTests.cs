using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis.Bounds;
using StealthReach.Numerics.Kernels;
using StealthReach.Proof.Certificates;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;
using StealthReach.Tests.Support;
using StealthReach.Wiring;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Reachability;

public class SupportSolverTests
{
    private const int Steps = 2 * LiftedSystem.BlockSteps;

    // x⁺ = x/2 + s, where s + t = 0 ties two inputs. Each age takes the largest s that both of its boxes allow.
    [Theory]
    [InlineData(0.5, 3 + (0.5 * -2) + (0.25 * 0.5))]
    [InlineData(1.5, double.NegativeInfinity)]
    public void Boxes_may_be_points_and_need_not_hold_zero(double oldest, double optimum)
    {
        var system = new DrivenSystem(Scalar(0.5), Rows([1, 0]), Scalar(0), Rows([1, 1]), InputPart.Of([1, 1]), 0);
        var boxes = new StepRanges([0, 1], Rows([2, -3], [-4, 2], [oldest, -1]), Rows([5, 0], [-1, 9], [oldest, 1]));

        SupportSolution solution = ConeSolver.Solve(
            new SupportProblem(system, [1, 0, 0.5, 0, 0.25, 0], null) { StepRanges = boxes },
            null,
            new Effort()
        );

        Assert.Equal(optimum, solution.Value, 1e-4);
        Assert.InRange(solution.Bound, optimum, double.IsFinite(optimum) ? optimum + 1e-4 : 0);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_smoother_and_each_horizon_map_agree_with_dense_least_squares(bool convolves)
    {
        var random = new Random(5);
        var system = new DrivenSystem(
            random.WithRadius(3, 0.9),
            random.Uniform(3, 3),
            random.Uniform(2, 3),
            random.Uniform(2, 3),
            [new InputPart(0, 3)],
            0
        );
        Matrix<double> constraint = Toeplitz(system);
        double[] mean = random.Uniform(1, 3 * Steps).Data;
        Vector<double> expected = -(constraint * constraint.Transpose()).Solve(
            constraint * Vector<double>.Build.Dense(mean)
        );
        var smoother = new Smoother(system, Steps);
        IHorizonMap lifted = convolves ? new ConvolvedSystem(system, Steps) : new LiftedSystem(system, Steps);
        (Dense y, Dense terms, Dense liftedTerms, Dense residuals) = (
            new(1, 2 * Steps),
            new(1, 3 * Steps),
            new(1, 3 * Steps),
            new(1, 2 * Steps)
        );

        Assert.True(smoother.TryFactor(new Dense(3, 3), (_, root) => root.SetBlock(0, 0, Dense.Identity(3))));
        smoother.Solve(Dense.RowVector(mean).View, new Dense(1, 3), y.View, terms.View);
        lifted.Terms(y.Data, liftedTerms.Data);
        lifted.Residuals(mean, residuals.Data);

        AssertClose(expected.ToRowMatrix(), y, 1e-7);
        AssertClose(expected.ToRowMatrix() * constraint, terms, 1e-7);
        AssertClose(terms, liftedTerms);
        AssertClose(Dense.RowVector(mean).TimesTransposed(constraint), residuals);
    }

    [Fact]
    public void Both_solvers_give_feasible_points_that_close_the_gap()
    {
        var attacked = new AttackedLoop(WiredLoop.Of(PaperLoop.Model), new Threat([1], []));
        SetProver loop = new SetBounds(attacked, new Effort()).Prover!;
        Tail tail = loop.Tail!;
        DrivenSystem closed = loop.System.WithGain(tail.Gain.ToDense());
        var problem = new SupportProblem(
            closed.Watched,
            new ImpulseResponse(closed, loop.Output.SelectRows([0])).Terms(Steps).Data,
            null
        );
        Dense constraint = Toeplitz(closed.Watched);
        double Upper(SupportSolution solution) =>
            problem.SumOfNorms(
                (Dense.RowVector(problem.Objective) + (Dense.RowVector(solution.Multipliers) * constraint)).Data
            );

        SupportSolution cone = ConeSolver.Solve(problem, null, new Effort());
        SupportSolution split = SplittingSolver.Solve(problem, tail.Weights, new Effort());
        double[] polished = SplittingSolver.Polish(problem, tail.Weights, split.Inputs, new Effort());

        Assert.InRange(Upper(cone), cone.Value, cone.Value * (1 + 1e-5));
        Assert.InRange(Upper(split), cone.Value, cone.Value * (1 + 1e-3));
        AssertClose(cone.Value, Vectors.Dot(problem.Objective, polished), 5e-3);
        Assert.All([cone.Inputs, polished], inputs =>
        {
            Assert.InRange(Vectors.MaxAbs(constraint * inputs), 0, 1e-4);
            Assert.All(problem.Balls, ball =>
                Assert.InRange(Vectors.Norm(inputs.AsSpan(ball.Start, ball.Size)), 0, 1 + 1e-12)
            );
        });
    }

    // The constraint at each age, as a matrix on the inputs at each age.
    private static Matrix<double> Toeplitz(DrivenSystem system)
    {
        Matrix<double> matrix = Matrix<double>.Build.Dense(Steps * system.Constraints, Steps * system.Width);
        for (int age = 0; age < Steps; age++)
        {
            for (int older = age; older < Steps; older++)
            {
                Matrix<double> block =
                    older == age
                        ? system.D.ToMatrix()
                        : system.C.ToMatrix() * system.A.ToMatrix().Power(older - age - 1) * system.B.ToMatrix();
                matrix.SetSubMatrix(age * system.Constraints, older * system.Width, block);
            }
        }

        return matrix;
    }
}
