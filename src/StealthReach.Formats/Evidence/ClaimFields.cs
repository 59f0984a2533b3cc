using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using StealthReach.Analysis;
using StealthReach.Analysis.Monitoring;
using StealthReach.Formats.Results;
using StealthReach.Sets;
using StealthReach.Systems;

namespace StealthReach.Formats.Evidence;

/// <summary>
/// The fields of claims.json that have no file of their own. Each must agree with the model, or with the fields that
/// are proved. Every method lists those that do not.
/// </summary>
internal sealed partial class ClaimFields(LoopModel model)
{
    // The computed eigenvalues of a repeated mode scatter.
    private const double Scatter = 1e-2;

    // An interval between false alarms may come from a simulation.
    private const double IntervalDoubt = 0.05;

    /// <summary>The least distance to a limit that the summary claims for the safe sets, if it claims one.</summary>
    /// <remarks>
    /// Its share of the margin holds for every limit, and its distance for the limit that it names. In a summary
    /// without a share, the distance holds for every limit.
    /// </remarks>
    public static double? SummaryDistance(string summary, LoopModel model, Limit limit)
    {
        static double? Figure(Match match) =>
            double.TryParse(match.Groups[1].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : null;

        Match stays = StaysAtLeast().Match(summary);
        if (Figure(UsesAtMost().Match(summary)) is not { } percent)
        {
            return Figure(stays);
        }

        // The share was rounded up to four digits, in arithmetic that is itself rounded.
        double share = percent / 100 * (1 + 1e-9);
        double left = limit.DistanceFrom(model.Plant.OperatingPoint) * (1 - share - 1e-15);
        bool IsNamed(Limit one) => summary.IndexOf($"from '{one.Name}'.", stays.Index, StringComparison.Ordinal) >= 0;
        bool isAbout = IsNamed(limit) || !model.Limits.Any(IsNamed);
        return isAbout && Figure(stays) is { } distance ? Math.Max(distance, left) : left;
    }

    /// <param name="claims">The whole document.</param>
    /// <param name="monitor">The check of the monitor with which the claims were verified.</param>
    public IEnumerable<CheckedClaim> OfDocument(JsonInput claims, MonitorCheck monitor) =>
        Names(claims)
            .Concat(Monitor(claims, monitor))
            .Concat(Summary(claims))
            .Select(fault => new CheckedClaim(AttackSet.None, fault.Claim, fault.Failure));

    public IEnumerable<CheckedClaim> OfResult(AttackSet attacked, JsonInput result) =>
        Verdicts(result)
            .Concat(Status(attacked, result))
            .Select(fault => new CheckedClaim(attacked, fault.Claim, fault.Failure));

    private IEnumerable<Fault> Names(JsonInput claims)
    {
        string[] sensors = [.. model.Plant.Sensors.Select(sensor => sensor.Name)];
        if (!claims["sensors"].Strings().SequenceEqual(sensors))
        {
            yield return new("the sensors have these names", $"the model's are, in order, {Spelling.Some(sensors)}");
        }

        string[] states = claims["states"].Strings();
        int known = states.Intersect(model.Plant.Shown.Select(state => state.Name)).Count();
        if (known == 0 || known < states.Length)
        {
            yield return new("the states have these names", "they are not different states of the model");
        }

        if (claims["attackFree"].Attacked().Count > 0)
        {
            yield return new("attackFree is about noise alone", "it names attacked sensors");
        }
    }

    private IEnumerable<Fault> Monitor(JsonInput claims, MonitorCheck check)
    {
        JsonInput claimed = claims["monitor"];
        if (!ClaimedMonitors.Are(claims, model.Plant, check.Monitors))
        {
            yield return check.Quadratic is null
                ? new("the monitors are these", "the model has others")
                : new("the monitor is this Π", "the model has another");
        }

        if (model.Monitors is null && !claimed["designed"].Boolean())
        {
            yield return new("the monitor is the model's own", "the model has none");
        }

        string level = check.Quadratic is null ? "a level" : "rᵀΠr";
        List<Fault> faults =
        [
            .. Interval(claims, check.FalseAlarms),
            .. Peaks(claimed, level, check.NoisePeakAtLeast, check.NoisePeakAtMost),
        ];
        IEnumerable<JsonInput> listed = claims.Optional("monitorChecks")?.Items() ?? [];
        foreach ((JsonInput each, MonitorStatus status) in listed.Zip(check.Each))
        {
            faults.AddRange(Interval(each, status.FalseAlarms));
            faults.AddRange(Peaks(each, level, status.NoisePeakAtLeast, status.NoisePeakAtMost));
        }

        foreach (Fault fault in faults.Distinct())
        {
            yield return fault;
        }
    }

    private static IEnumerable<Fault> Interval(JsonInput claimed, FalseAlarms? alarms)
    {
        if (
            claimed.Optional("falseAlarmInterval")?.Number() is { } interval
            && !(Math.Abs(interval - alarms?.Interval ?? double.NaN) <= IntervalDoubt * interval)
        )
        {
            yield return new(
                $"false alarms come every {Text.Number(interval)} steps",
                $"the model gives {alarms?.ToString() ?? "no interval"}"
            );
        }
    }

    private static IEnumerable<Fault> Peaks(JsonInput claimed, string level, double attained, double proved)
    {
        if (claimed.Optional("noisePeakAtMost")?.Number() is { } most && most < attained)
        {
            yield return new(
                $"noise alone gives {level} at most {Text.Number(most, 8)}",
                $"some noise gives {Text.Number(attained, 8)}"
            );
        }

        if (claimed.Optional("noisePeakAtLeast")?.Number() is { } least && least > proved)
        {
            yield return new(
                $"some noise gives {level} = {Text.Number(least, 8)}",
                $"none gives more than {Text.Number(proved, 8)}"
            );
        }
    }

    // The wording may be another release's. It must only be no more reassuring than the results.
    private IEnumerable<Fault> Summary(JsonInput claims)
    {
        const string Claim = "the summary agrees with the results";
        string summary = claims["summary"].String();
        Verdict?[] verdicts = [.. claims["results"].Items().Select(VerdictOf)];
        foreach (JsonInput result in claims["results"].Items())
        {
            if (VerdictOf(result) is { } bad and not Verdict.Safe && !Admits(summary, bad, result))
            {
                yield return new(Claim, $"it does not say that a set is {JsonOutput.Word(bad)}");
                break;
            }
        }

        if (VerdictOf(claims["attackFree"]) == Verdict.Unsafe && !summary.Contains("Noise alone can cross"))
        {
            yield return new(Claim, "it does not say that noise alone can cross a limit");
        }

        Match safe = SafeFor().Match(summary);
        bool saysAll = safe.Success && !safe.Value.EndsWith("other", StringComparison.Ordinal);
        if ((safe.Success && !verdicts.Contains(Verdict.Safe)) || (saysAll && verdicts.Any(one => one != Verdict.Safe)))
        {
            yield return new(Claim, "it calls a set safe whose verdict is not");
        }
    }

    // The list after "Unsafe for" has the set's name, or is cut short.
    private bool Admits(string summary, Verdict verdict, JsonInput result)
    {
        AttackSet attacked = result.Attacked();
        string name = Fits(attacked) ? AnalysisWording.Names([attacked], model.Plant)! : "";

        // A colon ends the list, unless it stands in the braces around a user's names.
        string list = Regex.Match(summary, verdict + @" for ((?>\{.*?\}(?=[,: ])|[^:])*)").Groups[1].Value;
        return list.Contains(name) || list.EndsWith(" more sets", StringComparison.Ordinal);
    }

    private bool Fits(AttackSet attacked) =>
        attacked.Sensors.All(sensor => sensor <= model.Plant.SensorCount)
        && attacked.Inputs.All(input => input <= model.Plant.InputCount);

    private IEnumerable<Fault> Verdicts(JsonInput result)
    {
        JsonInput[] limits = [.. result["limits"].Items()];
        string[] names = [.. limits.Select(limit => limit["name"].String())];
        if (names.Length != model.Limits.Count || !model.Limits.All(limit => names.Contains(limit.Name)))
        {
            yield return new("each limit has one result", "the limits are not those of the model");
        }

        // A verdict of safe or unsafe is checked against the evidence. Any other must not hide one.
        foreach (JsonInput limit in limits.Where(limit => VerdictOf(limit) != Verdict.Unsafe))
        {
            bool crosses =
                limit.Optional("attainedDistance")?.Number() <= 0 || limit.Optional("stepsToCross") is not null;
            if (crosses || (VerdictOf(limit) == Verdict.Undecided && limit.Optional("distance")?.Number() > 0))
            {
                yield return new(
                    $"'{limit["name"].String()}' is {limit["verdict"].String()}",
                    $"its own figures make it {(crosses ? "unsafe" : "safe")}"
                );
            }
        }

        Verdict?[] verdicts = [.. limits.Select(VerdictOf)];
        Verdict? whole =
            limits.Length == 0 ? null
            : verdicts.Contains(Verdict.Unsafe) ? Verdict.Unsafe
            : verdicts.Contains(Verdict.Undecided) ? Verdict.Undecided
            : Verdict.Safe;
        if (VerdictOf(result) != whole)
        {
            yield return new(
                $"the verdict is {result.Optional("verdict")?.String() ?? "null"}",
                "it does not follow from the verdicts of the limits"
            );
        }
    }

    private IEnumerable<Fault> Status(AttackSet attacked, JsonInput result)
    {
        if (!Fits(attacked))
        {
            yield return new("these sensors and inputs are attacked", $"the model has only {model.Plant}");
        }

        if (result["flat"].Boolean() != IsFlat(result.Optional("shape")))
        {
            yield return new($"the set is {(result["flat"].Boolean() ? "" : "not ")}flat", "its shape says otherwise");
        }

        JsonInput[] modes = [.. result["hiddenModes"].Items()];
        bool isUnbounded = result["status"].Word<BoundStatus>() == BoundStatus.Unbounded;
        bool isFree = attacked.Sensors.Any(sensor => model.IsUnwatched(sensor - 1));
        if (isUnbounded ? modes is [] && !isFree : modes is not [])
        {
            yield return new(
                $"the status is {result["status"].String()}",
                "only an unbounded set has hidden modes, and it has some unless a sensor is unwatched"
            );
        }

        if (!modes.All(mode => IsLastingMode(attacked, mode)))
        {
            yield return new("these modes are hidden", "the plant has no such mode on or outside the unit circle");
        }
    }

    // Where the residual of every sensor is watched, only the plant's own modes can hide. Elsewhere those of the
    // controller, of a part of the loop or of a rate alarm can too.
    private bool IsLastingMode(AttackSet attacked, JsonInput mode)
    {
        var value = new Complex(mode["real"].Number(), mode["imaginary"].Number());
        return value.Magnitude >= 1 - Scatter
            && mode["states"].Numbers().All(state => state >= 1 && state <= model.Plant.StateCount)
            && (!UnboundedReason.OnlyPlantHides(model, attacked) || UnboundedReason.IsModeOf(model.Plant.A, value));
    }

    private static bool IsFlat(JsonInput? shape)
    {
        try
        {
            return shape is not null && new Ellipsoid(shape.Matrix().ToMatrix()).IsFlat;
        }
        catch (ModelException)
        {
            // The check of the ellipsoid reports a shape that is none.
            return false;
        }
    }

    private static Verdict? VerdictOf(JsonInput result) => result.Optional("verdict")?.Word<Verdict>();

    [GeneratedRegex(@"stays at least (\S+) ")]
    private static partial Regex StaysAtLeast();

    [GeneratedRegex(@"uses at most (\S+) % of the margin")]
    private static partial Regex UsesAtMost();

    [GeneratedRegex(@"\bSafe for( the other)?")]
    private static partial Regex SafeFor();

    private sealed record Fault(string Claim, string Failure);
}
