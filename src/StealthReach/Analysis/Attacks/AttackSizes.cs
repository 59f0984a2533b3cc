using StealthReach.Numerics.Kernels;
using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks;

/// <summary>Sizes for the signals of an attack that nothing bounds. They follow the model's units.</summary>
internal static class AttackSizes
{
    // The answer to a lie is followed for this many steps beyond the loop's order.
    private const int MoreSteps = 4;

    /// <summary>
    /// The lie on a sensor that takes the unclipped loop to a limit in one blow. Where it moves only the commands, it
    /// is the lie that takes one to the end of its range.
    /// </summary>
    public static double ToLimit(Loop loop, int sensor, Limit limit)
    {
        double room = Room(loop, limit);
        double effect = Answer(loop, sensor)
            .Max(now =>
                Math.Abs(
                    Vectors.Dot(limit.Direction, now.State)
                        + Vectors.Dot(limit.HalfSpace.D, now.Applied.AsSpan(0, limit.InputRow.Count))
                )
            );
        return double.IsNormal(room / effect) ? room / effect : ToRanges(loop, sensor);
    }

    /// <summary>
    /// The lie on a sensor that takes each command that it moves to the ends of its range, or else 1.
    /// </summary>
    public static double ToRanges(Loop loop, int sensor)
    {
        Moment[] answer = Answer(loop, sensor);
        return loop
            .Ranges.Select((range, j) => range.Magnitude / answer.Max(now => Math.Abs(now.Command[j])))
            .Where(double.IsNormal)
            .DefaultIfEmpty(1)
            .Max();
    }

    /// <summary>An input's range, with an open end put far out. Null when it has no end.</summary>
    public static Interval? Closed(Loop loop, int input, Limit limit)
    {
        (double low, double high) = (loop.Ranges[input].Low.Value, loop.Ranges[input].High.Value);
        double far = 1e3 * Math.Max(Room(loop, limit), Math.Min(-low, high));
        return loop.Ranges[input].HasAnEnd
            ? new Interval(double.IsFinite(low) ? low : -far, double.IsFinite(high) ? high : far)
            : null;
    }

    private static double Room(Loop loop, Limit limit) =>
        Math.Max(Math.Abs(limit.DistanceFrom(loop.OperatingPoint)), 1e-30);

    private static Moment[] Answer(Loop loop, int sensor)
    {
        var open = new Interval(double.NegativeInfinity, double.PositiveInfinity);
        var replay = new Replay(loop with { Alarms = [], Ranges = [.. loop.Ranges.Select(_ => open)] });
        PlantNumbers plant = loop.Plant;
        var step = new Excitation(
            new double[plant.C.Rows],
            new double[plant.E.Columns],
            new double[plant.F.Columns],
            [],
            null
        );
        return
        [
            .. Enumerable
                .Range(0, (2 * plant.A.Rows) + loop.Law.A.Rows + MoreSteps)
                .Select(k =>
                {
                    step.Delta[sensor] = k == 0 ? 1 : 0;
                    return replay.Step(step);
                }),
        ];
    }
}
