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
    public static Dense After(Loop loop, Threat threat, Scenario before, HalfSpace limit)
    {
        double End(int input) =>
            limit.D[input] == 0 ? 0 : (limit.D[input] > 0 ? loop.Ranges[input].High : loop.Ranges[input].Low).Value;

        PlantNumbers plant = loop.Plant;
        double[] actuators = [.. loop.Ranges.Select((_, i) => threat.Inputs.Contains(i) ? End(i) : double.NaN)];
        var honest = new Excitation(
            new double[plant.C.Rows],
            new double[plant.E.Columns],
            new double[plant.F.Columns],
            actuators,
            null
        );

        // Under a response, the alarm has rung already.
        Excitation step = loop.Response > 0 ? honest : Ringing(loop, threat, before, honest) ?? honest;
        return Dense.RowVector([.. step.Delta, .. step.V, .. step.Eta, .. threat.Inputs.Select(End)]);
    }

    private static Excitation? Ringing(Loop loop, Threat threat, Scenario before, Excitation honest)
    {
        var replay = new Replay(loop);
        foreach (Excitation step in before.Excitations())
        {
            replay.Advance(step);
        }

        Alarm[] alarms = [.. loop.Alarms];
        return Lies(threat, honest).FirstOrDefault(step => AttackCheck.Level(alarms, replay.Peek(step)) > ClearLevel);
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
                    yield return honest with { Delta = [.. honest.Delta.Select((_, i) => i == sensor ? lie : 0)] };
                }
            }
        }
    }
}
