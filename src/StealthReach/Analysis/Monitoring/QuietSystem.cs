using StealthReach.Reachability;
using StealthReach.Reachability.Tails;

namespace StealthReach.Analysis.Monitoring;

/// <summary>Some signals of a <see cref="QuietLoop"/>, as a system for the optimisers.</summary>
internal sealed class QuietSystem
{
    // How many times its crude bound a residual is assumed to be at most. A reduction's error is too small to mind.
    private const double Generous = 4;

    private readonly Network network;
    private readonly Form[] signals;
    private readonly Premise assumed;
    private readonly Basis? basis;

    public QuietSystem(Network network, Form[] signals, Premise? assumed = null)
    {
        this.network = network;
        this.signals = signals;
        this.assumed = assumed ?? Premise.Nothing;
        EnclosedNetwork enclosed = Enclose.Whole(network, new Boxes(network, this.assumed.Boxes));
        System = DrivenSystem.Of(enclosed.System, 0, enclosed.System.Order);
        Output = enclosed.Rows(signals)!.Value.ToDense();
        if (System.Order <= BasisSearch.MostStates && Crude() is null && BasisSearch.TryCondition(System) is { } better)
        {
            (System, basis) = better;
            Output *= basis.From.ToDense();
        }
    }

    public DrivenSystem System { get; }

    /// <summary>The rows that give the signals.</summary>
    public Dense Output { get; }

    /// <summary>
    /// The residuals. On a reduced plant they are assumed to be small, since they feed the reduction's error.
    /// </summary>
    public static QuietSystem Residuals(WiredLoop loop)
    {
        (Network network, Wire[] held) = QuietLoop.Residuals(loop);
        QuietSystem Within(double[] sizes) =>
            new(
                network,
                held.Forms,
                new([.. network.Assumed.Zip(sizes, (r, size) => new Box(network.Names[r.Id], -size, size))], [])
            );

        QuietSystem plain = Within(new double[network.Assumed.Count]);
        if (!loop.IsReduced || plain.Crude() is not { } tail)
        {
            return plain;
        }

        double[] extents = Semidefinite.Extents(plain.Output.Congruence(tail.Shape.ToDense()));
        return Within(Array.ConvertAll(extents, extent => (Generous * extent) + Checks.Floor));
    }

    /// <summary>As <see cref="QuietLoop.Filtered"/>.</summary>
    public static QuietSystem Filtered(WiredLoop loop, Watcher watcher, int[] channels, int steps)
    {
        (Network network, Wire[] held) = QuietLoop.Filtered(loop, watcher, channels, steps);
        return new QuietSystem(network, held.Forms);
    }

    /// <summary>The shape that a certificate proves around the signals.</summary>
    /// <exception cref="CertificateException">It proves none.</exception>
    public Dense Shape(Certificate certificate, CancellationToken cancellation) =>
        Proof(cancellation).Shape(signals, certificate with { Basis = basis }).ToDense();

    /// <summary>Whether a certificate proves that zᵀ W z stays below a level, where z are the signals.</summary>
    /// <exception cref="CertificateException">It proves nothing.</exception>
    public bool IsQuiet(Dense weight, double level, Certificate certificate, CancellationToken cancellation) =>
        Proof(cancellation).IsQuiet(signals, weight.ToProof(), level, certificate with { Basis = basis });

    private Tail? Crude() => TailSearch.TryFind(System, Output, capWeights: false, new Effort(Deadline: 0));

    // The tail alone proves the generous boxes.
    private SetProof Proof(CancellationToken cancellation)
    {
        Tail? tail = assumed.Boxes is [] ? null : Crude();
        Certificate? plain = tail is null ? null : new(tail, 0, new Matrix(1, 0), null) { Basis = basis };
        Certificate[] crude = [.. Enumerable.Repeat(plain, 2 * assumed.Boxes.Count).OfType<Certificate>()];
        return new SetProof(network, assumed with { Certificates = crude }, cancellation);
    }
}
