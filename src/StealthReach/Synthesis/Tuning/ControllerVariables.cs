using StealthReach.Synthesis.Gains;
using StealthReach.Synthesis.Requests;
using StealthReach.Synthesis.Requirements;
using StealthReach.Systems;
using StealthReach.Systems.Forms;

namespace StealthReach.Synthesis.Tuning;

/// <summary>The ways to change a controller that keep what is to be kept of its form.</summary>
internal static class ControllerVariables
{
    // No term of a PID moves by more than this factor, so that none is switched off in all but name.
    private const double Farthest = 20;

    /// <summary>A few that do much: the terms of PIDs, the gain of each row of K, or the overall gain.</summary>
    public static TuningVariables Coarse(DesignProblem problem, LoopModel start) =>
        start.Controller switch
        {
            _ when !problem.Tunes(TunedParts.Controller) => TuningVariables.None,
            OutputFeedback { Pids.Count: > 0 } law => Terms(law, (OutputFeedback)problem.Model.Controller!),
            OutputFeedback law => new TuningVariables(1, (model, x) =>
                model with
                {
                    Controller = new OutputFeedback(law.A, law.B, Math.Exp(x[0]) * law.C, Math.Exp(x[0]) * law.D),
                }
            ),
            _ => new TuningVariables(start.Plant.InputCount, (model, x) =>
                model with
                {
                    Controller = new StateFeedback(Gain(start).Scaled(Array.ConvertAll(x, Math.Exp), []).ToMatrix()),
                }
            ),
        };

    /// <summary>All that may change.</summary>
    public static TuningVariables Fine(DesignProblem problem, LoopModel start) =>
        !problem.Tunes(TunedParts.Controller) || problem.KeepsPids ? Coarse(problem, start)
        : problem.KeepsIntegrators ? AroundIntegrators(problem.Plant, start)
        : start.Controller is StateFeedback && !problem.Options.Free ? StateGain(problem.Plant, start)
        : Entries(problem.Plant, start, ClosedLoop.EffectiveController(start));

    // Each term keeps its sign, and one that is left out or zero stays so.
    private static TuningVariables Terms(OutputFeedback law, OutputFeedback present)
    {
        static double?[] Of(Pid pid) => [pid.Kp, pid.Ti, pid.Ki, pid.Td, pid.Kd, pid.Tf];

        return new TuningVariables(law.Pids.SelectMany(Of).Count(term => term is not (null or 0)), (model, x) =>
        {
            int place = 0;
            double? Moved(double? term, double? first) =>
                term is { } value and not 0
                    ? TuningVariables.Typed(
                        first!.Value * Math.Clamp(value / first.Value * Math.Exp(x[place++]), 1 / Farthest, Farthest)
                    )
                    : term;
            Pid Retuned(Pid pid, Pid first) =>
                pid with
                {
                    Kp = Moved(pid.Kp, first.Kp)!.Value,
                    Ti = Moved(pid.Ti, first.Ti),
                    Ki = Moved(pid.Ki, first.Ki),
                    Td = Moved(pid.Td, first.Td),
                    Kd = Moved(pid.Kd, first.Kd),
                    Tf = Moved(pid.Tf, first.Tf),
                };

            return model with
            {
                Controller = law.Retuned(model.Plant, law.Pids.Zip(present.Pids, Retuned)),
            };
        });
    }

    private static TuningVariables Entries(BalancedPlant plant, LoopModel start, StateSpace effective)
    {
        (int count, Func<double[], StateSpace> change) = Change(plant, start, effective, null, null);
        return new TuningVariables(count, (model, x) =>
            model with
            {
                Controller = OutputFeedback.FromEffective(Sum(effective, change(x)), model.Plant),
            }
        );
    }

    private static TuningVariables StateGain(BalancedPlant plant, LoopModel start)
    {
        (int count, Func<double[], StateSpace> change) = Change(
            plant,
            start,
            ClosedLoop.EffectiveController(start),
            [.. Enumerable.Range(0, start.Plant.InputCount)],
            [.. Enumerable.Range(plant.Sensors, plant.States)]
        );
        return new TuningVariables(count, (model, x) =>
            model with
            {
                Controller = new StateFeedback((Gain(start) + change(x).C).ToMatrix()),
            }
        );
    }

    // The controller is C₁ M B₁ / (z − 1) plus a rest that is free. Whatever M is, the integrators hold the same
    // readings at zero with the same inputs. Where integrators feed each other, M is one number.
    private static TuningVariables AroundIntegrators(BalancedPlant plant, LoopModel start)
    {
        (StateSpace law, bool areSeparate) = IntegralAction.Split(start);
        int integrators = IntegralAction.Count(start);
        int[] Others(int signals) =>
            [.. Enumerable.Range(0, signals + law.A.Rows).Where(i => i < signals || i >= signals + integrators)];

        (int count, Func<double[], StateSpace> change) = Change(
            plant,
            start,
            Controller(law).Effective(start.Plant),
            Others(start.Plant.InputCount),
            Others(plant.Sensors)
        );
        Dense read = law.B.Block(0, 0, integrators, plant.Sensors);
        double[] sizes = Array.ConvertAll(read.Scaled([], plant.Units.Sensors).Gram().Diagonal(), size =>
            size > 0 ? Math.Sqrt(size) : 1
        );
        return new TuningVariables(count + (areSeparate ? integrators * integrators : 1), (model, x) =>
        {
            Dense logarithm = areSeparate
                ? new Dense(integrators, integrators, x[count..]).Scaled(sizes, Balancing.Reciprocals(sizes))
                : x[count] * Dense.Identity(integrators);
            StateSpace moved = Sum(law, change(x[..count]));
            moved.B.SetBlock(0, 0, Exponential.WithIntegral(logarithm, 1).Item1 * read);
            return model with { Controller = Controller(moved) };
        });
    }

    // A change of some rows and columns of [Dc, Cc; Bc, Ac], in the model's units.
    private static (int Count, Func<double[], StateSpace> At) Change(
        BalancedPlant plant,
        LoopModel start,
        StateSpace effective,
        int[]? writes,
        int[]? reads
    )
    {
        LoopGains origin = plant.Gains(effective, start.Observer?.L ?? new Dense(plant.States, plant.Sensors));
        var coordinates = new GainCoordinates(plant, new FeedbackLoop(plant, origin.Order), origin, writes, reads);
        return (
            coordinates.ControllerCount,
            x => plant.ControllerInModelUnits((origin with { Theta = coordinates.ControllerStep(x) }).Controller)
        );
    }

    private static Dense Gain(LoopModel model) => ((StateFeedback)model.Controller!).K;

    private static StateSpace Sum(StateSpace one, StateSpace other) =>
        new(one.A + other.A, one.B + other.B, one.C + other.C, one.D + other.D);

    private static OutputFeedback Controller(StateSpace law) =>
        new(law.A.ToMatrix(), law.B.ToMatrix(), law.C.ToMatrix(), law.D.ToMatrix());
}
