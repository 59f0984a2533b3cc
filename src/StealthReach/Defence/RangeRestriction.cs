using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Systems;

namespace StealthReach.Defence;

/// <summary>
/// The widest input ranges that are proved safe, inside those of a model. Each end keeps a share of its way from the
/// operating point. All shares rise together until the loop is no longer safe, and then those that cost next to nothing
/// rise on. So no end is narrowed for the sake of one that keeps a larger share.
/// </summary>
public sealed class RangeRestriction
{
    private const double Precision = 2e-3;
    private const double Narrowest = 1e-4;

    // An end rises on if it can take this much more.
    private const double Room = 1.05;

    private RangeRestriction(LoopModel given, AnalysisResult after, bool? noiseSaturates)
    {
        Given = given;
        After = after;
        NoiseSaturates = noiseSaturates;
    }

    /// <summary>The model as it was given.</summary>
    public LoopModel Given { get; }

    /// <summary>The same model with the safe ranges.</summary>
    public LoopModel Model => After.Model;

    /// <summary>The plain analysis of <see cref="Model"/>, in which every set and noise alone are safe.</summary>
    public AnalysisResult After { get; }

    /// <summary>
    /// Whether noise alone saturates an input in the new ranges: false if it is proved not to, true if a replayed
    /// scenario does, and null if neither is known.
    /// </summary>
    public bool? NoiseSaturates { get; }

    /// <summary>Whether any range had to be narrowed.</summary>
    public bool IsNarrowed => !Model.Plant.Inputs.SequenceEqual(Given.Plant.Inputs);

    /// <summary>What was found, in a few plain sentences.</summary>
    public string Summary =>
        (
            IsNarrowed
                ? $"The widest safe ranges found are {Text.List(Model.Plant.Inputs.Where(HasRange).Select(Describe))}. "
                    + "They must be enforced where the attacker cannot change them, such as at the actuator itself. "
                : "The model's own ranges are safe, so none is narrowed. "
        )
        + NoiseSaturates switch
        {
            false => "Noise alone never saturates them.",
            true => "Noise alone can saturate them, so the loop may perform worse with no attack.",
            null => "It is not proved that noise alone stays inside them.",
        };

    /// <summary>Narrows the inputs that have both a min and a max.</summary>
    /// <param name="model">The model, whose ranges are the widest that the actuators allow.</param>
    /// <param name="sets">
    /// The attack sets to be safe from. Null is the one set of every sensor and every input that has a range.
    /// </param>
    /// <param name="options">The options of the analyses.</param>
    /// <param name="progress">Is told of each trial.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ModelException">The model has no limits, or no input with a range.</exception>
    /// <exception cref="NoAnswerException">No ranges are proved safe.</exception>
    public static RangeRestriction Find(
        LoopModel model,
        IReadOnlyList<AttackSet>? sets = null,
        AnalysisOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        Plant plant = model.Plant;
        int[] ranged = [.. Enumerable.Range(0, plant.InputCount).Where(i => HasRange(plant.Inputs[i]))];
        if (ranged is [])
        {
            throw new ModelException(
                "plant.inputs",
                "No input has a range to narrow. Give what each actuator can deliver, as in "
                    + "{name: valve, min: 0, max: 100, operatingPoint: 40}."
            );
        }

        sets ??= [AttackSet.All(plant.SensorCount).WithInputs(ranged.Select(i => i + 1))];
        var probe = new SafetyProbe(model, sets, options, progress, cancellation);
        double[] shares = Fill([.. ranged.SelectMany(i => new[] { 2 * i, (2 * i) + 1 })], 2 * plant.InputCount, trial =>
            probe.IsSafe(Narrowed(model, trial))
        );
        AnalysisResult after = probe.Confirm(Narrowed(model, shares));
        return new RangeRestriction(model, after, Saturates(after, cancellation));
    }

    private static bool HasRange(Signal input) => input is { Min: not null, Max: not null };

    private static string Describe(Signal input) =>
        $"{Text.Number(input.Min!.Value, 15)} to {Text.Number(input.Max!.Value, 15)}"
        + $"{(input.Unit is { } unit ? $" {unit}" : "")} for '{input.Name}'";

    // The shares come in pairs: each input's lower end, and its upper end.
    private static double[] Fill(int[] rising, int count, Func<double[], bool> isSafe)
    {
        double[] shares = [.. Enumerable.Repeat(1.0, count)];
        double[] With(int[] ends, double share) => [.. shares.Select((own, end) => ends.Contains(end) ? share : own)];
        bool IsSafeAt(double share) => isSafe(With(rising, share));

        // Narrower is not always safer, as a controller needs room. So the first safe share is sought from above.
        double level = 1;
        double tooWide = 1;
        while (!IsSafeAt(level))
        {
            tooWide = level;
            level = Digits.Nearest(level * (level > 0.1 ? 0.7 : 0.25), 2);
            if (level < Narrowest)
            {
                throw new NoAnswerException(
                    "No ranges are proved safe, down to a ten-thousandth of the model's. Noise, or an input that has "
                        + "no range, may reach a limit, or the plant may need its actuators to stay stable. "
                        + "ProtectionOptions.Actuators finds what to secure instead."
                );
            }
        }

        for (int round = 0; round < count && rising is not [] && level < 1; round++)
        {
            level = round > 0 && IsSafeAt(1) ? 1 : SafetyProbe.Bisect(level, tooWide, Precision, IsSafeAt);
            shares = With(rising, level);
            int[] free = [.. rising.Where(end => level < 1 && isSafe(With([end], Math.Min(1, Room * level))))];

            // Ends that each have room, but not together, have had their fair share.
            rising = free.Length < rising.Length ? free : [];
            tooWide = 1;
        }

        return shares;
    }

    private static LoopModel Narrowed(LoopModel model, double[] shares)
    {
        static double? End(Signal input, double? end, double share) =>
            end is { } own && share < 1
                ? Digits.Nearest(
                    input.OperatingPoint + Digits.Nearest(share * (own - input.OperatingPoint), 4),
                    15
                )
                : end;

        // Rounding must not take an end past the one that was given, or past the operating point.
        static Signal Within(Signal input, double? min, double? max) =>
            HasRange(input)
                ? input with
                {
                    Min = Math.Clamp(min!.Value, input.Min!.Value, input.OperatingPoint),
                    Max = Math.Clamp(max!.Value, input.OperatingPoint, input.Max!.Value),
                }
                : input;

        IEnumerable<Signal> inputs = model.Plant.Inputs.Select(
            (input, i) =>
                Within(input, End(input, input.Min, shares[2 * i]), End(input, input.Max, shares[(2 * i) + 1]))
        );
        return model.On(model.Plant with { Inputs = [.. inputs] });
    }

    // Until a command first leaves its range the loop is the linear one, in which the ends can stand as limits.
    private static bool? Saturates(AnalysisResult after, CancellationToken cancellation)
    {
        if (after.AttackFree.NeverSaturates == true)
        {
            return false;
        }

        LoopModel model = after.Judged with { Response = null, Limits = [], Monitors = after.Monitor.Monitors };
        IReadOnlyList<Signal> inputs = model.Plant.Inputs;
        Plant linear = model.Plant.WithoutRanges();
        Limit[] ends =
        [
            .. inputs
                .Where(input => input.Min is not null)
                .Select(input => Limit.InputMin(linear, input.Name, input.Min!.Value)),
            .. inputs
                .Where(input => input.Max is not null)
                .Select(input => Limit.InputMax(linear, input.Name, input.Max!.Value)),
        ];
        var options = new AnalysisOptions { Metrics = Metrics.Distance, FindsMargins = false };
        AttackSetResult noise = SecurityAnalyzer
            .Create(model.On(linear) with { Limits = ends }, options, cancellation)
            .AnalyzeSet(AttackSet.None, cancellation);
        return noise.Limits.Any(limit => limit.AttainedDistance < 0) ? true
            : noise.Verdict == Verdict.Safe ? false
            : null;
    }
}
