using StealthReach.Systems;

namespace StealthReach.Analysis.Monitoring;

/// <summary>
/// Gives a monitor's mean time between false alarms under Gaussian noise, and tunes it to one. Bounded noise beside it
/// has no law, so it is given its worst: it takes a part of each setting, and the interval is a lower bound.
/// </summary>
internal sealed class GaussianTuning
{
    /// <summary>A bias that is left out lies so many deviations of the increment above its mean.</summary>
    public const double UsualSlack = 0.5;

    // A residual counts as white while its correlations over time add up to less. Sensors count as independent, and a
    // weight as the inverse covariance, within the other two. Each changes a threshold by less than 0.5 %.
    private const double Colour = 4e-3;
    private const double Coupling = 0.25;
    private const double Misfit = 0.02;

    private readonly NoiseAlone noise;
    private readonly Detector monitor;
    private readonly NoiseRecord record;
    private readonly double[] correlations;
    private readonly bool isWhite;
    private readonly int degrees;

    // For each statistic: its unit, the mean and the deviation of its increment, and h of the bounded noise.
    private readonly (double Unit, double Mean, double Spread, double Peak)[] parts;

    public GaussianTuning(NoiseAlone noise, Detector given)
    {
        this.noise = noise;
        record = noise.Record(given);
        int[] places = record.Places(noise.Filled(given).ToWatcher(noise.Plant));
        Dense covariance = record.Covariance(places);
        monitor =
            given.Increment == Increment.Square && given.Settings.Weight is null
                ? given.With(given.Settings with { Weight = Digits.Nearest(Inverse(covariance, given)) })
                : given;
        correlations = record.Correlations(places);
        double[] peaks = noise.IsMixed
            ? [.. noise.Peaks(noise.Bounded, monitor).Select(each => each.Run(monitor.Settings.Steps ?? 1).AtMost)]
            : new double[places.Length];
        if (IsSquare)
        {
            Dense root = Cholesky.TryFactor(monitor.Settings.Weight!)!.Lower.Transposed();
            double[] values = Spectrum.Symmetric(root.Congruence(covariance)).Values;
            parts = [(values.Average(), values.Sum(), Math.Sqrt(2 * values.Sum(value => value * value)), peaks[0])];
            degrees = values.Length;
            isWhite = values[^1] - values[0] <= Misfit * values[0];
        }
        else
        {
            double mean = monitor.Increment == Increment.Magnitude ? Math.Sqrt(2 / Math.PI) : 0;
            double[] sizes = Semidefinite.Extents(covariance);
            parts = [.. sizes.Select((size, i) => (size, mean * size, Math.Sqrt(1 - (mean * mean)) * size, peaks[i]))];
            double[] scales = Array.ConvertAll(sizes, size => size > 0 ? 1 / size : 0);
            Dense between = (covariance - Dense.Diagonal(covariance.Diagonal())).Scaled(scales, scales);
            degrees = 1;
            isWhite = between.MaxAbs() <= Coupling;
        }

        isWhite &= correlations.Sum() <= Colour;
    }

    /// <summary>The mean increment of the first sum whose bias is not above it. Null when there is none.</summary>
    public (double Bias, double Mean)? Shortfall =>
        monitor
            .Settings.Bias?.Select((bias, i) => ((double Bias, double Mean)?)(bias, parts[i].Mean))
            .FirstOrDefault(pair => pair!.Value.Bias <= pair.Value.Mean);

    private bool IsSquare => monitor.Increment == Increment.Square;

    /// <summary>The interval of several complete monitors together.</summary>
    public static FalseAlarms Together(IReadOnlyList<GaussianTuning> tunings, IReadOnlyList<FalseAlarms> each)
    {
        // It lies between that of the most frequent one, and that of all their rates added up.
        FalseAlarms most = each.MinBy(alarms => alarms.Interval)!;
        double added = Math.Max(1, 1 / each.Sum(alarms => 1 / alarms.Interval));
        if (added >= 0.99 * most.Interval)
        {
            return most with { Interval = each.Count == 1 ? most.Interval : added };
        }

        NoiseAlone noise = tunings[0].noise;
        Detector[] monitors = [.. tunings.Select(tuning => tuning.GaussianShare()!)];
        (double steps, double error) = new SimulatedInterval(
            noise.Record(monitors),
            monitors.Select(monitor => monitor.ToWatcher(noise.Plant)),
            tunings.Zip(monitors, (tuning, share) => tuning.Memory(share)).Max(),
            noise.Effort.Cancellation
        ).At(1);

        // A simulation too rough to tell the two apart gives way to the cautious end.
        return 3 * error > most.Interval - added
            ? new FalseAlarms(added, added * each.Max(alarms => alarms.StandardError / alarms.Interval), true)
            : new FalseAlarms(Math.Clamp(steps, added, most.Interval), error, noise.IsMixed);
    }

    /// <summary>The interval of the monitor, which must be complete.</summary>
    public FalseAlarms Interval()
    {
        if (GaussianShare() is not { } share)
        {
            return new FalseAlarms(1, 0, IsLowerBound: true);
        }

        (double steps, double error) =
            White(share.Settings.Bias, share.Thresholds(noise.Plant)!, share) is { } exact ? (exact, 0)
            : Simulation(share).At(1);
        return new FalseAlarms(steps, error, noise.IsMixed);
    }

    /// <summary>Fills in what the monitor lacks. Each sensor gets the same number of its own deviations.</summary>
    /// <param name="slack">Sets a bias that is left out.</param>
    public Detector Tune(double slack = UsualSlack)
    {
        Plant plant = noise.Plant;
        if (Array.FindIndex(parts, part => !(part.Unit > 0)) is >= 0 and var silent)
        {
            throw MonitorTuner.NoNoise(plant, monitor, silent);
        }

        double Usual(int i) => (Growth(i) * (parts[i].Mean + (slack * parts[i].Spread))) + Offset(i);
        Detector biased =
            monitor.HasBias && monitor.Settings.Bias is null
                ? monitor.With(monitor.Settings with { Bias = [.. parts.Select((_, i) => Digits.Up(Usual(i)))] })
                : monitor;
        if (biased.Thresholds(plant) is not null)
        {
            return biased;
        }

        double target = monitor.FalseAlarmInterval ?? throw MonitorTuner.NoInterval(monitor);
        double[]? bias = biased.Settings.Bias?.Select((value, i) => (value - Offset(i)) / Growth(i)).ToArray();
        if (bias?.Where((value, i) => value <= parts[i].Mean).Any() == true)
        {
            throw new ModelException(
                "monitor.bias",
                $"The {monitor.Type} monitor's bias is not above what noise adds to its sum in an average step, so the "
                    + "alarm always rings in the end, whatever the threshold. Leave the bias out, or raise it to about "
                    + $"{Text.List(parts.Select((_, i) => Text.Number(Usual(i))))}."
            );
        }

        double[] Thresholds(double multiple) => Array.ConvertAll(parts, part => multiple * part.Unit);
        Detector unit = biased.With(biased.Settings with { Bias = bias });
        Detector probe = noise.Filled(unit);
        SimulatedInterval? simulation = null;
        double found = Solve(
            multiple =>
                White(bias, Thresholds(multiple), probe)
                ?? (simulation ??= Simulation(unit.WithThresholds(plant, Thresholds(1)))).At(multiple).Steps,
            target,
            monitor.HasBias
        );
        return biased.WithThresholds(
            plant,
            [.. Thresholds(found).Select((value, i) => Shifted(value, i, 1) is > 0 and var wide ? Digits.Up(wide) : 0)]
        );
    }

    // The multiple at which a rising function reaches the target, by false position on its logarithm.
    private static double Solve(Func<double, double> interval, double target, bool mayBeZero)
    {
        double Gap(double multiple) => Math.Min(50, Math.Log(interval(multiple) / target));
        double low = 1;
        double high = 1;
        (double below, double above) = Gap(1) is var first ? (first, first) : default;
        while (above < 0 && high < 1e12)
        {
            low = high;
            below = above;
            high *= 1.5;
            above = Gap(high);
        }

        while (below >= 0 && low > 1e-12)
        {
            high = low;
            above = below;
            low /= 2;
            below = Gap(low);
            if (mayBeZero && below >= 0 && low < 1e-3)
            {
                return 0;
            }
        }

        // A simulated interval rises in steps, so the search ends on the size of its bracket, or near enough.
        for (int round = 0, side = 0; round < 30 && high - low > 1e-6 * high; round++)
        {
            double middle = low + ((high - low) * Math.Clamp(below / (below - above), 1e-3, 1 - 1e-3));
            double gap = Gap(middle);
            if (Math.Abs(gap) < 1e-6)
            {
                return middle;
            }

            (low, below, high, above) =
                gap < 0
                    ? (middle, gap, high, side < 0 ? above / 2 : above)
                    : (low, side > 0 ? below / 2 : below, middle, gap);
            side = Math.Sign(gap);
        }

        return high;
    }

    private static Dense Inverse(Dense covariance, Detector monitor) =>
        Cholesky.TryFactor(covariance - (1e-13 * Dense.Diagonal(covariance.Diagonal()))) is not null
            ? Cholesky.TryFactor(covariance)!.Inverse()
            : throw new ModelException(
                "monitor.weight",
                $"No Gaussian noise reaches some combination of the sensors, so the {monitor.Type} monitor has no "
                    + "default weight. Give every sensor some Gaussian noise, or give the weight."
            );

    // With r = g + n for the Gaussian and the bounded part, an increment is at most Growth · (that of g) + Offset.
    // For a square that is ‖g + n‖² ≤ (1 + ε) ‖g‖² + (1 + 1/ε) ‖n‖².
    private double Growth(int i) => IsSquare && parts[i].Peak > 0 ? 1 + Math.Sqrt(parts[i].Peak / parts[i].Mean) : 1;

    private double Offset(int i) => parts[i].Peak + (IsSquare ? Math.Sqrt(parts[i].Peak * parts[i].Mean) : 0);

    // A threshold with the bounded noise's part added (sign 1) or taken off (sign −1).
    private double Shifted(double threshold, int i, int sign) =>
        !noise.IsMixed ? threshold
        : monitor.HasBias ? threshold * Math.Pow(Growth(i), sign)
        : IsSquare ? Math.Pow(Math.Max(0, Math.Sqrt(threshold) + (sign * Math.Sqrt(parts[i].Peak))), 2)
        : threshold + (sign * parts[i].Peak);

    // A monitor that rings on the Gaussian noise alone whenever this one rings. Null when nothing is left for it.
    private Detector? GaussianShare()
    {
        double[] thresholds = [.. monitor.Thresholds(noise.Plant)!.Select((value, i) => Shifted(value, i, -1))];
        double[]? bias = monitor.Settings.Bias?.Select((value, i) => (value - Offset(i)) / Growth(i)).ToArray();
        return !noise.IsMixed ? monitor
            : (bias ?? thresholds).All(value => value > 1e-100)
                ? monitor.With(monitor.Settings with { Bias = bias }).WithThresholds(noise.Plant, thresholds)
            : null;
    }

    // Null unless the residual is white, and the type knows its run length.
    private double? White(double[]? bias, double[] thresholds, Detector type)
    {
        // A quadratic monitor keeps its threshold in its weight.
        double scale = type.Settings.Weight is { } weight ? weight[0, 0] / monitor.Settings.Weight![0, 0] : 1;
        double rate = 0;
        (double Bias, double Threshold, double? Steps)? last = null;
        for (int i = 0; i < parts.Length && isWhite; i++)
        {
            double b = (bias?[i] ?? 0) / parts[i].Unit;
            double tau = thresholds[i] / (scale * parts[i].Unit);
            last =
                last is { } same && Math.Abs(same.Bias - b) + Math.Abs(same.Threshold - tau) < 1e-5 * tau
                    ? same
                    : (b, tau, parts[i].Unit > 0 ? type.WhiteInterval(degrees, b, tau) : double.PositiveInfinity);
            if (last.Value.Steps is not { } steps)
            {
                return null;
            }

            rate += (1 - rate) / steps;
        }

        return isWhite ? 1 / rate : null;
    }

    private SimulatedInterval Simulation(Detector share) =>
        new(record, [share.ToWatcher(noise.Plant)], Memory(share), noise.Effort.Cancellation);

    // A sum climbs to a rare alarm in about 2 ln(interval) / (2 k)² steps, with k its slack in deviations.
    private double Memory(Detector share)
    {
        double slack = share.Settings.Bias?.Select((bias, i) => (bias - parts[i].Mean) / parts[i].Spread).Min() ?? 1e3;
        double climb = 16 * (1 + correlations.Sum()) / Math.Pow(Math.Max(slack, 1e-3), 2);
        return share.Span + Math.Ceiling(climb) + (2 * Array.FindLastIndex(correlations, size => size > 0.1)) + 2;
    }
}
