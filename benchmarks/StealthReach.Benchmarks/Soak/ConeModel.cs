using StealthReach.Numerics.Sdp;

namespace StealthReach.Benchmarks.Soak;

/// <summary>A second-order cone program, for the SDP solver. It keeps each command inside its range.</summary>
internal sealed class ConeModel(int mostVariables) : SignalProgram(mostVariables)
{
    private readonly List<int> blocks = [];
    private readonly List<SdpEntry> entries = [];

    public override void Below(Dense low, Dense high)
    {
        Dense slack = high - low;
        for (int i = 0; i < slack.Rows; i++)
        {
            Put(0, 0, slack.Row(i));
            blocks.Add(1);
        }
    }

    public override Dense Clipped(Dense x, double low, double high)
    {
        Between(low, x, high);
        return x;
    }

    // As [size, (Lᵀx)ᵀ; Lᵀx, I] ⪰ 0 with W = L Lᵀ.
    public override void Square(Dense weight, Dense x, Dense size)
    {
        Dense root = Cholesky.TryFactor(weight)!.Lower.TransposedTimes(x);
        Put(0, 0, size.Row(0));
        for (int i = 0; i < root.Rows; i++)
        {
            Put(0, i + 1, root.Row(i));
            Put(i + 1, i + 1, [1]);
        }

        blocks.Add(root.Rows + 1);
    }

    public override double? Largest(Dense signal)
    {
        double size = signal.MaxAbs();
        if (size == 0)
        {
            return 0;
        }

        SdpSolution solution = SdpSolver.Solve(
            new SdpProblem((-1 / size * signal).Data[1..(Count + 1)], [.. blocks], entries.ToArray()),
            new SdpOptions { Tolerance = 1e-7, Threads = 1 }
        );
        return solution.Status == SdpStatus.Optimal ? -size * solution.Objective : null;
    }

    private void Put(int row, int column, ReadOnlySpan<double> signal)
    {
        for (int i = 0; i < signal.Length; i++)
        {
            if (signal[i] != 0)
            {
                entries.Add(new SdpEntry(i, blocks.Count, row, column, i == 0 ? -signal[i] : signal[i]));
            }
        }
    }
}
