namespace StealthReach.Analysis.Attacks;

/// <summary>
/// The step at which the plant is stopped, which still counts for a limit that reads the inputs. Each attacked input
/// goes to the end of its range that helps most, and a lie rings the alarm if nothing else does.
/// </summary>
internal static class StopStep
{
    // The alarm rings this clearly, so that it also does where rounding differs.
    private const double ClearLevel = 2;
    private const double LeastLie = 1e-12;
    private const double LargestLie = 1e30;
    private const double LieGrowth = 10;

    /// <summary>Its row (δ, v, η, attacked inputs), to follow a scenario.</summary>
    public static Dense After(WiredLoop loop, Threat threat, Scenario before, HalfSpace limit)
    {
        double[] ends = OpenAttack.Ends(loop, loop.Row(limit, loop.Wires.Applied).Data);
        Excitation step = loop.Calm() with { Drives = OpenAttack.Driving(threat, ends) };

        // Under a response, the alarm has rung already.
        if (loop.Network.Response == 0)
        {
            Replay replay = loop.Start().Through(before.Excitations());
            step = Lies(threat, step).FirstOrDefault(lie => replay.After(lie).Gauge() > ClearLevel, step);
        }

        return Dense.RowVector(Scenario.Row(step, threat.Inputs));
    }

    // The attacked inputs alone, and then larger and larger lies on each attacked sensor.
    private static IEnumerable<Excitation> Lies(Threat threat, Excitation honest)
    {
        if (threat.Inputs is not [])
        {
            yield return honest;
        }

        for (double size = LeastLie; size <= LargestLie; size *= LieGrowth)
        {
            foreach (int sensor in threat.Sensors)
            {
                foreach (double lie in new[] { size, -size })
                {
                    yield return honest with { Lies = [.. honest.Lies.Select((_, i) => i == sensor ? lie : 0)] };
                }
            }
        }
    }
}
