using StealthReach.Reachability;
using StealthReach.Systems;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// Chooses the plant, at a corner of its uncertainty, on which an attack goes furthest. At the optimum of a cone
/// program, the slope of its value in the system's matrix is Σ [Rₖ λₖ]ᵀ [ζₖ; uₖ]ᵀ. Each entry goes to the end that its
/// slope favours.
/// </summary>
internal static class PlantCorner
{
    /// <summary>A linear loop's equations, for the plant at a corner.</summary>
    public static LoopEquations On(LoopEquations equations, Plant plant, double[] corner)
    {
        (PlantMatrices real, PlantMatrices model) = (plant.Uncertainty!.At(plant, corner), plant.Matrices);
        PlantMatrices difference = model with
        {
            A = real.A - model.A,
            B = real.B - model.B,
            C = real.C - model.C,
            E = real.E - model.E,
        };
        return On(equations, difference.ToProof());
    }

    /// <summary>
    /// The corner that the slopes at a search's furthest attack point to. Null when it is there already.
    /// </summary>
    public static double[]? Next(Plant plant, AttackSearch search, Limit limit)
    {
        if (search.Best is not { Long: null } push || search.Replay(push, limit) is not { } attack)
        {
            return null;
        }

        Loop loop = search.Prover.Loop.Equations.Loop;
        var replay = new Replay(loop);
        Moment[] moments = [.. attack.Running.Excitations().Select(replay.Step)];
        DrivenSystem system = search.Prover.System;
        (int n, int h, int steps) = (system.Order, system.Constraints, push.Inputs.Length / Math.Max(1, system.Width));
        var slopes = new Dense(n + h, plant.StateCount + plant.InputCount);
        Dense row = search.Prover.InBasis(search.Goal.Row!.Value);
        for (int age = 0; age < steps; age++)
        {
            Dense y =
                push.Multipliers.Length > 0 ? Dense.RowVector(push.Multipliers.AsSpan(age * h, h)) : new Dense(1, h);
            Dense lambda = y - (row * search.Gain);
            Moment now = moments[steps - 1 - age];
            slopes.Add(
                search.Goal.Sign,
                Dense.Join(row, lambda).TransposedTimes(Dense.RowVector([.. now.State, .. now.Applied]))
            );
            row = (row * system.A) + (lambda * system.C);
        }

        // An error in A or B adds to the state. An error in C adds to a sensor's reading.
        LoopEquations equations = search.Prover.Loop.Equations;
        Dense onState = Entering(equations, plant, zero => zero with { A = Dense.Identity(plant.StateCount) })
            .TransposedTimes(slopes);
        var onSensors = new Dictionary<int, Dense>();
        Dense OnSensor(int sensor) =>
            onSensors[sensor] = onSensors.GetValueOrDefault(sensor)
                ?? Entering(equations, plant, zero =>
                        zero with
                        {
                            C = Dense.Generate(zero.C.Rows, zero.C.Columns, (i, j) => i == sensor && j == 0 ? 1 : 0),
                        }
                    )
                    .TransposedTimes(slopes);
        double Slope(UncertainEntry entry) =>
            entry.Matrix == 'C'
                ? OnSensor(entry.Row - 1)[0, entry.Column - 1]
                : onState[entry.Row - 1, entry.Column - 1 + (entry.Matrix == 'B' ? plant.StateCount : 0)];

        double[] corner = [.. plant.Uncertainty!.Entries(plant).Select(entry => Slope(entry) < 0 ? -1.0 : 1)];
        return corner is [] || (search.Maker.PlantError is { } present && present.SequenceEqual(corner))
            ? null
            : corner;
    }

    private static LoopEquations On(LoopEquations equations, PlantNumbers difference) =>
        equations with
        {
            Variation = (equations.Variation as LinearVariation ?? new()) with { Difference = difference },
        };

    // Where a change that multiplies x enters the system's rows. The system's leading states enter x with a factor of
    // 1.
    private static Dense Entering(LoopEquations equations, Plant plant, Func<PlantMatrices, PlantMatrices> change)
    {
        PlantMatrices model = plant.Matrices;
        PlantMatrices zero = model with { A = 0 * model.A, B = 0 * model.B, C = 0 * model.C, E = 0 * model.E };
        Dense Leading(PlantMatrices difference)
        {
            Dense matrix = On(equations, difference.ToProof()).Build().System.Matrix.Value.ToDense();
            return matrix.Block(0, 0, matrix.Rows, plant.StateCount);
        }

        return Leading(change(zero)) - Leading(zero);
    }
}
