namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// The mean time to a false alarm by seeded simulation, for any multiple of the thresholds. Frequent alarms are
/// counted. Rare ones come from subset simulation: blocks of steps that came near to an alarm are varied, level by
/// level, by moves that keep the Gaussian law. So the work grows only with the logarithm of the interval.
/// </summary>
internal sealed class SimulatedInterval
{
    private const int Replicas = 8;
    private const int EnoughAlarms = 600;
    private const int Offspring = 8;
    private const int StepsPerLevel = 64_000;

    /// <summary>Chances below this are not followed.</summary>
    private const double Rarest = 1e-20;

    private readonly NoiseRecord record;
    private readonly AlarmRun run;
    private readonly int half;
    private readonly CancellationToken cancellation;
    private readonly Ladder[] ladders;

    /// <param name="record">The signals.</param>
    /// <param name="watchers">The alarms, of which any one counts.</param>
    /// <param name="memory">After how many steps the signals and the alarms have forgotten the past.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public SimulatedInterval(
        NoiseRecord record,
        IEnumerable<Watcher> watchers,
        double memory,
        CancellationToken cancellation
    )
    {
        this.record = record;
        this.cancellation = cancellation;
        run = new AlarmRun(record, watchers);
        half = (int)Math.Clamp(memory, 8, NoiseRecord.Length / 4);
        ladders = [.. Enumerable.Range(0, Replicas).Select(place => new Ladder(this, place))];
    }

    /// <summary>The interval when the alarms ring above this level, and its standard error.</summary>
    public (double Steps, double Error) At(double level)
    {
        // The first level of the ladders tells cheaply whether counting can succeed.
        double[] rates = Array.ConvertAll(ladders, ladder => ladder.Rate(level));
        double rate = rates.Average();
        if (!(rate * NoiseRecord.Streams * NoiseRecord.Length < EnoughAlarms) || (rate * half > 0.25))
        {
            return Counted(level);
        }

        double error = Math.Sqrt(rates.Sum(each => Math.Pow((each / rate) - 1, 2)) / (Replicas * (Replicas - 1)));
        return rate > 0 ? (1 / rate, error / rate) : (double.PositiveInfinity, 0);
    }

    // Each alarm clears the memories. A run goes on into the next stretch.
    private (double Steps, double Error) Counted(double level)
    {
        double count = 0;
        double squares = 0;
        double length = 0;
        run.Reset();
        foreach (double[] stretch in record.Stretches)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int step = 0; step < NoiseRecord.Length; step++)
            {
                length++;
                if (run.Step(stretch, step) > level)
                {
                    count++;
                    squares += length * length;
                    length = 0;
                    run.Reset();
                }
            }
        }

        count = Math.Max(1, count);
        double mean = NoiseRecord.Streams * NoiseRecord.Length / count;
        return (mean, Math.Sqrt(Math.Abs((squares / count) - (mean * mean)) / count));
    }

    // The first half of a block fills the memories. An alarm counts when it comes in the second half and not before.
    private Block Score(double[] signals)
    {
        double early = 0;
        double late = 0;
        run.Reset();
        for (int step = 0; step < half; step++)
        {
            early = Math.Max(early, run.Step(signals, step));
        }

        for (int step = half; step < 2 * half; step++)
        {
            late = Math.Max(late, run.Step(signals, step));
        }

        // Blocks in which a sum never leaves zero are told apart by their largest signal.
        return new Block(
            signals,
            early,
            late > 0 ? late : -1 / Numerics.Kernels.Vectors.MaxAbs(signals.AsSpan(signals.Length / 2))
        );
    }

    private sealed record Block(double[] Signals, double Early, double Late);

    /// <summary>Blocks drawn on the condition that their level is above a floor, which has this chance.</summary>
    private sealed record Rung(double Floor, double Chance, (double Early, double Late)[] Levels);

    /// <summary>One replica, with stretches of its own. It climbs only as far as it is asked.</summary>
    private sealed class Ladder(SimulatedInterval owner, int place)
    {
        private readonly Random random = new(place);
        private readonly List<Rung> rungs = [];
        private Block[] top = [];
        private double stride = 0.6;
        private bool hasEnded;

        private int Size => Math.Clamp(StepsPerLevel / (2 * owner.half), 160, 1200);

        /// <summary>False alarms a step. NaN when no block stays quiet.</summary>
        public double Rate(double level)
        {
            if (rungs.Count == 0)
            {
                Add(double.NegativeInfinity, 1, [.. Enumerable.Range(0, Size).Select(_ => owner.Score(Fresh()))]);
            }

            while (!hasEnded && top[Size / Offspring].Late <= level)
            {
                Climb();
            }

            Rung rung = rungs.FindLast(each => each.Floor <= level)!;
            double first = rung.Chance * rung.Levels.Count(each => each.Late > level && each.Early <= level) / Size;
            double quiet = (double)rungs[0].Levels.Count(each => each.Early <= level) / Size;
            double share = Math.Min(0.99, first / quiet);
            return quiet < 0.5 ? double.NaN : (share > 1e-8 ? -Math.Log(1 - share) : share) / owner.half;
        }

        private void Add(double floor, double chance, List<Block> blocks)
        {
            top = [.. blocks.OrderByDescending(block => block.Late)];
            rungs.Add(new Rung(floor, chance, Array.ConvertAll(top, block => (block.Early, block.Late))));
        }

        private void Climb()
        {
            owner.cancellation.ThrowIfCancellationRequested();
            double floor = top[Size / Offspring].Late;
            Block[] seeds = [.. top.Where(block => block.Late > floor)];
            hasEnded = seeds.Length == 0 || rungs[^1].Chance < Rarest;
            if (hasEnded)
            {
                return;
            }

            // s ← √(1 − β²) s + β s′ keeps the law of s. The stride β is steered so that two moves in five pass.
            var blocks = new List<Block>();
            int passed = 0;
            double keep = Math.Sqrt(1 - (stride * stride));
            random.Shuffle(seeds);
            int count = seeds.Length;
            for (int i = 0; i < Size; i++)
            {
                double[] moved = Fresh();
                double[] old = seeds[i % count].Signals;
                for (int k = 0; k < moved.Length; k++)
                {
                    moved[k] = (keep * old[k]) + (stride * moved[k]);
                }

                if (owner.Score(moved) is var next && next.Late > floor)
                {
                    seeds[i % count] = next;
                    passed++;
                }

                blocks.Add(seeds[i % count]);
            }

            stride = Math.Min(0.9, stride * Math.Exp(1.5 * (((double)passed / Size) - 0.45)));
            Add(floor, rungs[^1].Chance * count / Size, blocks);
        }

        private double[] Fresh()
        {
            const int Own = NoiseRecord.Streams / Replicas;
            int width = owner.record.Width;
            double[] stretch = owner.record.Stretches[(place * Own) + random.Next(Own)];
            int start = random.Next(NoiseRecord.Length - (2 * owner.half));
            double[] signals = new double[2 * owner.half * width];
            Numerics.Kernels.Vectors.AddScaled(
                (2 * random.Next(2)) - 1,
                stretch.AsSpan(start * width, signals.Length),
                signals
            );
            return signals;
        }
    }
}
