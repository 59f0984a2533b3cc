using System.Security.Cryptography;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Monitors;
using StealthReach.Numerics.Equations;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Benchmarks.Soak;

/// <summary>
/// A seeded random loop whose gains and ranges are small whole numbers or their halves, so that signals cancel and
/// bounds tie. Its inputs clip, it often has feedthrough and unwatched sensors, and none of its monitors is quadratic.
/// </summary>
internal sealed class WholeLoop : ISoakLoop
{
    private const int MostDraws = 1000;

    private readonly Random random;

    // Whether one controller drives two inputs, a watched meter reads both, and the first sensor is attacked.
    private readonly bool isPaired;

    public WholeLoop(int seed)
    {
        random = new Random(BitConverter.ToInt32(SHA256.HashData(BitConverter.GetBytes(seed)), sizeof(int)));
        Traits =
            Traits.Clipping
            | (OneIn(3) ? Traits.Actuators : 0)
            | (OneIn(5) ? Traits.Response : 0)
            | (OneIn(8) ? Traits.Uncertainty : 0)
            | (OneIn(10) ? Traits.Risk : 0);
        isPaired = OneIn(4);
        Model = Enumerable.Range(0, MostDraws).Select(_ => TryDraw()).First(model => model is not null)!;
        int[] sensors =
            isPaired ? [1]
            : Traits.HasFlag(Traits.Actuators) && OneIn(2) ? []
            : Subset(Model.Plant.SensorCount);
        int[] inputs = Traits.HasFlag(Traits.Actuators) ? Subset(Model.Plant.InputCount) : [];
        Attacked = new AttackSet(sensors).WithInputs(inputs);
    }

    public LoopModel Model { get; }

    public AttackSet Attacked { get; }

    public Traits Traits { get; }

    public override string ToString() =>
        $"{Model.Plant}; {Traits}; {Model.Controller!.GetType().Name}; attacked {Attacked}; {Model.Limits[0].Name}; "
        + string.Join(" ", Model.Monitors!.Select(each => $"{each.Type}({string.Join(',', each.Sensors!)})"));

    private bool OneIn(int count) => random.Next(count) == 0;

    private double Pick(params double[] values) => values[random.Next(values.Length)];

    private Matrix<double> Pick(int rows, int columns, double[] values) =>
        Dense.Generate(rows, columns, (_, _) => Pick(values)).ToMatrix();

    private NoiseBound Peaks(int channels) => NoiseBound.Peak(Enumerable.Repeat(Pick(0.001, 0.01), channels));

    // Numbers from 1. A single one is the likeliest.
    private int[] Subset(int size) =>
        OneIn(3)
            ? [.. Enumerable.Range(1, size).Where(number => number == size || OneIn(2))]
            : [random.Next(1, size + 1)];

    // Null for a draw that the analysis refuses, as it does an unstable one.
    private LoopModel? TryDraw()
    {
        try
        {
            LoopModel? model = Draw();
            return model is null ? null : new SecurityAnalyzer(model).Model;
        }
        catch (ModelException)
        {
            return null;
        }
    }

    private LoopModel? Draw()
    {
        Plant plant = DrawPlant();
        (int n, int m) = (plant.StateCount, plant.SensorCount);
        if (Riccati.TrySolvePredictor(plant.A, plant.C, Dense.Identity(n), Dense.Identity(m)) is not var (_, gain))
        {
            return null;
        }

        Detector[] monitors = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => DrawMonitor(m))];
        Controller controller = DrawController(plant);
        NoiseBound process = Traits.HasFlag(Traits.Risk)
            ? NoiseBound.Gaussian(1e-6 * Dense.Identity(n).ToMatrix())
            : Peaks(n);
        return new LoopModel(plant, process, Peaks(m))
        {
            Controller = controller,
            Observer =
                controller is StateFeedback || monitors.Any(each => each.WatchesResidual)
                    ? new Observer(gain.ToMatrix())
                    : null,
            Monitors = monitors,
            Risk = Traits.HasFlag(Traits.Risk) ? new Risk(1e-3, 100) : null,
            Response = Traits.HasFlag(Traits.Response) ? new Response(random.Next(1, 4)) : null,
            Limits = [DrawLimit(plant)],
        };
    }

    private Plant DrawPlant()
    {
        int n = random.Next(1, 3);
        int m = random.Next(isPaired ? 2 : 1, 4);
        int l = !isPaired && OneIn(3) ? 1 : 2;
        Matrix<double> c = Pick(m, n, [0, 1, 1, -1]);
        Matrix<double> d = Pick(m, l, OneIn(3) ? [0] : [0, 0, 1, -1]);

        // A meter of the inputs alone, such as that of a net flow.
        if (isPaired || (m > 1 && OneIn(2)))
        {
            c.ClearRow(m - 1);
            d.SetRow(m - 1, Pick(1, l, [1, -1]).Row(0));
        }

        bool mayLackAnEnd = (Traits & (Traits.Actuators | Traits.Response)) == 0;
        Signal Input(int i) =>
            new($"u{i + 1}") { Min = mayLackAnEnd && OneIn(10) ? null : Pick(-1, -1, -1, -2), Max = Pick(1, 1, 1, 2) };
        Matrix<double> a = Pick(n, n, [0, 0, 0.5, 0.5, -0.5, 1]);
        return new Plant(a, Pick(n, l, [0, 0.5, 1, 1, -1]), c, d)
        {
            Inputs = [.. Enumerable.Range(0, l).Select(Input)],
            Uncertainty = Traits.HasFlag(Traits.Uncertainty)
                ? new Uncertainty(
                    ErrorBound.Share(0.02),
                    ErrorBound.Share(0.05),
                    OneIn(2) ? ErrorBound.Share(0.05) : null
                )
                : null,
        };
    }

    private Controller DrawController(Plant plant)
    {
        (int n, int m, int l) = (plant.StateCount, plant.SensorCount, plant.InputCount);
        int order = isPaired ? 1 : random.Next(1, 3);
        return random.Next(5) switch
        {
            0 when !isPaired => new StateFeedback(Pick(l, n, [0, 0.5, -0.5, 1, -1])),
            1 when !isPaired => new OutputFeedback(Pick(l, m, [0, 0.5, -0.5, 1, -1])),
            _ => new OutputFeedback(
                Pick(order, order, [0, 0, 0, 0.5, 1]),
                Pick(order, m, [0, 0, 0.25, -0.25, -0.5]),
                Pick(l, order, [0, 1, 1, 2, -1, -2]),
                null
            ),
        };
    }

    private Detector DrawMonitor(int sensors)
    {
        int[] watched = isPaired || OneIn(2) ? [sensors] : Subset(sensors);
        double[] Each(params double[] values) => [.. watched.Select(_ => Pick(values))];
        double[] sizes = Each(0.125, 0.25, 0.5, 1, 2);
        Detector monitor = random.Next(8) switch
        {
            < 2 => new RangeMonitor([.. sizes.Select(size => -size)], sizes),
            2 => new RangeMonitor(Each(-0.125, -0.5, -2), sizes),
            3 => new RateMonitor(sizes),
            < 6 => new ThresholdMonitor(sizes),
            6 => new CusumAbsoluteMonitor(Each(0.125, 0.25), sizes),
            _ => new CusumTwoSidedMonitor(Each(0.125, 0.25), sizes),
        };
        return monitor.With(monitor.Settings with { Sensors = watched });
    }

    private Limit DrawLimit(Plant plant)
    {
        double room = Pick(0.5, 1, 2, 3, 4, 8);
        string sensor = plant.Sensors[random.Next(plant.SensorCount)].Name;
        return random.Next(6) switch
        {
            0 => Limit.SensorMin(plant, sensor, -room),
            < 3 => Limit.SensorMax(plant, sensor, room),
            3 => Limit.InputMax(plant, "u1", room / 2),
            _ => new Limit("state", Pick(1, plant.StateCount, [0, 1, 1, -1]).Row(0), room),
        };
    }
}
