using System.Text;
using StealthReach.Formats;
using StealthReach.Formats.MatrixFiles;
using StealthReach.Formats.MatrixFiles.Code;
using StealthReach.Formats.Models;
using StealthReach.Formats.Models.Tree;
using StealthReach.Formats.Scenarios;
using StealthReach.Formats.Tables;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Formats;

/// <summary>Damaged input ends in a value or a clean error, without taking much memory.</summary>
public sealed class MutationTests
{
    private const long MostBytes = 300 << 20;

    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("STEALTHREACH_MUTATIONS"),
        out int rounds
    )
        ? rounds
        : 1000;
    private static readonly byte[] Edges = [0, 1, 2, 5, 8, 14, 15, 0x7F, 0x80, 0xFF];
    private static readonly byte[] Signs = "[](){};,.:-+*/%#&!|>='\"\n\t 0199e"u8.ToArray();

    [Theory]
    [InlineData("plain.mat", "M S sys.inner.M whole")]
    [InlineData("compressed.mat", "M S sys.inner.M")]
    [InlineData("octave-v7.mat", "runs(2).A cells{2}")]
    [InlineData("level4.mat", "M whole")]
    [InlineData("rows.npy", "M")]
    [InlineData("plain.npz", "M half")]
    [InlineData("compressed.npz", "F")]
    [InlineData("octave-text.mat", "M S whole runs(2).A cells{2} I steps truth")]
    [InlineData("octave-zipped.mat", "M")]
    public void Mutated_files(string name, string variables)
    {
        string[] paths = variables.Split(' ');
        int round = 0;
        Survives(File.ReadAllBytes(Fixture.Path(name)), bytes =>
            new MatrixFile(name) { Variable = paths[round++ % paths.Length] }.Read(bytes)
        );
    }

    [Theory]
    [InlineData("A = 1.0e+03 * [1.5, -2 ... more\n 0 % note\n 1/4 1e-3 300]';")]
    [InlineData("B =\n 1.0e-03 *\n Columns 1 through 2\n 1 2\n 3 4\n Column 3\n 5\n 6\n")]
    [InlineData("np.array([[1., 2.],\n [3., 4.]], dtype=float)")]
    [InlineData("Q = 2 * np.diag([1, 2])")]
    [InlineData("0.1 * eye(2, 3)")]
    [InlineData("A = 1×2\n%{\n9\n%}\n[[np.float64(0.5), np.int32(2)]]")]
    [InlineData("np.array([[1, 2]], shape=(1, 2), dtype='int8')")]
    public void Mutated_matlab_text(string text) => Survives(Encoding.UTF8.GetBytes(text), bytes =>
        {
            try
            {
                return MatlabText.Parse(Encoding.UTF8.GetString(bytes), new Shape(Rows: 2));
            }
            catch (FormatException error) when (error.Source == typeof(MatlabText).Assembly.GetName().Name)
            {
                throw new InputException("text", null, error.Message);
            }
        });

    [Theory]
    [InlineData("sep=;\nTitle\n;a;\"b\"\n0;1,5;2\n1;3;4,25\n")]
    [InlineData(",0,1\n0,1.5,2\n1,3,4\n")]
    [InlineData("0,5\n0,25\n")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 1.5 2\n\"2\" 3 4\n")]
    [InlineData("index,\"a\nb\",c,note\n0,1.5,2,ok\n# 1\n1,3,4,\nEnd\n")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 3\n1 1 1.5\n3 1 -2\n3 3 4\n")]
    [InlineData("%%MatrixMarket matrix array integer skew-symmetric\n3 3\n1\n2\n3\n")]
    public void Mutated_tables(string text) =>
        Survives(Encoding.UTF8.GetBytes(text), bytes => new MatrixFile("table.csv").Read(bytes));

    [Fact]
    public void Mutated_tables_under_a_range() =>
        Survives("\"a\nb\",c\n1,2.5\n3,4\n5,6\n"u8.ToArray(), bytes =>
            new MatrixFile("table.csv") { Range = "A2:B3" }.Read(bytes)
        );

    [Fact]
    public void Mutated_sheets() =>
        Survives(
            """<row r="1"><c r="A1"><f t="array" ref="A1:B1">1+1</f><v>2</v></c><c><v>3</v></c></row>"""u8.ToArray(),
            bytes => new MatrixFile("book.xlsx").Read(Xlsx.Of("", Encoding.UTF8.GetString(bytes)))
        );

    [Fact]
    public void Mutated_games() =>
        SurvivesAsFile("Costs\ndesign,a,\"b\nc\"\nx,1.5,-\n,,\ny,3,\nTotal,4,5\n", path => GameMatrixFile.Read(path));

    [Fact]
    public void Mutated_scenarios()
    {
        var model = new LoopModel(new Plant(Rows([0.5]), Rows([1]), Rows([1])), NoiseBound.Norm(1), NoiseBound.Norm(1));
        SurvivesAsFile("Run\n# k delta1 v1 eta1 x\ns V V V\n0 2.5 0.1 0 7\n1 -3 0 0.2 8\n", path =>
            ScenarioFile.Read(path, model).ToArray()
        );
    }

    [Theory]
    [InlineData("three-state", true)]
    [InlineData("inverted-pendulum", false)]
    [InlineData("platoon", false)]
    [InlineData("wood-berry", false)]
    [InlineData("motor-drive", true)]
    public void Mutated_models(string example, bool asJson)
    {
        string text = asJson
            ? ModelFile.ToJson(ExampleModels.Load(example))
            : string.Join(
                '\n',
                ExampleModels.Yaml(example).Split('\n').Where(line => !line.TrimStart().StartsWith('#'))
            );
        Survives(Encoding.UTF8.GetBytes(text), bytes => new ModelDocument(
            TextFile.Decode(bytes, "model"),
            new ModelSource("model")
        ));
    }

    private static void SurvivesAsFile(string text, Func<string, object> read)
    {
        using var scratch = new Scratch();
        Survives(Encoding.UTF8.GetBytes(text), bytes =>
        {
            File.WriteAllBytes(scratch.Path("mutated"), bytes);
            return read(scratch.Path("mutated"));
        });
    }

    private static void Survives(byte[] original, Func<byte[], object> read)
    {
        var random = new Random(original.Length);
        int refused = 0;
        for (int round = 0; round < Rounds; round++)
        {
            byte[] bytes = Mutate(original, random);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(() => read(bytes));
            if (error is not (null or InputException))
            {
                Assert.Fail($"Round {round}: {error}\n{Encoding.UTF8.GetString(bytes)}");
            }

            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, Rounds - 1);
    }

    private static byte[] Mutate(byte[] original, Random random)
    {
        byte[] bytes = [.. original];
        for (int edits = random.Next(1, 4); edits > 0 && bytes.Length > 0; edits--)
        {
            int at = random.Next(bytes.Length);
            int end = Math.Min(bytes.Length, at + random.Next(1, 9));
            bytes = random.Next(12) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 or 4 => [.. bytes[..at], Signs[random.Next(Signs.Length)], .. bytes[at..]],
                5 or 6 => [.. bytes[..at], Edges[random.Next(Edges.Length)], .. bytes[(at + 1)..]],
                7 or 8 or 9 => [.. bytes[..at], Signs[random.Next(Signs.Length)], .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
            };
        }

        return bytes;
    }
}
