using StealthReach.Synthesis.Gains;
using StealthReach.Systems;
using StealthReach.Wording.Designs;

namespace StealthReach.Synthesis.Requests;

/// <summary>Stable loops from which a descent can start. They have their observers in the disk, but any gain.</summary>
internal static class StartingLoops
{
    // An observer stays this share of the radius inside its disk, and this far inside the unit circle.
    private const double DiskClearance = 1e-5;
    private const double StabilityClearance = 1e-9;

    // Where the Kalman gain fails, one is sought for a disk that is smaller by this factor.
    private const double Shrinking = 1.001;
    private const double NoiseFloor = 1e-6;
    private const double CostFloor = 1e-4;

    /// <summary>The present observer if it lies inside the disk, or else a Kalman gain that does.</summary>
    /// <exception cref="NoDesignException">None was found.</exception>
    public static Dense Observer(DesignProblem problem)
    {
        BalancedPlant plant = problem.Plant;
        ObserverDisk disk = problem.Disk ?? new ObserverDisk(0, 1);
        bool Fits(Dense? l) =>
            l is not null
            && DesignCheck.ObserverRadius(plant.ObserverError(l), disk) < (1 - DiskClearance) * disk.Radius
            && Spectrum.Radius(plant.ObserverError(l)) < 1 - StabilityClearance;

        // The widest disk that lies in both the one asked for and the unit disk.
        double left = Math.Max(-1, disk.Center - disk.Radius);
        double right = Math.Min(1, disk.Center + disk.Radius);
        double center = (left + right) / 2;
        double radius = (right - left) / 2;
        Dense centred = 1 / radius * plant.A.Clone().Add(-center, Dense.Identity(plant.States));
        (Dense process, Dense sensor) = plant.NoiseShapes(NoiseFloor);
        Dense?[] choices =
        [
            problem.Model.Observer is { } own ? plant.ObserverGain(own.L) : null,
            Gain(centred, 1 / radius * plant.C, process, sensor),
            Gain(Shrinking * centred, Shrinking / radius * plant.C, Dense.Identity(plant.States), sensor),
        ];
        return Array.Find(choices, Fits) ?? throw Failures.NoObserver();
    }

    /// <summary>The present controller. Null when there is no stable present loop.</summary>
    public static LoopGains? Present(DesignProblem problem, Dense observer) =>
        problem.Present is { } loop ? problem.Plant.Gains(loop.Controller, loop.L) with { L = observer } : null;

    /// <summary>
    /// The LQG controller for the performance output, of the plant's order. Null when a Riccati equation fails.
    /// </summary>
    public static LoopGains? Lqg(BalancedPlant plant, Dense observer)
    {
        // Every state and every input costs a little, so that the controller is stabilising and mild.
        Dense q = plant.Cs.TransposedTimes(plant.Cs);
        Dense r = plant.Ds.TransposedTimes(plant.Ds);
        double floor = q.Trace() + r.Trace() > 0 ? CostFloor * (q.Trace() + r.Trace()) : 1;
        q.Add(floor, Dense.Identity(q.Rows));
        r.Add(floor, Dense.Identity(r.Rows));
        (Dense process, Dense sensor) = plant.NoiseShapes(NoiseFloor);
        if (
            Gain(plant.A.Transposed(), plant.B.Transposed(), q, r) is not { } dual
            || Gain(plant.A, plant.C, process, sensor) is not { } l
        )
        {
            return null;
        }

        Dense k = -dual.Transposed();
        return LoopGains.From(
            new StateSpace(plant.A + (plant.B * k) - (l * plant.C), l, k, new Dense(k.Rows, l.Columns)),
            observer
        );
    }

    /// <summary>The same observer with a controller of the same order that does nothing.</summary>
    public static LoopGains Opened(LoopGains gains) => gains with { Theta = gains.Zero().Theta };

    private static Dense? Gain(Dense a, Dense c, Dense q, Dense r) => Riccati.TrySolvePredictor(a, c, q, r)?.Gain;
}
