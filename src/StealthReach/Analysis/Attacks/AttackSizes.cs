namespace StealthReach.Analysis.Attacks;

/// <summary>Sizes for the signals of an attack that nothing bounds. They follow the model's units.</summary>
internal sealed class AttackSizes(WiredLoop loop)
{
    // The answer to a lie is followed for this many steps beyond the loop's order.
    private const int MoreSteps = 4;

    // How many times the room an open end of a range is put.
    private const double Far = 1e3;
    private const double LeastRoom = 1e-30;

    private readonly Lazy<Replay> unclipped = new(() =>
        new Replay(loop.Network.With((_, each) => each is Clip ? new Linear(each.Reads) : each) with { Watches = [] })
    );

    /// <summary>
    /// The lie on a sensor that takes the unclipped loop to a limit in one blow. Where it moves only the commands, it
    /// is the lie that takes one to the end of its range.
    /// </summary>
    public double ToLimit(int sensor, HalfSpace limit)
    {
        double size = Room(limit) * limit.Norm / Answer(sensor).Max(now => Math.Abs(now[limit.Signal]));
        return double.IsNormal(size) ? size : ToRanges(sensor);
    }

    /// <summary>
    /// The lie on a sensor that takes each command that it moves to the ends of its range, or else 1.
    /// </summary>
    public double ToRanges(int sensor)
    {
        Moment[] answer = [.. Answer(sensor)];
        return loop
            .Ranges.Zip(
                loop.Wires.Commands,
                (range, command) => range.Magnitude / answer.Max(now => Math.Abs(now[command]))
            )
            .Where(double.IsNormal)
            .DefaultIfEmpty(1)
            .Max();
    }

    /// <summary>An input's range, with an open end put far out.</summary>
    public Interval Closed(int input, HalfSpace limit)
    {
        double low = loop.Ranges[input].Low.Value;
        double high = loop.Ranges[input].High.Value;
        double far = Far * Math.Max(Room(limit), Math.Min(-low, high));
        return new Interval(double.IsFinite(low) ? low : -far, double.IsFinite(high) ? high : far);
    }

    /// <summary>What one lie of 1 on a sensor does to the unclipped loop.</summary>
    public IEnumerable<Moment> Answer(int sensor)
    {
        Replay replay = unclipped.Value.Copy();
        Excitation step = loop.Calm();
        for (int k = 0; k < (2 * loop.Wires.States.Length) + loop.Wires.ControllerStates.Length + MoreSteps; k++)
        {
            step.Lies[sensor] = k == 0 ? 1 : 0;
            yield return replay.Step(step);
        }
    }

    private static double Room(HalfSpace limit) => Math.Max(Math.Abs(limit.Room.Value), LeastRoom);
}
