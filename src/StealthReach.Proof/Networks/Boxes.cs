namespace StealthReach.Proof.Networks;

/// <summary>
/// Where the arguments of a network's terms stay, if some boxes hold. Of two on one signal, the first counts.
/// </summary>
internal sealed class Boxes(Network network, IReadOnlyList<Box> boxes)
{
    private readonly Interval?[] ranges = new Interval?[network.Definitions.Count];
    private readonly Lazy<double> deviations = new(() => network.Deviations());

    /// <summary>
    /// Boxes that come from the network alone: none where a clip has both its ends, and otherwise ±1. They need not
    /// hold, so they only serve to judge the states' sizes.
    /// </summary>
    public static Boxes Neutral(Network network)
    {
        IEnumerable<Clip> closed = network.Definitions.OfType<Clip>().Where(clip => clip.Range.IsFinite);
        IEnumerable<Wire> open = network.Assumed.Except(closed.Select(clip => clip.Argument));
        return new Boxes(network, [.. open.Select(wire => new Box(network.Names[wire.Id], -1, 1))]);
    }

    public Box Of(Wire wire) =>
        boxes.FirstOrDefault(box => box.Signal == network.Names[wire.Id]) ?? Box.Any(network.Names[wire.Id]);

    public Clipping Of(Clip clip) => new(clip.Range, Of(clip.Argument));

    /// <summary>Where a signal stays. A Gaussian sample is taken to keep within z deviations.</summary>
    public Interval Range(Wire wire) =>
        ranges[wire.Id] ??= network[wire] switch
        {
            _ when Of(wire) is { HasAnEnd: true } box => new Interval(box.Low, box.High),
            Clip clip => Of(clip).Applied,
            Driven driven => driven.Range,
            Sample sample => Interval.Within(sample.Noise.Magnitude(sample.Channel, deviations.Value)),
            Linear { Form: { Variables: [int same], Coefficients: [{ Value: 1, Radius: 0 }] } } => Range(
                new Wire(same)
            ),
            _ => Interval.Within(double.PositiveInfinity),
        };

    /// <summary>At least the largest value of a form, with each of its signals anywhere in its range.</summary>
    public double Support(Form form) => Sum(form, (range, factor) => range.Support(factor));

    /// <summary>At least the magnitude of an error.</summary>
    public double Size(ModelError error) => Sum(error.Bounds, (range, bound) => (bound * range.Magnitude).Magnitude);

    private double Sum(Form form, Func<Interval, Enclosure, double> part)
    {
        Enclosure sum = 0;
        foreach (Wire wire in Wire.In(form))
        {
            sum += part(Range(wire), form[wire.Id]);
        }

        // A range with no end leaves an enclosure that is not a number.
        return double.IsNaN(sum.Upper) ? double.PositiveInfinity : sum.Upper;
    }
}
