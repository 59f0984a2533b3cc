using StealthReach.Findings;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis.Monitoring;

/// <summary>A model's loop with no attack, and its noise in the parts that tuning treats differently.</summary>
internal sealed class NoiseAlone
{
    private readonly Dictionary<(bool, bool), NoiseRecord> records = [];
    private readonly Lazy<WiredLoop> whole;
    private readonly Lazy<WiredLoop> gaussian;
    private readonly Lazy<WiredLoop> bounded;

    /// <param name="model">The model.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="reduced">The reduction of a large plant, where one is at hand.</param>
    /// <exception cref="ModelException">What the monitors watch is missing or unstable.</exception>
    public NoiseAlone(LoopModel model, Effort effort, ReducedPlant? reduced = null)
    {
        Effort = effort;
        Model = model;
        LoopModel bare = model with { Limits = [] };
        reduced ??= ReducedPlant.For(bare, [], null, Capacity.Unreduced, effort.Cancellation);
        if (model.NeedsObserver)
        {
            _ = ClosedLoop.OfObserver(model, reduced);
        }

        if (model.Monitors?.Any(monitor => !monitor.WatchesResidual) == true)
        {
            ClosedLoop.RequireStableController(model, reduced);
        }

        LoopNumbers numbers = reduced?.Small.Of(LoopNumbers.Of(bare)) ?? LoopNumbers.Of(bare);
        LoopNumbers Part(Func<NoiseBound, NoiseBound> part) =>
            numbers with
            {
                Process = part(model.ProcessNoise).ToProof(numbers.Plant.E.Columns),
                Sensor = part(model.SensorNoise).ToProof(Plant.SensorNoiseCount),
            };
        LoopNumbers random = Part(noise =>
            noise.Form == NoiseForm.Gaussian ? NoiseBound.Gaussian(noise.Matrix!) : NoiseBound.None
        );
        LoopNumbers others = Part(noise => noise.Form == NoiseForm.Gaussian ? NoiseBound.None : noise);
        whole = new(() => new WiredLoop(numbers));
        gaussian = new(() => new WiredLoop(random));
        bounded = new(() => new WiredLoop(others));
        IsRandom = numbers.IsRandom;
        HasGaussian = random.IsRandom;
        IsMixed = HasGaussian && !(others.Process.IsNone && others.Sensor.IsNone);
    }

    public LoopModel Model { get; }

    public Plant Plant => Model.Plant;

    public Effort Effort { get; }

    /// <summary>With the noise as an analysis takes it, where a confidence makes Gaussian noise bounded.</summary>
    public WiredLoop Whole => whole.Value;

    /// <summary>With the noise that is not Gaussian alone.</summary>
    public WiredLoop Bounded => bounded.Value;

    /// <summary>Whether an analysis takes some of the noise as random.</summary>
    public bool IsRandom { get; }

    /// <summary>Whether some is Gaussian, whatever its confidence.</summary>
    public bool HasGaussian { get; }

    public bool IsMixed { get; }

    /// <summary>Throws if an interval is asked of noise that has no probabilities.</summary>
    public void RequireGaussianFor(double? interval)
    {
        if (interval is not null && !HasGaussian)
        {
            throw new ModelException(
                "noise",
                "A false-alarm interval needs Gaussian noise (std or covariance). This noise is bounded, so leave the "
                    + "interval out, and the monitors are tuned to give no false alarm at all."
            );
        }
    }

    /// <summary>What the model has that can cause false alarms, and that tuning does not heed.</summary>
    public IEnumerable<Finding> Omissions()
    {
        if (Plant.Uncertainty is not null && Model.Monitors is not [])
        {
            yield return new AlarmsWithoutError();
        }

        if (Plant.HasRanges && Model.Monitors?.Any(monitor => !monitor.WatchesResidual) == true)
        {
            yield return new AlarmsWithoutClipping();
        }
    }

    /// <summary>How many statistics a monitor has.</summary>
    public int Channels(Detector monitor) => monitor.Increment == Increment.Square ? 1 : monitor.Rows(Plant).Length;

    /// <summary>The monitor with 1 for every setting that it lacks.</summary>
    public Detector Filled(Detector monitor)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, Channels(monitor))];
        Detector filled = monitor.With(
            monitor.Settings with
            {
                Weight = monitor.Settings.Weight
                    ?? (monitor.Increment == Increment.Square ? Dense.Identity(monitor.Rows(Plant).Length) : null),
                Bias = monitor.Settings.Bias ?? (monitor.HasBias ? ones : null),
            }
        );
        return filled.Thresholds(Plant) is null ? filled.WithThresholds(Plant, ones) : filled;
    }

    /// <summary>What the bounded noise of a loop can do to each of a monitor's statistics.</summary>
    public NoisePeaks[] Peaks(WiredLoop loop, Detector monitor)
    {
        Detector filled = Filled(monitor);
        Watcher watcher = filled.ToWatcher(Plant);
        return
        [
            .. Enumerable.Range(0, Channels(monitor)).Select(i => new NoisePeaks(loop, filled, watcher, i, Effort)),
        ];
    }

    /// <summary>
    /// What some monitors watch, under the Gaussian noise, or under the bounded noise where that is all.
    /// </summary>
    public NoiseRecord Record(params IReadOnlyList<Detector> monitors)
    {
        bool residual = monitors.Any(m => m.WatchesResidual);
        bool reading = monitors.Any(m => !m.WatchesResidual);
        lock (records)
        {
            if (!records.TryGetValue((residual, reading), out NoiseRecord? record))
            {
                record = new NoiseRecord(HasGaussian ? gaussian.Value : Whole, residual, reading, Effort.Cancellation);
                records[(residual, reading)] = record;
            }

            return record;
        }
    }
}
