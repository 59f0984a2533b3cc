using StealthReach.Synthesis.Gains;

namespace StealthReach.Synthesis.Gradients;

/// <summary>
/// The ellipsoid of a state ζ = (z, e) with ζ⁺ = 𝒜 ζ + [0; E] v + T r − K (C e + F η − r), and its gradient:
/// Q⁺ = F Q Fᵀ + [0, 0; 0, V] + K Y Kᵀ + (T + K) R (T + K)ᵀ with F = 𝒜 − K [0, C], where V, Y and R are the shapes of
/// E v, F η and r, each over its weight. It starts from the stationary solution and runs through the
/// <see cref="DecayHorizon"/>. The weights are laid out as the timeless ones, those of the stationary part,
/// and each block's.
/// </summary>
internal abstract class ShapeRecursion
{
    private readonly DecayHorizon horizon;
    private readonly Dense? monitor;
    private readonly int timeless;
    private readonly Stack<(int Block, Shapes Shapes, Dense Gain, Dense F, Dense Before)> steps = [];
    private Oldest? start;

    /// <summary>A null <paramref name="monitor"/> means that there is no input r.</summary>
    protected ShapeRecursion(
        BalancedPlant plant,
        DecayWeights weights,
        DecayHorizon horizon,
        Dense? monitor,
        int timeless
    )
    {
        Plant = plant;
        Weights = weights;
        this.horizon = horizon;
        this.monitor = monitor;
        this.timeless = timeless;
    }

    /// <summary>
    /// A barrier that keeps the rate above every mode. The ellipsoid alone has none against a mode that it does not
    /// feel, and a search would run into that mode and stop.
    /// </summary>
    public double RateBarrier => Math.Log(start!.Gramian.Q.Trace()) + Math.Log(start.Guard.Q.Trace());

    protected BalancedPlant Plant { get; }

    protected DecayWeights Weights { get; }

    /// <summary>The shape of ζ after the last step.</summary>
    protected Dense Q { get; private set; } = new(0, 0);

    /// <summary>𝒜.</summary>
    protected abstract Dense Dynamics { get; }

    /// <summary>T.</summary>
    protected abstract Dense Input { get; }

    /// <summary>The dynamics whose modes may go unexcited, and so need a rate barrier of their own.</summary>
    protected abstract Dense Guarded { get; }

    private int Inputs => Plant.ProcessShapes.Length + Plant.SensorShapes.Length + (monitor is null ? 0 : 1);

    protected abstract Dense? TryStationaryGain(Shapes shapes);

    /// <summary>The gain for the step that starts from <see cref="Q"/>.</summary>
    protected abstract Dense? TryGain(Shapes shapes);

    /// <summary>Computes <see cref="Q"/>. False when the rate is too low for an ellipsoid.</summary>
    protected bool TryRun()
    {
        Shapes oldest = ShapesOf(-1);
        if (
            DampedGramian.TrySolve(Guarded, Weights.Rate, Dense.Identity(Guarded.Rows)) is not { } guard
            || TryStationaryGain(oldest) is not { } stationary
        )
        {
            return false;
        }

        Dense drive = Drive(oldest, stationary);
        if (DampedGramian.TrySolve(Corrected(stationary), Weights.Rate, drive) is not { } gramian)
        {
            return false;
        }

        start = new Oldest(oldest, stationary, drive, gramian, guard);
        Q = gramian.Q;
        for (int block = horizon.Lengths.Count - 1; block >= 0; block--)
        {
            Shapes shapes = ShapesOf(block);
            for (int step = 0; step < horizon.Lengths[block]; step++)
            {
                if (TryGain(shapes) is not { } gain)
                {
                    return false;
                }

                Dense f = Corrected(gain);
                steps.Push((block, shapes, gain, f, Q));
                Q = f.Congruence(Q).Add(1, Drive(shapes, gain));
            }
        }

        return true;
    }

    /// <summary>
    /// The gradient of a function of Q, plus a multiple of the <see cref="RateBarrier"/>, with each K held fixed.
    /// </summary>
    /// <param name="byQ">The function's gradient in Q.</param>
    /// <param name="byTimeless">Its gradient in 1/w for the timeless weights.</param>
    /// <param name="rateBarrier">The rate barrier's factor.</param>
    protected Slopes Backward(Dense byQ, double[] byTimeless, double rateBarrier)
    {
        int size = Q.Rows;
        int m = Plant.Sensors;
        var total = new Slopes(new Dense(size, size), new Dense(size, m), new Dense(size, m), new Dense(m, m));
        double[] byInverse = [.. byTimeless, .. new double[Inputs * (1 + horizon.Lengths.Count)]];
        foreach ((int block, Shapes shapes, Dense gain, Dense f, Dense before) in steps)
        {
            Dense pulled = byQ * f;
            total.Dynamics.Add(2, pulled * before);
            AddDrive(byQ, block, shapes, gain, total, byInverse);
            byQ = f.TransposedTimes(pulled);
        }

        (Shapes oldest, Dense stationary, Dense drive, DampedGramian gramian, DampedGramian guard) = start!;
        (Dense byDrive, Dense byF, double byRate) = gramian.Gradient(
            byQ + (rateBarrier / gramian.Q.Trace() * Dense.Identity(size))
        );
        (_, Dense byGuarded, double byGuardRate) = guard.Gradient(
            rateBarrier / guard.Q.Trace() * Dense.Identity(Guarded.Rows)
        );
        total
            .Dynamics.Add(1, byF)
            .Add(1, Dense.Blocks([byGuarded, null], [null, new Dense(size - Guarded.Rows, size - Guarded.Rows)]));
        AddDrive(byDrive, -1, oldest, stationary, total, byInverse);
        byRate += byGuardRate + (byDrive.Dot(drive) / Weights.Rest);
        return total with { Variables = Weights.Gradient(byRate, byInverse) };
    }

    // A block's weight is spread over its steps, and that of the stationary part (block −1) over 1/(1 − a) of them.
    private (int First, double Spread) Place(int block) =>
        (timeless + ((block + 1) * Inputs), block < 0 ? 1 / Weights.Rest : horizon.Lengths[block]);

    private Shapes ShapesOf(int block)
    {
        (int first, double spread) = Place(block);
        return new Shapes(
            Weights.Sum(Plant.States, Plant.ProcessShapes, first, spread),
            Weights.Sum(Plant.Sensors, Plant.SensorShapes, first + Plant.ProcessShapes.Length, spread),
            Weights.Sum(Plant.Sensors, monitor is null ? [] : [monitor], first + Inputs - 1, spread)
        );
    }

    private Dense Corrected(Dense gain)
    {
        Dense f = Dynamics.Clone();
        Numerics.Kernels.Gemm.Add(
            -1,
            gain.View,
            Plant.C.View,
            f.View.Block(0, f.Rows - Plant.States, f.Rows, Plant.States)
        );
        return f;
    }

    private Dense Drive(Shapes shapes, Dense gain)
    {
        Dense drive = (gain * shapes.Sensor).TimesTransposed(gain);
        int at = drive.Rows - Plant.States;
        drive.SetBlock(at, at, drive.Block(at, at, Plant.States, Plant.States).Add(1, shapes.Process));
        return monitor is null ? drive : drive.Add(1, (Input + gain).Congruence(shapes.Residual));
    }

    private void AddDrive(Dense byDrive, int block, Shapes shapes, Dense gain, Slopes total, double[] byInverse)
    {
        (int next, double spread) = Place(block);
        void Credit(Dense[] parts, Dense byShape)
        {
            foreach (Dense part in parts)
            {
                byInverse[next++] += spread * byShape.Dot(part);
            }
        }

        int at = byDrive.Rows - Plant.States;
        Dense byGain = byDrive * gain;
        Credit(Plant.ProcessShapes, byDrive.Block(at, at, Plant.States, Plant.States));
        Credit(Plant.SensorShapes, gain.TransposedTimes(byGain));
        if (monitor is null)
        {
            total.Gain.Add(2, byGain * shapes.Sensor);
            return;
        }

        Dense input = Input + gain;
        Dense pulled = byDrive * input;
        Dense byResidual = input.TransposedTimes(pulled);
        total.Input.Add(2, pulled * shapes.Residual);
        total.Monitor.Add(spread * Weights.Inverse(next), byResidual);
        Credit([monitor], byResidual);
    }

    /// <summary>V, Y and R for one step.</summary>
    protected sealed record Shapes(Dense Process, Dense Sensor, Dense Residual);

    /// <summary>Gradients in 𝒜, in T, in a constant K where it multiplies F η, and in the monitor's shape.</summary>
    protected sealed record Slopes(Dense Dynamics, Dense Input, Dense Gain, Dense Monitor)
    {
        /// <summary>The gradient in the variables of the weights.</summary>
        public double[] Variables { get; init; } = [];
    }

    // The stationary part, from which the recursion starts.
    private sealed record Oldest(Shapes Shapes, Dense Gain, Dense Drive, DampedGramian Gramian, DampedGramian Guard);
}
