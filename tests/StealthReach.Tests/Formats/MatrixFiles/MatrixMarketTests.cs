using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles;
using StealthReach.Formats.MatrixFiles.Code;
using static StealthReach.Tests.Formats.Fixture;

namespace StealthReach.Tests.Formats.MatrixFiles;

public sealed class MatrixMarketTests
{
    [Theory]
    [InlineData("coordinate real general|% c||2 3 2|2 3 -1.5D+00|1 2 4", "0 4 0; 0 0 -1.5")]
    [InlineData("COORDINATE Integer Symmetric|2 2 2|2 1 3|2 2 4", "0 3; 3 4")]
    [InlineData("coordinate real symmetric|2 2 1|1 2 3", "0 3; 3 0")]
    [InlineData("coordinate real skew-symmetric|2 2 1|2 1 3", "0 -3; 3 0")]
    [InlineData("coordinate pattern symmetric|2 2 2|1 1|2 1", "1 1; 1 0")]
    [InlineData("coordinate real general|1 2 0", "0 0")]
    [InlineData("array real general|2 2|1|2|3|4", "1 3; 2 4")]
    [InlineData("array real symmetric|3 3|1|2|3|4|5|6", "1 2 3; 2 4 5; 3 5 6")]
    [InlineData("array integer skew-symmetric|3 3|1|2|3", "0 -1 -2; 1 0 -3; 2 3 0")]
    public void Each_kind_gives_its_matrix(string lines, string expected) =>
        AssertSame(MatlabText.Parse(expected, new Shape()), Market(lines).Matrix);

    [Theory]
    [InlineData("coordinate complex general|1 1 1|1 1 2 3", "complex")]
    [InlineData("coordinate real upper|1 1 1|1 1 2", "not known")]
    [InlineData("coordinate real general|2 2 2|1 1 2", "line 3: The file ends")]
    [InlineData("coordinate real general|2 2 1|1 1 2|2 2 3", "line 4: The file goes on")]
    [InlineData("coordinate real general|2 2 1|0 1 2", "from 1 to 2")]
    [InlineData("coordinate real general|2 2 1|1 1 2 3", "as 3 numbers")]
    [InlineData("coordinate real general|2 2 1|1 1 2,5", "'2,5'")]
    [InlineData("coordinate integer general|2 2 1|1 1 2.5", "'2.5'")]
    [InlineData("coordinate real symmetric|2 2 2|2 1 3|1 2 3", "already fixes")]
    [InlineData("coordinate real skew-symmetric|2 2 1|1 1 3", "already fixes")]
    [InlineData("array real symmetric|2 2|1|2|2|3", "goes on")]
    [InlineData("array real symmetric|2 3|1|2|3", "square")]
    [InlineData("coordinate real general|100000 2 0", "the limit is 16384")]
    public void A_file_that_contradicts_itself_is_refused(string lines, string cause) =>
        AssertRefused(() => Market(lines), cause);

    [Fact]
    public void A_repeated_entry_is_added_with_a_warning()
    {
        Reading reading = Market("coordinate real general|1 1 2|1 1 2|1 1 3");
        Assert.Equal([5], reading.Matrix.Data);
        Assert.Contains("line 4", Assert.Single(reading.Warnings));
    }

    [Fact]
    public void A_file_without_its_banner_is_not_taken_for_a_table() =>
        AssertRefused(() => new MatrixFile("a.mtx").Read("2 2 1\n1 1 0.5\n"u8.ToArray()), "%%MatrixMarket");

    private static Reading Market(string lines) => Reading.Of($"%%MatrixMarket matrix {lines.Replace("|", "\r\n")}");
}
