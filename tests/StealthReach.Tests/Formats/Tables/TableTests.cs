using System.Text;
using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles;
using StealthReach.Formats.Tables;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Formats.Fixture;

namespace StealthReach.Tests.Formats.Tables;

public sealed class TableTests
{
    [Fact]
    public void A_row_with_semicolons_is_not_split_at_its_commas() =>
        AssertSame(Dense.FromRows([0.5, 0.25]), Table("0,5;0,25"));

    [Theory]
    [InlineData("1.5,-2,0\n0.25,0.001,300")]
    [InlineData("1,5;-2;0\r\n0,25;1,0E-03;300\r\n;;\r\n")]
    [InlineData("1,5\t\u22122\t0\r0,25\t0,001\t300\r\u001A")]
    [InlineData("\"1,5\",\"-2\",\"0\"\n\"0,25\",\"0,001\",\"300\"\n")]
    [InlineData("   1.5000000e+00  -2.0000000e+00   0\n   2.5000000e-01   1.0000000e-03   3.0000000e+02\n")]
    [InlineData("1,5 -2 0\n0,25 0,001 300")]
    [InlineData("sep=|\n1.5|-2|0\n0.25|0.001|300")]
    [InlineData("Gains; tuned, 2024\n2024-05-01\n\na,b,\"c\n(m)\"\n1.5, -2, 0,\n\n0.25, 0.001, 300,\nChecked\n")]
    [InlineData("Gains, 2024\n1.5,-2,0\n0.25,0.001,300")]
    [InlineData("a,b,c,remark\n1.5,-2,0,\n0.25,0.001,300,checked twice")]
    [InlineData("# 1 2 3\n1.5 -2 0\n0.25 0.001 300")]
    [InlineData(";x1;x2;x3\ny1;1,5;-2;0\ny2;0,25;0,001;300")]
    [InlineData(",0,1,2\n0,1.5,-2,0\n1,0.25,0.001,300")]
    [InlineData("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1.5,-2,0\n\"2\",0.25,0.001,300")]
    [InlineData("% gains\nK = [1.5 -2 0\n0.25 0.001 300];\n")]
    [InlineData("0.5 *\n3 -4 0\n0.5 0.002 600")]
    public void A_table_as_people_save_it_gives_the_same_matrix(string text) => AssertSame(M, Table(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("iso-8859-1", false)]
    public void The_encoding_does_not_matter(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes =
        [
            .. marked ? encoding.GetPreamble() : [],
            .. encoding.GetBytes("Höhe;Länge;°C\r\n1,5;-2;0\r\n0,25;0,001;300\r\n"),
        ];
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch.Path("m.csv"), bytes);
        AssertSame(M, new MatrixFile(scratch.Path("m.csv")).Read());
        Assert.Equal(["Höhe", "Länge", "°C"], DelimitedTable.Read(scratch.Path("m.csv")).First().Cells);
    }

    [Theory]
    [InlineData("0,5\n0,25", "ambiguous")]
    [InlineData("1,500\t2\n3\t4", "thousands separator")]
    [InlineData("1.500;2\n3;4", "thousands separator")]
    [InlineData("0.5,\"1,234\"\n3,4", "row 1, column 2")]
    [InlineData("1.234,5;2\n3;4", "thousands separators")]
    [InlineData("1.5,,3\n4,5,6", "row 1, column 2: The cell is empty")]
    [InlineData("1.5,2,3\n4,5", "row 2")]
    [InlineData("y1,1.5,2\ny2,4,5,6", "row 1 at column 3")]
    [InlineData("1.5,2,x\n4,5,6", "row 1 at column 2")]
    [InlineData("x,2.5,3\n4,5,6", "row 1, column 1")]
    [InlineData("1.5,2\nn/a,n/a\n3,4", "row 2, column 1")]
    [InlineData("1.5,2\n#DIV/0!,#DIV/0!", "row 2, column 1")]
    [InlineData("0.5 V,1\n0.7 V,2", "without units")]
    [InlineData("1+2i,1\n3,2.5", "complex")]
    [InlineData("\"1.5,2\n3,4", "never closed")]
    [InlineData("a,b\nc,d", "no row of numbers")]
    [InlineData("", "no numbers")]
    public void A_table_that_could_be_misread_is_refused_with_its_cause(string text, string cause) =>
        AssertRefused(() => Table(text), cause);

    [Fact]
    public void The_size_that_is_needed_settles_a_lone_comma()
    {
        AssertSame(Dense.ColumnVector([0.5, 0.25]), Table("0,5\n0,25", new Shape(2, 1)));
        AssertSame(Dense.FromRows([0, 5], [0, 25]), Table("0,5\n0,25", new Shape { IsSquare = true }));
        AssertSame(Dense.FromRows([1, 2], [3, 4]), Table("u1,u2\n1,2\n3,4"));
        AssertSame(Dense.FromRows([0.5]), Table("0,5", new Shape { IsSquare = true }));
        AssertSame(Dense.ColumnVector([0.083, 1.5]), Table("0,083\n1,5", new Shape(Rows: 2)));
    }

    [Fact]
    public void Column_numbers_are_left_out_only_where_the_size_shows_it()
    {
        AssertSame(Dense.FromRows([0, 1], [0.5, 0]), Table("0,1\n0.5,0", new Shape { IsSquare = true }));
        AssertSame(Dense.FromRows([2, 3], [0.5, 0]), Table("0,1\n2,3\n0.5,0", new Shape { IsSquare = true }));
    }

    [Fact]
    public void An_empty_column_is_named_where_the_size_shows_that_it_is_needed() =>
        AssertRefused(
            () => Table("a,b,c\n,1.5,2", new Shape(Columns: 3)),
            "row 1, column 1: The column below this heading is empty"
        );

    [Fact]
    public void Names_stay_text_and_numbers_stay_exact()
    {
        using var scratch = new Scratch();
        CsvWriter.Write(
            scratch.Path("out.csv"),
            ["name", "value"],
            [
                ["=cmd()", -0.1],
                ["1-2", 3],
                ["a,\"b\"", double.NaN],
                ["a;@b", 1.0 / 3],
                [" +x", null],
            ]
        );
        Assert.Equal(
            "name,value\n'=cmd(),-0.1\n'1-2,3\n\"a,\"\"b\"\"\",\n\"a;'@b\",0.3333333333333333\n' +x,\n",
            File.ReadAllText(scratch.Path("out.csv"))
        );
    }

    private static Dense Table(string text, Shape? shape = null) =>
        new MatrixFile("table.csv") { Shape = shape ?? new Shape() }.Read(Encoding.UTF8.GetBytes(text));
}
