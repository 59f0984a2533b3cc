using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>Turns PIDs, transfer functions and continuous matrices into a discrete controller.</summary>
internal static class ControllerRealiser
{
    private static readonly Clock Steps = new(IsContinuous: false, Period: 1);

    /// <summary>The continuous system as it runs once in each period.</summary>
    public static StateSpace Discretize(StateSpace k, double period, Discretization method)
    {
        if (k.A.Rows == 0)
        {
            return k;
        }

        StateSpace? discrete = null;
        if (method == Discretization.ZeroOrderHold)
        {
            (Dense a, Dense hold) = Exponential.WithIntegral(k.A, period);
            discrete = k with { A = a, B = hold * k.B };
        }
        else
        {
            // With M = (I − α T A)⁻¹:  (I + T M A,  T M B,  C M,  D + α T C M B).
            double alpha = Implicitness(method);
            var identity = Dense.Identity(k.A.Rows);
            if (LinearSystem.TryInvert(identity - (alpha * period * k.A)) is { } m)
            {
                Dense b = period * m * k.B;
                discrete = new StateSpace(identity + (period * m * k.A), b, k.C * m, k.D + (alpha * k.C * b));
            }
        }

        return discrete is { A.IsFinite: true, B.IsFinite: true, C.IsFinite: true, D.IsFinite: true }
            ? discrete
            : throw new ModelException(
                "controller",
                $"The controller has an unstable pole that is too fast for a sample time of {Text.Number(period)}. "
                    + "Check its signs and its unit of time, or choose another rule under discretize."
            );
    }

    /// <summary>u = transfer · y. The period is null for a discrete matrix.</summary>
    public static StateSpace FromTransfer(TransferMatrix transfer, double? period, Discretization method)
    {
        const string Key = "controller.transfer";
        List<DelayedBlock> blocks = [];
        List<Complex> poles = [];
        foreach ((int row, int column, TransferFunction function, string name) in transfer.Entries(Key))
        {
            if (function.Delay > 0)
            {
                throw new ModelException(Key, $"{name} has a delay. Put it on the plant's sensor or input instead.");
            }

            var realised = ChainRealisation.Of(function, transfer.IsContinuous, Key, name);
            StateSpace entry = period is { } time ? Discretize(realised.System, time, method) : realised.System;
            blocks.Add(DelayedBlock.Entry(entry, row, transfer.RowCount, column, delay: 0));
            poles.AddRange(realised.Poles.Select(pole => period is { } time ? InZ(pole * time, method) : pole));
        }

        return Sum(blocks, poles, transfer.RowCount, transfer.ColumnCount);
    }

    public static StateSpace FromPids(Plant plant, IReadOnlyList<Pid> pids, double period, Discretization method)
    {
        const string Key = "controller.pid";
        List<DelayedBlock> blocks = [];
        var pairs = new HashSet<(int, int)>();
        foreach (Pid pid in pids)
        {
            pid.RequireValid(method, period);
            int sensor = Require.Place(Key, plant.Sensors, pid.Sensor, "sensor");
            int input = Require.Place(Key, plant.Inputs, pid.Input, "input");
            if (!pairs.Add((sensor, input)))
            {
                throw new ModelException(Key, $"{pid.Title} is given twice. Keep one, with all its terms.");
            }

            blocks.Add(DelayedBlock.Entry(Realise(pid, period, method), input, plant.InputCount, sensor, delay: 0));
        }

        // Two PIDs on one sensor, or on one input, have one integrator between them.
        return Sum(blocks, [Complex.One], plant.InputCount, plant.SensorCount);
    }

    // The integral:    i⁺ = i + T y,              u = −Ki (i + α T y).
    // The derivative:  f⁺ = p f + (1 − p) y,      u = −g (y − f).
    private static StateSpace Realise(Pid pid, double period, Discretization method)
    {
        double ki = pid.IntegralGain;
        double kd = pid.DerivativeGain;
        double tf = pid.Tf ?? 0;
        double alpha = Implicitness(method);
        double lag = tf + (alpha * period);
        double g = kd == 0 ? 0 : kd / lag;
        double p = method == Discretization.ZeroOrderHold ? Math.Exp(-period / tf) : (lag - period) / lag;
        int[] terms = [.. Enumerable.Range(0, 2).Where(term => (term == 0 ? ki : kd) != 0)];
        return new StateSpace(
            Dense.Diagonal([1, p]).SelectRows(terms).SelectColumns(terms),
            Dense.ColumnVector([period, 1 - p]).SelectRows(terms),
            Dense.RowVector([-ki, g]).SelectColumns(terms),
            Dense.RowVector([-(pid.Kp + (alpha * period * ki) + g)])
        );
    }

    private static StateSpace Sum(List<DelayedBlock> blocks, List<Complex> poles, int inputs, int sensors)
    {
        var sum = TappedSystem.Sample(blocks, sensors, Steps, [.. Enumerable.Range(0, inputs).Select(i => (i, 0.0))]);
        return SharedModes.Merge(sum, poles).WithDelayLines();
    }

    // Where a pole goes, given as its product with the period.
    private static Complex InZ(Complex pole, Discretization method) =>
        method == Discretization.ZeroOrderHold ? Complex.Exp(pole) : 1 + (pole / (1 - (Implicitness(method) * pole)));

    // The α of s = (z − 1) / (T (α z + 1 − α)).
    private static double Implicitness(Discretization method) =>
        method switch
        {
            Discretization.Tustin => 0.5,
            Discretization.BackwardEuler => 1,
            Discretization.ForwardEuler or Discretization.ZeroOrderHold => 0,
            _ => throw new ModelException("controller.discretize", $"There is no discretization {method}."),
        };
}
