using System.Reflection;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Layout;

/// <summary>Holds the source to the layout of docs/development.md.</summary>
public sealed partial class LayerTests
{
    private const int MostFiles = 20;

    // Each project, the projects that it may use, and all its folders. A folder may use only those before it. "." is
    // the project's root. Folders that = joins are one layer: the parts of a model name each other in the released API.
    private static readonly Dictionary<string, (string[] Uses, string Folders)> Layers = new()
    {
        ["StealthReach.Proof"] = ([], "Arithmetic Systems Certificates Monitors Networks Claims Reductions"),
        ["StealthReach.Numerics"] = ([], "Kernels LinearAlgebra Equations Minimisers Sdp Sdp/Modelling"),
        ["StealthReach"] = (
            ["StealthReach.Numerics", "StealthReach.Proof"],
            "Messages Work Systems=Systems/Forms=Systems/Conditions=Systems/Numbers=Systems/Large Monitors Sets Wiring "
                + "Reachability Reachability/Tails Reachability/Supports Reachability/Ellipsoids Findings "
                + "Analysis/Bounds Analysis/Monitoring Analysis/Simulation Analysis/Attacks Analysis/Attacks/Switching "
                + "Analysis Analysis/Evidence Analysis/Detectors Wording Synthesis Findings/Designs Wording/Designs "
                + "Synthesis/Gains Synthesis/Lmi Synthesis/Requirements Synthesis/Requests Synthesis/Gradients "
                + "Synthesis/Tuning Synthesis/Changes Synthesis/Search Synthesis/Tradeoff Defence Exhibits"
        ),
        ["StealthReach.Formats"] = (
            ["StealthReach.Numerics", "StealthReach.Proof", "StealthReach"],
            ". Tables MatrixFiles/Code MatrixFiles/Sheets MatrixFiles Sdpa Models/Tree Models/Parts Models "
                + "Scenarios Results Evidence JobFiles Reports Reports/Charts Reports/Sections Reports/Pages"
        ),
        ["StealthReach.Cli"] = (
            ["StealthReach.Numerics", "StealthReach.Proof", "StealthReach", "StealthReach.Formats"],
            "Display Arguments Jobs Paper Commands ."
        ),
    };

    public static TheoryData<string> Projects =>
        [.. new DirectoryInfo(Source("")).GetDirectories().Select(folder => folder.Name)];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_uses_only_those_below_it(string project)
    {
        IEnumerable<string> declared = XDocument
            .Load(Source($"{project}/{project}.csproj"))
            .Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value));
        IEnumerable<string> compiled = Assembly
            .Load(project)
            .GetReferencedAssemblies()
            .Select(reference => reference.Name!)
            .Where(name => name.StartsWith("StealthReach", StringComparison.Ordinal));

        Assert.Empty(declared.Concat(compiled).Except(Layers[project].Uses));
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_those_before_it(string project)
    {
        Dictionary<string, string> folders = FoldersOfTypes(project);
        string? Home(Type type) => folders.GetValueOrDefault(Outermost(type).FullName!.Split('`')[0]);
        IEnumerable<string> faults =
            from type in Assembly.Load(project).GetTypes()
            where Home(type) is not null
            let rank = Rank(project, Home(type)!)
            from used in TypeUses.Of(type)
            where Home(used) is { } folder && Rank(project, folder) > rank
            where Home(used) != "Wording" || TypeUses.Of(type, member => !GivesWords(member)).Contains(used)
            select $"{Home(type)}/{Outermost(type).Name} uses {Home(used)}/{Outermost(used).Name}";

        AssertNone(faults);
        Assert.Equal(folders.Values.Distinct().Order(), Layers[project].Folders.Split(' ', '=').Order());
    }

    [Fact]
    public void The_checker_names_no_role_in_a_loop() =>
        AssertNone(
            from file in Files(Source("StealthReach.Proof"))
            from Match role in Role().Matches(File.ReadAllText(file))
            select $"{Path.GetFileName(file)} says {role.Value}"
        );

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_namespace_is_its_folder_unless_the_type_is_released(string project)
    {
        string shipped = Source($"{project}/PublicAPI.Shipped.txt");
        string[] released = File.Exists(shipped) ? File.ReadAllLines(shipped) : [];
        static string Space(string type) => type[..type.LastIndexOf('.')];

        AssertNone(
            from type in FoldersOfTypes(project)
            where Space(type.Key) != $"{project}.{type.Value.Replace('/', '.')}".TrimEnd('.')
            where !released.Contains(type.Key)
            select $"{type.Key} is in {type.Value}"
        );
    }

    [Fact]
    public void No_folder_holds_too_many_files() =>
        AssertNone(
            from root in (string[])["src", "tests", "benchmarks"]
            from file in Files(Path.Join(SharedData.Repository, root))
            group file by FolderOf(file, SharedData.Repository) into folder
            where folder.Count() > MostFiles
            select $"{folder.Key} holds too many files"
        );

    [Theory]
    [MemberData(nameof(Projects))]
    public void Only_the_numerics_may_have_unsafe_code(string project) =>
        Assert.Equal(
            project == "StealthReach.Numerics",
            Assembly.Load(project).ManifestModule.IsDefined(typeof(System.Security.UnverifiableCodeAttribute))
        );

    [Fact]
    public void A_use_is_found_in_the_body_of_a_lambda()
    {
        Type[] closures = typeof(Sample).GetNestedTypes(BindingFlags.NonPublic);
        IEnumerable<Type> used = closures.SelectMany(type => TypeUses.Of(type));

        Assert.Contains(typeof(Scratch), used);
        Assert.DoesNotContain(typeof(CommandRun), used);
    }

    // A public member of a result that returns text, such as Summary, may ask Wording for it.
    private static bool GivesWords(MemberInfo member) =>
        member is MethodInfo { IsPublic: true, DeclaringType.IsPublic: true } method
        && (method.ReturnType == typeof(string) || method.ReturnType == typeof(IReadOnlyList<string>));

    private static void AssertNone(IEnumerable<string> faults)
    {
        string[] all = [.. faults.Distinct()];
        Assert.True(all.Length == 0, string.Join('\n', all));
    }

    private static int Rank(string project, string folder)
    {
        int rank = Array.FindIndex(Layers[project].Folders.Split(' '), layer => layer.Split('=').Contains(folder));
        Assert.True(rank >= 0, $"Give {project}/{folder} its place in {nameof(Layers)}.");
        return rank;
    }

    // By the source, because a released type's namespace need not be its folder.
    private static Dictionary<string, string> FoldersOfTypes(string project)
    {
        var folders = new Dictionary<string, string>();
        foreach (string file in Files(Source(project)))
        {
            string text = File.ReadAllText(file);
            foreach (Match type in Declaration().Matches(text))
            {
                folders[$"{Namespace().Match(text).Groups[1]}.{type.Groups[1]}"] = FolderOf(file, Source(project));
            }
        }

        Assert.NotEmpty(folders);
        return folders;
    }

    private static IEnumerable<string> Files(string root) =>
        Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Where(file => !Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar).Contains("obj"));

    private static string FolderOf(string file, string root) =>
        Path.GetRelativePath(root, Path.GetDirectoryName(file)!).Replace('\\', '/');

    private static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    private static string Source(string path) => Path.Join(SharedData.Repository, "src", path);

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:public|internal)(?: [a-z]+)+ ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex("plant|controller|observer", RegexOptions.IgnoreCase)]
    private static partial Regex Role();

    private static class Sample
    {
        public static Func<object> Make() => () => new List<Scratch[]>();
    }
}
