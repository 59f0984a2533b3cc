using StealthReach.Numerics.Kernels;
using StealthReach.Reachability;
using StealthReach.Reachability.Supports;

namespace StealthReach.Analysis.Attacks;

/// <summary>
/// An attack along a hidden mode at 1 that is too slow to be optimised step by step. The middle of an optimal push
/// drifts at a steady rate, so the mean of its inputs is held for as long as it takes.
/// </summary>
internal static class Drift
{
    /// <summary>The length of the push whose middle is taken.</summary>
    public const int SampleSteps = 512;

    private const int BlockSteps = 4096;
    private const int FirstBlocks = 2;
    private const int Lengthening = 6;
    private const int MostBlocks = 1024;

    // Over a few hundred steps a monitor with a memory allows a little more than it does for ever.
    private const double Caution = 0.9;

    /// <summary>A replay that crosses the limit. Null when none does within a few million steps.</summary>
    /// <param name="room">The way to the limit.</param>
    /// <param name="push">An optimal push that falls short.</param>
    /// <param name="system">Its system.</param>
    /// <param name="replay">Replays a push.</param>
    /// <param name="effort">How hard to try.</param>
    public static ReplayedAttack? Toward(
        double room,
        SupportSolution push,
        DrivenSystem system,
        Func<SupportSolution, ReplayedAttack?> replay,
        Effort effort
    )
    {
        int steps = push.Inputs.Length / system.Width;
        double[] mean = new double[system.Width];
        for (int age = steps / 4; age < steps - (steps / 4); age++)
        {
            Vectors.AddScaled(2 * Caution / steps, push.Inputs.AsSpan(age * mean.Length, mean.Length), mean);
        }

        // Gaussian noise cannot keep up a mean. The first block fades in, so that no transient rings the alarm.
        Vectors.Multiply(1, system.PerColumn(i => system.Groups[i] is GaussianGroup ? 0 : 1), mean, mean);
        double[] first = Dense
            .Generate(BlockSteps, mean.Length, (age, j) => (1 - ((double)age / BlockSteps)) * mean[j])
            .Data;
        double[] steady = Dense.Generate(BlockSteps, mean.Length, (_, j) => mean[j]).Data;
        double most = effort.Times(MostBlocks, Math.Max(1, Math.Pow(system.Order / 16.0, 2)));
        (double Blocks, double Reach) last = (0, 0);
        for (double blocks = FirstBlocks; blocks <= most && !effort.Expired;)
        {
            IEnumerable<double[]> inputs = Enumerable.Repeat(steady, (int)blocks - 1).Prepend(first);
            ReplayedAttack? attack = replay(
                new SupportSolution([], [], 0) { Long = ((int)blocks * BlockSteps, inputs) }
            );
            if (attack is not { FirstCrossing: null })
            {
                return attack;
            }

            // The rate of the last stretch says how long it takes. A loop that saturates shows none.
            double reach = room - attack.Distance;
            double needed = blocks + (1.02 * attack.Distance * (blocks - last.Blocks) / (reach - last.Reach));
            if (!(needed > blocks && needed <= most))
            {
                break;
            }

            (last, blocks) = ((blocks, reach), Math.Ceiling(Math.Clamp(needed, 1.25 * blocks, Lengthening * blocks)));
        }

        return null;
    }
}
