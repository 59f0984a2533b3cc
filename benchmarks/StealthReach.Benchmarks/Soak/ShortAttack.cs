using MathNet.Numerics.Distributions;
using StealthReach.Monitors;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Benchmarks.Soak;

/// <summary>
/// The furthest attack of a few steps, from the plain loop equations as one program. It shares no code with the
/// checker. An uncertain plant jumps between random corners, so each of its runs is a real one, and no sound bound is
/// below its value.
/// </summary>
internal sealed class ShortAttack
{
    private const int ConeSteps = 8;
    private const int MixedSteps = 6;
    private const int VariablesPerStep = 32;

    // Keeps the program bounded where no monitor does.
    private const double LargestInjection = 100;

    private readonly SignalProgram program;
    private readonly int steps;
    private readonly LoopModel model;
    private readonly List<Dense> energies = [];

    private ShortAttack(LoopModel model, SignalProgram program, int steps)
    {
        this.model = model;
        this.program = program;
        this.steps = steps;
    }

    /// <summary>
    /// The share of the way to the first limit, with no command clipped. Null when the solver does not converge.
    /// </summary>
    public static double? Reach(LoopModel model, AttackSet attacked, Random random) =>
        new ShortAttack(model, new ConeModel(ConeSteps * VariablesPerStep), ConeSteps).Solve(attacked, random);

    /// <summary>The same under clipping, where the noise has peaks and the monitors are not quadratic.</summary>
    public static double? ClippedReach(LoopModel model, AttackSet attacked, Random random) =>
        new ShortAttack(model, new MixedProgram(MixedSteps * VariablesPerStep), MixedSteps).Solve(attacked, random);

    private static Dense Columns(int size, IEnumerable<int> numbers) =>
        Dense.Identity(size).SelectColumns([.. numbers.Select(number => number - 1)]);

    private double? Solve(AttackSet attacked, Random random)
    {
        (Plant plant, Limit limit) = (model.Plant, model.Limits[0]);
        (Dense a, Dense b, Dense c, Dense d) = (plant.A, plant.B, plant.C, plant.D);
        (int n, int m, int l) = (plant.StateCount, plant.SensorCount, plant.InputCount);
        (Dense onSensors, Dense onInputs) = (Columns(m, attacked.Sensors), Columns(l, attacked.Inputs));
        Dense gain = model.Observer is { } observer ? observer.L : new Dense(n, m);
        OutputFeedback? law = model.Controller as OutputFeedback;
        Action<Dense, Dense>[] watchers = [.. model.Monitors!.Select(Watcher)];
        (Dense x, Dense estimate, Dense xc) = (program.Zero(n), program.Zero(n), program.Zero(law?.Order ?? 0));
        Dense toward = program.Zero(1);
        Dense honest = program.Zero(l);
        for (int k = 0; k < steps; k++)
        {
            Dense[] real = [a.Clone(), b.Clone(), c.Clone()];
            foreach (UncertainEntry entry in plant.Uncertainty?.Entries(plant) ?? [])
            {
                real[entry.Matrix - 'A'][entry.Row - 1, entry.Column - 1] += ((2 * random.Next(2)) - 1) * entry.Bound;
            }

            Dense injected = program.Variables(onSensors.Columns);
            program.Within(injected, program.Constant([.. attacked.Sensors.Select(_ => LargestInjection)]));
            Dense reading =
                (real[2] * x) + (plant.F * Noise(model.SensorNoise, plant.SensorNoiseCount)) + (onSensors * injected);
            Dense command = law is null
                ? ((StateFeedback)model.Controller!).K * estimate
                : LinearSystem.TrySolve(Dense.Identity(l) - (law.D * d), (law.C * xc) + (law.D * reading))!;
            Dense driven = program.Variables(onInputs.Columns);
            Dense sent = Dense.Stack([.. plant.Inputs.Select((input, i) => Clipped(command.SelectRows([i]), input))]);
            foreach ((int place, int number) in attacked.Inputs.Index())
            {
                (double low, double high) = Ends(plant.Inputs[number - 1]);
                program.Between(low, driven.SelectRows([place]), high);
            }

            honest = sent - (onInputs * onInputs.TransposedTimes(sent));
            Dense applied = honest + (onInputs * driven);
            reading += d * applied;
            Dense residual = reading - (c * estimate) - (d * sent);
            if (k < steps - (model.Response?.Steps ?? 0))
            {
                Array.ForEach(watchers, watch => watch(reading, residual));
            }

            Dense next =
                (real[0] * x) + (real[1] * applied) + (plant.E * Noise(model.ProcessNoise, plant.ProcessNoiseCount));
            toward = limit.ReadsInputs
                ? (Dense.RowVector([.. limit.C]) * x) + (Dense.RowVector([.. limit.InputRow]) * applied)
                : Dense.RowVector([.. limit.C]) * next;
            x = next;
            estimate = (a * estimate) + (b * sent) + (gain * residual);
            xc = law is null ? xc : (law.A * xc) + (law.B * reading);
        }

        if (model.Risk is { } risk)
        {
            double z = Normal.InvCDF(0, 1, risk.Probability / risk.Steps);
            program.Below(energies.Aggregate((sum, energy) => sum + energy), program.Constant(z * z));
        }

        double? reach = program.Largest(toward);
        if (limit.ReadsInputs && watchers is not [])
        {
            // At the step that stops the plant, the honest inputs are still held, and the attacked ones are free.
            double Most(int number)
            {
                (double low, double high) = Ends(plant.Inputs[number - 1]);
                return Math.Max(low * limit.InputRow[number - 1], high * limit.InputRow[number - 1]);
            }

            Dense held = (Dense.RowVector([.. limit.C]) * x) + (Dense.RowVector([.. limit.InputRow]) * honest);
            double? stopped = program.Largest(held) + attacked.Inputs.Sum(Most);
            reach = stopped > reach ? stopped : reach;
        }

        return reach / (limit.B - limit.C.Zip(plant.OperatingPoint, (p, q) => p * q).Sum());
    }

    private static (double Low, double High) Ends(Signal input) =>
        (
            input.Min - input.OperatingPoint ?? double.NegativeInfinity,
            input.Max - input.OperatingPoint ?? double.PositiveInfinity
        );

    private Dense Clipped(Dense command, Signal input) => program.Clipped(command, Ends(input).Low, Ends(input).High);

    private Dense Noise(NoiseBound bound, int size)
    {
        Dense sample = program.Variables(size);
        switch (bound.Form)
        {
            case NoiseForm.Peak:
                program.Within(sample, program.Constant(bound.Peaks));
                return sample;
            case NoiseForm.Gaussian:
                energies.Add(program.Variables(1));
                program.Square(Dense.Identity(size), sample, energies[^1]);
                return Cholesky.TryFactor(bound.Matrix!)!.Lower * sample;
            case NoiseForm.Weight:
                program.Square(bound.Matrix!, sample, program.Constant(1));
                return sample;
            default:
                program.Square(Dense.Identity(size), sample, program.Constant(1));
                return (bound.Form == NoiseForm.Norm ? bound.Bound!.Value : Math.Sqrt(bound.Bound!.Value)) * sample;
        }
    }

    // Keeps one monitor quiet for a step, given that step's readings and residuals.
    private Action<Dense, Dense> Watcher(Detector monitor)
    {
        int[] rows = [.. monitor.Sensors!.Select(number => number - 1)];
        Dense rest = program.Constant([.. rows.Select(i => model.Plant.Sensors[i].OperatingPoint)]);
        Dense last = program.Zero(rows.Length);
        Dense?[] sums = [null, null];
        var squares = new List<Dense>();

        // The most that a cumulative sum may add: S − S⁻ + b, with 0 ≤ S ≤ τ.
        Dense Increment(int side, IReadOnlyList<double> bias, IReadOnlyList<double> threshold)
        {
            (Dense before, Dense sum) = (sums[side] ?? program.Zero(bias.Count), program.Variables(bias.Count));
            program.Below(program.Zero(bias.Count), sum);
            program.Below(sum, program.Constant(threshold));
            sums[side] = sum;
            return sum - before + program.Constant(bias);
        }

        return (readings, residuals) =>
        {
            (Dense y, Dense r) = (readings.SelectRows(rows), residuals.SelectRows(rows));
            switch (monitor)
            {
                case ResidualMonitor quadratic:
                    program.Square(quadratic.Pi, r, program.Constant(1));
                    break;
                case ThresholdMonitor plain:
                    program.Within(r, program.Constant(plain.Threshold!));
                    break;
                case WindowMonitor window:
                    squares.Add(program.Variables(1));
                    program.Square(window.Weight!, r, squares[^1]);
                    program.Below(
                        squares.TakeLast(window.Steps).Aggregate((sum, square) => sum + square),
                        program.Constant(window.Threshold!.Value)
                    );
                    break;
                case CusumMonitor cusum:
                    program.Square(cusum.Weight!, r, Increment(0, [cusum.Bias!.Value], [cusum.Threshold!.Value]));
                    break;
                case CusumAbsoluteMonitor cusum:
                    program.Within(r, Increment(0, cusum.Bias!, cusum.Threshold!));
                    break;
                case CusumTwoSidedMonitor cusum:
                    program.Below(r, Increment(0, cusum.Bias!, cusum.Threshold!));
                    program.Below(-r, Increment(1, cusum.Bias!, cusum.Threshold!));
                    break;
                case EwmaMonitor ewma:
                    last += ewma.Smoothing * (r - last);
                    program.Square(ewma.Weight!, last, program.Constant(ewma.Threshold!.Value));
                    break;
                case RangeMonitor range:
                    program.Below(program.Constant(range.Min!), rest + y);
                    program.Below(rest + y, program.Constant(range.Max!));
                    break;
                case RateMonitor rate:
                    program.Within(y - last, program.Constant(rate.Threshold!));
                    last = y;
                    break;
                default:
                    throw new ArgumentOutOfRangeException(nameof(monitor), monitor.Type, "No equations for this type.");
            }
        };
    }
}
