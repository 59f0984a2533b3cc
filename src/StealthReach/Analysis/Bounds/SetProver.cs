using StealthReach.Reachability;
using StealthReach.Reachability.Ellipsoids;
using StealthReach.Reachability.Supports;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis.Bounds;

/// <summary>Proposes certificates for one network under one premise. It checks none of them.</summary>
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

    /// <param name="assumed">The network.</param>
    /// <param name="states">The plant's states.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="isForAttacks">Leaves out what only a bound needs.</param>
    public SetProver(AssumedNetwork assumed, Wire[] states, Effort effort, bool isForAttacks = false)
    {
        Assumed = assumed;
        States = states;
        BoundedSystem system = assumed.Enclosed.System;
        Matrix?[] rows = Array.ConvertAll(states, state => assumed.Enclosed.Rows(state)?.Value);
        HasFreeStates = rows.Contains(null);
        Output = Dense.FromRows([.. rows.Select(row => row?.Data ?? new double[system.Order])]);

        // The optimisers can leave out the states before e, if nothing watches them.
        int beforeError = assumed.Network.Layout!.Coordinates.TakeWhile(coordinate => coordinate.Less is null).Count();
        bool hasError = beforeError < assumed.Network.Layout.Coordinates.Count;
        int leading = !IsTight || !assumed.Network.IsAttacked ? system.Order : (hasError ? beforeError : 0);
        System = DrivenSystem.Of(system, assumed.Deviations, leading);
        needsSteady = assumed.Steady is not null && !isForAttacks;
        steady = needsSteady ? SteadySearch.TryFind(assumed.Steady!, Output, effort) : null;
        Tail = FindTail(System, Output, null, effort);
        if (Tail is not null || BasisSearch.TryCondition(System) is not var (conditioned, better))
        {
            return;
        }

        SteadyState? plain = steady;
        Dense output = Output * better.From.ToDense();
        steady = needsSteady
            ? SteadySearch.TryFind(better.Change(assumed.Steady!, Output.ToProof()).System, output, effort)
            : null;
        Tail = FindTail(conditioned, output, null, effort);
        if (Tail is null)
        {
            steady = plain;
            return;
        }

        System = conditioned;
        Output = output;
        basis = better;
    }

    public AssumedNetwork Assumed { get; }

    public Wire[] States { get; }

    public DrivenSystem System { get; }

    /// <summary>The rows that give the plant's state. One that a free signal moves is zero.</summary>
    public Dense Output { get; }

    /// <summary>Whether a signal that nothing watches moves the plant.</summary>
    public bool HasFreeStates { get; }

    /// <summary>The tail that suits all the plant's states. Null when there is none.</summary>
    public Tail? Tail { get; }

    /// <summary>Whether more effort would have given some direction a longer window.</summary>
    public bool WasCutShort { get; private set; }

    /// <summary>Whether it is not the paper's relaxed loop.</summary>
    public bool IsTight => !Assumed.Network.Layout!.IsRelaxed;

    /// <summary>
    /// Rows on the enclosure's own state, and then on any inputs, as rows on the state of <see cref="System"/>.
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
    public bool BoundsPlant(Effort effort) => !HasFreeStates && Divide(Output, effort) is not null;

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
        Goal goal = Assumed.Toward(limit, effort.Cancellation);
        return Support(goal, effort)?.Certificate is { } certificate ? WithSharpStart(goal, certificate, effort) : null;
    }

    /// <summary>
    /// Where the steady state's ellipsoid makes a short attack the worst case, the certificate that follows the bounded
    /// noise of steady operation step by step.
    /// </summary>
    private Certificate WithSharpStart(Goal goal, Certificate certificate, Effort effort)
    {
        if (
            certificate.Steady is not { } start
            || !IsTight
            || Assumed.Steady!.Groups.All(each => each is GaussianGroup)
        )
        {
            return certificate;
        }

        double[] cases =
        [
            .. Assumed
                .Reach(goal, certificate, effort.Cancellation)
                .Plus(goal.Added)
                .Cases.Select(each => each.Bounded + (Assumed.Deviations * each.Deviation)),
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
            Assumed.Enclosed.Rows(stateRows.ToProof() * States)?.Value is not { } own
            || InBasis(own) is not { } rows
            || Divide(rows, effort) is not var (system, dividedRows, tail, hidden)
        )
        {
            return null;
        }

        double radius = Assumed.Network.IsRandom ? NormalLaw.Radius(rows.Rows, Assumed.Network.Chance) : 0;
        if (!IsTight)
        {
            return Complete(Plain(tail, rows.Rows, [1 / (1 + radius)]), hidden);
        }

        tail = hidden is null && rows.Rows < Output.Rows ? FindTail(system, rows, null, effort) ?? tail : tail;
        return Complete(
            EllipsoidSearch.LeastVolume(system with { Deviations = radius }, dividedRows, tail, effort),
            hidden
        );
    }

    private static Certificate Plain(Tail tail, int rows, double[]? weights) =>
        new(tail, 0, new Matrix(rows, 0), weights);

    private Proposal? Support(Dense row, Effort effort)
    {
        if (Divide(row, effort) is not var (system, dividedRow, tail, hidden))
        {
            return null;
        }

        if (!IsTight)
        {
            return new Proposal(Complete(Plain(tail, 1, null), hidden), null, 0, 0);
        }

        // A tail that is slow will matter, whatever number of steps can be followed.
        bool isOwn = 1 - tail.Rate < SlowRate && system.Order <= SmallOrder && hidden is null;
        tail = isOwn ? FindTail(system, dividedRow, null, effort) ?? tail : tail;
        var search = new SupportSearch(system, dividedRow, tail.Gain.ToDense(), tail.Weights, effort);
        Horizon horizon = search.Survey(tail);
        if (
            horizon.TailShare > HeavyTail
            && !isOwn
            && hidden is null
            && !effort.Expired
            && FindTail(system, dividedRow, null, effort) is { } own
        )
        {
            tail = own;
            search = new SupportSearch(system, dividedRow, tail.Gain.ToDense(), tail.Weights, effort);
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
    private Quotient? Divide(Dense rows, Effort effort) =>
        Tail is not null
            ? new Quotient(System, rows, Tail, null)
            : Checked(() =>
            {
                bool mayDivide = IsTight || Assumed.Network.Assumed.Except(States).Any();
                if (!mayDivide || HiddenModes.Subspace(System, rows) is not { Pivots.Length: > 0 } hidden)
                {
                    return null;
                }

                (BoundedSystem quotient, EnclosedMatrix divided) = hidden.DivideOut(System.Checked, rows.ToProof());
                var system = DrivenSystem.Of(quotient, System.Deviations, System.Unwatched);
                return FindTail(system, divided.Value.ToDense(), hidden, effort) is { } tail
                    ? new Quotient(system, divided.Value.ToDense(), tail, hidden)
                    : null;
            });

    private sealed record Quotient(DrivenSystem System, Dense Rows, Tail Tail, HiddenSubspace? Hidden);
}

/// <summary>
/// A certificate for one direction, with what an attack can reuse: the search, its window and its optimum.
/// </summary>
internal sealed record Proposal(Certificate Certificate, SupportSearch? Search, int Window, double Value)
{
    /// <summary>As <see cref="Horizon.IsPartial"/>.</summary>
    public bool IsPartial { get; init; }
}
