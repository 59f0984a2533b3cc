namespace StealthReach.Analysis.Simulation;

/// <summary>
/// Follows a run, to tell the inputs with which a limit counts at each step. At the step at which an attack gets the
/// plant stopped, the honest inputs are still those of the step before.
/// </summary>
internal sealed class HeldInputs(Loop loop)
{
    private double[] last = new double[loop.Ranges.Length];
    private bool isAttacked;
    private long? sinceAlarm;

    /// <summary>Whether the last step was that one.</summary>
    public bool IsStopped => isAttacked && sinceAlarm == loop.Response;

    /// <summary>Takes a step, with the inputs that were applied in it.</summary>
    public double[] Next(Excitation step, double[] applied, bool rings)
    {
        bool IsDriven(int input) => input < step.Actuators.Length && !double.IsNaN(step.Actuators[input]);
        isAttacked = isAttacked || step.Delta.Any(lie => lie != 0) || step.Actuators.Any(value => !double.IsNaN(value));
        sinceAlarm = sinceAlarm + 1 ?? (rings ? 0 : null);
        double[] counted = IsStopped ? [.. applied.Select((value, i) => IsDriven(i) ? value : last[i])] : applied;
        last = applied;
        return counted;
    }
}
