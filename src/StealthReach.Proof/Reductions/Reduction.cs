namespace StealthReach.Proof.Reductions;

/// <summary>
/// A small system z⁺ = Â z + Ĝ w whose outputs Ĥ z stand in for H x, where x⁺ = A x + G w is a large one. The
/// last entries of w are a noise v. Nothing about it is trusted.
/// </summary>
/// <param name="Rows">H. Up to sign, it must have each row through which x is read.</param>
/// <param name="A">Â.</param>
/// <param name="Inputs">Ĝ.</param>
/// <param name="Outputs">Ĥ.</param>
/// <param name="Mix">Null, or a Q with ‖Q‖ ≤ 1: z is then driven by Q v, which stays in the ball that holds v.</param>
/// <param name="Scales">s ≥ 1, with |A| s ≤ α s for some α &lt; 1.</param>
/// <param name="Rate">β, with ‖Â‖ ≤ β &lt; 1.</param>
/// <param name="Steps">T: over how many steps the impulse responses are compared.</param>
internal sealed record Reduction(
    Matrix Rows,
    Matrix A,
    Matrix Inputs,
    Matrix Outputs,
    Matrix? Mix,
    double[] Scales,
    double Rate,
    int Steps
);
