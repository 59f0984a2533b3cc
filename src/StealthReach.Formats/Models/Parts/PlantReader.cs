using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;
using StealthReach.Systems.Forms;
using StealthReach.Systems.Large;

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads the plant of a model file, and samples it if it is continuous.</summary>
internal static class PlantReader
{
    public static Plant Read(Field field)
    {
        Section section = field.Section(ModelKeys.Plant);
        Plant plant = ReadNominal(section);
        if (IsB(section["E"]) && section["uncertainty"]?.Section(ModelKeys.Uncertainty)["B"] is not null)
        {
            section["E"]!.Warn(
                "With E: B the noise enters through the model's own B, without its uncertainty. Widen noise.process "
                    + "to cover that."
            );
        }

        return section["uncertainty"] is { } uncertainty ? ConditionFields.WithUncertainty(uncertainty, plant) : plant;
    }

    private static Plant ReadNominal(Section section)
    {
        Field time = section.Required("time", "discrete or continuous. The numbers alone do not tell which");
        bool continuous = IsContinuous(time);
        Field? period = continuous
            ? section.Required("sampleTime", "the time between two samples, which a continuous plant needs")
            : section["sampleTime"];
        double? sampleTime = period?.Vector(1) switch
        {
            null => null,
            [double value] => value,
            _ => throw period.Wrong("one number"),
        };

        if (section["transfer"] is { } transfer)
        {
            return ReadTransfer(section, transfer, continuous, sampleTime);
        }

        Refuse(section, ["disturbance"], "goes with plant.transfer. Beside A, B and C, the noise enters through E");
        Plant plant = ReadMatrices(section, sampleTime);
        if (continuous || !ReadDelays(section).IsNone || section["uncertainty"] is not null)
        {
            Capacity.RequireDense(
                plant,
                "Sampling, a delay or an uncertainty",
                "Give a sparse discrete plant without them, such as A = I + step × the continuous matrix."
            );
        }

        if (continuous && LooksDiscrete(plant.A))
        {
            time.Warn(
                "plant.time is continuous, but A looks discrete: "
                    + "as a continuous matrix it is unstable on average, and as a discrete one it is not. "
                    + "If it is already sampled, write time: discrete."
            );
        }

        return continuous
            ? Sampling.ZeroOrderHold(plant, sampleTime.GetValueOrDefault(), ReadDelays(section))
            : Sampling.Delay(plant, ReadDelays(section));
    }

    public static bool IsContinuous(Field time) =>
        time.Text().Trim().ToUpperInvariant() switch
        {
            "CONTINUOUS" => true,
            "DISCRETE" => false,
            _ => throw time.Wrong("discrete or continuous"),
        };

    /// <summary>
    /// The mean eigenvalue of a sampled system lies towards 1, and that of a continuous one at 0 or left of it.
    /// </summary>
    public static bool LooksDiscrete(Dense a) => a.Trace() > 0.25 * a.Rows && Spectrum.Radius(a) < 1.25;

    /// <summary>The place, from 0, of the signal that a field names or numbers.</summary>
    public static int PlaceAmong(this Field field, IEnumerable<Signal> signals, string noun)
    {
        string word = field.Text().Trim();
        string[] names = [.. signals.Select(signal => signal.Name)];
        int index = Spelling.PlaceOf(word, names);
        return index >= 0
            ? index
            : throw field.Error(
                $"The plant has no {noun} {NumberText.Quote(word)}. {Spelling.Suggestion(word, names)}"
                    + $"The {noun}s are {Spelling.Some(names)}."
            );
    }

    private static Plant ReadTransfer(Section section, Field field, bool continuous, double? sampleTime)
    {
        Refuse(section, ["A", "B", "C", "D"], "stands beside plant.transfer. Give the plant in one of the two ways");
        if (!IsB(section["E"]) || section["disturbance"] is not null)
        {
            Refuse(section, ["E"], "goes with A, B and C. Beside plant.transfer, the noise enters through disturbance");
        }

        Refuse(
            section,
            ["states", "operatingPoint"],
            "is about states, but a plant of transfer functions has only internal ones. Name the sensors and the "
                + "inputs, each with its own operatingPoint"
        );
        Signal[]? sensors = Signals(section["sensors"]);
        Signal[]? inputs = Signals(section["inputs"]);
        TransferMatrix transfer = field.Transfer(continuous, sensors?.Length, inputs?.Length);
        int rows = sensors?.Length ?? transfer.RowCount;
        int columns = inputs?.Length ?? transfer.ColumnCount;
        Require.Size(field.Key, new Dense(transfer.RowCount, transfer.ColumnCount), rows, columns, "sensors × inputs");
        Plant plant = Sampling.FromTransfer(
            transfer,
            sampleTime,
            section["disturbance"]?.Transfer(continuous, rows, null),
            ReadDelays(section),
            section["F"]?.Matrix(rows, null, InputLimits.States).ToMatrix()
        );
        return plant with
        {
            TimeUnit = section["timeUnit"]?.Text(),
            Sensors = sensors ?? plant.Sensors,
            Inputs = inputs ?? plant.Inputs,
        };
    }

    // E: B adds the process noise to the inputs, as a plant of transfer functions does by itself.
    private static bool IsB(Field? e) => e?.Node is ScalarNode { Text: { } text } && text.Trim() == "B";

    private static void Refuse(Section section, string[] keys, string reason)
    {
        foreach (Field field in keys.Select(key => section[key]).OfType<Field>())
        {
            throw field.Error($"{field.Key} {reason}.");
        }
    }

    private static Delays ReadDelays(Section plant)
    {
        static Field? Of(Field item) => item.Node is MapNode ? item.Section(ModelKeys.Signal)["delay"] : null;
        IEnumerable<Field?> Fields(string key) => plant[key]?.Items().Select(Of) ?? [];
        double Delay(Field? field) => field?.Checked(() => Require.NotNegative(field.Key, field.Number())) ?? 0;

        foreach (Field field in Fields("states").OfType<Field>())
        {
            throw field.Error("A state cannot have a delay. Put it on a sensor or an input.");
        }

        return new Delays
        {
            Inputs = [.. Fields("inputs").Select(Delay)],
            Sensors = [.. Fields("sensors").Select(Delay)],
        };
    }

    private static Plant ReadMatrices(Section plant, double? sampleTime)
    {
        Signal[]? states = Signals(plant["states"]);
        Signal[]? sensors = Signals(plant["sensors"]);
        Signal[]? inputs = Signals(plant["inputs"]);
        Dense a = plant
            .Required("A", "the state matrix, or give transfer in place of A, B and C")
            .Square(InputLimits.SparseStates);
        int n = Require.Size("plant.A", a, a.Rows, a.Rows, "states × states").Rows;
        Dense b = plant
            .Required("B", "the input matrix, states × inputs")
            .Matrix(n, inputs?.Length, InputLimits.States);
        Dense c = plant.Required("C", "the sensor matrix, sensors × states").Matrix(null, n, InputLimits.States);
        Dense? d = plant["D"]?.Matrix(c.Rows, b.Columns);
        Dense? e = IsB(plant["E"]) ? b : plant["E"]?.Matrix(n, null, InputLimits.States);
        Dense? f = plant["F"]?.Matrix(c.Rows, null, InputLimits.States);

        // MATLAB's ss(A, B, C, 0) has made a lone zero the usual way to say that there is no feedthrough.
        d = d is { Data: [0] or [] } ? null : d;
        if (IsB(plant["E"]) && d?.MaxAbs() > 0)
        {
            plant["E"]!.Warn(
                "With E: B the noise moves the states as the inputs do, but it does not pass through plant.D. If it "
                    + "should, give the plant as transfer functions."
            );
        }

        var bare = new Plant(a, b, c, d, e, f);
        return bare with
        {
            SampleTime = sampleTime,
            TimeUnit = plant["timeUnit"]?.Text(),
            States = states ?? bare.States,
            Sensors = sensors ?? bare.Sensors,
            Inputs = inputs ?? bare.Inputs,
            OperatingPoint = plant["operatingPoint"]?.Vector(n) ?? bare.OperatingPoint,
        };
    }

    private static Signal[]? Signals(Field? field)
    {
        if (field is null)
        {
            return null;
        }

        Signal[] signals = [.. field.Items().Select(Signal)];
        field.Source.Names.Add(Array.ConvertAll(signals, signal => signal.Name));
        return signals;
    }

    private static Signal Signal(Field item)
    {
        if (item.Node is not MapNode)
        {
            return new Signal(item.Text().Trim());
        }

        Section signal = item.Section(ModelKeys.Signal);
        return new Signal(signal.Required("name", "the name that results use").Text().Trim(), signal["unit"]?.Text())
        {
            OperatingPoint = signal["operatingPoint"]?.Number() ?? 0,
            Min = signal["min"]?.Number() is { } min and not double.NegativeInfinity ? min : null,
            Max = signal["max"]?.Number() is { } max and not double.PositiveInfinity ? max : null,
        };
    }
}
