namespace StealthReach.Proof.Claims;

/// <summary>
/// What the replay of a scenario showed. It counts as an attack only if <see cref="Failure"/> is null.
/// </summary>
/// <param name="Distance">From its end to the limit.</param>
/// <param name="FirstCrossing">The number of steps after which the limit was first crossed.</param>
/// <param name="Gauge">About the factor by which it is too large, or at most 1.</param>
/// <param name="EndsStopped">Whether its last step is the one at which the run is stopped.</param>
/// <param name="Failure">The first rule that it breaks.</param>
internal sealed record AttackRun(double Distance, int? FirstCrossing, double Gauge, bool EndsStopped, string? Failure);

/// <summary>
/// The way in for an attack. A scenario may touch only the sources that the attacker owns, its noise must keep its
/// bounds, and no alarm may ring before its last steps of response. All Gaussian samples together must lie within z
/// deviations. Against a limit that is not of the state alone, it may end with the step at which the run is stopped.
/// </summary>
/// <param name="network">The network.</param>
/// <param name="rest">Its replay, which has taken no step.</param>
/// <param name="owned">The sources that the attacker owns. With none, the alarms are not heeded.</param>
internal sealed class AttackCheck(Network network, Replay rest, IReadOnlyCollection<Wire> owned)
{
    private readonly bool[] mayLie = Array.ConvertAll(network.All<Forged>(), owned.Contains);
    private readonly bool[] mayDrive = Array.ConvertAll(network.All<Driven>(), owned.Contains);
    private readonly Noise[] noises = [.. network.Noises.Select(each => each.Noise)];
    private readonly double deviations = network.Deviations();

    /// <summary>Replays a scenario.</summary>
    /// <param name="limit">The limit.</param>
    /// <param name="scenario">The steps.</param>
    /// <param name="mayOpen">Whether it may have the steps of the response.</param>
    /// <param name="mayStop">Whether it may have the step at which the run is stopped.</param>
    /// <param name="cancellation">Ends the replay.</param>
    public AttackRun Of(
        HalfSpace limit,
        IEnumerable<Excitation> scenario,
        bool mayOpen,
        bool mayStop,
        CancellationToken cancellation
    )
    {
        Replay replay = rest.Copy();
        var approach = new Approach(network, limit);
        int response = mayOpen ? network.Response : 0;
        var waiting = new Queue<double>();
        double alarms = 0;
        double stoppedBy = 0;
        double noise = 0;
        double energy = 0;
        string? failure = null;
        foreach (Excitation step in scenario)
        {
            cancellation.ThrowIfCancellationRequested();
            failure ??= stoppedBy > 0 ? $"the alarm rings at step {approach.Steps - 1 - response}" : Trespass(step);
            AddNoise(step, ref noise, ref energy);
            replay.Advance(step);
            waiting.Enqueue(owned.Count > 0 ? replay.Gauge() : 0);
            double due = waiting.Count > response ? waiting.Dequeue() : 0;
            bool stops = mayStop && !approach.IsOfState && due > 1;
            alarms = Math.Max(alarms, Math.Max(stoppedBy, stops ? 0 : due));
            stoppedBy = stops ? due : 0;
            failure ??= alarms <= 1 ? null : $"the alarm rings at step {approach.Steps - response}";
            approach.Add(replay, step, stops);
        }

        noise = Math.Max(noise, energy == 0 ? 0 : Math.Sqrt(energy) / deviations);
        failure ??= noise <= 1 ? null : "the scenario's noise leaves its bound";
        return new AttackRun(
            approach.Distance,
            approach.FirstCrossing,
            Math.Max(alarms, noise),
            stoppedBy > 0,
            failure
        );
    }

    private void AddNoise(Excitation step, ref double peak, ref double energy)
    {
        for (int i = 0; i < noises.Length; i++)
        {
            double level = noises[i].Level(step.Samples[i]);
            energy += noises[i].IsGaussian ? level * level : 0;
            peak = Math.Max(peak, noises[i].IsGaussian ? 0 : level);
        }
    }

    private string? Trespass(Excitation step)
    {
        for (int i = 0; i < Math.Max(step.Lies.Length, step.Drives.Length); i++)
        {
            if (i < step.Lies.Length && step.Lies[i] != 0 && !mayLie[i])
            {
                return "the scenario injects a signal on an honest sensor";
            }

            if (i < step.Drives.Length && !double.IsNaN(step.Drives[i]) && !mayDrive[i])
            {
                return "the scenario drives an input that is not attacked";
            }
        }

        return null;
    }
}
