using StealthReach.Findings;
using StealthReach.Monitors;
using StealthReach.Reachability;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>A model's monitors as they are run, beside the same types with their thresholds tuned afresh.</summary>
public sealed class MonitorReview
{
    private readonly Finding[] findings;

    private MonitorReview(LoopModel model, MonitorCheck present, MonitorCheck tuned, IEnumerable<Finding> notes)
    {
        Model = model;
        Present = present;
        Tuned = tuned;
        findings = [.. Caveats.Of(model, [], present), .. notes];
    }

    /// <summary>The model, as it was given.</summary>
    public LoopModel Model { get; }

    /// <summary>The model's monitors, with what they lack filled in.</summary>
    public MonitorCheck Present { get; }

    /// <summary>
    /// Under bounded noise, the tightest valid ones. Under Gaussian noise, those that meet the interval that is asked
    /// for. A weight and a bias stay where they allow that.
    /// </summary>
    public MonitorCheck Tuned { get; }

    /// <summary>What the user should know.</summary>
    public IReadOnlyList<string> Warnings => [.. findings.InWords().Distinct()];

    /// <summary>Whether tuning changed a monitor.</summary>
    internal bool Differs => Tuned != Present;

    /// <summary>Checks and tunes the monitors. A model that leaves them out gets a quadratic one.</summary>
    /// <param name="model">The model.</param>
    /// <param name="falseAlarmInterval">The interval for each monitor. Null leaves each its own.</param>
    /// <param name="cancellation">Ends the call with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ModelException">
    /// A monitor cannot be completed, or the noise is not Gaussian but must be.
    /// </exception>
    public static MonitorReview Of(
        LoopModel model,
        double? falseAlarmInterval = null,
        CancellationToken cancellation = default
    )
    {
        var noise = new NoiseAlone(model, new Effort(Cancellation: cancellation));
        noise.RequireGaussianFor(falseAlarmInterval);
        Detector Aimed(Detector monitor, double? interval) =>
            monitor.With(monitor.Settings with { FalseAlarmInterval = interval });
        IReadOnlyList<Detector> given = model.Monitors ?? [new ChiSquaredMonitor()];
        Detector[] present =
        [
            .. given.Select(monitor =>
                MonitorTuner.Tune(
                    noise,
                    monitor.Thresholds(model.Plant) is null
                        ? Aimed(monitor, falseAlarmInterval ?? monitor.FalseAlarmInterval)
                        : monitor
                )
            ),
        ];

        List<Finding> notes = [.. noise.Omissions()];
        Detector Retuned(Detector monitor, int place)
        {
            double? aim = noise.HasGaussian ? falseAlarmInterval ?? monitor.FalseAlarmInterval : null;
            if (given[place].Thresholds(model.Plant) is null || (noise.IsRandom && aim is null))
            {
                return monitor;
            }

            Detector blank = MonitorTuner.Blank(monitor, aim);
            MonitorSettings kept = blank.Settings with
            {
                Weight = monitor.Settings.Weight,
                Bias = monitor.Settings.Bias,
            };
            foreach (Detector start in monitor is ResidualMonitor ? [blank] : new[] { blank.With(kept), blank })
            {
                try
                {
                    return MonitorTuner.Tune(noise, start);
                }
                catch (ModelException obstacle) when (start == blank)
                {
                    notes.Add(new UntunedMonitor(monitor, obstacle.Message));
                }
                catch (ModelException)
                {
                    // No threshold suits its bias, so that is tuned too.
                }
            }

            return monitor;
        }

        Detector[] tuned = [.. present.Select(Retuned)];
        MonitorCheck check = MonitorCheck.Of(
            noise,
            present,
            designed: model.Monitors is null && !noise.HasGaussian,
            everyInterval: true
        );
        return new MonitorReview(
            model,
            check,
            tuned.SequenceEqual(present) ? check : MonitorCheck.Of(noise, tuned, designed: false, everyInterval: true),
            notes
        );
    }
}
