using System.IO.Compression;
using StealthReach.Formats.MatrixFiles.Code;
using StealthReach.Formats.MatrixFiles.Sheets;
using StealthReach.Formats.Tables;

namespace StealthReach.Formats.MatrixFiles;

/// <summary>
/// One matrix in a file. The format is known by the file's content, since Octave saves text as .mat too.
/// </summary>
/// <param name="Path">The file.</param>
internal sealed record MatrixFile(string Path)
{
    /// <summary>The variable, such as sys.C. In a workbook it may name the sheet.</summary>
    public string? Variable { get; init; }

    /// <summary>The variable or sheet to take when none is named and there are several.</summary>
    public string? UsualName { get; init; }

    public string? Sheet { get; init; }

    /// <summary>The cells of a table or a sheet, such as B2:D4.</summary>
    public string? Range { get; init; }

    public Shape Shape { get; init; } = new();

    /// <summary>The model's lists of names, against which a table's labels are checked.</summary>
    public IEnumerable<IReadOnlyList<string>> Names { get; init; } = [];

    public Action<string>? Warn { get; init; }

    /// <summary>Is told what was taken, whenever a part of the file is passed over or a choice is made.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Is told where the matrix was found, such as "sheet Gains, cells B2:D4". Not for a whole file.</summary>
    public Action<string>? Found { get; init; }

    private static ReadOnlySpan<byte> Hdf5 => [0x89, (byte)'H', (byte)'D', (byte)'F'];

    /// <exception cref="InputException">The file cannot be read, or does not hold such a matrix.</exception>
    public Dense Read() => Read(InputFile.ReadBytes(Path));

    /// <summary>As <see cref="Read()"/>, for a file that is already in memory.</summary>
    public Dense Read(byte[] bytes)
    {
        try
        {
            return Parse(bytes is [0x1F, 0x8B, ..] and { Length: >= 8 } ? Unpacking.Gunzip(bytes) : bytes);
        }
        catch (Exception error)
            when (error is FormatException or InvalidDataException or IOException or NotSupportedException)
        {
            string problem =
                error is FormatException
                    ? error.Message
                    : MatrixFiles.Variable.Damaged("its compressed data cannot be unpacked").Message;
            throw new InputException(Path, null, problem, error);
        }
    }

    private Dense Parse(byte[] bytes)
    {
        ReadOnlySpan<byte> file = bytes;
        if (file.Length > 512 && file[512..].StartsWith(Hdf5))
        {
            return Mat73Reader.Read(bytes, Pick);
        }

        if (file.StartsWith(Hdf5) || file.StartsWith("Octave-1-"u8))
        {
            throw new FormatException(
                "Plain HDF5 and Octave's binary format are not read. "
                    + "Save with Octave's 'save -v7', or with numpy.savez."
            );
        }

        return file switch
        {
            [(byte)'P', (byte)'K', < 8, < 8, ..] => ParseArchive(bytes),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ParseWorkbook(bytes),
            _ when file.StartsWith(NpyReader.Magic) => Pick(NpyReader.Open(bytes)),
            _ when Mat5Reader.Recognises(file) => Pick(Mat5Reader.Open(bytes)),
            _ when file.StartsWith("MATLAB "u8) && file[..Math.Min(file.Length, 32)].IndexOf("MAT-file"u8) > 0 =>
                throw MatrixFiles.Variable.Damaged("it begins as a MAT-file but does not go on as one"),
            _ when Mat4Reader.Recognises(file) => Pick(Mat4Reader.Open(bytes)),
            _ => ParseText(TextFile.Decode(bytes, Path)),
        };
    }

    private Dense ParseArchive(byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes), ZipArchiveMode.Read);
        if (archive.GetEntry("[Content_Types].xml") is not null)
        {
            Unpacking.RequireWithinLimit((long)archive.Entries.Sum(entry => (double)entry.Length));
            return ParseWorkbook(bytes);
        }

        return archive.GetEntry("mimetype") is null
            ? Pick(NpyReader.OpenArchive(archive, bytes.Length))
            : throw new FormatException("OpenDocument files are not read. Save the sheet as .xlsx or .csv.");
    }

    private Dense ParseWorkbook(byte[] bytes)
    {
        if (Sheet is not null && Variable is not null && Sheet != Variable)
        {
            throw new FormatException(
                "A workbook has sheets, not variables. Keep 'sheet', and choose cells with 'range'."
            );
        }

        Sheet sheet = Workbook.Read(bytes, Path, Sheet ?? Variable, UsualName);
        if ((Sheet ?? Variable) is null && sheet.Others.Count > 0)
        {
            Note?.Invoke(
                $"{Path}: took the sheet {sheet.Name} for its name, and not {Spelling.Some(sheet.Others, "or")}."
            );
        }

        return FromTable(sheet.Rows, sheet);
    }

    private Dense ParseText(string text)
    {
        if (text.StartsWith("version https://git-lfs", StringComparison.Ordinal))
        {
            throw new FormatException("This is a pointer of Git LFS, not the file itself. Run 'git lfs pull'.");
        }

        if (OctaveReader.Recognises(text))
        {
            return Pick(OctaveReader.Open(text));
        }

        if ((Variable ?? Sheet) is not null)
        {
            throw new FormatException(
                "A text file holds one matrix, and has no variables or sheets. "
                    + "Leave 'variable' and 'sheet' out, or choose cells with 'range'."
            );
        }

        if (MatrixMarketReader.Recognises(text))
        {
            return Range is null
                ? new MatrixMarketReader(text, Path, Warn).Read()
                : throw new FormatException("A Matrix Market file has no cells. Leave 'range' out.");
        }

        if (Path.ToUpperInvariant() is [.., '.', 'M', 'T', 'X'] or [.., '.', 'M', 'T', 'X', '.', 'G', 'Z'])
        {
            throw new FormatException(
                "This file has no first line like '%%MatrixMarket matrix coordinate real general'. "
                    + "Add it, or rename the file if it is a plain table."
            );
        }

        if (Range is not null && DelimitedTable.DeclaresSeparator(text))
        {
            Warn?.Invoke(
                $"{Path}: the range counts rows from below the line 'sep=', as Excel shows them. "
                    + "Check that it was meant so."
            );
        }

        return Range is null && MatlabText.Recognises(text)
            ? MatlabText.Parse(text, Shape, warning => Warn?.Invoke($"In {Path}, {warning}"))
            : FromTable(DelimitedTable.Read(Lines(text), Path, CommaSeparates));
    }

    private static IEnumerable<string> Lines(string text)
    {
        using var reader = new StringReader(text);
        while (reader.ReadLine() is { } line)
        {
            yield return line;
        }
    }

    // Rows such as 0,5 are settled by the size that is needed, or else by a ",0", which a spreadsheet would not write.
    private bool? CommaSeparates(IReadOnlyList<string> rows)
    {
        bool fitsOne = Shape.Fits(rows.Count, 1) || Shape.Fits(1, rows.Count);
        if (fitsOne != Shape.Fits(rows.Count, 2) || !fitsOne)
        {
            return !fitsOne;
        }

        if (!rows.Any(row => row.EndsWith(",0", StringComparison.Ordinal)))
        {
            return null;
        }

        Warn?.Invoke(
            $"{Path} was read as two columns. If its commas are decimal commas, add the first line 'sep=;'. "
                + "If not, 'sep=,' ends this warning."
        );
        return true;
    }

    private Dense FromTable(IEnumerable<TableRow> rows, Sheet? sheet = null)
    {
        CellBlock block = Range is null
            ? new TableMatrix(rows, Shape, Warn) { Names = Names }.Read()
            : CellBlock.Of(CellRange.Parse(Range), rows, Path);
        Dense matrix = block.Read();
        string where = sheet is null ? "" : $"sheet {sheet.Name}, ";
        Found?.Invoke($"{where}cells {block.Cells}");
        if (block.PassedOver() is [_, ..] others)
        {
            Note?.Invoke(
                $"{Path}: took {where}cells {block.Cells} ({matrix.Rows} × {matrix.Columns}), and passed over "
                    + $"{Text.List(others)}."
            );
        }

        foreach (string doubt in sheet?.Doubts(block.Cells) ?? [])
        {
            Warn?.Invoke($"In {Path}, {where}{doubt}");
        }

        return matrix.Rows == 1 || (matrix.Columns == 1 && !Shape.Fits(matrix.Rows, 1))
            ? Shape.Orient(matrix.Data)
            : matrix;
    }

    private Dense Pick(Variable file)
    {
        if ((Sheet ?? Range) is not null)
        {
            throw new FormatException(
                "Only tables and workbooks have a 'sheet' or a 'range'. Name the matrix with 'variable'."
            );
        }

        (Dense matrix, string variable) = VariablePath.Read(file, Variable, UsualName, Shape, note =>
            Note?.Invoke($"{Path}: {note}")
        );
        if (variable.Length > 0)
        {
            Found?.Invoke($"variable {variable}");
        }

        return matrix;
    }
}
