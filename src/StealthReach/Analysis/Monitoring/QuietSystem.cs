using StealthReach.Reachability;
using StealthReach.Reachability.Tails;
using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// What a monitor sees of noise alone, as a system. Without an attack, e⁺ = (A − L C) e + E v − L F η.
/// </summary>
/// <param name="System">The system.</param>
/// <param name="Output">The rows that give the signal.</param>
internal sealed record QuietSystem(DrivenSystem System, Dense Output)
{
    // How many times its crude bound a residual is assumed to be at most. A reduction's error is too small to mind.
    private const double Generous = 4;

    /// <summary>For a reduced plant, what each |rᵢ| is assumed to be at most, since it feeds the reduction's error.</summary>
    private double[] Assumed { get; init; } = [];

    /// <summary>The estimation error, with an input for every noise, as the paper has it.</summary>
    public static QuietSystem Error(ClosedLoop loop) => Of(loop, holdsResidual: false, []);

    /// <summary>The residual r = C e + F η, held for one step beside e so that it is a state.</summary>
    public static QuietSystem Residual(ClosedLoop loop)
    {
        QuietSystem plain = Of(loop, holdsResidual: true, []);
        if (
            loop.Reduced is null
            || TailSearch.TryFind(plain.System, plain.Output, capWeights: false, new Effort(Deadline: 0)) is not { } tail
        )
        {
            return loop.Reduced is null ? plain : throw new NoAnswerException("The residual could not be bounded.");
        }

        double[] squares = plain.Output.Congruence(tail.Shape.ToDense()).Diagonal();
        double[] assumed = Array.ConvertAll(squares, square => Generous * Math.Sqrt(squares.Length * square));
        return Of(loop, holdsResidual: true, assumed) with { Assumed = assumed };
    }

    /// <summary>
    /// Some of what an alarm has filtered, now and at the steps before. The output holds the newest values first.
    /// </summary>
    /// <param name="loop">The loop, with the noise that is to act.</param>
    /// <param name="alarm">The alarm.</param>
    /// <param name="channels">Places among its sensors.</param>
    /// <param name="steps">How many steps are held.</param>
    public static QuietSystem Filtered(Loop loop, Alarm alarm, int[] channels, int steps)
    {
        var system = new SystemBuilder();
        Form[] source = Signals(system, loop, alarm.WatchesResidual, !alarm.WatchesResidual);
        Form[] filtered = alarm.Filter(system, Array.ConvertAll(alarm.Sensors, sensor => source[sensor]));
        Form[] held = system.States(steps * channels.Length);
        system.Update(held, [.. channels.Select(channel => filtered[channel]), .. held]);
        return Of(system.Build(held, []));
    }

    /// <summary>
    /// Writes the attack-free loop, with no clipping and no error in the model. Returns r if it is asked for, and then
    /// ȳ if it is asked for.
    /// </summary>
    public static Form[] Signals(SystemBuilder system, Loop loop, bool residual, bool reading, Form[]? fault = null)
    {
        (PlantNumbers p, ControlLaw law) = (loop.Plant, loop.Law);
        Form[] misread = (p.F * loop.Sensor.Draw(system, p.F)) + (fault ?? Form.Zeros(p.C.Rows));
        Form[] push = p.E * loop.Process.Draw(system, p.E);
        (Form[] e, Form[] r) = ([], []);
        if (residual || law.K is not null)
        {
            e = system.States(p.A.Rows);
            r = (p.C * e) + misread;
            system.Update(e, (p.A * e) + push - (loop.Observer! * r));
        }

        if (!reading)
        {
            return r;
        }

        Form[] x = system.States(p.A.Rows);
        Form[] xc = system.States(law.A.Rows);
        Form[] u = system.Free(p.B.Columns);
        Form[] y = (p.C * x) + (p.D * u) + misread;
        system.Equate(u, law.K is { } k ? k * (x - e) : (law.C * xc) + (law.D * y));
        system.Update(x, (p.A * x) + (p.B * u) + push);
        system.Update(xc, (law.A * xc) + (law.B * y));
        return residual ? [.. r, .. y] : y;
    }

    /// <summary>The shape that a certificate proves around some rows times the state.</summary>
    /// <exception cref="CertificateException">It proves none.</exception>
    public Dense Shape(Dense rows, Certificate certificate, CancellationToken cancellation)
    {
        Dense shape = ShapeCheck.Shape(System.Checked, rows.ToProof(), certificate, cancellation: cancellation).ToDense();
        Checks.Require(
            Assumed.Index().All(pair => shape[pair.Index, pair.Index] <= pair.Item * pair.Item / 2),
            "the assumed bound on a residual is not proved"
        );
        return shape;
    }

    private static QuietSystem Of(ClosedLoop loop, bool holdsResidual, double[] assumed)
    {
        loop = loop.Small;
        PlantNumbers plant = loop.Numbers.Plant;
        var system = new SystemBuilder();
        Form[] e = system.States(plant.A.Rows);
        Form[] held = system.States(holdsResidual ? plant.C.Rows : 0);
        Form[] eta = loop.Numbers.Sensor.Draw(system, holdsResidual ? plant.F : null);
        Form[] v = loop.Numbers.Process.Draw(system, holdsResidual ? plant.E : null);
        Form[] r = (plant.C * e) + (plant.F * eta);
        Form[] next = (plant.A * e) + (plant.E * v) - (loop.L.ToProof() * r);
        if (assumed is not [])
        {
            // The inputs act alike on the plant and on its observer, so they leave no error in e.
            double[] inputs = new double[plant.B.Columns];
            double[] ofNoise = loop.Numbers.StateError(new double[e.Length], inputs);
            double[] ofResidual = loop.Numbers.EstimateError(inputs, assumed);
            IEnumerable<double> sizes = ofNoise.Zip(ofResidual, (p, q) => ((Enclosure)p + q).Upper);
            next += [.. sizes.Select(size => system.Between(-size, size))];
        }

        system.Update(e, next);
        system.Update(held, r);
        return Of(system.Build(holdsResidual ? held : e, []));
    }

    private static QuietSystem Of(BuiltSystem built)
    {
        var system = DrivenSystem.Of(built.System, 0, built.System.Order);
        Dense output = built.Rows(Form.Identity(built.Outputs.Length))!.Value.ToDense();
        bool needsBasis =
            system.Order <= BasisSearch.MostStates
            && TailSearch.TryFind(system, output, capWeights: false, new Effort(Deadline: 0)) is null;
        return needsBasis && BasisSearch.TryCondition(system) is var (conditioned, basis)
            ? new QuietSystem(conditioned, output * basis.From.ToDense())
            : new QuietSystem(system, output);
    }
}
