using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Wiring;

/// <summary>A loop's network, with the handles of its signals. The searches know the loop by this alone.</summary>
internal sealed class WiredLoop
{
    private readonly string[] limitNames;
    private readonly Lazy<Replay> rest;

    /// <param name="numbers">The loop.</param>
    /// <param name="plant">The model's plant, for the corners of any uncertainty that it has.</param>
    public WiredLoop(LoopNumbers numbers, Plant? plant = null)
    {
        (Network, Wires) = LoopWiring.Of(numbers);
        Uncertain = plant?.Uncertainty is null ? null : plant;
        Watchers = numbers.Watchers;
        Unwatched = numbers.Unwatched;
        IsReduced = numbers.ObserverError is not null;
        UsesEstimate = numbers.Law.K is not null;
        HasDirectTerm = !numbers.Law.D.IsZero;
        limitNames = [.. numbers.Limits.Select(limit => limit.Name)];
        Ranges = numbers.Ranges;
        rest = new Lazy<Replay>(() => new Replay(Network));
    }

    public Network Network { get; }

    public LoopWires Wires { get; }

    /// <summary>The model's plant, if it has an uncertainty.</summary>
    public Plant? Uncertain { get; }

    /// <summary>What each of the network's watches is on.</summary>
    public IReadOnlyList<Watcher> Watchers { get; }

    public IReadOnlyList<int> Unwatched { get; }

    /// <summary>The range of each input.</summary>
    public IReadOnlyList<Interval> Ranges { get; }

    /// <summary>Whether it stands for a large plant, so that its model errors are those of the reduction.</summary>
    public bool IsReduced { get; }

    /// <summary>Whether the controller reads x̂.</summary>
    public bool UsesEstimate { get; }

    /// <summary>Whether the commands follow the readings of their own step.</summary>
    public bool HasDirectTerm { get; }

    public bool HasError => Wires.StateErrors is not [];

    public static WiredLoop Of(LoopModel model) => new(LoopNumbers.Of(model), model.Plant);

    /// <summary>The place of one of the model's finite limits among the network's.</summary>
    public int Place(Limit limit) => Array.IndexOf(limitNames, limit.Name);

    public HalfSpace Target(Limit limit) => Network.Limits[Place(limit)];

    /// <summary>A limit's coefficients on some signals.</summary>
    public Dense Row(HalfSpace limit, Wire[] on) => Coefficients([Network[limit.Signal].Reads], on);

    public bool ReadsInputs(HalfSpace limit) => !Network.IsOfState(limit.Signal);

    /// <summary>The coefficients of x⁺ on some signals.</summary>
    public Dense NextState(Wire[] on) => Coefficients([.. Wires.States.Select(x => ((State)Network[x]).Next)], on);

    /// <summary>A premise, with no certificates, that puts the command of each input that clips in a box.</summary>
    public Premise Commanding(Func<int, (double Low, double High)> ends) =>
        new(
            [
                .. from input in Enumerable.Range(0, Ranges.Count)
                where Ranges[input].HasAnEnd
                select new Box(Network.Names[Wires.Commands[input].Id], ends(input).Low, ends(input).High),
            ],
            []
        );

    /// <summary>A replay from rest.</summary>
    public Replay Start() => rest.Value.Copy();

    /// <summary>Checks the scenarios of a threat.</summary>
    public AttackCheck Check(Threat threat) =>
        new(
            Network,
            rest.Value,
            [.. threat.Sensors.Select(i => Wires.Sensed[i]), .. threat.Inputs.Select(i => Wires.Applied[i])]
        );

    /// <summary>A step with no attack and no noise, in arrays of its own.</summary>
    public Excitation Calm() =>
        Excitation.Of(
            new double[Wires.Sensed.Length],
            new double[Wires.ProcessNoise.Length],
            new double[Wires.SensorNoise.Length]
        );

    /// <summary>
    /// What the model's errors are on a plant, given as in <see cref="Uncertainty.At"/>. None is the model's.
    /// </summary>
    public Form[] Errors(double[] shares)
    {
        if (shares is [])
        {
            return [];
        }

        PlantMatrices real = Uncertain!.Uncertainty!.At(Uncertain, shares);
        PlantMatrices model = Uncertain.Matrices;
        PlantMatrices difference = model with
        {
            A = real.A - model.A,
            B = real.B - model.B,
            C = real.C - model.C,
            E = real.E - model.E,
        };
        return LoopWiring.Effect(Wires, difference.ToProof());
    }

    private static Dense Coefficients(Form[] forms, Wire[] on) =>
        Dense.Generate(forms.Length, on.Length, (i, j) => forms[i][on[j].Id].Value);
}
