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
    /// <summary>
    /// The corner that the slopes at a search's furthest attack point to. Null when it is there already.
    /// </summary>
    public static double[]? Next(WiredLoop loop, AttackSearch search, HalfSpace limit)
    {
        if (search.Best is not { Long: null } push || search.Replay(push, limit) is not { } attack)
        {
            return null;
        }

        Moment[] moments = [.. attack.Running.Excitations().Select(loop.Start().Step)];
        DrivenSystem system = search.Prover.System;
        Wire[] multiplied = [.. loop.Wires.States, .. loop.Wires.Applied];
        int h = system.Constraints;
        int steps = push.Inputs.Length / Math.Max(1, system.Width);
        var slopes = new Dense(system.Order + h, multiplied.Length);
        Dense row = search.Prover.InBasis(search.Goal.Row!.Value);
        for (int age = 0; age < steps; age++)
        {
            Dense y =
                push.Multipliers.Length > 0 ? Dense.RowVector(push.Multipliers.AsSpan(age * h, h)) : new Dense(1, h);
            Dense lambda = y - (row * search.Gain);
            Dense signals = Dense.RowVector(moments[steps - 1 - age].Of(multiplied));
            slopes.Add(search.Goal.Sign, Dense.Join(row, lambda).TransposedTimes(signals));
            row = (row * system.A) + (lambda * system.C);
        }

        // An error in A or B adds to a state, and one in C to a sensor. In that order they are the errors' rows.
        Dense onErrors = Entering(loop, search.Prover.Assumed).TransposedTimes(slopes);
        Plant plant = loop.Uncertain!;
        double Slope(UncertainEntry entry) =>
            onErrors[
                entry.Row - 1 + (entry.Matrix == 'C' ? plant.StateCount : 0),
                entry.Column - 1 + (entry.Matrix == 'B' ? plant.StateCount : 0)
            ];

        double[] corner = [.. plant.Uncertainty!.Entries(plant).Select(entry => Slope(entry) < 0 ? -1.0 : 1)];
        return corner is [] || (search.Maker.PlantError is { } present && present.SequenceEqual(corner))
            ? null
            : corner;
    }

    // Where each error enters the rows of the system, if a source is added to it.
    private static Dense Entering(WiredLoop loop, AssumedNetwork assumed)
    {
        Wire[] errors = [.. loop.Wires.StateErrors, .. loop.Wires.SensorErrors];
        var draft = new NetworkDraft(assumed.Network);
        Wire[] probes = Array.ConvertAll(errors, _ => draft.Source("probe", 1));
        draft.Define(errors, errors.Zip(probes, (error, probe) => new Linear(assumed.Network[error].Reads + probe)));
        EnclosedNetwork probed = new AssumedNetwork(
            draft.Finish(),
            assumed.Premise,
            isAtStop: assumed.IsAtStop
        ).Enclosed;
        int[] columns = Array.ConvertAll(probes, probe => probed.System.Order + probed.Column(probe));
        return probed.System.Matrix.Value.ToDense().SelectColumns(columns);
    }
}
