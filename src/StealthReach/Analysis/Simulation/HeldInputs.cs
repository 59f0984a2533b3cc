namespace StealthReach.Analysis.Simulation;

/// <summary>
/// Follows a run, to tell the inputs with which a limit counts at each step. At the step at which an attack gets the
/// plant stopped, the honest inputs are still those of the step before.
/// </summary>
internal sealed class HeldInputs(WiredLoop loop)
{
    private double[] last = new double[loop.Ranges.Count];
    private bool isAttacked;
    private long? sinceAlarm;

    /// <summary>Whether the last step was that one.</summary>
    public bool IsStopped => isAttacked && sinceAlarm == loop.Network.Response;

    /// <summary>Takes a step, with its signals.</summary>
    public double[] Next(Excitation step, Moment now, bool rings)
    {
        double[] applied = now.Of(loop.Wires.Applied);
        bool IsDriven(int input) => input < step.Drives.Length && !double.IsNaN(step.Drives[input]);
        isAttacked = isAttacked || step.Lies.Any(lie => lie != 0) || step.Drives.Any(value => !double.IsNaN(value));
        sinceAlarm = sinceAlarm + 1 ?? (rings ? 0 : null);
        double[] counted = IsStopped ? [.. applied.Select((value, i) => IsDriven(i) ? value : last[i])] : applied;
        last = applied;
        return counted;
    }
}
