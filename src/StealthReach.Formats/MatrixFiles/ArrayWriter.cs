using System.IO.Compression;
using System.Text;

namespace StealthReach.Formats.MatrixFiles;

/// <summary>
/// Writes named arrays for MATLAB and for NumPy. The same arrays always give the same bytes.
/// </summary>
internal static class ArrayWriter
{
    /// <summary>A level 5 MAT-file without compression. A list is a column, and texts are a cell array.</summary>
    public static void WriteMat(Stream stream, IEnumerable<(string Name, object Value)> arrays)
    {
        string title = "MATLAB 5.0 MAT-file, written by StealthReach".PadRight(Mat5Reader.HeaderLength - 4);
        stream.Write(Encoding.ASCII.GetBytes(title));
        stream.Write([0, 1, (byte)'I', (byte)'M']);
        foreach ((string name, object value) in arrays)
        {
            stream.Write(MatVariable(name, value));
        }
    }

    /// <summary>An .npz archive that numpy.load opens without pickling.</summary>
    public static void WriteNpz(Stream stream, IEnumerable<(string Name, object Value)> arrays)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((string name, object value) in arrays)
        {
            ZipArchiveEntry entry = archive.CreateEntry(name + NpyReader.Extension);
            entry.LastWriteTime = new DateTimeOffset(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);
            using Stream content = entry.Open();
            content.Write(Npy(value));
        }
    }

    private static byte[] MatVariable(string name, object value) =>
        value switch
        {
            Dense matrix => MatArray(
                name,
                Mat5Reader.Double,
                matrix.Rows,
                matrix.Columns,
                Element(MatElements.Double, Bytes(matrix.Transposed().Data))
            ),
            double[] list => MatVariable(name, Dense.ColumnVector(list)),
            string[] texts => MatArray(
                name,
                Mat5Reader.Cell,
                texts.Length,
                1,
                [.. texts.SelectMany(text => MatVariable("", text))]
            ),
            string text => MatArray(
                name,
                Mat5Reader.Char,
                1,
                text.Length,
                Element(MatElements.Utf16, Encoding.Unicode.GetBytes(text))
            ),
            _ => MatVariable(name, new[] { (double)value }),
        };

    private static byte[] MatArray(string name, int kind, int rows, int columns, byte[] content)
    {
        byte[] flags = Element(MatElements.UInt32, Words(kind, 0));
        byte[] sides = Element(MatElements.Int32, Words(rows, columns));
        byte[] label = Element(MatElements.Int8, Encoding.ASCII.GetBytes(name));
        return Element(MatElements.Array, [.. flags, .. sides, .. label, .. content]);
    }

    private static byte[] Element(int type, byte[] data) =>
        [.. Words(type, data.Length), .. data, .. new byte[-data.Length & 7]];

    private static byte[] Npy(object value)
    {
        string[] words = value is string word ? [word] : value as string[] ?? [];
        int width = words.Select(text => text.Length).Append(1).Max();
        IEnumerable<byte> Padded(string text) =>
            Encoding.UTF32.GetBytes(text).Concat(new byte[4 * width]).Take(4 * width);

        (string type, string shape, byte[] data) = value switch
        {
            Dense matrix => ("<f8", $"{matrix.Rows}, {matrix.Columns}", Bytes(matrix.Data)),
            double[] list => ("<f8", $"{list.Length},", Bytes(list)),
            string[] texts => ($"<U{width}", $"{texts.Length},", [.. texts.SelectMany(Padded)]),
            string text => ($"<U{width}", "", [.. Padded(text)]),
            _ => ("<f8", "", Bytes([(double)value])),
        };

        // The header is padded so that the data starts at 128 bytes.
        const byte HeaderLength = 118;
        string header = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        header = header.PadRight(HeaderLength - 1) + "\n";
        return [.. NpyReader.Magic, 1, 0, HeaderLength, 0, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private static byte[] Words(int first, int second) =>
        LittleEndian([first, second], (writer, word) => writer.Write(word));

    private static byte[] Bytes(double[] values) => LittleEndian(values, (writer, value) => writer.Write(value));

    private static byte[] LittleEndian<T>(T[] values, Action<BinaryWriter, T> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Array.ForEach(values, value => write(writer, value));
        return bytes.ToArray();
    }
}
