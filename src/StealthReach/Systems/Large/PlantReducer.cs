using StealthReach.Numerics.Kernels;

namespace StealthReach.Systems.Large;

/// <summary>
/// Proposes a <see cref="Reduction"/>, and checks nothing. It projects the plant on the span of the rows H Aʲ, and
/// then drops what the inputs hardly reach.
/// </summary>
internal static class PlantReducer
{
    /// <summary>The most rows of the projection.</summary>
    public const int MostDirections = 1200;

    private const double SpanTolerance = 1e-11;
    private const double HankelTolerance = 1e-7;

    // The rows change ever more slowly, so the gap between samples is this part of their age.
    private const int Thinning = 32;

    /// <summary>Null when the rows H Aʲ span too many directions.</summary>
    public static Reduction? TryFind(LoopNumbers loop, DecayingMatrix a, Dense rows, CancellationToken cancellation)
    {
        // In the coordinates D x, with D² = t/s, A is a contraction, and so is every projection of it.
        double[] scale = [.. a.Left.Zip(a.Right, (t, s) => Math.Sqrt(t / s))];
        double[] inverse = Balancing.Reciprocals(scale);
        var basis = new Dense(0, rows.Columns);
        List<double[]> room = [];
        int steps = 0;
        for (int i = 0; i < rows.Rows && basis.Rows <= MostDirections; i++)
        {
            (Dense samples, int length) = Samples(a.Powers(rows.Row(i).ToArray(), cancellation), inverse, room);
            basis = RowSpace.Extend(basis, samples, SpanTolerance);
            steps = Math.Max(steps, length);
        }

        if (basis.Rows is 0 or > MostDirections)
        {
            return null;
        }

        PlantNumbers plant = loop.Plant;
        var entries = ReducedNumbers.Entries(loop);
        Dense down = basis.Scaled([], scale);
        Dense up = basis.Scaled([], inverse);
        Dense dynamics = DecayingMatrix.Times(down, a.Forward).TimesTransposed(up);
        Dense inputs = DecayingMatrix.Times(down, entries);
        Dense outputs = rows.TimesTransposed(up);
        int known = plant.B.Columns + plant.C.Rows;
        bool isBall = loop.Process.Radius is not null;
        (Dense left, Dense right) = BalancedTruncation.Of(
            dynamics,
            isBall ? Mixed(inputs, known).Inputs : inputs,
            outputs,
            isBall ? known : inputs.Columns,
            HankelTolerance
        );
        cancellation.ThrowIfCancellationRequested();

        // With P = Â P Âᵀ/β² + I = R Rᵀ, R⁻¹ Â R has a norm below β.
        Dense balanced = left * dynamics * right;
        double rate = (1 + (balanced.Rows == 0 ? 0 : Spectrum.Radius(balanced))) / 2;
        if (
            balanced.Rows == 0
            || !(rate < 1)
            || Lyapunov.TrySolve(1 / rate * balanced, Dense.Identity(balanced.Rows)) is not { } gramian
            || Cholesky.TryFactor(gramian) is not { } root
        )
        {
            return null;
        }

        left = root.InverseLower() * left;
        right *= root.Lower;
        (inputs, Dense? mix) = isBall ? Mixed(left * inputs, known) : (left * inputs, null);
        return new Reduction(
            rows.ToProof(),
            (left * dynamics * right).ToProof(),
            inputs.ToProof(),
            (outputs * right).ToProof(),
            mix?.ToProof(),
            a.Right,
            rate,
            steps
        );
    }

    // Some of the rows, scaled. They are gathered in arrays that the next call uses again.
    private static (Dense Samples, int Steps) Samples(IEnumerable<double[]> powers, double[] scale, List<double[]> room)
    {
        int age = 0;
        int due = 0;
        int count = 0;
        foreach (double[] row in powers)
        {
            if (age++ == due)
            {
                if (count == room.Count)
                {
                    room.Add(new double[row.Length]);
                }

                Vectors.Multiply(1, row, scale, room[count++]);
                due += 1 + (due / Thinning);
            }
        }

        return (count == 0 ? new Dense(0, scale.Length) : Dense.FromRows([.. room[..count]]), age);
    }

    // Noise in a ball needs no more channels than there are states: Ê v = (Ê Qᵀ) Q v, where Q spans Ê's rows.
    private static (Dense Inputs, Dense? Mix) Mixed(Dense inputs, int known)
    {
        const double Inside = 1 - 1e-8;
        Dense noise = inputs.Block(0, known, inputs.Rows, inputs.Columns - known);
        if (noise.Columns <= noise.Rows || Vectors.MaxAbs(noise.Data) == 0)
        {
            return (inputs, null);
        }

        Dense mix = RowSpace.Of(noise, 1e-13);
        return (
            Dense.Join(inputs.Block(0, 0, inputs.Rows, known), 1 / Inside * noise.TimesTransposed(mix)),
            Inside * mix
        );
    }
}
