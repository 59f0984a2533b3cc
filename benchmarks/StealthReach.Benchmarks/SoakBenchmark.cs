using System.Globalization;
using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;

namespace StealthReach.Benchmarks;

/// <summary>
/// Analyses seeded random loops on one thread, and counts what is wrong or wanting. Each such loop is also described on
/// the error stream as it is met.
/// </summary>
internal sealed class SoakBenchmark()
    : Benchmark(
        "soak",
        "COUNT [FIRST-SEED [whole]]: checks random loops' bounds against attacks and a second formulation."
    )
{
    private const double WideGap = 0.02;
    private const double SlowSeconds = 3;

    public override void Run(string[] args)
    {
        int Number(int place, int otherwise) =>
            place < args.Length ? int.Parse(args[place], CultureInfo.InvariantCulture) : otherwise;
        (int count, int first) = (Number(0, 1000), Number(1, 0));
        Func<int, SoakRun> soak = args is [_, _, "whole"] ? SoakRun.OfWhole : SoakRun.Of;
        var seeds = new SortedDictionary<string, List<int>>(StringComparer.Ordinal);
        var runs = new List<(string Verdict, bool Unsound, bool IsMet, string Family)>();
        foreach (int seed in Enumerable.Range(first, count))
        {
            void Note(string? finding, object details)
            {
                if (finding is not null)
                {
                    seeds.TryAdd(finding, []);
                    seeds[finding].Add(seed);
                    Console.Error.WriteLine($"{seed}: {finding}: {details}");
                }
            }

            try
            {
                TimeSpan start = Environment.CpuUsage.TotalTime;
                SoakRun run = soak(seed);
                double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
                Note(run.IsUnsound ? "Unsound" : null, run);
                Note(run is { Second: > 1, Result.Verdict: Verdict.Undecided } ? "A crossing is missed" : null, run);
                Note(run.UndecidedCause is { } cause ? $"Undecided: {cause}" : null, run);
                Note(run.Gap > WideGap ? $"Gap above {WideGap:P0}: {run.Kind}" : null, run);
                Note(double.IsFinite(run.Proved) && run.Second is null ? "Second formulation unsolved" : null, run);
                Note(seconds > SlowSeconds ? $"Slower than {SlowSeconds} s" : null, $"{seconds:F1} s, {run}");
                runs.Add(($"{run.Result.Verdict}", run.IsUnsound, run.Second > (1 - WideGap) * run.Proved, run.Family));
            }
            catch (Exception exception) when (exception is not OutOfMemoryException)
            {
                Note($"Exception: {exception.GetType().Name}", exception);
            }
        }

        Heading("Finding", "Loops", "Seeds");
        Row(
            "All",
            $"{count}",
            $"{first} to {first + count - 1}, {Environment.CpuUsage.TotalTime.TotalSeconds:F0} s of CPU"
        );
        foreach ((string verdict, int loops) in runs.CountBy(run => run.Verdict).OrderBy(pair => pair.Key))
        {
            Row(verdict, $"{loops}", "");
        }

        foreach (var family in runs.GroupBy(run => run.Family).OrderBy(group => group.Key, StringComparer.Ordinal))
        {
            int undecided = family.Count(run => run.Verdict == $"{Verdict.Undecided}");
            Row($"Undecided among loops with {family.Key}", $"{undecided} of {family.Count()}", "");
        }

        Row("Unsound, in all", $"{runs.Count(run => run.Unsound)}", "");
        Row("Exceptions, in all", $"{count - runs.Count}", "");
        Row($"Second formulation within {WideGap:P0} of the bound", $"{runs.Count(run => run.IsMet)}", "");
        foreach ((string finding, List<int> list) in seeds)
        {
            Row(finding, $"{list.Count}", string.Join(' ', list));
        }
    }
}
