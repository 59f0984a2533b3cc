using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks.Switching;

/// <summary>
/// The real loop as one linear system whose inputs have a range for each step. The ranges choose the piece of each
/// clipped command and the signs on which a model error acts, and they free the monitors in the steps of the response.
/// </summary>
internal sealed class SwitchedLoop : IVariation
{
    // How many times its peak in the last run a signal with no bound of its own may be.
    private const double Growth = 30;

    // After the alarm, lies this many times those that span the ranges can steer commands apart.
    private const double BoldLie = 300;

    private readonly Loop loop;
    private readonly Threat threat;
    private readonly RunRecord first;
    private readonly (int Sensor, double Size)[] free;
    private readonly List<(int Column, double Size, Func<Moment, double> Signal, int Steps)> loose = [];

    /// <param name="closed">The loop.</param>
    /// <param name="threat">What is attacked.</param>
    /// <param name="limit">The limit.</param>
    /// <param name="first">A run that shows the signals' sizes.</param>
    /// <param name="isAtStop">Whether to aim at the limit's value at the step that rings.</param>
    public SwitchedLoop(ClosedLoop closed, Threat threat, Limit limit, RunRecord first, bool isAtStop)
    {
        (loop, this.threat, this.first) = (closed.Numbers, threat, first);
        Response = threat.IsNone ? 0 : loop.Response;
        double Lie(int sensor) =>
            Math.Max(
                AttackSizes.ToLimit(loop, sensor, limit),
                loop.Ranges.Any(range => range.IsFinite) ? AttackSizes.ToRanges(loop, sensor) : 0
            );
        free = [.. threat.Sensors.Where(closed.Model.IsUnwatched).Select(i => (i, Lie(i)))];
        Varying = closed.Model.Plant.Uncertainty is null ? null : new VaryingError(closed.Model.Plant, threat, first);
        Loop exact = loop with { Error = null, Response = 0 };
        Premise premise = SetProof.Nothing(exact) with
        {
            Commands = [.. loop.Ranges.Select((range, j) => range.HasAnEnd ? Commands(j, first, 2) : CommandRange.Any)],
        };
        Equations = new LoopEquations(exact, threat, premise, Relaxed: false)
        {
            IsSplit = true,
            IsAtStop = isAtStop,
            Variation = this,
        };
    }

    public LoopEquations Equations { get; }

    /// <summary>The last steps, in which the monitors are freed.</summary>
    public int Response { get; }

    public VaryingError? Varying { get; }

    public (Form[] OnState, Form[] OnSensors)? Error(SystemBuilder system, Form[] state, Form[] applied, Form[] noise)
    {
        // This is the first call of each build.
        loose.Clear();
        return Varying?.Draw(system, state, applied);
    }

    public Form[] Quiet(SystemBuilder system, Alarm alarm)
    {
        Form Freed(Form quiet, int sensor)
        {
            double lie = threat.Sensors.Contains(sensor) ? BoldLie / Growth * AttackSizes.ToRanges(loop, sensor) : 0;
            double Signal(Moment now) => (alarm.WatchesResidual ? now.Residual : now.Reading)[sensor];
            double size = Math.Max(Math.Max(lie, first.Peak(Signal)), quiet.Coefficients.Sum(each => each.Magnitude));
            return quiet + Loose(system, size, Signal, Response);
        }

        Form[] quiet = alarm.Quiet(system);
        return Response == 0 ? quiet : [.. quiet.Zip(alarm.Sensors, Freed)];
    }

    public void Restrict(SystemBuilder system, Form[] commands, Form[] residuals)
    {
        foreach ((int i, double size) in free)
        {
            system.Equate([residuals[i]], [Loose(system, size, now => now.Residual[i], int.MaxValue)]);
        }
    }

    /// <summary>
    /// The clipping of one input, with room for commands far beyond those of a run. Its range is wider by the margin
    /// that the scenario then loses.
    /// </summary>
    public Clipping Clipping(int input, RunRecord run) =>
        new(
            new Interval(
                loop.Ranges[input].Low.Value / ScenarioMaker.WholeScale,
                loop.Ranges[input].High.Value / ScenarioMaker.WholeScale
            ),
            Commands(input, run, Growth)
        );

    /// <summary>The ranges of all inputs but those of the commands, for a run that is to be improved.</summary>
    public IEnumerable<(int Column, Func<int, Interval> AtAge)> Ranges(RunRecord run)
    {
        foreach ((int column, double size, Func<Moment, double> signal, int steps) in loose)
        {
            double most = Growth * Math.Max(1, run.Peak(signal) / size);
            (Interval any, Interval none) = (new(-most, most), new(0, 0));
            yield return (column, age => age < steps ? any : none);
        }

        foreach ((int, Func<int, Interval>) range in Varying?.Ranges(run, Growth) ?? [])
        {
            yield return range;
        }
    }

    private CommandRange Commands(int input, RunRecord run, double growth)
    {
        double[] ends = [-loop.Ranges[input].Low.Value, loop.Ranges[input].High.Value];
        double most = growth * ends.Where(double.IsFinite).Append(run.Peak(now => now.Command[input])).Max();
        return new CommandRange(-most, most, 0);
    }

    // An input that is all but free in so many of the last steps, and zero before them.
    private Form Loose(SystemBuilder system, double size, Func<Moment, double> signal, int steps)
    {
        if (size == 0)
        {
            return Form.Zero;
        }

        Form input = system.Between(-size, size);
        loose.Add((system.Column(input), size, signal, steps));
        return input;
    }
}
