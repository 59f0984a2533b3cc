using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;
using StealthReach.Systems.Forms;

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads the controller of a model file, and makes it discrete if it is continuous.</summary>
internal static class ControllerReader
{
    /// <summary>The words of controller.discretize, in the order of <see cref="Discretization"/>.</summary>
    public static readonly string[] Methods = ["tustin", "forwardEuler", "backwardEuler", "zoh"];

    public static Controller Read(Field field, Plant plant)
    {
        Section controller = field.Section(ModelKeys.Controller);
        string form = controller.Form(["pid"], ["transfer"], ["K"], ["A", "B", "C", "D"], ["lqr"]);
        Field? time = controller["time"];
        bool isContinuous = time is null ? form == "pid" : PlantReader.IsContinuous(time);
        if ((form, isContinuous) is ("pid", false) or ("lqr", true))
        {
            throw time!.Error(
                form == "pid"
                    ? "A PID is written with its continuous settings, and always runs once in each sample. Remove "
                        + "controller.time, and choose the rule with discretize."
                    : "An LQR gain is computed for the sampled plant, never in continuous time. Remove controller.time."
            );
        }

        if (controller["discretize"] is { } rule && !isContinuous)
        {
            throw rule.Error(
                "controller.discretize is given, but the controller is discrete. If it is continuous, add "
                    + "time: continuous. Otherwise remove discretize."
            );
        }

        Discretization method = Method(controller["discretize"]);
        Controller read = form switch
        {
            "pid" => Pids(controller["pid"]!, plant, method),
            "transfer" => OutputFeedback.FromTransfer(
                plant,
                controller["transfer"]!.Transfer(isContinuous, plant.InputCount, plant.SensorCount),
                method
            ),
            "K" => StateGain(controller["K"]!, plant),
            "lqr" => Regulator(controller["lqr"]!.Section(ModelKeys.Weights), plant),
            _ => Matrices(controller, plant) is var given && isContinuous && given.Order > 0
                ? OutputFeedback.FromContinuous(plant, given, method)
                : given,
        };
        if (time is null && read is OutputFeedback { Order: > 0, Pids: [] } dynamic)
        {
            WarnIfMeantContinuous(field, dynamic, plant);
        }

        return read;
    }

    /// <summary>
    /// A gain with a column, or a row, for each state. One that is over the user's states alone gets zeros for the
    /// internal ones.
    /// </summary>
    public static Dense OverStates(Field field, Plant plant, int signals, bool statesAreRows)
    {
        Dense Sized(int states) => statesAreRows ? field.Matrix(states, signals) : field.Matrix(signals, states);

        if (plant.GivenStateCount == plant.StateCount)
        {
            return Sized(plant.StateCount);
        }

        Dense gain = statesAreRows ? field.Matrix(null, signals) : field.Matrix(signals, null);
        (int states, int others) = statesAreRows ? (gain.Rows, gain.Columns) : (gain.Columns, gain.Rows);
        if (others == signals && (states == plant.StateCount || states == plant.GivenStateCount))
        {
            return statesAreRows ? gain.Padded(plant.StateCount, signals) : gain.Padded(signals, plant.StateCount);
        }

        string size = statesAreRows ? $"{plant.GivenStateCount} × {signals}" : $"{signals} × {plant.GivenStateCount}";
        throw field.Error(
            $"{field.Key} is {gain.Rows} × {gain.Columns}, "
                + (
                    plant.Transfer is null
                        ? $"but must be {size}, or cover all {plant.StateCount} states with those that hold the delays."
                        : $"but the plant's transfer functions and delays make {plant.StateCount} internal states. "
                            + $"Write {(statesAreRows ? "kalman: {}" : "pid, transfer or lqr")} in its place."
                )
        );
    }

    private static Discretization Method(Field? field)
    {
        string word = field?.Text().Trim() ?? Methods[0];
        int place = Array.FindIndex(Methods, method => method.Equals(word, StringComparison.OrdinalIgnoreCase));
        return place >= 0 ? (Discretization)place : throw field!.Wrong(Text.List(Methods, "or"));
    }

    private static OutputFeedback Pids(Field field, Plant plant, Discretization method)
    {
        Pid One(Field item)
        {
            Section terms = item.Section(ModelKeys.Pid);
            string Name(string noun, IReadOnlyList<Signal> signals) =>
                terms[noun] is null && signals is [var only]
                    ? only.Name
                    : signals[terms.Required(noun, $"the name of its {noun}").PlaceAmong(signals, noun)].Name;

            // An infinite integral time is the usual way to switch the integral off.
            var pid = new Pid(
                Name("sensor", plant.Sensors),
                Name("input", plant.Inputs),
                terms.Required("Kp", "the proportional gain, which may be 0").Number()
            )
            {
                Ti = terms["Ti"]?.Number() is { } ti and not double.PositiveInfinity ? ti : null,
                Td = terms["Td"]?.Number(),
                Tf = terms["Tf"]?.Number(),
                Ki = terms["Ki"]?.Number(),
                Kd = terms["Kd"]?.Number(),
            };
            return item.Checked(() => pid.RequireValid(method, plant.SampleTime ?? 0));
        }

        return OutputFeedback.FromPids(plant, field.Items().Select(One), method);
    }

    private static StateFeedback StateGain(Field field, Plant plant)
    {
        Dense k = OverStates(field, plant, plant.InputCount, statesAreRows: false);
        if (plant.Transfer is not null)
        {
            field.Warn(
                "controller.K acts on the internal states that realise plant.transfer, not on the sensors. For a gain "
                    + "on the sensors, write D or pid."
            );
        }

        return new StateFeedback(k.ToMatrix());
    }

    private static StateFeedback Regulator(Section weights, Plant plant) =>
        Lqg.Regulator(
            plant,
            weights.Required("Q", $"the weight on the {plant.ShownNoun}s").Square().ToMatrix(),
            weights.Required("R", "the weight on the inputs").Square().ToMatrix()
        );

    private static OutputFeedback Matrices(Section controller, Plant plant)
    {
        Dense? d = controller["D"]?.Matrix(plant.InputCount, plant.SensorCount);
        if ((controller["A"] ?? controller["B"] ?? controller["C"]) is null)
        {
            return new OutputFeedback(d!.ToMatrix());
        }

        const string Whole = "a dynamic controller needs A, B and C";
        Dense a = controller.Required("A", Whole).Square();
        return new OutputFeedback(
            a.ToMatrix(),
            controller.Required("B", Whole).Matrix(a.Rows, plant.SensorCount).ToMatrix(),
            controller.Required("C", Whole).Matrix(plant.InputCount, a.Rows).ToMatrix(),
            d is { Data: [0] } ? null : d?.ToMatrix()
        );
    }

    private static void WarnIfMeantContinuous(Field field, OutputFeedback controller, Plant plant)
    {
        bool isBesideContinuous = plant.Continuous is not null || plant.Transfer is { IsContinuous: true };
        bool LooksContinuous() =>
            Spectrum.Eigenvalues(controller.A).Any(pole => pole.Magnitude < 1e-9)
            || !PlantReader.LooksDiscrete(controller.A);
        if (isBesideContinuous && (controller.Transfer is not null || LooksContinuous()))
        {
            field.Warn(
                "The plant is continuous, but the controller has no time and is run as discrete"
                    + (controller.Transfer is null ? ", though its A looks continuous. " : ", with z in place of s. ")
                    + "Add time: continuous or time: discrete to the controller."
            );
        }
    }
}
