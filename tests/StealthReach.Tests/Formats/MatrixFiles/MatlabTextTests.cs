using CsCheck;
using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles.Code;
using static StealthReach.Tests.Formats.Fixture;

namespace StealthReach.Tests.Formats.MatrixFiles;

public sealed class MatlabTextTests
{
    [Theory]
    [InlineData("[1.5 -2 0; 0.25 1e-3 300]")]
    [InlineData("1.5, -2, 0;\n.25, 1E-3, +300;")]
    [InlineData("A = [1.5,-2,0 % first; row\n% a whole line\n 1/4\t1d-3 3e2];")]
    [InlineData("[1.5 ... goes on\n-2 0\n%{\n9 9 9\n%}\n0.25 0.001 300]")]
    [InlineData("1.5 \u22122 0; 0.25 1e\u22123\u00A0300")]
    [InlineData("[1.5 0.25; -2 0.001; 0 300]'")]
    [InlineData("A =\n\n   1.0e+03 *\n\n    0.0015   -0.0020         0\n    0.00025  0.000001   0.3000\n")]
    [InlineData("A = 2×3\n 1.5 -2 0\n 0.25 0.001 300")]
    [InlineData("0.5 * [3 -4 0; 0.5 0.002 600]")]
    [InlineData("  Columns 1 through 2\n\n 1.5 -2\n 0.25 0.001\n\n  Column 3\n\n 0\n 300\n")]
    [InlineData(" Columns 1 and 2:\n\n 1.5 -2\n 0.25 0.001\n\n Column 3:\n\n 0\n 300\n")]
    [InlineData("[[ 1.5e+00 -2.0e+00\n   0.0e+00]\n [ 2.5e-01  1.0e-03\n   3.0e+02]]")]
    [InlineData("array([[1.5, -2. , 0. ],\n       [0.25, 0.001, 300.]], dtype=float32)")]
    [InlineData("np.array([[1.5, 0.25], [-2, 0.001], [0, 300]]).T")]
    [InlineData("[[np.float64(1.5), np.int64(-2), 0], [numpy.float32(0.25), np.float64(1e-3), np.uint16(300)]]")]
    [InlineData("np.float64(0.5) * np.asarray([[3, -4, 0], [0.5, 0.002, 600]], dtype='float64', order='F',)")]
    [InlineData("array([[1.5, -2, 0], [0.25, 0.001, 300]], shape=(2, 3), dtype=np.float64)")]
    [InlineData("[1.5 -2 0\n#{\n9 9 9\n#{\n#}\n8 8 8\n#}\n0.25 0.001 300]")]
    public void Each_way_to_write_a_matrix_gives_that_matrix(string text) =>
        Support.Matrices.AssertClose(M, MatlabText.Parse(text, new Shape()), 1e-18);

    [Fact]
    public void A_minus_sign_after_a_continuation_starts_an_entry()
    {
        AssertSame(Dense.FromRows([1, 2, -3]), MatlabText.Parse("[1 2 ...\n-3]", new Shape()));
        AssertSame(Dense.FromRows([1, 2, -3]), MatlabText.Parse("[1 2...\n-3]", new Shape()));
    }

    [Fact]
    public void The_usual_functions_make_matrices()
    {
        AssertSame(Dense.Diagonal([0.1, 0.1]), MatlabText.Parse("0.1*eye(2)", new Shape()));
        AssertSame(Dense.Diagonal([2, 6]), MatlabText.Parse("2 * diag([1 3])", new Shape()));
        AssertSame(Dense.Diagonal([2, 2]), MatlabText.Parse("2 * np.eye(2, dtype=int)", new Shape()));
        AssertSame(Dense.ColumnVector([3, 3]), MatlabText.Parse("3 * np.ones(2)", new Shape(Rows: 2)));
        AssertSame(Dense.FromRows([1, 1], [1, 1]), MatlabText.Parse("ones(2)", new Shape(Rows: 2)));
        AssertSame(new Dense(2, 3), MatlabText.Parse("np.zeros((2, 3))", new Shape()));
        AssertSame(Dense.ColumnVector([1, 1]), MatlabText.Parse("ones(2,1)", new Shape()));
    }

    [Theory]
    [InlineData("[1 - 2]", "Sums")]
    [InlineData("[1-2]", "Sums")]
    [InlineData("[1 2 ...\n- 3]", "Sums")]
    [InlineData("[1 2 ... -3]", "must end a line")]
    [InlineData("[[1 2]\n ...\n [3 4]]", "NumPy")]
    [InlineData("[1 2; 3]", "Row 2 has 1 entry, but row 1 has 2")]
    [InlineData("[1,,2]", "empty")]
    [InlineData("[1 2", "brackets")]
    [InlineData("[1 2] [3 4]", "brackets")]
    [InlineData("[[1;2] [3;4]]", "brackets")]
    [InlineData("1.0000 + 2.0000i", "complex")]
    [InlineData("[[1.+2.j]]", "complex")]
    [InlineData("0,5 0,25", "decimal commas")]
    [InlineData("0,083; 0,031", "decimal commas")]
    [InlineData("2 * 3 4", "not clear")]
    [InlineData("5% 3%", "percentage")]
    [InlineData("expm([1 2; 3 4])", "not known")]
    [InlineData("eye(1e9)", "limit")]
    [InlineData("Columns 1 through 2\n1 2\nColumn 4\n3", "whole output")]
    [InlineData("np.array([[1, 2]], dtype=float) / np.sqrt(2)", "follows the keyword")]
    [InlineData("np.array([[1, 2]], dtype=float).reshape(2, 1)", "follows the keyword")]
    [InlineData("np.array([[1, 2]], dtype=float).clip(0, max=1)", "follows the keyword")]
    [InlineData("np.array([[1.5, 2]], dtype=int)", "dtype=int")]
    [InlineData("np.array([[-1, 2]], dtype=np.uint8)", "would change")]
    [InlineData("array([[1, 2]], shape=(2, 2))", "would change")]
    [InlineData("np.diag([1, 2], k=1)", "k=1")]
    [InlineData("np.diag([[1, 2]])", "flat list")]
    [InlineData("sigma * np.eye(2)", "not known")]
    [InlineData("A + np.array([[1, 2]])", "not known")]
    [InlineData("[np.int64(1.5), 2]", "not a number")]
    [InlineData("E *= [1 2]", "brackets")]
    [InlineData("E' = [1 2; 3 4]", "brackets")]
    [InlineData("E.T = [[1, 2], [3, 4]]", "brackets")]
    [InlineData("A = 3×2\n1 2\n3 4", "given as 3×2")]
    [InlineData("1 2\n%{\n3 4", "never closed")]
    [InlineData("1 2 #N/A\n3 4 #REF!", "spreadsheet's error")]
    public void What_could_be_misread_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => MatlabText.Parse(text, new Shape())).Message);

    [Fact]
    public void Any_numbers_survive_printing_and_parsing() =>
        Gen
            .Double.Where(double.IsFinite)
            .Array[6]
            .Sample(
                values =>
                {
                    string text = string.Join(
                        ";\n",
                        values.Chunk(2).Select(row => string.Join(' ', row.Select(NumberText.Write)))
                    );
                    AssertSame(new Dense(3, 2, values), MatlabText.Parse($"[{text}]", new Shape()));
                },
                seed: "0000000000a1",
                threads: 1
            );
}
