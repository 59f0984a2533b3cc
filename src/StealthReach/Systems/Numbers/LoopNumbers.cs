namespace StealthReach.Systems.Numbers;

/// <summary>A model's own numbers, in deviations from its operating point, as they go into its network.</summary>
internal sealed record LoopNumbers(PlantNumbers Plant, Interval[] Ranges, Noise Process, Noise Sensor, ControlLaw Law)
{
    /// <summary>L. Null when the model has no observer.</summary>
    public Matrix? Observer { get; init; }

    public IReadOnlyList<Watcher> Watchers { get; init; } = [];

    /// <summary>The sensors, from 0, on which no monitor has two ends.</summary>
    public IReadOnlyList<int> Unwatched { get; init; } = [];

    /// <summary>The finite limits.</summary>
    public IReadOnlyList<LimitNumbers> Limits { get; init; } = [];

    /// <summary>
    /// Bounds on the error in each entry of A, B, C and E, which may vary with time. Null when exact.
    /// </summary>
    public PlantNumbers? Error { get; init; }

    /// <summary>
    /// Only for a reduction: those on the error of L. The observer's B is then as uncertain as the plant's.
    /// </summary>
    public Matrix? ObserverError { get; init; }

    public (double Probability, double Steps)? Risk { get; init; }

    public int Response { get; init; }

    public bool IsRandom => Process.IsGaussian || Sensor.IsGaussian;

    /// <summary>
    /// Those of a model's complete monitors and all the rest. Without a controller, the commands are zero.
    /// </summary>
    public static LoopNumbers Of(LoopModel model)
    {
        Plant plant = model.Plant;
        return new LoopNumbers(
            plant.Matrices.ToProof(),
            [.. plant.Inputs.Select(input => Interval.Around(input.OperatingPoint, input.Min, input.Max))],
            model.ProcessNoise.ToProof(plant.ProcessNoiseCount),
            model.SensorNoise.ToProof(plant.SensorNoiseCount),
            ControlLaw.Of(model.Controller, plant)
        )
        {
            Observer = model.Observer is { } observer ? ((Dense)observer.L).ToProof() : null,
            Watchers = [.. model.Monitors?.Where(each => each.IsComplete).Select(each => each.ToWatcher(plant)) ?? []],
            Unwatched = [.. Enumerable.Range(0, plant.SensorCount).Where(model.IsUnwatched)],
            Limits = [.. model.Limits.Where(limit => double.IsFinite(limit.B)).Select(limit => Of(limit, plant))],
            Error = plant.Uncertainty?.Sampled(plant).ToProof(),
            Risk = model.Risk is { } risk ? (risk.Probability, risk.Steps) : null,
            Response = model.Response?.Steps ?? 0,
        };
    }

    private static LimitNumbers Of(Limit limit, Plant plant)
    {
        Enclosure bound = limit.B;
        foreach ((double c, double rest) in limit.C.Zip(plant.OperatingPoint))
        {
            bound -= (Enclosure)c * rest;
        }

        double[] onInputs = limit.ReadsInputs ? [.. limit.InputRow] : new double[plant.InputCount];
        return new LimitNumbers(limit.Name, [.. limit.C], onInputs, bound, limit.Norm);
    }
}

/// <summary>The matrices of a discrete plant.</summary>
internal sealed record PlantNumbers(Matrix A, Matrix B, Matrix C, Matrix D, Matrix E, Matrix F);

/// <summary>(Ac, Bc, Cc, Dc), of any order, and K, which is null for a controller that does not use x̂.</summary>
internal sealed record ControlLaw(Matrix A, Matrix B, Matrix C, Matrix D, Matrix? K)
{
    public static ControlLaw Of(Controller? controller, Plant plant)
    {
        static Matrix Numbers(Dense matrix) => matrix.ToProof();
        if (controller is OutputFeedback law)
        {
            return new ControlLaw(Numbers(law.A), Numbers(law.B), Numbers(law.C), Numbers(law.D), null);
        }

        int m = plant.SensorCount;
        int l = plant.InputCount;
        Matrix? gain = controller is StateFeedback feedback ? Numbers(feedback.K) : null;
        return new ControlLaw(new Matrix(0, 0), new Matrix(0, m), new Matrix(l, 0), new Matrix(l, m), gain);
    }
}

/// <summary>The critical set cᵀx + dᵀa ≥ Bound. Distances to it are divided by Norm.</summary>
internal sealed record LimitNumbers(string Name, double[] C, double[] D, Enclosure Bound, double Norm);

/// <summary>An alarm on the residuals, or else on the readings, of some sensors from 0.</summary>
internal sealed record Watcher(Alarm Alarm, int[] Sensors, bool WatchesResidual);

/// <summary>The sensors and the inputs that the attacker owns, from 0. With none, monitors are not heeded.</summary>
internal sealed record Threat(int[] Sensors, int[] Inputs)
{
    public bool IsNone => Sensors.Length + Inputs.Length == 0;
}
