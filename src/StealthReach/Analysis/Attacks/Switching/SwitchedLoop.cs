namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>
/// The real loop as one linear system whose inputs have a range for each step. The ranges choose the piece of each
/// clipped command and the signs on which a model error acts, and they free the monitors in the steps of the response.
/// </summary>
internal sealed class SwitchedLoop
{
    // How many times its peak in the last run a signal with no bound of its own may be.
    private const double Growth = 30;

    // After the alarm, lies this many times those that span the ranges can steer commands apart.
    private const double BoldLie = 300;

    private readonly WiredLoop loop;

    // Sources that are all but free in so many of the last steps, and zero before them. Each follows a signal's size.
    private readonly List<(Wire Source, double Size, Wire Signal, int Steps)> loose = [];

    /// <param name="attacked">The loop and its threat.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="first">A run that shows the signals' sizes.</param>
    /// <param name="isAtStop">Whether to aim at the limit's value at the step that rings.</param>
    public SwitchedLoop(AttackedLoop attacked, HalfSpace limit, RunRecord first, bool isAtStop)
    {
        loop = attacked.Loop;
        Network stealthy = (attacked with { Response = 0 }).Nominal();
        var draft = new NetworkDraft(stealthy);
        var sizes = new AttackSizes(loop);
        Form Less(Wire signal, double size, int steps)
        {
            loose.Add((draft.Source("loose", size), size, signal, steps));
            return (Form)signal - loose[^1].Source;
        }

        Wire Freed(Wire signal, Form quiet)
        {
            int sensor = loop.Network.Names[signal.Id].Index;
            double lie = attacked.Threat.Sensors.Contains(sensor) ? BoldLie / Growth * sizes.ToRanges(sensor) : 0;
            double size = Math.Max(Math.Max(lie, first.Peak(signal)), quiet.Coefficients.Sum(each => each.Magnitude));
            return size == 0 ? signal : draft.Add("freed", new Linear(Less(signal, size, attacked.Response)))[0];
        }

        Watch Opened(Watch watch) =>
            watch with
            {
                Signals = [.. watch.Signals.Zip(watch.Alarm.Quiet(new SystemBuilder()), Freed)],
            };

        List<Watch> watches = [.. attacked.Response == 0 ? stealthy.Watches : stealthy.Watches.Select(Opened)];
        foreach (int sensor in attacked.Threat.Sensors.Intersect(loop.Unwatched))
        {
            double spanning = loop.Ranges.Any(range => range.IsFinite) ? sizes.ToRanges(sensor) : 0;
            double size = Math.Max(sizes.ToLimit(sensor, limit), spanning);
            watches.Add(draft.Tie(Less(loop.Wires.Residuals[sensor], size, int.MaxValue)));
        }

        Varying = loop.Uncertain is null ? null : new VaryingError(attacked, first, draft, watches);
        Premise premise = loop.Commanding(input => (-Most(input, first, 2), Most(input, first, 2)));
        Assumed = new AssumedNetwork(draft.Finish() with { Watches = watches }, premise, isSplit: true, isAtStop);
    }

    public AssumedNetwork Assumed { get; }

    public VaryingError? Varying { get; }

    /// <summary>
    /// The clipping of one command, with room far beyond those of a run. Its range is wider by the margin that the
    /// scenario then loses.
    /// </summary>
    public Clipping Clipping(Clip clip, RunRecord run)
    {
        Label command = loop.Network.Names[clip.Argument.Id];
        double most = Most(command.Index, run, Growth);
        return new Clipping(
            new Interval(
                clip.Range.Low.Value / ScenarioMaker.WholeScale,
                clip.Range.High.Value / ScenarioMaker.WholeScale
            ),
            new Box(command, -most, most)
        );
    }

    /// <summary>The ranges of all inputs but those of the commands, for a run that is to be improved.</summary>
    public IEnumerable<(int Column, Func<int, Interval> AtAge)> Ranges(RunRecord run)
    {
        foreach ((Wire source, double size, Wire signal, int steps) in loose)
        {
            var any = Interval.Within(Growth * Math.Max(1, run.Peak(signal) / size));
            var none = Interval.Within(0);
            yield return (Assumed.Enclosed.Column(source), age => age < steps ? any : none);
        }

        foreach ((Wire source, Func<int, Interval> atAge) in Varying?.Ranges(run, Growth) ?? [])
        {
            yield return (Assumed.Enclosed.Column(source), atAge);
        }
    }

    private double Most(int input, RunRecord run, double growth)
    {
        double[] ends = [-loop.Ranges[input].Low.Value, loop.Ranges[input].High.Value];
        return growth * ends.Where(double.IsFinite).Append(run.Peak(loop.Wires.Commands[input])).Max();
    }
}
