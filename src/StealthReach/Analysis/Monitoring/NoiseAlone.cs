using StealthReach.Findings;
using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Large;

namespace StealthReach.Analysis.Monitoring;

/// <summary>A model's loop with no attack, and its noise in the parts that tuning treats differently.</summary>
internal sealed class NoiseAlone
{
    private readonly Dictionary<(bool, bool), NoiseRecord> records = [];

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
        model = reduced?.Of(bare, LoopNumbers.Of(bare)).Model ?? model;
        if (model.NeedsObserver)
        {
            _ = ClosedLoop.OfObserver(model);
        }

        if (model.Monitors?.Any(monitor => !monitor.WatchesResidual) == true)
        {
            _ = ClosedLoop.EffectiveController(model);
            Stability.RequireLoop(model.Plant, model.Controller!);
        }

        Whole = LoopNumbers.Of(model);
        Loop Part(Func<NoiseBound, NoiseBound> part) =>
            Whole with
            {
                Process = part(model.ProcessNoise).ToProof(model.Plant.ProcessNoiseCount),
                Sensor = part(model.SensorNoise).ToProof(Plant.SensorNoiseCount),
            };
        Gaussian = Part(noise =>
            noise.Form == NoiseForm.Gaussian ? NoiseBound.Gaussian(noise.Matrix!) : NoiseBound.None
        );
        Bounded = Part(noise => noise.Form == NoiseForm.Gaussian ? NoiseBound.None : noise);
        IsMixed =
            Gaussian.IsRandom
            && Bounded.Process.Magnitudes(0).Concat(Bounded.Sensor.Magnitudes(0)).Any(size => size > 0);
    }

    public LoopModel Model { get; }

    public Plant Plant => Model.Plant;

    public Effort Effort { get; }

    /// <summary>With the noise as an analysis takes it, where a confidence makes Gaussian noise bounded.</summary>
    public Loop Whole { get; }

    /// <summary>With the Gaussian noise alone, whatever its confidence.</summary>
    public Loop Gaussian { get; }

    /// <summary>With the other noise alone.</summary>
    public Loop Bounded { get; }

    public bool IsMixed { get; }

    /// <summary>Throws if an interval is asked of noise that has no probabilities.</summary>
    public void RequireGaussianFor(double? interval)
    {
        if (interval is not null && !Gaussian.IsRandom)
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
    public NoisePeaks[] Peaks(Loop loop, Detector monitor)
    {
        Detector filled = Filled(monitor);
        Alarm alarm = filled.ToAlarm(Plant);
        return [.. Enumerable.Range(0, Channels(monitor)).Select(i => new NoisePeaks(loop, filled, alarm, i, Effort))];
    }

    /// <summary>
    /// What some monitors watch, under the Gaussian noise, or under the bounded noise where that is all.
    /// </summary>
    public NoiseRecord Record(params IReadOnlyList<Detector> monitors)
    {
        (bool residual, bool reading) = (monitors.Any(m => m.WatchesResidual), monitors.Any(m => !m.WatchesResidual));
        lock (records)
        {
            if (!records.TryGetValue((residual, reading), out NoiseRecord? record))
            {
                record = new NoiseRecord(Gaussian.IsRandom ? Gaussian : Whole, residual, reading, Effort.Cancellation);
                records[(residual, reading)] = record;
            }

            return record;
        }
    }
}
