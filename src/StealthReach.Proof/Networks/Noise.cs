namespace StealthReach.Proof.Networks;

/// <summary>
/// A noise n = N u. The u fall into groups of one size, and each group is a unit ball or standard normal.
/// </summary>
internal sealed class Noise
{
    // A sample may stray from a flat set by rounding only.
    private const double FlatTolerance = 1e-12;

    private readonly Form[] channels;
    private readonly int groups;
    private readonly int size;

    private Noise(Form[] channels, int groups, int size, Func<double[], double> level)
    {
        this.channels = channels;
        this.groups = groups;
        this.size = size;
        Level = level;
    }

    public bool IsGaussian { get; private init; }

    /// <summary>Whether it is always zero.</summary>
    public bool IsNone => channels.All(channel => channel == Form.Zero);

    /// <summary>The radius, where the set is a ball.</summary>
    public Enclosure? Radius { get; private init; }

    /// <summary>
    /// The factor by which the set must grow to hold a sample. For Gaussian noise, the length of its u.
    /// </summary>
    public Func<double[], double> Level { get; }

    /// <summary>|nᵢ| ≤ peakᵢ.</summary>
    public static Noise Peaks(double[] peaks) =>
        new([.. peaks.Select((peak, i) => peak * Form.Variable(i))], peaks.Length, 1, sample =>
        {
            double level = 0;
            for (int i = 0; i < peaks.Length; i++)
            {
                level = Math.Max(level, Ratio(Math.Abs(sample[i]), peaks[i]));
            }

            return level;
        });

    /// <summary>‖n‖ ≤ radius.</summary>
    public static Noise Ball(int channels, Enclosure radius) =>
        new(radius * Form.Identity(channels), 1, channels, sample => Ratio(Product.Norm(sample), radius.Value))
        {
            Radius = radius,
        };

    /// <summary>nᵀ W n ≤ 1.</summary>
    public static Noise Weighted(Matrix weight) =>
        new(Shapes.Unwhiten(weight, Form.Identity(weight.Rows)), 1, weight.Rows, sample =>
            Math.Sqrt(Product.Dot(sample, weight * sample))
        );

    /// <summary>n = N u, for a given N and its left inverse.</summary>
    public static Noise Factored(Matrix factor, Matrix inverse, bool isGaussian) =>
        new(factor * Form.Identity(factor.Columns), 1, factor.Columns, sample =>
        {
            double[] unit = inverse * sample;
            bool strays =
                factor.Columns < factor.Rows
                && (factor * unit)
                    .Where((value, i) => Math.Abs(sample[i] - value) > FlatTolerance * Product.Norm(factor.Row(i)))
                    .Any();
            return strays ? double.PositiveInfinity : Product.Norm(unit);
        })
        {
            IsGaussian = isGaussian && factor.Columns > 0,
        };

    /// <summary>Makes its groups inputs of a system, and returns n.</summary>
    /// <param name="system">The system.</param>
    /// <param name="isRead">Tells the channels that act, to leave out groups that do nothing. Null keeps all.</param>
    public Form[] Draw(SystemBuilder system, Func<int, bool>? isRead)
    {
        HashSet<int> acting =
        [
            .. channels.Where((_, i) => isRead?.Invoke(i) != false).SelectMany(channel => channel.Variables),
        ];
        Form[] Group(int group) =>
            isRead is null || Enumerable.Range(group * size, size).Any(acting.Contains)
                ? system.Input(IsGaussian ? new GaussianGroup(size) : new InputGroup(size))
                : Form.Zeros(size);

        Form[] inputs = [.. Enumerable.Range(0, groups).SelectMany(Group)];
        return Array.ConvertAll(channels, channel => channel.Of(inputs));
    }

    /// <summary>At least |nᵢ|, for Gaussian noise at z deviations. Each channel draws on one group.</summary>
    public double Magnitude(int channel, double z) =>
        ((Enclosure)(IsGaussian ? z : 1) * channels[channel].Length()).Upper;

    private static double Ratio(double value, double bound) => value == 0 ? 0 : value / bound;
}
