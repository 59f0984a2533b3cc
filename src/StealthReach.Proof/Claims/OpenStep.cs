namespace StealthReach.Proof.Claims;

/// <summary>
/// One step of a <see cref="Loop"/> that no monitor stops, as forms of its state z = (x, x̂, xc) and of what enters it.
/// Each clipped command is k u + w, as in <see cref="Clipping"/>. Where the premise has no bound for u after the alarm,
/// k is 0 and w is anywhere in the input's range.
/// </summary>
internal sealed class OpenStep
{
    private readonly Loop loop;

    // Where each variable after z stays. Null for a lie, which has no bound, and for a noise.
    private readonly List<Interval?> entering = [];
    private readonly Form[] process;
    private readonly Form[] sensor;

    public OpenStep(LoopEquations equations)
    {
        (loop, Premise premise, Threat threat) = (equations.Loop, equations.Premise, equations.Threat);
        (PlantNumbers p, ControlLaw law, int n) = (loop.Plant, loop.Law, loop.Plant.A.Rows);
        Require(
            loop.Ranges.All(range => range.IsFinite),
            "an input with no range can move the plant at will after the alarm"
        );
        Require(premise.Open is [] || loop.Error?.L is null, "a reduced observer has no bound after the alarm");

        // With no bound on any command, x̂ and xc are of no use. With ranges, one of Dc and D is zero.
        bool isClosed = premise.Open is not [];
        Order = isClosed ? n + n + law.A.Rows : n;
        Form[] z = Form.Identity(Order);
        Form[] x = z[..n];
        Form[] Within(IEnumerable<double> sizes) => Enter(sizes.Select(size => new Interval(-size, size)));
        Clipping[] clips =
        [
            .. loop.Ranges.Select((range, j) => new Clipping(range, isClosed ? premise.Open[j] : CommandRange.Any)),
        ];
        Rests = Enter(clips.Select(clip => clip.Rest(clip.Slope)));
        Form[] owned = Enter(loop.Ranges);
        double[] states = premise.OpenStates is [] ? premise.States : premise.OpenStates;
        Form[] error = Within(loop.StateError(states, [.. loop.Ranges.Select(range => range.Magnitude)]));
        Form[] misread = Within(loop.SensorError(states));
        Form[] lies = Enter(new Interval?[p.C.Rows]);
        (process, sensor) = (Enter(new Interval?[p.E.Columns]), Enter(new Interval?[p.F.Columns]));

        Form[] sensed = isClosed ? (p.C * x) + (p.F * sensor) + misread : Form.Zeros(p.C.Rows);
        sensed = [.. sensed.Select((form, i) => threat.Sensors.Contains(i) ? lies[i] : form)];
        (Form[] estimate, Form[] xc) = isClosed
            ? (z[n..(2 * n)], z[(2 * n)..])
            : (Form.Zeros(n), Form.Zeros(law.A.Rows));
        Commands = (law.C * xc) + (law.D * sensed) + ((law.K ?? new Matrix(p.B.Columns, n)) * estimate);
        Form[] s = [.. Commands.Select((u, j) => (clips[j].Slope * u) + Rests[j])];
        Applied = [.. s.Select((form, j) => threat.Inputs.Contains(j) ? owned[j] : form)];
        Next = (p.A * x) + (p.B * Applied) + (p.E * process) + error;
        if (isClosed)
        {
            Form[] reading = sensed + (p.D * Applied);
            Form[] residual = reading - (p.C * estimate) - (p.D * s);
            Form[] nextEstimate = law.K is null
                ? Form.Zeros(n)
                : (p.A * estimate) + (p.B * s) + (loop.Observer! * residual);
            Next = [.. Next, .. nextEstimate, .. (law.A * xc) + (law.B * reading)];
        }
    }

    /// <summary>The length of z. Its entries are the first variables.</summary>
    public int Order { get; }

    /// <summary>z⁺.</summary>
    public Form[] Next { get; }

    /// <summary>u, where the premise has bounds after the alarm.</summary>
    public Form[] Commands { get; }

    /// <summary>a.</summary>
    public Form[] Applied { get; }

    /// <summary>The variables w.</summary>
    public Form[] Rests { get; }

    /// <summary>The terms of a form that are on z.</summary>
    public Form OnState(Form form) => form.Part(0, Order);

    /// <summary>At least the sum of a form's other terms, and the variance of the Gaussian ones.</summary>
    public (Enclosure Sum, Enclosure Variance) Support(Form form)
    {
        (Enclosure sum, Enclosure variance) = (0, 0);
        int noises = Order + entering.Count - process.Length - sensor.Length;
        foreach (int variable in form.Variables.Where(variable => variable >= Order && variable < noises))
        {
            Interval? range = entering[variable - Order];
            Require(range is not null, "after the alarm, a false reading can move a command at will");
            sum += range.Support(form[variable]);
        }

        foreach (
            (Noise noise, int first, int count) in new[]
            {
                (loop.Process, noises, process.Length),
                (loop.Sensor, noises + process.Length, sensor.Length),
            }
        )
        {
            Enclosure size = noise.Support(form.Part(first, count));
            (sum, variance) = noise.IsGaussian ? (sum, variance + (size * size)) : (sum + size, variance);
        }

        return (sum, variance);
    }

    // A new variable for each range, or zero for one that holds nothing else.
    private Form[] Enter(IEnumerable<Interval?> ranges)
    {
        int first = entering.Count;
        entering.AddRange(ranges);
        return
        [
            .. entering[first..]
                .Select((range, i) => range?.Magnitude == 0 ? Form.Zero : Form.Variable(Order + first + i)),
        ];
    }
}
