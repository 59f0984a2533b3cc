using StealthReach.Numerics.Kernels;

namespace StealthReach.Reachability.Supports;

/// <summary>The recursion a block of steps at a time, so that nearly all the work is in large products.</summary>
internal sealed class LiftedSystem : IHorizonMap
{
    public const int BlockSteps = 64;

    private readonly int blocks;
    private readonly Dense toState;
    private readonly Dense fromState;
    private readonly Dense direct;
    private readonly Dense leap;
    private readonly Dense leapBack;
    private readonly Dense states;

    /// <summary>Prepares for a number of steps that is a multiple of <see cref="BlockSteps"/>.</summary>
    public LiftedSystem(DrivenSystem system, int steps)
    {
        (int n, int p, int h) = (system.Order, system.Width, system.Constraints);
        blocks = steps / BlockSteps;
        toState = new Dense(BlockSteps * h, n);
        fromState = new Dense(n, BlockSteps * p);
        direct = new Dense(BlockSteps * h, BlockSteps * p);
        (Dense left, Dense right, Dense markov) = (system.C, system.B, system.D);
        for (int lag = 0; lag < BlockSteps; lag++)
        {
            toState.SetBlock((BlockSteps - 1 - lag) * h, 0, left);
            fromState.SetBlock(0, lag * p, right);
            for (int k = 0; k + lag < BlockSteps; k++)
            {
                direct.SetBlock(k * h, (k + lag) * p, markov);
            }

            (left, right, markov) = (left * system.A, system.A * right, left * system.B);
        }

        Dense power = system.A;
        for (int length = 1; length < BlockSteps; length *= 2)
        {
            power *= power;
        }

        (leap, leapBack) = (power, power.Transposed());
        states = new Dense(blocks + 1, n);
    }

    /// <summary>The multiply-adds for each step of one pass. Products with a single row count double.</summary>
    public static double StepCost(DrivenSystem system) =>
        (system.Order * (system.Width + system.Constraints + (4.0 * system.Order / BlockSteps)))
        + (system.Width * ((system.Constraints * BlockSteps) + 150));

    public void Terms(double[] multipliers, double[] terms)
    {
        View y = new Dense(blocks, direct.Rows, multipliers).View;
        View m = new Dense(blocks, direct.Columns, terms).View;
        Array.Clear(states.Data);
        Gemm.Add(1, y, toState.View, states.View.Block(1, 0, blocks, states.Columns));
        for (int block = 0; block < blocks; block++)
        {
            Carry(leap, block, block + 1);
        }

        Array.Clear(terms);
        Gemm.Add(1, states.View.Block(0, 0, blocks, states.Columns), fromState.View, m);
        Gemm.Add(1, y, direct.View, m);
    }

    public void Residuals(double[] inputs, double[] residuals)
    {
        View u = new Dense(blocks, direct.Columns, inputs).View;
        View r = new Dense(blocks, direct.Rows, residuals).View;
        Array.Clear(states.Data);
        Gemm.Add(1, u, fromState.View.T, states.View.Block(0, 0, blocks, states.Columns));
        for (int block = blocks; block > 0; block--)
        {
            Carry(leapBack, block, block - 1);
        }

        Array.Clear(residuals);
        Gemm.Add(1, states.View.Block(1, 0, blocks, states.Columns), toState.View.T, r);
        Gemm.Add(1, u, direct.View.T, r);
    }

    private void Carry(Dense factor, int from, int to) =>
        Gemm.Add(
            1,
            states.View.Block(from, 0, 1, states.Columns),
            factor.View,
            states.View.Block(to, 0, 1, states.Columns)
        );
}
