using StealthReach.Systems;

namespace StealthReach.Findings;

/// <summary>Follows each reading through the entries of the controller and the observer that are not zero.</summary>
internal static class SensorPaths
{
    /// <summary>
    /// The attacked sensors that reach no command. One that serves a monitor or a limit has a purpose, and counts only
    /// if nothing that is attacked can move the plant.
    /// </summary>
    public static IEnumerable<Finding> Idle(LoopModel model, IReadOnlyList<AttackSet> sets)
    {
        if (sets.All(set => set.Sensors.Count == 0) || Driving(model) is not { } driving)
        {
            return [];
        }

        Plant plant = model.Plant;
        int[] attacked = [.. Enumerable.Range(0, plant.SensorCount).Where(i => sets.Any(set => set.Contains(i + 1)))];
        bool isHarmless = !attacked.Any(driving.Contains) && sets.All(set => set.Inputs.Count == 0);
        return from row in attacked.Except(driving)
               let name = plant.Sensors[row].Name
               let isMonitored = IsMonitored(model, row)
               let hasLimit = model.Limits.Any(limit => limit.Bound is { IsInput: false } bound && bound.Signal == name)
               where isHarmless || !(isMonitored || hasLimit)
               group name by isMonitored into names
               select new IdleSensors([.. names], names.Key);
    }

    // The rows of C that reach a command. Null for a loop that is still to be designed.
    private static HashSet<int>? Driving(LoopModel model)
    {
        if (model.Controller is OutputFeedback law)
        {
            return [.. Reaching(law.A, law.B, law.C), .. Reading(law.D)];
        }

        if (model is not { Controller: StateFeedback gain, Observer: { } observer })
        {
            return null;
        }

        // x̂⁺ = (A − L C) x̂ + L y + (B − L D) u, and u = K x̂.
        Dense l = observer.L;
        return [.. Reaching(model.Plant.Matrices.A - (l * model.Plant.Matrices.C), l, gain.K)];
    }

    // A reading that corrects the estimate shows in the residuals of other sensors too.
    private static bool IsMonitored(LoopModel model, int row) =>
        model.Monitors?.Any(monitor =>
            monitor.Rows(model.Plant).Contains(row)
            || (monitor.WatchesResidual && model.Observer?.L.Column(row).AbsoluteMaximum() > 0)
        ) != false;

    // The columns of B from which a path leads through A to C.
    private static IEnumerable<int> Reaching(Dense a, Dense b, Dense c)
    {
        HashSet<int> states = [.. Reading(c)];
        var open = new Queue<int>(states);
        while (states.Count < a.Rows && open.TryDequeue(out int state))
        {
            foreach (int earlier in Reading(a.SelectRows([state])).Where(states.Add))
            {
                open.Enqueue(earlier);
            }
        }

        return Reading(b.SelectRows([.. states]));
    }

    // The columns that are not zero.
    private static IEnumerable<int> Reading(Dense matrix) =>
        Enumerable.Range(0, matrix.Columns).Where(j => Enumerable.Range(0, matrix.Rows).Any(i => matrix[i, j] != 0));
}
