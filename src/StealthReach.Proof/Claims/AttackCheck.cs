namespace StealthReach.Proof.Claims;

/// <summary>
/// What the replay of a scenario showed. It counts as an attack only if <see cref="Failure"/> is null.
/// </summary>
/// <param name="Distance">From its end to the limit.</param>
/// <param name="FirstCrossing">The number of steps after which the limit was first crossed.</param>
/// <param name="Gauge">About the factor by which it is too large, or at most 1.</param>
/// <param name="Failure">The first rule that it breaks.</param>
internal sealed record AttackCheck(double Distance, int? FirstCrossing, double Gauge, string? Failure)
{
    /// <summary>Whether its last step is the one at which the plant is stopped.</summary>
    public bool EndsStopped { get; private init; }

    /// <summary>
    /// Replays a scenario. It may touch only what the threat owns, its noise must keep its bounds, and no alarm may
    /// ring before its last steps of response. All Gaussian samples together must lie within z deviations. Against a
    /// limit that reads the inputs, it may end with the step at which the plant is stopped. The honest inputs then
    /// count as they were a step before.
    /// </summary>
    public static AttackCheck Of(
        Loop loop,
        Threat threat,
        HalfSpace limit,
        IEnumerable<Excitation> scenario,
        CancellationToken cancellation,
        bool mayStop = true
    )
    {
        var replay = new Replay(loop);
        Alarm[] alarms = threat.IsNone ? [] : [.. loop.Alarms];
        bool hasInputs = limit.HasInputs;
        double DistanceFrom(double[] x)
        {
            double value = 0;
            for (int i = 0; i < x.Length; i++)
            {
                value += limit.C[i] * (loop.OperatingPoint[i] + x[i]);
            }

            return (limit.B - value) / limit.Norm;
        }

        double distance = DistanceFrom(replay.State);
        int? crossing = distance <= 0 ? 0 : null;
        int steps = 0;
        double noise = 0;
        double energy = 0;
        double gauge = 0;
        double stoppedBy = 0;
        string? failure = null;
        double[] inputs = new double[loop.Ranges.Length];
        var recent = new Queue<double>();
        foreach (Excitation step in scenario)
        {
            cancellation.ThrowIfCancellationRequested();
            failure ??= Trespass(threat, step);
            failure ??= stoppedBy == 0 ? null : $"the alarm rings at step {steps - 1 - loop.Response}";
            gauge = Math.Max(gauge, stoppedBy);
            double v = loop.Process.Level(step.V);
            double eta = loop.Sensor.Level(step.Eta);
            energy += (loop.Process.IsGaussian ? v * v : 0) + (loop.Sensor.IsGaussian ? eta * eta : 0);
            noise = Math.Max(noise, Math.Max(loop.Process.IsGaussian ? 0 : v, loop.Sensor.IsGaussian ? 0 : eta));

            // The claims on noise alone hold whether or not an alarm rings.
            replay.Advance(step);
            Moment now = replay.Now;
            recent.Enqueue(Level(alarms, now));
            double due = recent.Count > loop.Response ? recent.Dequeue() : 0;
            stoppedBy = mayStop && hasInputs && due > 1 ? due : 0;
            gauge = Math.Max(gauge, stoppedBy == 0 ? due : 0);
            failure ??= gauge <= 1 ? null : $"the alarm rings at step {steps - loop.Response}";

            for (int i = 0; hasInputs && i < inputs.Length; i++)
            {
                bool isDriven = i < step.Actuators.Length && !double.IsNaN(step.Actuators[i]);
                inputs[i] = stoppedBy == 0 || isDriven ? now.Applied[i] : inputs[i];
            }

            steps++;
            distance = hasInputs ? DistanceFrom(now.State) - Product.Dot(limit.D, inputs) : DistanceFrom(replay.State);
            crossing ??= distance <= 0 ? steps : null;
        }

        noise = Math.Max(noise, energy == 0 ? 0 : Math.Sqrt(energy) / loop.Deviations());
        failure ??= noise <= 1 ? null : "the scenario's noise leaves its bound";
        return new AttackCheck(distance, crossing, Math.Max(gauge, noise), failure) { EndsStopped = stoppedBy > 0 };
    }

    /// <summary>The factor by which the watched signals of a step are too large to be quiet.</summary>
    public static double Level(Alarm[] alarms, Moment now)
    {
        double level = 0;
        for (int i = 0; i < alarms.Length; i++)
        {
            double share = Replay.Level(alarms[i], now.Statistics[i]);
            level = Math.Max(level, alarms[i].Degree == 2 ? Math.Sqrt(share) : share);
        }

        return level;
    }

    private static string? Trespass(Threat threat, Excitation step)
    {
        for (int i = 0; i < Math.Max(step.Delta.Length, step.Actuators.Length); i++)
        {
            if (i < step.Delta.Length && step.Delta[i] != 0 && !threat.Sensors.Contains(i))
            {
                return "the scenario injects a signal on an honest sensor";
            }

            if (i < step.Actuators.Length && !double.IsNaN(step.Actuators[i]) && !threat.Inputs.Contains(i))
            {
                return "the scenario drives an input that is not attacked";
            }
        }

        return null;
    }
}
