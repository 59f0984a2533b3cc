using System.Numerics;
using StealthReach.Numerics.Kernels;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;

namespace StealthReach.Synthesis.Changes;

/// <summary>
/// How one true output answers a step of 1 at time 0, before and after a design. The loop is the nominal one, with no
/// noise, attack or clipping.
/// </summary>
public sealed class StepResponse
{
    private const int MostSamples = 256;
    private const int FewestSteps = 20;
    private const double MostSteps = 1e9;
    private const double SettlingTimesShown = 1.2;
    private const double Rounding = 1e-9;

    // With more pairs than this, each step comes with its main output only.
    private const int MostPairs = 9;

    private StepResponse(StepKind kind, Signal stepped, Signal output)
    {
        Kind = kind;
        Stepped = stepped;
        Output = output;
    }

    /// <summary>What steps.</summary>
    public StepKind Kind { get; }

    /// <summary>The sensor whose set point steps, or the input that takes the load.</summary>
    public Signal Stepped { get; }

    /// <summary>The sensor whose true value is given, as a deviation.</summary>
    public Signal Output { get; }

    /// <summary>The time of each sample, in the plant's unit, or in steps. A slow loop skips some steps.</summary>
    public IReadOnlyList<double> Times { get; private init; } = [];

    /// <summary>The present loop's samples. Empty when it is lacking or unstable.</summary>
    public IReadOnlyList<double> Before { get; private init; } = [];

    /// <summary>The design's samples.</summary>
    public IReadOnlyList<double> After { get; private init; } = [];

    /// <summary>Where the present loop comes to rest. Null when it is lacking or unstable.</summary>
    public double? FinalBefore { get; private init; }

    /// <summary>Where the design comes to rest.</summary>
    public double FinalAfter { get; private init; }

    /// <summary>Whether the output is the set point's own, or the one that the load moves most.</summary>
    internal bool IsMain { get; private init; }

    internal string Title =>
        Kind == StepKind.SetPoint ? $"set point of {Stepped.Name}" : $"load on {Stepped.Name}";

    /// <summary>The responses to each set point, and then to each load.</summary>
    internal static StepResponse[] Of(Plant plant, ControlLoop? before, ControlLoop after)
    {
        double settling = Math.Max(before?.SettlingSteps ?? 0, after.SettlingSteps);
        double steps = Math.Clamp(SettlingTimesShown * settling, FewestSteps, MostSteps);
        int stride = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Ceiling(steps / MostSamples));
        int count = (int)Math.Ceiling(steps / stride) + 1;
        double[] times = [.. Enumerable.Range(0, count).Select(k => (double)k * stride * (plant.SampleTime ?? 1))];
        IEnumerable<StepResponse> To(StepKind kind, IReadOnlyList<Signal> signals, Func<ControlLoop, StateSpace> path)
        {
            Dense[] was = before is null ? [] : Samples(path(before), stride, count);
            Dense[] now = Samples(path(after), stride, count);
            Dense? wasFinal = before is null ? null : IntegralAction.Steady(path(before));
            Dense nowFinal = IntegralAction.Steady(path(after)) ?? now[^1];
            static double[] Curve(Dense[] samples, int i, int j) => Array.ConvertAll(samples, sample => sample[i, j]);

            IEnumerable<int> outputs = Enumerable.Range(0, plant.SensorCount);
            return from j in Enumerable.Range(0, signals.Count)
                   let main = kind == StepKind.SetPoint ? j : outputs.MaxBy(i => Vectors.MaxAbs(Curve(now, i, j)))
                   from i in outputs
                   where i == main || signals.Count * plant.SensorCount <= MostPairs
                   select new StepResponse(kind, signals[j], plant.Sensors[i])
                   {
                       Times = times,
                       Before = Curve(was, i, j),
                       After = Curve(now, i, j),
                       FinalBefore = wasFinal is null ? null : Rounded(wasFinal[i, j], Curve(was, i, j)),
                       FinalAfter = Rounded(nowFinal[i, j], Curve(now, i, j)),
                       IsMain = i == main,
                   };
        }

        return
        [
            .. To(StepKind.SetPoint, plant.Sensors, loop => loop.SetPoint),
            .. To(StepKind.Load, plant.Inputs, loop => loop.Load),
        ];
    }

    // What rounding leaves of an error that integral action removes is none.
    private static double Rounded(double final, double[] curve) =>
        Math.Abs(final) <= Rounding * Vectors.MaxAbs(curve) ? 0 : final;

    // Under a constant input, two strides are one of (A², A B + B).
    private static Dense[] Samples(StateSpace system, int stride, int count)
    {
        Dense a = system.A;
        Dense b = system.B;
        for (int length = 1; length < stride; length *= 2)
        {
            b = (a * b) + b;
            a = a * a;
        }

        var samples = new Dense[count];
        var state = new Dense(b.Rows, b.Columns);
        for (int k = 0; k < count; k++, state = (a * state) + b)
        {
            samples[k] = (system.C * state) + system.D;
        }

        return samples;
    }
}
