namespace StealthReach.Synthesis.Gradients;

/// <summary>Q = F Q Fᵀ/a + W, with the adjoint equation that gives the gradient of any function of Q.</summary>
internal sealed class DampedGramian
{
    private readonly Lyapunov equation;
    private readonly Dense f;
    private readonly double rate;

    private DampedGramian(Lyapunov equation, Dense f, double rate, Dense w)
    {
        this.equation = equation;
        this.f = f;
        this.rate = rate;
        Q = equation.Solve(w);
    }

    public Dense Q { get; }

    /// <summary>Null unless ρ(F)² is below a.</summary>
    public static DampedGramian? TrySolve(Dense f, double rate, Dense w) =>
        Lyapunov.TryCreate(1 / Math.Sqrt(rate) * f) is { } equation ? new DampedGramian(equation, f, rate, w) : null;

    /// <summary>
    /// From a function's gradient in Q, its gradients in W, F and a. The first is Λ = Fᵀ Λ F/a + ∂/∂Q.
    /// </summary>
    public (Dense ByW, Dense ByF, double ByRate) Gradient(Dense byQ)
    {
        Dense adjoint = equation.SolveAdjoint(byQ);
        Dense byF = 2 / rate * (adjoint * f * Q);
        return (adjoint, byF, -byF.Dot(f) / (2 * rate));
    }
}
