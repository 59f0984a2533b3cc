using StealthReach.Analysis.Monitoring;
using StealthReach.Monitors;
using StealthReach.Systems;

namespace StealthReach.Analysis.Detectors;

/// <summary>
/// How soon a monitor notices that a sensor's reading has jumped, by seeded simulation. The observer and the controller
/// act on the false reading, and so hide a part of it.
/// </summary>
internal sealed class FaultDelay
{
    /// <summary>The longest delay that is followed.</summary>
    public const int Patience = 1000;

    private readonly NoiseAlone noise;
    private readonly double[] units;

    public FaultDelay(NoiseAlone noise)
    {
        this.noise = noise;
        Detector plain = noise.Filled(noise.Model.Observer is null ? new RangeMonitor() : new ThresholdMonitor());
        NoiseRecord record = noise.Record(plain);
        units = noise.HasGaussian
            ? Semidefinite.Extents(record.Covariance(record.Places(plain.ToWatcher(noise.Plant))))
            : [.. noise.Peaks(noise.Whole, plain).Select(peaks => peaks.AtLeast(1))];
    }

    /// <summary>The median delay on the sensor where it is longest. An alarm at the jump itself counts as 1.</summary>
    public double Of(Detector monitor, double size)
    {
        NoiseRecord record = noise.Record(monitor);
        var run = new AlarmRun(record, [monitor.ToWatcher(noise.Plant)]);
        double[] now = new double[record.Width];
        double Delay(double[] stretch, int start, double[] signature, double jump)
        {
            run.Reset();
            for (int step = 0; step < Patience; step++)
            {
                for (int i = 0; i < now.Length; i++)
                {
                    now[i] = stretch[((start + step) * now.Length) + i] + (jump * signature[(step * now.Length) + i]);
                }

                if (run.Step(now, 0) > 1)
                {
                    return step + 1;
                }
            }

            return double.PositiveInfinity;
        }

        double longest = 0;
        for (int sensor = 0; sensor < units.Length && double.IsFinite(longest); sensor++)
        {
            noise.Effort.Cancellation.ThrowIfCancellationRequested();
            double[] signature = record.Signature(sensor);
            double jump = size * units[sensor];
            double[] delays =
            [
                .. from stretch in record.Stretches
                from part in Enumerable.Range(0, NoiseRecord.Length / Patience)
                let delay = Delay(stretch, part * Patience, signature, jump)
                orderby delay
                select delay,
            ];
            longest = Math.Max(longest, delays[delays.Length / 2]);
        }

        return longest;
    }
}
