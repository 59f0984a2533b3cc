using StealthReach.Reachability;
using StealthReach.Sets;
using StealthReach.Systems.Conditions;

namespace StealthReach.Analysis.Bounds;

/// <summary>
/// The proved side of one attack set: each proposal of a <see cref="SetProver"/> goes through a <see cref="SetProof"/>.
/// </summary>
internal sealed class SetBounds
{
    private const int ChanceRounds = 3;
    private const double LeastChance = 1e-250;
    private const double ChanceHeadroom = 1.001;

    private readonly AttackedLoop attacked;
    private readonly LoopProof proof;
    private readonly Effort effort;

    // Proposes for the step that rings.
    private SetProver? atStop;

    // The same under a premise that also bounds commands after the alarm.
    private readonly Lazy<SetBounds?> closed;

    /// <param name="attacked">The loop and its threat.</param>
    /// <param name="effort">How hard to try.</param>
    /// <param name="known">A premise that is known to close, which saves the search for one.</param>
    public SetBounds(AttackedLoop attacked, Effort effort, Premise? known = null)
    {
        this.attacked = attacked;
        this.effort = effort;
        proof = new LoopProof(attacked, effort.Cancellation);
        bool assumes = Network.Assumptions > 0;
        SetProver? Under(Premise? premise) =>
            assumes && premise is null
                ? null
                : SetProver.Checked(() =>
                    new SetProver(proof.Under(premise).Assumed, attacked.Loop.Wires.States, effort)
                );

        Premise = assumes ? known ?? new PremiseSearch(attacked, effort).Find() : null;
        Prover = Under(Premise);
        if (
            assumes
            && known is null
            && Prover?.BoundsPlant(effort) != true
            && new PremiseSearch(attacked, effort).FindWithoutMonitors() is { } blind
            && Under(blind) is { } crude
            && crude.BoundsPlant(effort)
        )
        {
            Premise = blind;
            Prover = crude;
        }

        PremiseFails = assumes && (Premise is null || (Prover is not null && attacked.LosesPlant(Premise)));
        closed = new(() =>
            attacked.Response > 0
            && Premise?.Boxes.Any(box => box is { IsOpen: true, Signal.Group: LoopWires.CommandGroup }) == false
            && new PremiseSearch(attacked, effort).FindWithOpen(Premise) is { } open
                ? new SetBounds(attacked, effort, open)
                : null
        );
    }

    /// <summary>What is proved of the commands and the states. Null where the loop needs nothing of the kind.</summary>
    public Premise? Premise { get; }

    /// <summary>Whether the loop needs a premise, and none was found that bounds the plant.</summary>
    public bool PremiseFails { get; }

    public SetProver? Prover { get; }

    /// <summary>Whether no command is ever clipped. Null when no input has a range.</summary>
    public bool? NeverClips =>
        attacked.Loop.Ranges.Any(range => range.HasAnEnd)
            ? Prover is not null && proof.Under(Premise).NeverClips
            : null;

    private Network Network => attacked.Loop.Network;

    /// <summary>A proved distance to a limit. Null when none is found.</summary>
    public ProvedDistance? Distance(HalfSpace limit) => Distance(limit, double.PositiveInfinity);

    /// <summary>
    /// A distance above zero, from telling apart where the last commands clip. Null when none is found.
    /// </summary>
    public ProvedDistance? DistanceByCases(HalfSpace limit) =>
        Prover is null || NeverClips != false || attacked.IsRelaxed || Network.IsRandom || effort.Expired
            ? null
            : SetProver.Checked(() =>
                Propose(limit, ByCases) is { } certificate && Check(limit, certificate) is { Distance: > 0 } proved
                    ? proved
                    : null
            ) ?? closed.Value?.DistanceByCases(limit);

    // It tries no second premise once the distance is above what is enough.
    private ProvedDistance? Distance(HalfSpace limit, double enough)
    {
        ProvedDistance? own = SetProver.Checked(() =>
            Propose(limit, Whole) is { } certificate ? Check(limit, certificate) : null
        );
        ProvedDistance? other = effort.Expired || own?.Distance > enough ? null : closed.Value?.Distance(limit);
        return other is null || own?.Distance >= other.Distance ? own : other;
    }

    /// <summary>A proved ellipsoid around some rows times the plant's state. Null when none is found.</summary>
    public ProvedSet? Shape(Dense rows) =>
        SetProver.Checked(() =>
        {
            if (Prover?.Shape(rows, effort) is not { } found)
            {
                return null;
            }

            Certificate certificate = found with { Premise = Premise };
            Dense shape = Semidefinite.Inflate(proof.Shape(rows.ToProof(), certificate).ToDense(), Headroom.Share);
            return new ProvedSet(new Ellipsoid(shape.ToMatrix()), certificate);
        });

    /// <summary>
    /// The least chance of a crossing that is proved. A certificate is best for the chance that it was made for, so
    /// each round makes one for the last round's result.
    /// </summary>
    public ProvedChance? Chance(HalfSpace limit, Certificate first) =>
        SetProver.Checked(() =>
        {
            var best = new ProvedChance(proof.Chance(limit, first), first);
            for (
                int round = 0;
                round < ChanceRounds && Premise is null && !effort.Expired && best.Chance > LeastChance;
                round++
            )
            {
                AttackedLoop stricter = attacked with
                {
                    Risk = (best.Chance * Network.Limits.Count, attacked.Risk!.Value.Steps),
                };
                Certificate? next = new SetBounds(stricter, effort).Propose(limit, Whole);
                double chance = next is null ? 1 : proof.Chance(limit, next);
                bool gains = chance < best.Chance / 2;
                best = chance < best.Chance ? new ProvedChance(chance, next!) : best;
                if (!gains)
                {
                    break;
                }
            }

            return best with
            {
                Chance = Math.Min(1, ChanceHeadroom * best.Chance),
            };
        });

    /// <summary>
    /// The most steps of response for which every limit is proved safe, up to <see cref="Response.MaxSteps"/>.
    /// The reach grows with them, so doubling and halving find it. Null when not even 0 is safe.
    /// </summary>
    public ProvedResponse? LongestResponse()
    {
        ProvedResponse? best = null;
        int tooLong = Response.MaxSteps + 1;
        for (int steps = attacked.Response; (best?.Steps ?? -1) + 1 < tooLong && (best is null || !effort.Expired);)
        {
            // The commands' bounds do not depend on the response, unless it changes the system's states.
            bool keeps = !attacked.Loop.HasError && !Network.Limits.Any(attacked.Loop.ReadsInputs);
            var trial = new SetBounds(attacked with { Response = steps }, effort, keeps ? Premise : null);
            Certificate[] safe =
            [
                .. Network
                    .Limits.Select(limit =>
                        trial.Distance(limit, enough: 0) is { Distance: > 0 } proved ? proved
                        : steps == attacked.Response ? trial.DistanceByCases(limit)
                        : null
                    )
                    .TakeWhile(proved => proved?.Distance > 0)
                    .Select(proved => proved!.Certificate),
            ];
            bool isSafe = safe.Length == Network.Limits.Count;
            best = isSafe ? new ProvedResponse(steps, safe) : best;
            tooLong = isSafe ? tooLong : steps;
            steps =
                tooLong > Response.MaxSteps
                    ? Math.Min((4 * steps) + 4, tooLong - 1)
                    : ((best?.Steps ?? -1) + tooLong) / 2;
        }

        return best;
    }

    private ProvedDistance Check(HalfSpace limit, Certificate certificate)
    {
        double distance = proof.Distance(limit, certificate);
        double reach = limit.Room.Value - distance;
        return new ProvedDistance(distance - (Headroom.Share * reach), certificate);
    }

    /// <summary>A certificate with the part for the step that rings, where the limit needs one.</summary>
    private Certificate? Propose(HalfSpace limit, Func<SetProver, HalfSpace, Certificate?> part)
    {
        if (Prover is null || part(Prover, limit) is not { } quiet)
        {
            return null;
        }

        if (!Prover.Assumed.NeedsStop(limit))
        {
            return quiet with { Premise = Premise };
        }

        atStop ??= new SetProver(Prover.Assumed.AtStop, Prover.States, effort);
        return part(atStop, limit) is { } ringing ? quiet with { Premise = Premise, AtStop = ringing } : null;
    }

    private Certificate? Whole(SetProver prover, HalfSpace limit) => prover.Toward(limit, effort);

    // Of a limit's two parts, one may do without cases.
    private Certificate? ByCases(SetProver prover, HalfSpace limit) =>
        CaseProver.Propose(prover.Assumed.Split, prover.States, limit, effort)
        ?? (prover.Assumed.NeedsStop(limit) ? Whole(prover, limit) : null);
}

/// <summary>A checked distance.</summary>
internal sealed record ProvedDistance(double Distance, Certificate Certificate);

/// <summary>A checked ellipsoid.</summary>
internal sealed record ProvedSet(Ellipsoid Set, Certificate Certificate);

/// <summary>A checked chance of crossing one limit.</summary>
internal sealed record ProvedChance(double Chance, Certificate Certificate);

/// <summary>A checked response time, with a certificate for each finite limit.</summary>
internal sealed record ProvedResponse(int Steps, IReadOnlyList<Certificate> Certificates);
