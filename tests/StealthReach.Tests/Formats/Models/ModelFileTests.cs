using System.Text;
using StealthReach.Formats.Models;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Formats.Fixture;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Formats.Models;

public sealed class ModelFileTests : IDisposable
{
    private const string Base = """
        name: Kessel ä
        plant:
          time: discrete
          A: [[0.5, 0.25], [0, -0.5]]
          B: [1, 2]
          C: [1, 0]
          states: [h1, h2]
        noise:
          process: {peak: [0.1, 0.2]}
          sensor: {norm: 0.1}
        controller: {K: [-0.1, 0]}
        observer: {L: [0.5, 0]}
        critical:
          - {name: full, state: h1, max: 20}

        """;

    private const string PlainA = "[[0.5, 0.25], [0, -0.5]]";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("\"0.5 0.25; 0 -0.5\"")]
    [InlineData("[0.5 0.25; 0 -0.5]")]
    [InlineData("[0.5, 0.25; 0, -0.5]")]
    [InlineData("&a [0.5, 0.25; 0, -0.5]")]
    [InlineData("[0.5, 0.25; % it's 😀\n      0, -0.5]")]
    [InlineData("&a \"0.5 0.25\n      0 -0.5\"")]
    [InlineData("[\"0.5 0.25\", \"0 -0.5\"]")]
    [InlineData("[0.5 0.25\n      0 -0.5]")]
    [InlineData("[0.5 0.25; 0 ...\n      -0.5]")]
    [InlineData("\"[0.5 0.25 % first\n      0 ...\n      -0.5]\"")]
    [InlineData("'0.5 0.25; 0\n      -0.5'")]
    [InlineData(">\n    0.5 0.25\n    0 -0.5")]
    [InlineData("\n    0.5 0.25\n    0 -0.5")]
    [InlineData("\n    - 0.5 0.25\n    - 0 -0.5")]
    [InlineData("[[1/2, 1/4], [0, -1/2]]")]
    [InlineData("[[0.5 0.25], [0 -0.5]]")]
    [InlineData("[[0.5, \"0.25\"], [0, \u22120.5]]")]
    [InlineData("[[np.float64(0.5), np.float64(0.25)], [np.int64(0), np.float64(-0.5)]]")]
    [InlineData("!!seq [[!!float 0.5, 0.25], [0, -0.5]]")]
    [InlineData("{file: data\\a.csv}")]
    public void Each_way_to_write_a_matrix_in_yaml_gives_that_matrix(string matrix)
    {
        Directory.CreateDirectory(scratch.Path("data"));
        scratch.Write("data/a.csv", "0,5;0,25\n0;-0,5");
        AssertSame(Dense.FromRows([0.5, 0.25], [0, -0.5]), Load(PlainA, matrix).Model.Plant.A);
    }

    [Fact]
    public void A_flat_list_is_a_row_or_a_column_as_it_fits()
    {
        LoopModel model = Load("", "").Model;
        Assert.Equal(Rows([1], [2]), model.Plant.B);
        Assert.Equal(Rows([1, 0]), model.Plant.C);
        Assert.Equal(Rows([0.5], [0]), model.Observer!.L);
    }

    [Fact]
    public void A_discrete_model_is_never_treated_as_continuous()
    {
        Assert.Equal(0.5, Load("time: discrete", "time: Discrete\n  sampleTime: 2").Model.Plant.A[0, 0]);
        AssertRefused(() => Load("  time: discrete\n", ""), "line 2", "has no time");

        ModelDocument doubtful = Read(Base.Replace("discrete", "continuous\n  sampleTime: 2").Replace("-0.5", "0.9"));
        Assert.Contains("looks discrete", Assert.Single(doubtful.Warnings));
        AssertClose(Math.E, doubtful.Model.Plant.A[0, 0]);
        ModelFile.Save(doubtful.Model, scratch.Path("saved.yaml"));
        Assert.Equal(doubtful.Model.Plant.A, ModelFile.Load(scratch.Path("saved.yaml")).Plant.A);
    }

    [Theory]
    [InlineData("-.inf", 0)]
    [InlineData("-Inf", 0)]
    [InlineData("-Infinity", 0)]
    [InlineData("-1e999", 0)]
    [InlineData("null", 1)]
    [InlineData("[]", 0)]
    [InlineData("", 1)]
    [InlineData("-1e30", 1)]
    [InlineData("-1.7976931348623157e308", 1)]
    public void A_bound_that_means_none_gives_no_limit(string bound, int warnings)
    {
        ModelDocument document = Load("max: 20", $"max: 20, min: {bound}");
        Limit limit = Assert.Single(document.Model.Limits);
        Assert.Equal(("full", 20, warnings), (limit.Name, limit.B, document.Warnings.Count));
    }

    [Fact]
    public void Min_and_max_are_two_limits()
    {
        IReadOnlyList<Limit> limits = Load(
            "max: 20}",
            "max: 20, min: 5}\n  - {c: [1, 1], b: 30, weight: 2}\n  - {state: 2, min: 1}"
        ).Model.Limits;
        Assert.Equal(["full-low", "full-high", "limit2", "h2-low"], limits.Select(limit => limit.Name));
        Assert.Equal([2, 13, 20 / Math.Sqrt(2), 2], limits.Select(limit => limit.DistanceFrom([7, 3])));
    }

    [Theory]
    [InlineData("observer:", "obsrever:", 12, "Did you mean 'observer'?")]
    [InlineData("  C:", "  c:", 6, "Did you mean 'C'?")]
    [InlineData("  C:", "  B:", 6, "also on line 5")]
    [InlineData("norm: 0.1", "norm: 0,1", 10, "decimal comma")]
    [InlineData("{norm: 0.1}", "\n    norm: 0,1", 11, "decimal point")]
    [InlineData("norm: 0.1", "norm:0.1", 10, "space after the colon")]
    [InlineData("norm: 0.1", "norm: -1", 10, "0 or above")]
    [InlineData("norm: 0.1", "std: 1e-170", 10, "past the limits of floating point")]
    [InlineData("norm: 0.1", "norm: 1, peak: 1", 10, "exactly one of")]
    [InlineData("norm: 0.1", "covariance: 1", 10, "has no confidence")]
    [InlineData("[0.1, 0.2]", "[0.1]", 9, "1 channel, but must have 2")]
    [InlineData("B: [1, 2]", "B: [[1, 2]]", 5, "plant.B is 1 × 2")]
    [InlineData("B: [1, 2]", "B: [1, .nan]", 5, "NaN")]
    [InlineData("B: [1, 2]", "B: [1, two]", 5, "'two'")]
    [InlineData("B: [1, 2]", "B: {file: none.mat}", 5, "no such file")]
    [InlineData("[0, -0.5]", "[0]", 4, "Row 2 of plant.A")]
    [InlineData(PlainA, "eye(4001)", 4, "Save a larger one as sparse")]
    [InlineData("time: discrete", "time: continuous", 2, "has no sampleTime")]
    [InlineData("state: h1", "state: H1", 14, "Did you mean 'h1'?")]
    [InlineData("max: 20", "max: 20, min: 21", 14, "min below max")]
    [InlineData("max: 20", "max: -Inf", 14, "no state is safe")]
    [InlineData("max: 20", "max: NaN", 14, "NaN")]
    [InlineData("max: 20}", "max: 20}\n  - {name: full, state: h2, max: 1}", 15, "twice")]
    [InlineData("max: 20}", "max: 20}\n---\nname: other", 16, "second YAML document")]
    [InlineData("{K: [-0.1, 0]}", "{A: 0.5, D: 1}", 11, "needs A, B and C")]
    [InlineData("{L: [0.5, 0]}", "{kalman: {R: -1}}", 12, "negative eigenvalue")]
    [InlineData("critical:", "monitor: {Pi: -1}\ncritical:", 13, "not positive definite")]
    [InlineData("critical:", "monitor: {falseAlarmRate: 0.01}\ncritical:", 13, "needs the covariance")]
    [InlineData("[h1, h2]", "[h1, \"h\\n2\"]", 7, "line break")]
    [InlineData("[h1, h2]", "[h1, {name: \"h\\u20282\"}]", 7, "line break")]
    [InlineData("name: full", "name: \"too\\rfull\"", 14, "line break")]
    [InlineData("max: 20", "max: !degrees 20", 14, "tag '!degrees'")]
    [InlineData("  B:", "\tB:", 5, "tabs")]
    public void A_fault_is_named_with_its_line_and_cure(string old, string replacement, int line, string cure) =>
        AssertRefused(() => Load(old, replacement), $"model.yaml, line {line}:", cure);

    [Fact]
    public void A_plant_past_the_limit_is_refused_at_its_first_row() =>
        AssertRefused(
            () => Load(PlainA, $"[[{string.Join(", ", new int[16385])}], [never read"),
            "line 4",
            "limit of 16384"
        );

    [Fact]
    public void The_model_in_the_manual_is_valid()
    {
        string page = File.ReadAllText(System.IO.Path.Join(SharedData.Repository, "docs", "model-file.md"));
        var run = CommandRun.Of(
            "analyze",
            scratch.Write("manual.yaml", page.Split("```")[1]["yaml".Length..]),
            "--json"
        );
        Assert.Equal(3, run.Json.GetProperty("results").GetArrayLength());
        Assert.Empty(run.Error);
    }

    [Theory]
    [InlineData("H2,H1\n0.25,0.5\n-0.5,0", "columns are labelled H2 and H1")]
    [InlineData(",h1,h2\nh2,0,-0.5\nh1,0.5,0.25", "rows are labelled h2 and h1")]
    public void A_table_in_another_order_than_the_states_is_refused(string table, string cause)
    {
        scratch.Write("a.csv", table);
        AssertRefused(() => Load(PlainA, "{file: a.csv}"), cause);
    }

    [Fact]
    public void An_ill_posed_loop_is_refused() =>
        AssertRefused(
            () => Read(Base.Replace("{K: [-0.1, 0]}", "{D: 0.5}").Replace("  states:", "  D: 2\n  states:")),
            "line 12",
            "ill-posed"
        );

    [Fact]
    public void A_fault_that_is_found_later_gets_its_line() =>
        Assert.Equal("line 12", Load("", "").Locate(new ModelException("observer.L.more", "Unstable.")).Place);

    [Fact]
    public void Deep_nesting_and_alias_bombs_are_refused()
    {
        AssertRefused(() => Load(PlainA, new string('[', 100_000)), "nested more than 16");
        AssertRefused(() => Read("{\"plant\": " + new string('[', 100_000), "model.json"), "nested more than 16");
        IEnumerable<string> levels = Enumerable
            .Range(1, 12)
            .Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]");
        AssertRefused(() => Read($"a0: &a0 [1, 1]\n{string.Join('\n', levels)}"), "aliases");
        AssertRefused(() => Load(PlainA, "&self [*self]"), "no finished anchor");
        Assert.Equal(
            Rows([1], [2]),
            Read(Base.Replace("B: [", "B: &pump [").Replace("L: [0.5, 0]", "L: *pump")).Model.Observer!.L
        );
    }

    [Theory]
    [InlineData("utf-8", "\r\n", 0)]
    [InlineData("utf-16", "\r\n", 0)]
    [InlineData("utf-16BE", "\r", 0)]
    [InlineData("iso-8859-1", "\n\n", 1)]
    public void The_encoding_and_the_line_ends_do_not_matter(string encoding, string lineEnd, int warnings)
    {
        string json = ModelFile.ToJson(Read(Base).Model);
        foreach ((string name, string text) in new[] { ("other.yaml", Base), ("other.json", json) })
        {
            File.WriteAllText(scratch.Path(name), text.Replace("\n", lineEnd), Encoding.GetEncoding(encoding));
            ModelDocument document = ModelFile.Read(scratch.Path(name));
            Assert.Equal((json, warnings), (ModelFile.ToJson(document.Model), document.Warnings.Count));
        }
    }

    [Fact]
    public void Json_may_have_comments_and_the_infinity_of_python()
    {
        string json = ModelFile.ToJson(Read(Base).Model);
        Assert.Single(Read("// note\n" + json.Replace("20}", "20,}"), "model.json").Model.Limits);
        Assert.Single(Read(json.Replace("20}", "20, \"min\": -Infinity}"), "model.json").Model.Limits);
        AssertRefused(() => Read(json.Replace("\"time\"", "\"A\": 1,\n\"time\""), "model.json"), "repeated");
        AssertRefused(
            () => Read(json.Replace("\"discrete\",", "\"discrete\""), "model.json"),
            "line 5",
            "not valid JSON"
        );
    }

    private ModelDocument Load(string old, string replacement) =>
        Read(old.Length == 0 ? Base : Base.Replace(old, replacement));

    private ModelDocument Read(string text, string name = "model.yaml") => ModelFile.Read(scratch.Write(name, text));
}
