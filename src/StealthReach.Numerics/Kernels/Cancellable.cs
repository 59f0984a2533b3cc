namespace StealthReach.Numerics.Kernels;

/// <summary>
/// Lets a token end the large kernels that run inside a scope, on any thread that the scope starts. One product can
/// take seconds, and a matrix equation takes dozens, through operators that have no place for a token.
/// </summary>
internal readonly struct Cancellable : IDisposable
{
    private static readonly AsyncLocal<object?> Current = new();

    private readonly object? outer;

    /// <summary>Opens a scope. With a token that can never be cancelled, the one outside stays in force.</summary>
    public Cancellable(CancellationToken cancellation)
    {
        outer = Current.Value;
        Current.Value = cancellation.CanBeCanceled ? cancellation : outer;
    }

    /// <summary>The token of the innermost scope.</summary>
    public static CancellationToken Token => Current.Value is CancellationToken token ? token : default;

    public void Dispose() => Current.Value = outer;
}
