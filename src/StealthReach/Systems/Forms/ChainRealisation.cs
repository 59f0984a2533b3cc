using System.Numerics;

namespace StealthReach.Systems.Forms;

/// <summary>
/// One transfer function as a <see cref="Chain"/>, the fastest section first. So all states are about as large as the
/// input, and the poles stand in A as they are, repeated or not. A companion matrix has neither merit.
/// </summary>
/// <param name="System">The chain, with one input and one output. It leaves out the dead time.</param>
/// <param name="Poles">The real poles, and the upper one of each complex pair.</param>
/// <param name="Loss">How many times larger than the output the terms can be that sum to it.</param>
internal sealed record ChainRealisation(StateSpace System, Complex[] Poles, double Loss)
{
    // Above this loss, complex poles that are given as roots are tried in another order.
    private const double ReorderingLoss = 1e6;

    // An expanded numerator is accurate if it moves the response by less than this share.
    private const double Accurate = 1e-8;

    public static ChainRealisation Of(TransferFunction function, bool isContinuous, string key, string name)
    {
        (double[] numerator, Complex[] zeros, Complex[] poles) = function.Factored();
        Complex[] allZeros = [.. Polynomial.Roots(numerator), .. zeros];
        double rest = isContinuous ? 0 : 1;

        // The largest ratio of the terms of C x to the response, beside the given roots.
        double Share(Chain chain, Dense c, Complex[] roots) =>
            Probe
                .Beside(roots, isContinuous)
                .Select(probe => chain.Terms(c, probe) * probe.Size(poles) / probe.Size(allZeros))
                .Append(0)
                .Max() / Math.Abs(numerator[0]);

        ChainRealisation InOrder(IEnumerable<Complex> ordered)
        {
            var chain = new Chain(ordered, rest);
            StateSpace system = chain.Realise(numerator, zeros);

            // The last bits of C decide whether a pole that a zero cancels stays a state. Saved gains and evidence
            // of models with real roots rest on those of the expanded numerator, so it serves while it is accurate.
            if (function is { ComplexZeros: [], ComplexPoles: [] })
            {
                StateSpace expanded = chain.Realise(Polynomial.WithRoots(numerator, zeros), []);
                system = Share(chain, expanded.C - system.C, [.. poles, .. zeros]) > Accurate ? system : expanded;
            }

            bool isLost = !chain.IsInRange || (system.C.MaxAbs() == 0 && system.D[0, 0] == 0);
            return !isLost && system.C.IsFinite && system.D.IsFinite
                ? new ChainRealisation(system, chain.Poles, Share(chain, system.C, poles))
                : throw new ModelException(
                    key,
                    $"{name} has numbers so large or so small that their products leave the range of floating point. "
                        + "Choose other units."
                );
        }

        var usual = InOrder(poles.OrderByDescending(pole => (pole - rest).Magnitude).ThenBy(pole => pole.Real));
        if (usual.Loss <= ReorderingLoss || function.ComplexPoles is [])
        {
            return usual;
        }

        // Sharp resonances that lie close together, as in an elliptic filter, swell every state after them.
        var sharpestLast = InOrder(usual.Poles.OrderBy(pole => isContinuous ? pole.Real : pole.Magnitude));
        return sharpestLast.Loss < usual.Loss ? sharpestLast : usual;
    }
}
