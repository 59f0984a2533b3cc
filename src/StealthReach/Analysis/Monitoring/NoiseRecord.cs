namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// The signals that monitors watch, in steady operation under random noise: s = C ζ + D w with ζ⁺ = A ζ + B w. It
/// gives their correlations, and seeded stretches of them. Bounded noise is spread evenly over its set.
/// </summary>
internal sealed class NoiseRecord
{
    /// <summary>How many independent stretches there are.</summary>
    public const int Streams = 64;

    /// <summary>The steps of each.</summary>
    public const int Length = 4096;

    private const int LongestLag = 1000;

    private readonly Dense a;
    private readonly Dense b;
    private readonly Dense c;
    private readonly Dense d;
    private readonly Dense fault;
    private readonly Dense state;
    private readonly InputGroup[] groups;
    private readonly int firstReading;
    private readonly Lazy<double[][]> streams;

    public NoiseRecord(WiredLoop loop, bool residual, bool reading, CancellationToken cancellation)
    {
        // A fault is added to each reading. Its inputs come after those of the noise.
        LoopWires wires = loop.Wires;
        Network quiet = QuietLoop.Of(loop, residual, reading);
        var draft = new NetworkDraft(quiet);
        draft.Define(
            wires.Sensed,
            wires.Sensed.Select(each => new Linear(quiet[each].Reads + draft.Source("fault", 1)))
        );
        Network faulty = draft.Finish();
        EnclosedNetwork enclosed = Enclose.Whole(faulty, new Boxes(faulty, []));
        Dense update = enclosed.System.Matrix.Value.ToDense();
        Dense output = enclosed
            .Whole([.. residual ? wires.Residuals.Forms : [], .. reading ? wires.Readings.Forms : []])
            .ToDense();
        int m = wires.Sensed.Length;
        int n = enclosed.System.Order;
        int width = enclosed.System.Width - m;
        a = update.Block(0, 0, n, n);
        b = update.Block(0, n, n, width);
        c = output.Block(0, 0, output.Rows, n);
        d = output.Block(0, n, output.Rows, width);
        fault = Dense.Stack(update.Block(0, n + width, n, m), output.Block(0, n + width, output.Rows, m));
        groups = [.. enclosed.System.Groups.SkipLast(m)];
        firstReading = residual ? m : 0;
        state = Lyapunov.TrySolve(a, b.Gram())
            ?? throw new NoAnswerException("The loop is too near to instability for its noise to have a steady size.");
        streams = new Lazy<double[][]>(() => Simulate(cancellation));
    }

    /// <summary>How many signals there are at each step.</summary>
    public int Width => c.Rows;

    /// <summary>Each stretch, step after step.</summary>
    public double[][] Stretches => streams.Value;

    /// <summary>The places of an alarm's signals.</summary>
    public int[] Places(Watcher watcher) =>
        Array.ConvertAll(watcher.Sensors, sensor => watcher.WatchesResidual ? sensor : firstReading + sensor);

    /// <summary>E s(k) s(k)ᵀ for some signals, under Gaussian noise.</summary>
    public Dense Covariance(int[] places) => c.SelectRows(places).Congruence(state) + d.SelectRows(places).Gram();

    /// <summary>
    /// The largest correlation between any two of some signals, at the lags 1, 2, … until it is gone.
    /// </summary>
    public double[] Correlations(int[] places)
    {
        double[] scales = Array.ConvertAll(Semidefinite.Extents(Covariance(places)), size => size > 0 ? 1 / size : 0);
        Dense rows = c.SelectRows(places).Scaled(scales, []);
        Dense ahead = (a * state).TimesTransposed(rows) + b.TimesTransposed(d.SelectRows(places).Scaled(scales, []));
        var sizes = new List<double>();
        for (int faint = 0; sizes.Count < LongestLag && faint <= a.Rows; ahead = a * ahead)
        {
            sizes.Add((rows * ahead).MaxAbs());
            faint = sizes[^1] < 1e-6 ? faint + 1 : 0;
        }

        return [.. sizes];
    }

    /// <summary>What a lasting error of 1 in one sensor's reading adds to a stretch.</summary>
    public double[] Signature(int sensor)
    {
        double[] push = fault.Column(sensor);
        double[] signature = new double[Length * Width];
        double[] now = new double[a.Rows];
        for (int step = 0; step < Length; step++)
        {
            push.AsSpan(a.Rows).CopyTo(signature.AsSpan(step * Width));
            c.AddTimes(now, signature.AsSpan(step * Width, Width));
            double[] next = push[..a.Rows];
            a.AddTimes(now, next);
            now = next;
        }

        return signature;
    }

    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    // The streams run side by side. Under Gaussian noise they start in steady operation, and otherwise at rest.
    private double[][] Simulate(CancellationToken cancellation)
    {
        var random = new Random(1);
        double[][] all = [.. Enumerable.Range(0, Streams).Select(_ => new double[Length * Width])];
        Dense root =
            (groups is [GaussianGroup, ..] ? Semidefinite.TryRoot(Semidefinite.Inflate(state, 1e-8)) : null)
            ?? new Dense(a.Rows, 1);
        Dense now = root * Dense.Generate(root.Columns, Streams, (_, _) => Normal(random));
        for (int step = 0; step < Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            Dense noise = Dense.Stack([new Dense(0, Streams), .. groups.Select(group => Draw(group, random))]);
            Dense signals = (c * now).Add(1, d * noise);
            now = (a * now).Add(1, b * noise);
            for (int k = 0; k < signals.Data.Length; k++)
            {
                all[k % Streams][(step * Width) + (k / Streams)] = signals.Data[k];
            }
        }

        return all;
    }

    private static Dense Draw(InputGroup group, Random random)
    {
        var normal = Dense.Generate(group.Size, Streams, (_, _) => Normal(random));
        double IntoBall(int stream) =>
            Math.Pow(random.NextDouble(), 1.0 / group.Size) / Numerics.Kernels.Vectors.Norm(normal.Column(stream));
        return group is GaussianGroup ? normal : normal.Scaled([], [.. Enumerable.Range(0, Streams).Select(IntoBall)]);
    }
}
