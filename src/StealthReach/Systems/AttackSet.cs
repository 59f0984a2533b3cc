namespace StealthReach.Systems;

/// <summary>
/// The sensors and the inputs that the attacker owns, by their numbers from 1. Two sets with the same ones are equal.
/// </summary>
public sealed class AttackSet : IEquatable<AttackSet>
{
    /// <summary>The most sets that one job takes. A larger family is refused before it is listed.</summary>
    public const int MaxFamilySize = 100_000;

    private const int MostSensorsForEverySet = 6;

    private readonly int[] sensors;
    private int[] inputs = [];

    /// <summary>Creates a set from sensor numbers, in any order. Repeats count once.</summary>
    /// <exception cref="ModelException">A number is below 1.</exception>
    public AttackSet(params IEnumerable<int> sensors)
    {
        this.sensors = [.. sensors.Distinct().Order()];
        if (this.sensors is [< 1, ..])
        {
            throw new ModelException("", $"There is no sensor {this.sensors[0]}. Sensors are numbered from 1.");
        }
    }

    /// <summary>No sensor.</summary>
    public static AttackSet None { get; } = new();

    /// <summary>The sensor numbers, from 1 and rising.</summary>
    public IReadOnlyList<int> Sensors => sensors.AsReadOnly();

    /// <summary>The input numbers, from 1 and rising.</summary>
    public IReadOnlyList<int> Inputs => inputs.AsReadOnly();

    /// <summary>The number of sensors and inputs in the set.</summary>
    public int Count => sensors.Length + inputs.Length;

    /// <summary>The one set that holds every sensor.</summary>
    public static AttackSet All(int sensorCount) => new(Enumerable.Range(1, sensorCount));

    /// <summary>Every set of 1 to <paramref name="size"/> sensors, smaller sets first.</summary>
    /// <exception cref="ModelException">There are more than <see cref="MaxFamilySize"/>.</exception>
    public static IReadOnlyList<AttackSet> UpTo(int sensorCount, int size)
    {
        int[] sizes = [.. Enumerable.Range(1, Math.Clamp(size, 0, sensorCount))];
        RequireFew(sizes.Sum(k => Combinations(sensorCount, k)), $"up to {size}", sensorCount);
        return [.. sizes.SelectMany(k => OfSize(sensorCount, k))];
    }

    /// <summary>Every set of exactly <paramref name="size"/> sensors, in dictionary order.</summary>
    /// <exception cref="ModelException">There are more than <see cref="MaxFamilySize"/>.</exception>
    public static IReadOnlyList<AttackSet> OfSize(int sensorCount, int size)
    {
        RequireFew(Combinations(sensorCount, size), $"{size}", sensorCount);
        var sets = new List<AttackSet>();
        void Extend(int[] chosen, int next)
        {
            if (chosen.Length == size)
            {
                sets.Add(new AttackSet(chosen));
                return;
            }

            for (int sensor = next; sensor <= sensorCount - (size - chosen.Length) + 1; sensor++)
            {
                Extend([.. chosen, sensor], sensor + 1);
            }
        }

        if (size >= 0)
        {
            Extend([], 1);
        }

        return sets;
    }

    /// <summary>Every set for up to 6 sensors. For more, each single sensor and all of them together.</summary>
    public static IReadOnlyList<AttackSet> DefaultFamily(int sensorCount) =>
        sensorCount <= MostSensorsForEverySet
            ? UpTo(sensorCount, sensorCount)
            : [.. UpTo(sensorCount, 1), All(sensorCount)];

    /// <summary>Every set of 1 to <paramref name="size"/> sensors and inputs, smaller sets first.</summary>
    /// <exception cref="ModelException">There are more than <see cref="MaxFamilySize"/>.</exception>
    public static IReadOnlyList<AttackSet> UpTo(int sensorCount, int inputCount, int size) =>
        [.. UpTo(sensorCount + inputCount, size).Select(set => OfPlaces(sensorCount, set.sensors))];

    /// <summary>Every set for up to 6 sensors and inputs. For more, each single one and all of them together.</summary>
    public static IReadOnlyList<AttackSet> DefaultFamily(int sensorCount, int inputCount) =>
        [.. DefaultFamily(sensorCount + inputCount).Select(set => OfPlaces(sensorCount, set.sensors))];

    /// <summary>The same sensors with these inputs, in any order. Repeats count once.</summary>
    /// <exception cref="ModelException">A number is below 1.</exception>
    public AttackSet WithInputs(params IEnumerable<int> inputs)
    {
        var set = new AttackSet(sensors) { inputs = [.. inputs.Distinct().Order()] };
        return set.inputs is [< 1, ..]
            ? throw new ModelException("", $"There is no input {set.inputs[0]}. Inputs are numbered from 1.")
            : set;
    }

    /// <summary>Whether the sensor with this number (from 1) is attacked.</summary>
    public bool Contains(int sensor) => Array.BinarySearch(sensors, sensor) >= 0;

    /// <summary>Whether every sensor and input of this set is also in the other.</summary>
    public bool IsSubsetOf(AttackSet other) => sensors.All(other.Contains) && inputs.All(other.inputs.Contains);

    /// <summary>The sensors that are not in this set.</summary>
    public AttackSet Complement(int sensorCount) => new(Enumerable.Range(1, sensorCount).Except(sensors));

    /// <summary>The sensors and the inputs that are not in this set.</summary>
    public AttackSet Complement(int sensorCount, int inputCount) =>
        Complement(sensorCount).WithInputs(Enumerable.Range(1, inputCount).Except(inputs));

    /// <summary>The sensors' and the inputs' names with commas between, or "none".</summary>
    public string Describe(Plant plant) =>
        Count == 0
            ? "none"
            : string.Join(
                ", ",
                Rows(plant)
                    .Select(row => plant.Sensors[row].Name)
                    .Concat(Columns(plant).Select(column => plant.Inputs[column].Name))
            );

    /// <inheritdoc/>
    public bool Equals(AttackSet? other) =>
        other is not null
        && sensors.AsSpan().SequenceEqual(other.sensors)
        && inputs.AsSpan().SequenceEqual(other.inputs);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as AttackSet);

    /// <inheritdoc/>
    public override int GetHashCode() => sensors.Concat(inputs.Select(input => -input)).Aggregate(0, HashCode.Combine);

    /// <summary>
    /// The numbers with commas between, as in <c>1,3</c>, or <c>1,u2</c> with an input. Empty for none.
    /// </summary>
    public override string ToString() =>
        string.Join(',', sensors.Select(sensor => $"{sensor}").Concat(inputs.Select(input => $"u{input}")));

    /// <summary>"all 10 sensors" where that is shorter than their names. Otherwise null.</summary>
    internal string? AsAll(Plant plant) =>
        inputs is [] && Count == plant.SensorCount && Count > 4 ? $"all {Count} sensors" : null;

    /// <summary>The set for numbers from 1 that count the sensors first, and then go on through the inputs.</summary>
    internal static AttackSet OfPlaces(int sensorCount, IEnumerable<int> places)
    {
        ILookup<bool, int> isInput = places.ToLookup(place => place > sensorCount);
        return new AttackSet(isInput[false]).WithInputs(isInput[true].Select(place => place - sensorCount));
    }

    /// <summary>The numbers from which <see cref="OfPlaces"/> makes this set.</summary>
    internal IEnumerable<int> Places(int sensorCount) => sensors.Concat(inputs.Select(input => sensorCount + input));

    /// <summary>The binomial coefficient, as a double because it may be huge.</summary>
    internal static double Combinations(int count, int size) =>
        size < 0 || size > count
            ? 0
            : Math.Round(Enumerable.Range(0, size).Aggregate(1.0, (total, i) => total * (count - i) / (i + 1)));

    /// <summary>The attacked rows of C, from 0. Throws if the plant lacks one of the sensors.</summary>
    internal int[] Rows(Plant plant) =>
        sensors is [] || sensors[^1] <= plant.SensorCount
            ? Array.ConvertAll(sensors, sensor => sensor - 1)
            : throw new ModelException(
                "",
                $"There is no sensor {sensors[^1]}: the plant has {Text.Count(plant.SensorCount, "sensor")}."
            );

    /// <summary>The rows of C that are not attacked, from 0.</summary>
    internal int[] HonestRows(Plant plant) => [.. Enumerable.Range(0, plant.SensorCount).Except(Rows(plant))];

    /// <summary>The attacked columns of B, from 0. Throws if the plant lacks one of the inputs.</summary>
    internal int[] Columns(Plant plant) =>
        inputs is [] || inputs[^1] <= plant.InputCount
            ? Array.ConvertAll(inputs, input => input - 1)
            : throw new ModelException(
                "",
                $"There is no input {inputs[^1]}: the plant has {Text.Count(plant.InputCount, "input")}."
            );

    /// <summary>
    /// The set as the checker takes it. Throws unless it fits the plant, and each attacked input has a range.
    /// </summary>
    internal Threat ToThreat(Plant plant) =>
        Columns(plant)
            .Select(column => plant.Inputs[column])
            .FirstOrDefault(input => input.Min is null || input.Max is null)
            is { } open
            ? throw new ModelException(
                "plant.inputs",
                $"The input '{open.Name}' is attacked, but has no range, so the attacker could apply any value at all. "
                    + "Give what the actuator can deliver, as in "
                    + $"{{name: {open.Name}, min: 0, max: 100, operatingPoint: 40}}."
            )
            : new Threat(Rows(plant), Columns(plant));

    private static void RequireFew(double count, string size, int sensorCount)
    {
        if (count > MaxFamilySize)
        {
            throw new ModelException(
                "",
                $"There are {Text.Number(count, 12)} sets of {size} of the {sensorCount} signals, and one job takes "
                    + $"at most {MaxFamilySize}. Ask for smaller sets, or name the sets that matter."
            );
        }
    }
}
