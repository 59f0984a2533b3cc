using System.Collections;
using System.Reflection;
using StealthReach.Proof.Arithmetic;

namespace StealthReach.Tests.Soundness;

/// <summary>
/// Copies of a value, each with one field corrupted. Reflection finds the fields, however deep they lie.
/// </summary>
internal static class Forgeries
{
    private const BindingFlags Instance = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly (string Name, Func<double, double> Change)[] Changes =
    [
        ("NaN", _ => double.NaN),
        ("+∞", _ => double.PositiveInfinity),
        ("−∞", _ => double.NegativeInfinity),
        ("zero", _ => 0),
        ("negated", x => -x),
        ("halved", x => x / 2),
        ("a little less", x => 0.99 * x),
        ("doubled", x => 2 * x),
        ("less 1", x => x - 1),
        ("huge", x => 1e200 * x),
        ("tiny", x => 1e-200 * x),
    ];

    public static IEnumerable<(string Path, object? Value)> Of(object? value) =>
        value switch
        {
            null => [],
            string text => [(" renamed", text + "s")],
            bool flag => [(" flipped", !flag)],
            double x => Changes.Select(each => ($" {each.Name}", (object?)each.Change(x))),
            int k => new[] { int.MinValue, -1, 0, k / 2, k + 1, k + 100 }.Select(other =>
                ($" = {other}", (object?)other)
            ),
            long k => new[] { long.MinValue, -1, 0, k / 2, k + 1 }.Select(other => ($" = {other}", (object?)other)),
            double[] numbers => Entries(numbers)
                .Select(each => (each.Path, (object?)each.Value))
                .Concat(Sizes(numbers)),
            Matrix matrix => OfMatrix(matrix),
            IList list => OfList(list),
            _ => OfFields(value),
        };

    private static IEnumerable<(string Path, double[] Value)> Entries(double[] numbers) =>
        from each in Changes
        from place in new[] { -1, 0, numbers.Length - 1 }.Distinct()
        where numbers.Length > (place < 0 ? 1 : 0)
        select (
            $"[{(place < 0 ? "all" : place)}] {each.Name}",
            numbers.Select((x, i) => place < 0 || i == place ? each.Change(x) : x).ToArray()
        );

    private static IEnumerable<(string, object?)> OfMatrix(Matrix matrix)
    {
        (int rows, int columns) = (matrix.Rows, matrix.Columns);
        (int Rows, int Columns)[] sizes =
        [
            (0, 0),
            (rows - 1, columns),
            (rows + 1, columns),
            (rows, columns - 1),
            (rows, columns + 1),
            (rows - 1, columns - 1),
            (rows + 1, columns + 1),
        ];
        foreach ((int r, int c) in sizes.Where(size => size.Item1 >= 0 && size.Item2 >= 0))
        {
            yield return ($" {r} × {c}", Matrix.Of(r, c, (i, j) => i < rows && j < columns ? matrix[i, j] : 1));
        }

        foreach ((string path, double[] data) in Entries(matrix.Data))
        {
            yield return (path, new Matrix(rows, columns, data));
        }
    }

    private static Array Like(IList list, IEnumerable<object?> items)
    {
        object?[] all = [.. items];
        var copy = Array.CreateInstance(
            list.GetType().GetElementType() ?? list.GetType().GenericTypeArguments[0],
            all.Length
        );
        Array.Copy(all, copy, all.Length);
        return copy;
    }

    private static (string, object?)[] Sizes(IList list)
    {
        object?[] items = [.. list.Cast<object?>()];
        return items is []
            ? []
            :
            [
                (" empty", Like(list, [])),
                (" shorter", Like(list, items[1..])),
                (" longer", Like(list, [.. items, items[0]])),
                (" reversed", Like(list, Enumerable.Reverse(items))),
            ];
    }

    private static IEnumerable<(string, object?)> OfList(IList list) =>
        Sizes(list)
            .Concat(
                from place in Enumerable.Range(0, list.Count)
                where place == 0 || place == list.Count - 1
                from forged in Of(list[place])
                select (
                    $"[{place}]{forged.Path}",
                    (object?)Like(list, list.Cast<object?>().Select((item, i) => i == place ? forged.Value : item))
                )
            );

    private static IEnumerable<(string, object?)> OfFields(object value)
    {
        foreach (FieldInfo field in value.GetType().GetFields(Instance))
        {
            object? present = field.GetValue(value);
            bool mayVanish =
                present is not null
                && new NullabilityInfoContext().Create(field).WriteState == NullabilityState.Nullable;
            foreach ((string path, object? forged) in mayVanish ? Of(present).Append((" missing", null)) : Of(present))
            {
                object copy = typeof(object).GetMethod(nameof(MemberwiseClone), Instance)!.Invoke(value, null)!;
                field.SetValue(copy, forged);
                yield return ($".{field.Name.TrimStart('<').Split('>')[0]}{path}", copy);
            }
        }
    }
}
