using StealthReach.Systems.Conditions;

namespace StealthReach.Systems;

/// <summary>
/// A plant with its noise, and whatever it has so far of a controller, an observer, a monitor, limits and a
/// performance requirement. Every part is checked against the plant as it is set, also in a <c>with</c> expression.
/// Stability is checked by the calls that need it, so that an unstable loop can still be redesigned.
/// </summary>
public sealed record LoopModel
{
    /// <summary>Creates a model that has only a plant and its noise.</summary>
    /// <exception cref="ModelException">A noise has the wrong number of channels.</exception>
    public LoopModel(Plant plant, NoiseBound processNoise, NoiseBound sensorNoise)
    {
        Plant = plant;
        ProcessNoise = processNoise;
        SensorNoise = sensorNoise;
    }

    /// <summary>A title for results.</summary>
    public string? Name { get; init; }

    /// <summary>Free text about the model.</summary>
    public string? Description { get; init; }

    /// <summary>The plant.</summary>
    public Plant Plant { get; }

    /// <summary>The bound on v.</summary>
    public NoiseBound ProcessNoise
    {
        get;
        init => field = Fitted("noise.process", value, Plant.ProcessNoiseCount, ProcessChannel);
    }

    /// <summary>The bound on η.</summary>
    public NoiseBound SensorNoise
    {
        get;
        init => field = Fitted("noise.sensor", value, Plant.SensorNoiseCount, ColumnOf("F"));
    }

    /// <summary>The controller. Null when there is none yet.</summary>
    public Controller? Controller
    {
        get;
        init
        {
            value?.RequireFits(Plant);
            field = value;
        }
    }

    /// <summary>The observer. Null when there is none yet.</summary>
    public Observer? Observer
    {
        get;
        init
        {
            if (value is not null)
            {
                Require.Size("observer.L", value.L, Plant.StateCount, Plant.SensorCount, "states × sensors");
            }

            field = value;
        }
    }

    /// <summary>
    /// The monitors, of which any one's alarm ends the attack. Empty is no monitor at all. When it is null, an analysis
    /// designs the tightest valid quadratic one.
    /// </summary>
    public IReadOnlyList<Detector>? Monitors
    {
        get;
        init
        {
            foreach (Detector monitor in value ?? [])
            {
                monitor.RequireFits(Plant);
            }

            field = value is null ? null : [.. value];
        }
    }

    /// <summary>
    /// <see cref="Monitors"/>, where that is one quadratic monitor on every sensor, and otherwise null. Setting it
    /// replaces all monitors.
    /// </summary>
    public ResidualMonitor? Monitor
    {
        get => Monitors is [ResidualMonitor { Sensors: null } only] ? only : null;
        init => Monitors = value is null ? null : [value];
    }

    /// <summary>What "safe" means under Gaussian noise that has no confidence. Null for any other noise.</summary>
    public Risk? Risk { get; init; }

    /// <summary>How long an attack goes on after the first alarm. Null is as 0 steps.</summary>
    public Response? Response { get; init; }

    /// <summary>The half-spaces whose union is the critical set. Their names differ.</summary>
    /// <remarks>A c over the states that the user gave is filled up with zeros for any internal states.</remarks>
    public IReadOnlyList<Limit> Limits
    {
        get;
        init
        {
            Require.DistinctNames("critical", value.Select(limit => limit.Name));
            field = [.. value.Select(limit => limit.On(Plant))];
        }
    } = [];

    /// <summary>What a design must keep. Null keeps the present loop's behaviour, within 10 %.</summary>
    public Performance? Performance
    {
        get;
        init
        {
            _ = value?.Matrices(Plant);
            field = value;
        }
    }

    /// <summary>Whether a noise is Gaussian with no confidence, so that only a risk can be proved.</summary>
    internal bool IsRandom => ProcessNoise.IsUnbounded || SensorNoise.IsUnbounded;

    /// <summary>Whether the controller or a monitor uses the estimate.</summary>
    internal bool NeedsObserver =>
        Controller is StateFeedback || Monitors?.Any(monitor => monitor.WatchesResidual) != false;

    /// <summary>The same model with no noise at all.</summary>
    internal LoopModel WithoutNoise() => this with { ProcessNoise = NoiseBound.None, SensorNoise = NoiseBound.None };

    /// <summary>The first thing that the model has and the paper's loop lacks, with its key. Null for none.</summary>
    internal (string Key, string What)? BeyondPapersLoop =>
        Monitors is not null && Monitor is null
            ? ("monitor", "other monitors than one quadratic monitor on every sensor")
        : Risk is not null ? ("risk", "a risk")
        : Response is { Steps: > 0 } ? ("response", "a response time")
        : Plant.Uncertainty is not null ? ("plant.uncertainty", "uncertainty")
        : Plant.HasRanges ? ("plant.inputs", "ranges on the inputs")
        : null;

    /// <summary>Whether no monitor puts both a floor and a ceiling on a sensor, by its place from 0.</summary>
    internal bool IsUnwatched(int sensor) =>
        Monitors?.All(monitor =>
            Array.IndexOf(monitor.Rows(Plant), sensor) is var place
            && (
                place < 0
                || double.IsInfinity((monitor.Settings.Max?[place] ?? 0) - (monitor.Settings.Min?[place] ?? 0))
            )
        ) == true;

    /// <summary>The same model on a plant of the same sizes.</summary>
    internal LoopModel On(Plant plant) =>
        new(plant, ProcessNoise, SensorNoise)
        {
            Name = Name,
            Description = Description,
            Controller = Controller,
            Observer = Observer,
            Monitors = Monitors,
            Risk = Risk,
            Response = Response,
            Limits = Limits,
            Performance = Performance,
        };

    /// <summary>Throws if the model has anything that the paper's loop lacks.</summary>
    /// <param name="subject">What cannot handle it, to begin a sentence.</param>
    internal void RequirePapersLoop(string subject)
    {
        if (BeyondPapersLoop is var (key, what))
        {
            throw new ModelException(key, $"{subject} is for the paper's loop, and cannot take a model with {what}.");
        }
    }

    private string ProcessChannel =>
        Plant.Transfer is null ? ColumnOf("E")
        : Plant.Disturbance is null ? "input, because the noise adds to the inputs when plant.disturbance is left out"
        : "column of plant.disturbance";

    private static string ColumnOf(string matrix) => $"column of plant.{matrix}, which is the identity when left out";

    private static NoiseBound Fitted(string key, NoiseBound noise, int channels, string channel) =>
        (noise.ChannelCount ?? channels) == channels
            ? noise
            : throw new ModelException(
                key,
                $"{key} has {Text.Count(noise.ChannelCount.GetValueOrDefault(), "channel")}, but must have {channels}: "
                    + $"one for each {channel}."
            );
}
