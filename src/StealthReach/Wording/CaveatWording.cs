using StealthReach.Findings;
using StealthReach.Systems.Large;

namespace StealthReach.Wording;

/// <summary>Turns a caveat into a warning.</summary>
internal static class CaveatWording
{
    private const string NoBound = "That does not mean that the set is unbounded.";

    public static string Of(Caveat caveat) =>
        caveat switch
        {
            BoundedByConfidence =>
                "The noise is Gaussian, so the bounds hold only while every noise sample stays inside its confidence "
                    + "ellipsoid. Over a long run some samples will not. For a real probability, leave out the "
                    + "confidence and give a risk, such as risk: {probability: 1e-6, steps: 100000}.",
            NominalSteadyState =>
                "Steady operation, from which the risk is counted, is taken as the spread of the nominal linear loop. "
                    + "Saturation and model error count only from then on.",
            HalfWatched(var sensors) =>
                $"A range alarm with only one end bounds nothing, so {Text.List(Text.Quoted(sensors))} is taken as "
                    + "unwatched. Give it a min and a max.",
            CrossedAtRest(var limit) =>
                $"The operating point is already past the limit '{limit.Name}'. Check its sign, and "
                    + "plant.operatingPoint.",
            VolumeLeftOut(var most) =>
                $"The plant has more than {most} states, so the ellipsoid of all of them is left out, and there is no "
                    + "volume. Distances are proved for the whole plant. For an ellipsoid, choose up to "
                    + $"{Capacity.EllipsoidStates} states (AnalysisOptions.States).",
            UnusedMemory =>
                "The invariant method uses only what a window or a CUSUM allows in one step, and not its memory. The "
                    + "bounds are sound, but the tight method's may be much closer.",
            VolumesEndAtAlarm =>
                "The ellipsoids and their volumes hold only up to the first alarm. The distances and the verdicts "
                    + "include the response.",
            TroubledSets sets => Of(sets, AnalysisWording.Names(sets.Sets, sets.Model.Plant)),
            _ => throw FindingWording.Missing(caveat),
        };

    private static string Of(TroubledSets sets, string? names) =>
        sets.Trouble switch
        {
            SetTrouble.ProofRefuted =>
                $"For {names}, a replayed attack goes further than a proof allowed. That is a fault of this program. "
                    + "The proof is dropped, and the attack is real. Trust no 'safe' for this model, and please report "
                    + "the fault with the model.",
            SetTrouble.RestsOnCancellation =>
                $"For {names}, a distance is finite only because an unbounded mode cancels out of the limit, to within "
                    + "rounding. It holds only if the real plant has that symmetry exactly.",
            SetTrouble.Flat =>
                $"The reachable set is flat for {names}: some combination of states hardly moves, so rounding margins "
                    + "decide the volume. Distances are not affected. For a volume that means something, choose fewer "
                    + "states (AnalysisOptions.States).",
            SetTrouble.AssumptionFails =>
                $"No bound was found for {names}: {ConditionWording.AssumptionFailure(sets.Model)}. Unless an attack "
                    + "crosses a limit, that is undecided."
                    + (sets.Model.Plant.Uncertainty is null ? "" : " ErrorMargin.Find finds how much error is safe."),
            SetTrouble.NoBoundInTime =>
                $"No bound was found for {names}. {NoBound} The time limit may have passed first. Allow more time, or "
                    + "analyse fewer sets.",
            SetTrouble.NoInvariantBound =>
                $"No bound was found for {names}. {NoBound} The invariant method needs the paper's relaxed loop to be "
                    + "stable. Try the tight method.",
            SetTrouble.NoBoundAfterRounding =>
                $"No bound was found for {names}. {NoBound} The loop is too near to losing its bound for a certificate "
                    + "to survive rounding.",
            _ => throw FindingWording.Missing(sets),
        };
}
