using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>
/// Turns transfer functions and delays into the matrices of a discrete plant. The states are, in this order: those of
/// the user or of the entries, the past values of each input and noise channel, the readings on their way from each
/// sensor, and v itself if it reaches an output directly. Saved gains rest on this order.
/// </summary>
internal static class PlantRealiser
{
    // Over its dead time an unstable mode may grow by e to this power. Rounding hides what lies beyond.
    private const double MostGrowth = 20;

    /// <summary>A plant whose matrices are in the given time base, sampled with its delays.</summary>
    public static Plant Delayed(Plant plant, Clock clock, Delays delays)
    {
        PlantMatrices given = plant.Matrices;
        int inputs = plant.InputCount;
        int channels = plant.ProcessNoiseCount;
        (double[] inputDelays, double[] sensorDelays) = delays.InSamples(clock, inputs, plant.SensorCount);
        var block = new DelayedBlock(
            new StateSpace(
                given.A,
                Dense.Join(given.B, given.E),
                given.C,
                Dense.Join(given.D, new Dense(plant.SensorCount, channels))
            ),
            [.. Enumerable.Range(0, inputs + channels)],
            [.. inputDelays, .. new double[channels]]
        );
        TappedSystem tapped = Sample([block], inputs + channels, clock, sensorDelays);
        (PlantMatrices matrices, Dense c, Dense d) = Assemble(tapped, inputs, inputs, sensorDelays, given.F);
        return plant.Realised(matrices, new PlantForm(clock, delays, c, d) { Matrices = given });
    }

    /// <summary>
    /// The plant y = transfer · u + disturbance · v, or y = transfer · (u + v) without a disturbance.
    /// </summary>
    public static Plant FromTransfer(
        TransferMatrix transfer,
        TransferMatrix? disturbance,
        Clock clock,
        Delays delays,
        Dense f
    )
    {
        int sensors = transfer.RowCount;
        int inputs = transfer.ColumnCount;
        int channels = disturbance?.ColumnCount ?? 0;
        (double[] inputDelays, double[] sensorDelays) = delays.InSamples(clock, inputs, sensors);
        List<DelayedBlock> blocks = [];
        List<Complex> poles = [];
        void Add(string key, TransferMatrix? matrix, int firstSource, double[] network)
        {
            foreach ((int row, int column, TransferFunction function, string name) in matrix?.Entries(key) ?? [])
            {
                var realised = ChainRealisation.Of(function, clock.IsContinuous, key, name);
                double delay = Clock.Snapped(clock.Samples(function.Delay, key, name) + network[column]);
                blocks.Add(DelayedBlock.Entry(realised.System, row, sensors, firstSource + column, delay));
                poles.AddRange(realised.Poles.Select(pole => InZ(pole, clock, delay, key, name)));
            }
        }

        Add("plant.transfer", transfer, 0, inputDelays);
        Add("plant.disturbance", disturbance, inputs, new double[channels]);
        TappedSystem tapped = SharedModes.Merge(Sample(blocks, inputs + channels, clock, sensorDelays), poles);
        (PlantMatrices matrices, Dense c, Dense d) = Assemble(
            tapped,
            inputs,
            disturbance is null ? 0 : inputs,
            sensorDelays,
            f
        );
        if (matrices.A.Rows == 0)
        {
            throw new ModelException(
                "plant.transfer",
                "plant.transfer has no dynamics. Give an entry a gain with a lag, a pole or a delay."
            );
        }

        return new Plant(matrices).Realised(
            matrices,
            new PlantForm(clock, delays, c, d) { Transfer = transfer, Disturbance = disturbance }
        );
    }

    private static Complex InZ(Complex pole, Clock clock, double delay, string key, string name)
    {
        Complex sampled = clock.IsContinuous ? Complex.Exp(pole * clock.Period) : pole;
        return Math.Log(sampled.Magnitude) * (delay + 1) <= MostGrowth
            ? sampled
            : throw new ModelException(
                key,
                $"{name} has an unstable pole that grows more than {Text.Number(Math.Exp(MostGrowth), 1)} times "
                    + "before a controller can answer. Check the pole's sign, and the units of delay and sampleTime."
            );
    }

    // The rows are the true outputs at the sampling instants, and then what each sensor sends. A reading that is
    // late by δ samples is taken at the share ⌈δ⌉ − δ of a step, and arrives ⌈δ⌉ steps after that step's start.
    private static TappedSystem Sample(List<DelayedBlock> blocks, int sources, Clock clock, double[] sensorDelays)
    {
        var tapped = TappedSystem.Sample(
            blocks,
            sources,
            clock,
            [
                .. sensorDelays.Select((_, i) => (i, 0.0)),
                .. sensorDelays.Select((delay, i) => (i, Math.Ceiling(delay) - delay)),
            ]
        );
        return tapped.A.IsFinite && tapped.G.IsFinite && tapped.C.IsFinite && tapped.H.IsFinite
            ? tapped
            : throw Sampling.Overflow(clock.Period);
    }

    // u is the first of the sources, and v the sources from firstNoise on.
    private static (PlantMatrices, Dense OutputC, Dense OutputD) Assemble(
        TappedSystem tapped,
        int inputs,
        int firstNoise,
        double[] sensorDelays,
        Dense f
    )
    {
        StateSpace system = WithSensorLines(tapped.WithDelayLines(), sensorDelays);
        Dense Control(Dense matrix) => matrix.Block(0, 0, matrix.Rows, inputs);
        Dense Noise(Dense matrix) => matrix.Block(0, firstNoise, matrix.Rows, matrix.Columns - firstNoise);

        Dense a = system.A;
        Dense b = Control(system.B);
        Dense c = system.C;
        Dense e = Noise(system.B);
        if (Noise(system.D).MaxAbs() > 0)
        {
            // A plant has no path from v straight to y. Noise that comes one step later is the same noise.
            int channels = e.Columns;
            a = Dense.Blocks([a, e], [null, new Dense(channels, channels)]);
            b = Dense.Stack(b, new Dense(channels, inputs));
            c = Dense.Join(c, Noise(system.D));
            e = Dense.Stack(new Dense(e.Rows, channels), Dense.Identity(channels));
        }

        Clock.RequireRoom(a.Rows);
        int[] outputs = [.. Enumerable.Range(0, sensorDelays.Length)];
        int[] readings = [.. Enumerable.Range(sensorDelays.Length, sensorDelays.Length)];
        Dense d = Control(system.D);
        return (
            new PlantMatrices(a, b, c.SelectRows(readings), d.SelectRows(readings), e, f),
            c.SelectRows(outputs),
            d.SelectRows(outputs)
        );
    }

    // Sends the row of each late sensor through a line of states, and reads the line's end in its place.
    private static StateSpace WithSensorLines(StateSpace system, double[] sensorDelays)
    {
        int[] lengths = Array.ConvertAll(sensorDelays, delay => (int)Math.Ceiling(delay));
        int order = system.A.Rows + lengths.Sum();
        Clock.RequireRoom(order);
        var late = new StateSpace(
            system.A.Padded(order, order),
            system.B.Padded(order, system.B.Columns),
            system.C.Padded(system.C.Rows, order),
            system.D.Clone()
        );
        int first = system.A.Rows;
        foreach (int sensor in Enumerable.Range(0, lengths.Length).Where(sensor => lengths[sensor] > 0))
        {
            int row = lengths.Length + sensor;
            late.A.SetBlock(first, 0, system.C.SelectRows([row]));
            late.B.SetBlock(first, 0, system.D.SelectRows([row]));
            late.A.SetBlock(first + 1, first, Dense.Identity(lengths[sensor] - 1));
            first += lengths[sensor];
            late.C.Row(row).Clear();
            late.D.Row(row).Clear();
            late.C[row, first - 1] = 1;
        }

        return late;
    }
}
