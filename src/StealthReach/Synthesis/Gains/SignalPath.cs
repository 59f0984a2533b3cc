namespace StealthReach.Synthesis.Gains;

/// <summary>
/// Where a signal w enters a plant, and what is read as z: x⁺ = A x + B u + OnState w, ȳ = C x + OnReading w, and
/// z = FromState x + FromInput u + Direct w.
/// </summary>
internal sealed record SignalPath(Dense OnState, Dense OnReading, Dense FromState, Dense FromInput, Dense Direct)
{
    /// <summary>From (η, v), which enter as F η and E v, to s = Cs x + Ds u + D1 η + D2 v.</summary>
    public static SignalPath Noise(Dense e, Dense f, (Dense Cs, Dense Ds, Dense D1, Dense D2) output) =>
        new(
            Dense.Join(new Dense(e.Rows, f.Columns), e),
            Dense.Join(f, new Dense(f.Rows, e.Columns)),
            output.Cs,
            output.Ds,
            Dense.Join(output.D1, output.D2)
        );
}
