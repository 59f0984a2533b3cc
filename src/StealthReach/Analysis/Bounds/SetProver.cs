using StealthReach.Reachability;
using StealthReach.Reachability.Ellipsoids;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis.Bounds;

/// <summary>Proposes certificates for one loop under one premise. It checks none of them.</summary>
internal sealed class SetProver
{
    // A tail that adds more than this share of a distance is worth a search of its own.
    private const double HeavyTail = 1e-3;
    private const double SlowRate = 1e-5;
    private const int SmallOrder = 100;
    private const double StartBudget = 5e8;
    private const int MostStartSteps = 10_000;

    private readonly SteadyState? steady;
    private readonly bool needsSteady;
    private readonly Basis? basis;
    private (Matrix Row, Proposal? Proposal)? last;

    /// <param name="loop">The loop.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="isForAttacks">Leaves out what only a bound needs.</param>
    public SetProver(AssumedLoop loop, Effort effort, bool isForAttacks = false)
    {
        Loop = loop;
        BuiltSystem built = loop.Built;
        int n = loop.Equations.Loop.Plant.A.Rows;
        Output = EnclosedMatrix
            .Of([.. built.Outputs.Take(n).Select(output => output ?? Form.Zero)], built.States)
            .Value.ToDense();
        bool isOneBlock = loop.Equations.Relaxed || loop.Equations.Threat.IsNone;
        System = DrivenSystem.Of(built.System, loop.Deviations, isOneBlock ? built.System.Order : built.Leading);
        needsSteady = loop.Steady is not null && !isForAttacks;
        steady = needsSteady ? SteadySearch.TryFind(loop.Steady!, Output, effort) : null;
        Tail = FindTail(System, Output, null, effort);
        if (Tail is not null || BasisSearch.TryCondition(System) is not var (conditioned, better))
        {
            return;
        }

        (SteadyState? plain, Dense output) = (steady, Output * better.From.ToDense());
        steady = needsSteady
            ? SteadySearch.TryFind(better.Change(loop.Steady!, Output.ToProof()).System, output, effort)
            : null;
        Tail = FindTail(conditioned, output, null, effort);
        (System, Output, steady, basis) = Tail is null
            ? (System, Output, plain, null)
            : (conditioned, output, steady, better);
    }

    public AssumedLoop Loop { get; }

    public DrivenSystem System { get; }

    /// <summary>The rows that give the plant's state. One that a free signal moves is zero.</summary>
    public Dense Output { get; }

    /// <summary>Whether a signal that nothing watches moves the plant.</summary>
    public bool HasFreeStates => Loop.Built.Outputs.Take(Output.Rows).Contains(null);

    /// <summary>The tail that suits all the plant's states. Null when there is none.</summary>
    public Tail? Tail { get; }

    /// <summary>Whether more effort would have given some direction a longer window.</summary>
    public bool WasCutShort { get; private set; }

    private bool IsTight => !Loop.Equations.Relaxed;

    /// <summary>
    /// Rows on the loop's own state, and then on any inputs, as rows on the state of <see cref="System"/>.
    /// </summary>
    public Dense InBasis(Matrix rows) =>
        (
            basis is null ? rows : rows * ((EnclosedMatrix)basis.From).Beside(rows.Columns - System.Order).Value
        ).ToDense();

    /// <summary>The result of a check, or null when it fails.</summary>
    public static T? Checked<T>(Func<T?> check)
    {
        try
        {
            return check();
        }
        catch (CertificateException)
        {
            return default;
        }
    }

    /// <summary>
    /// Whether all of the plant's states have a tail, if need be after dividing out what does not move them.
    /// </summary>
    public bool BoundsPlant(Effort effort) => !HasFreeStates && Reduce(Output, effort) is not null;

    /// <summary>A certificate for one goal. Null when none is found. Opposite goals in a row share theirs.</summary>
    public Proposal? Support(Goal goal, Effort effort)
    {
        if (goal.Row?.Value is not { } row)
        {
            return null;
        }

        if (last is not { } known || !known.Row.Data.SequenceEqual(row.Data))
        {
            // The searches are too large to keep them all.
            last = null;
            last = known = (row, Support(InBasis(row), effort));
        }

        return known.Proposal;
    }

    /// <summary>A certificate for a limit, without its premise. Null when none is found.</summary>
    public Certificate? Toward(HalfSpace limit, Effort effort)
    {
        Goal goal = Loop.Toward(limit, effort.Cancellation);
        return Support(goal, effort)?.Certificate is { } certificate ? WithSharpStart(goal, certificate, effort) : null;
    }

    /// <summary>
    /// Where the steady state's ellipsoid makes a short attack the worst case, the certificate that follows the bounded
    /// noise of steady operation step by step.
    /// </summary>
    private Certificate WithSharpStart(Goal goal, Certificate certificate, Effort effort)
    {
        if (certificate.Steady is not { } start || Loop.Steady!.Groups.All(group => group is GaussianGroup) || !IsTight)
        {
            return certificate;
        }

        double[] cases =
        [
            .. Loop.Reach(goal, certificate, effort.Cancellation)
                .Cases.Select(each => each.Bounded + (Loop.Deviations * each.Deviation)),
        ];
        int attacks = Array.FindLastIndex(cases, value => value > (1 + HeavyTail) * cases[^1]) + 1;
        int steps = (int)Math.Min(MostStartSteps, System.Order + (14 / (1 - start.Bounded.Rate)));
        double cost = (50.0 * Math.Pow(System.Order, 3)) + (steps * (2000.0 + (System.Order * System.Order)));
        attacks = Math.Min(attacks, effort.Times(StartBudget, cost));
        return attacks == 0 ? certificate : certificate with { Steady = start with { Followed = (attacks, steps) } };
    }

    /// <summary>The tail alone, as a crude certificate for any goal. Null when there is none.</summary>
    public Certificate? Crude() => Tail is null ? null : Complete(Plain(Tail, 1, null), null);

    /// <summary>
    /// A certificate for an ellipsoid around some rows times the plant's state. Null when none is found.
    /// </summary>
    public Certificate? Shape(Dense stateRows, Effort effort)
    {
        if (
            Loop.Rows(stateRows.ToProof())?.Value is not { } own
            || InBasis(own) is not { } rows
            || Reduce(rows, effort) is not var (system, reducedRows, tail, hidden)
        )
        {
            return null;
        }

        Loop numbers = Loop.Equations.Loop;
        double radius = numbers.IsRandom ? NormalLaw.Radius(rows.Rows, numbers.Chance) : 0;
        if (!IsTight)
        {
            return Complete(Plain(tail, rows.Rows, [1 / (1 + radius)]), hidden);
        }

        tail = hidden is null && rows.Rows < Output.Rows ? FindTail(system, rows, null, effort) ?? tail : tail;
        return Complete(
            EllipsoidSearch.LeastVolume(system with { Deviations = radius }, reducedRows, tail, effort),
            hidden
        );
    }

    private static Certificate Plain(Tail tail, int rows, double[]? weights) =>
        new(tail, 0, new Matrix(rows, 0), weights);

    private Proposal? Support(Dense row, Effort effort)
    {
        if (Reduce(row, effort) is not var (system, reducedRow, tail, hidden))
        {
            return null;
        }

        if (!IsTight)
        {
            return new Proposal(Complete(Plain(tail, 1, null), hidden), null, 0, 0);
        }

        // A tail that is slow will matter, whatever number of steps can be followed.
        bool isOwn = 1 - tail.Rate < SlowRate && system.Order <= SmallOrder && hidden is null;
        tail = isOwn ? FindTail(system, reducedRow, null, effort) ?? tail : tail;
        var search = new SupportSearch(system, reducedRow, tail.Gain.ToDense(), tail.Weights, effort);
        Horizon horizon = search.Survey(tail);
        if (
            horizon.TailShare > HeavyTail
            && !isOwn
            && hidden is null
            && !effort.Expired
            && FindTail(system, reducedRow, null, effort) is { } own
        )
        {
            tail = own;
            search = new SupportSearch(system, reducedRow, tail.Gain.ToDense(), tail.Weights, effort);
            horizon = search.Survey(tail);
        }

        (Certificate certificate, int window, double value) = search.Bound(tail, horizon);
        WasCutShort |= search.WasCutShort;
        return new Proposal(Complete(certificate, hidden), search, window, value) { IsPartial = horizon.IsPartial };
    }

    private Certificate Complete(Certificate certificate, HiddenSubspace? hidden) =>
        certificate with
        {
            Hidden = hidden,
            Steady = steady,
            Basis = basis,
        };

    private Tail? FindTail(DrivenSystem system, Dense rows, HiddenSubspace? hidden, Effort effort)
    {
        Tail? tail =
            needsSteady && steady is null ? null
            : IsTight ? TailSearch.TryFind(system, rows, capWeights: false, effort)
            : TailSearch.TryFind(system, Dense.Identity(system.Order), capWeights: true, effort);
        return tail is null || steady is null ? tail : SteadySearch.TryHold(system, tail, steady, hidden);
    }

    // Where the whole state has no bound, the rows may still have one, on a quotient.
    private Reduction? Reduce(Dense rows, Effort effort) =>
        Tail is not null
            ? new Reduction(System, rows, Tail, null)
            : Checked(() =>
            {
                bool mayDivide = IsTight || Loop.Equations.Loop.AssumedCommands.Length > 0;
                if (!mayDivide || HiddenModes.Subspace(System, rows) is not { Pivots.Length: > 0 } hidden)
                {
                    return null;
                }

                (BoundedSystem quotient, EnclosedMatrix reduced) = hidden.DivideOut(System.Checked, rows.ToProof());
                var system = DrivenSystem.Of(quotient, System.Deviations, System.Unwatched);
                return FindTail(system, reduced.Value.ToDense(), hidden, effort) is { } tail
                    ? new Reduction(system, reduced.Value.ToDense(), tail, hidden)
                    : null;
            });

    private sealed record Reduction(DrivenSystem System, Dense Rows, Tail Tail, HiddenSubspace? Hidden);
}

/// <summary>
/// A certificate for one direction, with what an attack can reuse: the search, its window and its optimum.
/// </summary>
internal sealed record Proposal(Certificate Certificate, SupportSearch? Search, int Window, double Value)
{
    /// <summary>As <see cref="Horizon.IsPartial"/>.</summary>
    public bool IsPartial { get; init; }
}
