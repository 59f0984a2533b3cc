using System.Security.Cryptography;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Monitors;
using StealthReach.Numerics.Equations;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Benchmarks.Soak;

/// <summary>What a random loop has besides a plant, a controller and bounded noise.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    Clipping = 1,
    Actuators = 2,
    Response = 4,
    Uncertainty = 8,
    Risk = 16,
}

/// <summary>
/// A seeded random loop of one to four states, with one limit and one attack set. Its noise is of size 0.03 to 0.3, and
/// its limit is 0.5 to 50 away, whatever the attacker can reach.
/// </summary>
internal sealed class SoakLoop : ISoakLoop
{
    private readonly Random random;
    private readonly (int States, int Sensors, int Inputs) count;
    private readonly double[] stateUnits;
    private readonly double[] sensorUnits;
    private readonly double[] inputUnits;

    /// <param name="seed">Decides all that the other arguments leave open.</param>
    /// <param name="inOddUnits">Gives the same loop with each signal in a unit of its own, from 1e-4 to 1e4.</param>
    /// <param name="traits">Null draws them.</param>
    /// <param name="monitors">The monitors' types, each on all sensors. Null draws up to three of any type.</param>
    public SoakLoop(int seed, bool inOddUnits = false, Traits? traits = null, string[]? monitors = null)
    {
        // Neighbouring seeds would otherwise begin with related draws.
        random = new Random(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(seed))));
        (int n, int m, int l) = count = (random.Next(1, 5), random.Next(1, 4), random.Next(1, 3));
        double[] Units(int size) => [.. Draw(size, 1e-4, 1e4).Select(unit => inOddUnits ? unit : 1)];
        (stateUnits, sensorUnits, inputUnits) = (Units(n), Units(m), Units(l));
        Traits = traits ?? DrawTraits();

        (Poles, Dense a) = DrawDynamics();
        (Dense b, Dense c, Dense e) = (Uniform(n, l), Uniform(m, n), Uniform(n, random.Next(1, 3)));
        Dense d = random.Next(5) == 0 ? 0.2 * Uniform(m, l) : new Dense(m, l);
        Plant plant = DrawPlant(a, b, c, d, e);

        (NoiseBound process, NoiseBound sensor) = DrawNoises(e.Columns);
        Dense q = e.Congruence(process.AssumedCovariance(e.Columns));
        Dense r = sensor.AssumedCovariance(m);
        (Dense error, Dense gain) = Riccati.TrySolvePredictor(a, c, q + (1e-3 * Dense.Identity(n)), r)!.Value;
        double[] deviations = [.. (c.Congruence(error) + r).Diagonal().Select(Math.Sqrt)];

        Controller controller = DrawController(plant, (a, b, c, d), gain);
        Detector[] detectors = monitors is null
            ? DrawMonitors(plant, deviations)
            : [.. monitors.Select(type => DrawMonitor(plant, type, [.. Enumerable.Range(0, m)], deviations))];
        Model = new LoopModel(plant, process, sensor)
        {
            Controller = controller,
            Observer =
                controller is StateFeedback || detectors.Any(each => each.WatchesResidual)
                    ? new Observer(InUnits(gain, stateUnits, sensorUnits))
                    : null,
            Monitors = detectors,
            Risk = Has(Traits.Risk) ? new Risk(Draw(1e-9, 1e-2), (long)Draw(1, 1e6)) : null,
            Response = Has(Traits.Response) ? new Response(random.Next(1, 6)) : null,
            Limits = [DrawLimit(plant)],
        };
        int[] sensors = Has(Traits.Actuators) && random.Next(2) == 0 ? [] : Subset(m);
        int[] inputs = Has(Traits.Actuators) ? Subset(l) : [];
        Attacked = new AttackSet(sensors.Select(i => i + 1)).WithInputs(inputs.Select(i => i + 1));
    }

    public LoopModel Model { get; }

    public AttackSet Attacked { get; }

    public Traits Traits { get; }

    /// <summary>The kind of the plant's slowest pole.</summary>
    public string Poles { get; }

    public override string ToString() =>
        $"{Model.Plant}; {Poles}; {Traits}; {Model.Controller!.GetType().Name}; attacked {Attacked}; "
        + string.Join(" ", Model.Monitors!.Select(each => $"{each.Type}({string.Join(',', each.Sensors!)})"));

    private static Matrix<double> InUnits(Dense matrix, double[] to, double[] from) =>
        matrix.Scaled(to, Balancing.Reciprocals(from)).ToMatrix();

    private bool Has(Traits any) => (Traits & any) != 0;

    // Even on a logarithmic scale.
    private double Draw(double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    private double[] Draw(int size, double low, double high) => Dense.Generate(1, size, (_, _) => Draw(low, high)).Data;

    private double Signed() => (2 * random.NextDouble()) - 1;

    private Dense Uniform(int rows, int columns) => Dense.Generate(rows, columns, (_, _) => Signed());

    private Dense NearIdentity(int size) => (0.5 * Uniform(size, size)).Gram() + Dense.Identity(size);

    private int[] Subset(int size)
    {
        int mask = random.Next(1, 1 << size);
        return [.. Enumerable.Range(0, size).Where(i => ((mask >> i) & 1) == 1)];
    }

    private Traits DrawTraits() =>
        Enum.GetValues<Traits>().Where(_ => random.Next(5) == 0).Aggregate(Traits.None, (all, one) => all | one);

    private (string Poles, Dense A) DrawDynamics()
    {
        (string poles, double radius) = random.Next(10) switch
        {
            < 6 => ("fast", Draw(0.2, 0.85)),
            < 8 => ("slow", 1 - Draw(0.01, 0.15)),
            8 => ("integrator", 0.7),
            _ => ("unstable", 1 + Draw(0.01, 0.2)),
        };
        Dense a = Uniform(count.States, count.States);
        a = radius / Spectrum.Radius(a) * a;
        if (poles == "integrator")
        {
            a.SetBlock(0, 0, Dense.Identity(count.States).Block(0, 0, count.States, 1));
        }

        return (poles, a);
    }

    private Plant DrawPlant(Dense a, Dense b, Dense c, Dense d, Dense e)
    {
        Signal Resting(string name, double unit) => new(name) { OperatingPoint = 5 * unit * Signed() };
        Signal Input(double unit, int i)
        {
            Signal input = Resting($"u{i + 1}", unit);
            double up = unit * Draw(0.3, 10);
            double down = random.Next(2) == 0 ? up : up * Draw(0.3, 3);
            return Has(Traits.Clipping | Traits.Actuators | Traits.Response)
                ? input with
                {
                    Min = input.OperatingPoint - down,
                    Max = input.OperatingPoint + up,
                }
                : input;
        }

        ErrorBound? Error() => random.Next(3) == 0 ? null : ErrorBound.Share(Draw(1e-3, 0.05));
        return new Plant(
            InUnits(a, stateUnits, stateUnits),
            InUnits(b, stateUnits, inputUnits),
            InUnits(c, sensorUnits, stateUnits),
            InUnits(d, sensorUnits, inputUnits),
            InUnits(e, stateUnits, []),
            Dense.Diagonal(sensorUnits).ToMatrix()
        )
        {
            OperatingPoint = [.. stateUnits.Select(unit => 5 * unit * Signed())],
            Sensors = [.. sensorUnits.Select((unit, i) => Resting($"y{i + 1}", unit))],
            Inputs = [.. inputUnits.Select(Input)],
            Uncertainty = Has(Traits.Uncertainty)
                ? new Uncertainty(ErrorBound.Share(Draw(1e-3, 0.05)), Error(), Error())
                : null,
        };
    }

    private (NoiseBound Process, NoiseBound Sensor) DrawNoises(int channels)
    {
        NoiseBound Noise(int size, bool isGaussian)
        {
            double peak = Draw(0.03, 0.3);
            return isGaussian
                ? NoiseBound.Gaussian((peak * peak / 9 * NearIdentity(size)).ToMatrix())
                : random.Next(4) switch
                {
                    0 => NoiseBound.Peak(Draw(size, 0.03, 0.3)),
                    1 => NoiseBound.Norm(peak),
                    2 => NoiseBound.NormSquared(peak * peak),
                    _ => NoiseBound.Weight((1 / (peak * peak) * NearIdentity(size)).ToMatrix()),
                };
        }

        int gaussian = Has(Traits.Risk) ? random.Next(1, 4) : 0;
        return (Noise(channels, (gaussian & 1) != 0), Noise(count.Sensors, (gaussian & 2) != 0));
    }

    private Controller DrawController(Plant plant, (Dense A, Dense B, Dense C, Dense D) matrices, Dense gain)
    {
        (Dense a, Dense b, Dense c, Dense d) = matrices;
        Dense effort = Draw(0.1, 10) * Dense.Identity(count.Inputs);
        Dense k = -Riccati
            .TrySolvePredictor(a.Transposed(), b.Transposed(), Dense.Identity(count.States), effort)!
            .Value.Gain.Transposed();

        // An input that clips may not be in an algebraic loop.
        bool isDirect = plant.Inputs[0].Min is null || d.MaxAbs() == 0;
        Dense direct = (isDirect ? 0.2 : 0) * Uniform(count.Inputs, count.Sensors);
        int kind = random.Next(3);
        if (kind == 0)
        {
            return new StateFeedback(InUnits(k, inputUnits, stateUnits));
        }

        // Either static, or u = K x̂ + direct · r written out as a dynamic controller.
        Dense feed = k - (direct * c);
        StateSpace law =
            kind == 1 && isDirect && Spectrum.Radius(a + (b * direct * c)) < 0.99
                ? new(new Dense(0, 0), new Dense(0, count.Sensors), new Dense(count.Inputs, 0), direct)
                : new(a + (b * feed) - (gain * c), gain + (b * direct), feed, direct);
        return OutputFeedback.FromEffective(
            new StateSpace(
                law.A,
                InUnits(law.B, [], sensorUnits),
                InUnits(law.C, inputUnits, []),
                InUnits(law.D, inputUnits, sensorUnits)
            ),
            plant
        );
    }

    private Detector[] DrawMonitors(Plant plant, double[] deviations) =>
        [
            .. Enumerable
                .Range(
                    0,
                    random.Next(20) switch
                    {
                        0 => 0,
                        < 13 => 1,
                        < 18 => 2,
                        _ => 3,
                    }
                )
                .Select(place =>
                    DrawMonitor(
                        plant,
                        MonitorTypes.Untuned[random.Next(MonitorTypes.Untuned.Count)].Type,
                        random.Next(place == 0 ? 5 : 2) == 0
                            ? Subset(count.Sensors)
                            : [.. Enumerable.Range(0, count.Sensors)],
                        deviations
                    )
                ),
        ];

    // Its settings are a few times what noise does to the residual.
    private Detector DrawMonitor(Plant plant, string type, int[] rows, double[] deviations)
    {
        double[] Each(double low, double high) =>
            [.. rows.Select(i => sensorUnits[i] * deviations[i] * Draw(low, high))];
        double[] Ends(int sign) =>
            [.. Each(5, 50).Zip(rows, (way, i) => plant.Sensors[i].OperatingPoint + (sign * way))];
        double[] whiten = Balancing.Reciprocals(Each(1, 1));
        Matrix<double> weight = NearIdentity(rows.Length).Scaled(whiten, whiten).Symmetrize().ToMatrix();
        (double square, int steps, double smoothing) = (rows.Length * Draw(4, 25), random.Next(2, 7), Draw(0.1, 0.9));
        Detector monitor = type switch
        {
            "quadratic" => new ResidualMonitor(weight / square),
            "threshold" => new ThresholdMonitor(Each(2, 6)),
            "window" => new WindowMonitor(steps, weight, square * Math.Sqrt(steps)),
            "cusum" => new CusumMonitor(weight, rows.Length * Draw(1.5, 6), square),
            "cusumAbsolute" => new CusumAbsoluteMonitor(Each(1, 3), Each(2, 8)),
            "cusumTwoSided" => new CusumTwoSidedMonitor(Each(0.3, 2), Each(2, 8)),
            "ewma" => new EwmaMonitor(smoothing, weight, square * smoothing / (2 - smoothing)),
            "range" => new RangeMonitor(Ends(-1), Ends(1)),
            "rate" => new RateMonitor(Each(3, 12)),
            _ => throw new ArgumentOutOfRangeException(nameof(type), type, "The soak does not know this monitor."),
        };
        return monitor.With(monitor.Settings with { Sensors = [.. rows.Select(i => i + 1)] });
    }

    private Limit DrawLimit(Plant plant)
    {
        double room = Draw(0.5, 50);
        Dense row = Uniform(1, count.States);
        Dense c = InUnits(1 / row.FrobeniusNorm() * row, [], stateUnits);
        return random.Next(8) switch
        {
            0 => Limit.SensorMin(plant, "y1", plant.Sensors[0].OperatingPoint - (room * sensorUnits[0])),
            1 => Limit.InputMax(plant, "u1", plant.Inputs[0].OperatingPoint + (room * inputUnits[0])),
            _ => new Limit("limit", c.Data, (c * plant.OperatingPoint.ToArray())[0] + room),
        };
    }
}
