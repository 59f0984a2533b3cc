using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles;
using static StealthReach.Tests.Formats.Fixture;

namespace StealthReach.Tests.Formats.Tables;

/// <summary>Every cell of a table is read, or passed over with a note, or refused.</summary>
public sealed class PassedOverTests
{
    [Theory]
    [InlineData("a,b,c\n1.5,-2,0\n0.25,0.001,300", "A2:C3", "rows above")]
    [InlineData("1.5,-2,0\n# 9,9,9\n0.25,0.001,300", "A1:C3", "between")]
    [InlineData("2024 noise map\n1.5,-2,0\n0.25,0.001,300\n1) measured at rest", "A2:C3", "rows below")]
    [InlineData("m,1/min,-\n1.5,-2,0\n0.25,0.001,300", "A2:C3", "rows above")]
    [InlineData("1st tank,1.5,-2,0\n2nd tank,0.25,0.001,300", "B1:D2", "to the left")]
    [InlineData("a,b,c,note\n1.5,-2,0,see 3.1\n0.25,0.001,300,see 3.2", "A2:C3", "to the right")]
    [InlineData("\"a\"\t\"b\"\t\"c\"\n\"7\"\t1.5\t-2\t0\n\"3\"\t0.25\t0.001\t300", "B2:D3", "to the left")]
    [InlineData("V1 V2 V3\n1 1.5 -2 0\n2 0.25 0.001 300", "B2:D3", "to the left")]
    [InlineData("\"1\";1,5;-2;0\n\"2\";0,25;0,001;300", "B1:D2", "to the left")]
    [InlineData(",a,b,c\n4,1.5,-2,0\n9,0.25,0.001,300", "B2:D3", "to the left")]
    [InlineData("#,a,b,c\n1,1.5,-2,0\n2,0.25,0.001,300", "B2:D3", "to the left")]
    [InlineData("ID,a,b,c\n101,1.5,-2,0\n205,0.25,0.001,300", "B2:D3", "to the left")]
    [InlineData("state,0,1,2\n0,1.5,-2,0\n1,0.25,0.001,300", "B2:D3", "to the left")]
    [InlineData(",Unnamed: 0,a,b,c\n0,0,1.5,-2,0\n1,1,0.25,0.001,300", "C2:E3", "to the left")]
    [InlineData(",10,20,50\ny1,1.5,-2,0\ny2,0.25,0.001,300", "B2:D3", "rows above")]
    [InlineData("a,b,c\nnp.float64(1.5),-2,0\nnp.float64(0.25),0.001,300", "A2:C3", "rows above")]
    public void A_note_names_the_cells_that_were_taken(string text, string cells, string passedOver)
    {
        var reading = Reading.Of(text);
        AssertSame(M, reading.Matrix);
        Assert.Contains($"took cells {cells} (2 × 3)", Assert.Single(reading.Notes));
        Assert.Contains(passedOver, reading.Notes[0]);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void A_table_that_is_taken_whole_gets_no_note() => Assert.Empty(Reading.Of("1.5,2\n3,4\n\n").Notes);

    [Theory]
    [InlineData("a,b\n0.5,1.5 litres per second\n0.25,2 litres per second", "without units")]
    [InlineData("a,b\n12 mbar,0.5\n14 mbar,0.25", "without units")]
    [InlineData("0.5 m/min,1.5 m/min\n0.25,2", "without units")]
    [InlineData("0.25;2\n~3 kg/h;~4 kg/h", "without units")]
    [InlineData("a (p),b (p)\n1 bar,2 bar\n3 bar,4 bar", "'bar,2' is not a number")]
    [InlineData("a,b\n0.5,=A2*SQRT(Ts)\n0.25,=A3*SQRT(Ts)", "no computed value")]
    [InlineData("a,b\n0.5,about 1.5\n0.25,about 2", "its column may be one of the matrix")]
    [InlineData("a,b\n0.5,NA\n0.25,NA", "its column may be one of the matrix")]
    [InlineData("a,b\nTRUE,0.5\nFALSE,0.25", "its column may be one of the matrix")]
    [InlineData("a,b,c\n0.5,1,\n0.25,2,", "below this heading is empty")]
    [InlineData("0.5,1\nn/a,n/a", "its row may be one of the matrix")]
    [InlineData("NA,NA,3\n4.5,5,6", "its row may be one of the matrix")]
    [InlineData("level,0.5,1\n% open,0.25,2", "a label, or the start of a comment")]
    [InlineData("0,0.1,0.2\n1,0.3,0.4", "B1:C2 without it, or A1:C2 with it")]
    [InlineData("1 0.5\n2 0\n3 7", "index of R or pandas")]
    [InlineData("state,w1,w2\n1,0.5,0\n2,0,2", "index of R or pandas")]
    [InlineData(",,a,b\n0,0,0.5,1\n0,1,0.25,2", "index of R or pandas")]
    [InlineData("plant,i,a,b\nx,0,0.5,1\nx,1,0.25,2", "index of R or pandas")]
    [InlineData("time (s),w1,w2\n0.0,0.5,1\n0.1,0.25,2", "index of R or pandas")]
    [InlineData("w1,w2\n0.5,sigma\n0.25,sigma", "its column may be one of the matrix")]
    [InlineData("w1,w2\nCHF 1,0.5\nCHF 3,0.25", "its column may be one of the matrix")]
    [InlineData("clear\nE = [\n0.5 1\n0.25 2\n]';", "scripts are not run")]
    [InlineData("clear\nE = [\n0.5 1\n0.25 2\n];\nE = Ts*E;", "scripts are not run")]
    [InlineData("b,a,\n0.5,1.5,0\n0.25,2,1", "may be an index")]
    [InlineData("tank,a,b\n3,0.1,0.2\n7,0.3,0.4", "index of R or pandas")]
    [InlineData(",a,b\n0.5,0.1,0.2\n1.5,0.3,0.4", "index of R or pandas")]
    [InlineData("0,1,2\n0.5,0.1,0.2", "column numbers of pandas")]
    public void What_may_be_part_of_the_matrix_is_never_a_remark(string text, string cause) =>
        AssertRefused(() => Reading.Of(text), cause);

    [Theory]
    [InlineData("u1,u2\n0,0.5\n1,0.25", null, 2, "")]
    [InlineData("0,0.5\n1,0.25", 2, 2, "")]
    [InlineData("0,0.5\n1,0.25", null, 2, "If it is an index")]
    [InlineData("0,0.5,0.1\n1,0.25,0.2", 2, 2, "taken for row numbers")]
    [InlineData("a,Total\n0.5,0.5\n0.25,0.25", null, 2, "'Total' was read")]
    public void The_headings_or_the_size_settle_a_first_column_that_counts(
        string text,
        int? needed,
        int columns,
        string warning
    )
    {
        var reading = Reading.Of(text, new Shape(2, needed));
        Assert.Equal(columns, reading.Matrix.Columns);
        Assert.Equal(warning.Length == 0 ? 0 : 1, reading.Warnings.Count);
        Assert.All(reading.Warnings, given => Assert.Contains(warning, given));
    }

    [Fact]
    public void The_headings_of_R_are_checked_against_the_order_of_the_states() =>
        AssertRefused(
            () =>
                Reading.Of(
                    "h2 h1\nx 1.5 2\ny 3 4"u8.ToArray(),
                    new MatrixFile("m")
                    {
                        Names =
                        [
                            ["h1", "h2"],
                        ],
                    }
                ),
            "columns are labelled h2 and h1"
        );

    [Theory]
    [InlineData("\"a\n\nb\",\"c\nd\",e\n9,9,9\n1.5,-2,0\n0.25,0.001,300\n9,9,9", "A3:C4")]
    [InlineData("12\" pipe, \"two\r\nlines\"\r\n\r\n1.5,-2,0,\"x\r\n\"\"y\"\"\"\r\n0.25,0.001,300", "A3:C4")]
    [InlineData("sep=;\n9;9;9\n1,5;-2;0\n0,25;0,001;300\n9;9;9", "A2:C3")]
    public void A_range_counts_rows_as_a_spreadsheet_shows_them(string text, string range)
    {
        var reading = Reading.Of(text, range: range);
        AssertSame(M, reading.Matrix);
        Assert.Contains(range, Assert.Single(reading.Notes));
    }

    [Fact]
    public void A_range_does_not_lose_a_common_factor() =>
        AssertRefused(() => Reading.Of("1.0e+03 *\n1.5 2\n3 4", range: "A2:B3"), "common factor");
}
