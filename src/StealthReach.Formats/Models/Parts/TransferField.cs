using System.Numerics;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems.Forms;
using Entries = (string Key, object? Value)[];

namespace StealthReach.Formats.Models.Parts;

/// <summary>Reads and lays out a matrix of transfer functions.</summary>
internal static class TransferField
{
    /// <summary>
    /// A list of rows, or a lone entry, or a flat list where the known sizes tell a row from a column.
    /// </summary>
    public static TransferMatrix Transfer(this Field field, bool isContinuous, int? rows, int? columns)
    {
        Field[] items = [.. field.Items()];
        TransferFunction[][] entries = Array.TrueForAll(items, item => item.Node is ListNode or RowNode)
            ? [.. items.Select(Row)]
            : Oriented(field, [.. items.Select(Entry)], rows, columns);
        if (Math.Max(entries.Length, entries.FirstOrDefault()?.Length ?? 0) > InputLimits.States)
        {
            throw field.Error($"{field.Key} has more than {InputLimits.States} rows or columns, which is the limit.");
        }

        TransferMatrix matrix = field.Checked(() =>
            isContinuous ? TransferMatrix.Continuous(entries) : TransferMatrix.Discrete(entries)
        );
        foreach (string warning in Conditioning.Warnings(matrix, field.Key))
        {
            field.Warn(warning);
        }

        return matrix;
    }

    public static object? Layout(TransferMatrix? matrix) =>
        matrix switch
        {
            null => null,
            { RowCount: 1, ColumnCount: 1 } => Layout(matrix[0, 0]),
            _ => Enumerable
                .Range(0, matrix.RowCount)
                .Select(i => (object)Enumerable.Range(0, matrix.ColumnCount).Select(j => Layout(matrix[i, j])).ToList())
                .ToList(),
        };

    private static object Layout(TransferFunction function)
    {
        Entries factors =
        [
            ("num", function.Numerator is [1] ? null : function.Numerator.ToArray()),
            ("den", function.Denominator is [1] ? null : function.Denominator.ToArray()),
            ("zeros", RootField.Layout(function.Zeros, function.ComplexZeros)),
            ("poles", RootField.Layout(function.Poles, function.ComplexPoles)),
            ("lags", function.Lags is [] ? null : function.Lags.ToArray()),
            ("delay", function.Delay == 0 ? null : function.Delay),
        ];
        bool needsGain = function.Gain != 1 || function.Numerator is [1];
        Entries all = [("gain", needsGain ? function.Gain : null), .. factors];
        return Array.TrueForAll(factors, factor => factor.Value is null) ? function.Gain : all;
    }

    private static TransferFunction[][] Oriented(Field field, TransferFunction[] list, int? rows, int? columns)
    {
        bool mayBeRow = (rows ?? 1) == 1 && (columns ?? list.Length) == list.Length;
        bool mayBeColumn = (columns ?? 1) == 1 && (rows ?? list.Length) == list.Length;
        return list.Length == 1 || (mayBeRow && !mayBeColumn) ? [list]
            : mayBeColumn && !mayBeRow ? [.. list.Select(entry => new[] { entry })]
            : throw field.Error(
                $"{field.Key} is a flat list of {list.Length} entries, which does not tell its rows. Put each row in "
                    + "its own brackets: [[a, b]] is one row, and [[a], [b]] is one column."
            );
    }

    private static TransferFunction[] Row(Field row) =>
        row.Node is RowNode numbers
            ? row.Checked(() => Array.ConvertAll(numbers.Numbers, gain => new TransferFunction { Gain = gain }))
            : [.. row.Items().Select(Entry)];

    private static TransferFunction Entry(Field item)
    {
        if (item.Node is not MapNode)
        {
            return item.Node is ScalarNode scalar && NumberText.TryParse(scalar.Text, out double gain)
                ? item.Checked(() => new TransferFunction { Gain = gain })
                : throw (item with { Key = $"An entry of {item.Key}" }).Wrong(
                    "a number, or a mapping such as {gain: 2, lags: [10], delay: 1} or {num: [2], den: [10, 1]}"
                );
        }

        Section entry = item.Section(ModelKeys.TransferFunction);
        Field? factor = entry["num"] is null
            ? entry.Required("gain", "the factor in front, such as the steady-state gain, or else num")
            : entry["gain"];
        (double[] zeros, Complex[] complexZeros) = RootField.Read(entry["zeros"]);
        (double[] poles, Complex[] complexPoles) = RootField.Read(entry["poles"]);
        return item.Checked(() =>
            new TransferFunction
            {
                Gain = factor?.Number() ?? 1,
                Numerator = entry["num"]?.Vector(null) ?? [1],
                Denominator = entry["den"]?.Vector(null) ?? [1],
                Zeros = zeros,
                ComplexZeros = complexZeros,
                Poles = poles,
                ComplexPoles = complexPoles,
                Lags = entry["lags"]?.Vector(null) ?? [],
                Delay = entry["delay"]?.Number() ?? 0,
            }
        );
    }
}
