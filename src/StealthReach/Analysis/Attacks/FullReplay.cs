using StealthReach.Analysis.Simulation;
using StealthReach.Systems;

namespace StealthReach.Analysis.Attacks;

/// <summary>Replays on a large plant the attacks that were found on its reduction. Only these replays count.</summary>
internal sealed class FullReplay(WiredModel loop, Threat threat, Limit target, CancellationToken cancellation)
{
    private const int MaxAttempts = 6;
    private const int RowsAtOnce = 64;

    private readonly ScenarioMaker maker = new(loop.Whole, threat, [], cancellation);
    private readonly HalfSpace limit = loop.Whole.Target(target);

    /// <summary>The scenario that comes nearest to the limit, and the shortest that crosses it.</summary>
    public (ReplayedAttack? Worst, ReplayedAttack? Quickest) Of((ReplayedAttack? Worst, ReplayedAttack? Quickest) small)
    {
        ReplayedAttack?[] replays = [.. new[] { small.Worst, small.Quickest }.Distinct().Select(Replay)];
        ReplayedAttack? crossing = replays.MinBy(replay => replay?.FirstCrossing ?? int.MaxValue);
        return (
            replays.MinBy(replay => replay?.Distance ?? double.PositiveInfinity),
            crossing?.FirstCrossing is null ? null : maker.UpToCrossing(crossing, limit)
        );
    }

    // The reduction's error may take a scenario just past a threshold. A slightly smaller one stays below.
    private ReplayedAttack? Replay(ReplayedAttack? small)
    {
        int m = loop.Small.Wires.Sensed.Length;
        int q = loop.Small.Wires.ProcessNoise.Length;
        double scale = 1;
        for (int attempt = 0; attempt < MaxAttempts && small is not null; attempt++)
        {
            double factor = scale;
            Dense Lifted(Dense rows) =>
                factor
                * Dense.Join(
                    rows.Block(0, 0, rows.Rows, m),
                    loop.Reduced!.ProcessNoise(rows.Block(0, m, rows.Rows, q)),
                    rows.Block(0, m + q, rows.Rows, rows.Columns - m - q)
                );

            // Few rows at a time, since v may have an entry for each state.
            SignalRows own = small.Scenario.Signals;
            IEnumerable<Dense> blocks =
                from block in own.Blocks()
                from part in Enumerable.Range(0, block.Rows).Chunk(RowsAtOnce)
                select Lifted(block.SelectRows(part));
            var signals = new SignalRows(own.Count, own.Width - q + loop.Whole.Wires.ProcessNoise.Length, blocks);
            ReplayedAttack replay = maker.Run(signals, limit, mayStop: small.Run.EndsStopped);
            AttackRun check = replay.Run;
            if (check.Failure is null && check.Gauge <= 1 - ScenarioMaker.Margin)
            {
                return replay;
            }

            double gauge = double.IsFinite(check.Gauge) ? Math.Max(1, check.Gauge) : 1;
            scale *= (1 - (2 * ScenarioMaker.Margin * Math.Pow(8, attempt))) / gauge;
        }

        return null;
    }
}
