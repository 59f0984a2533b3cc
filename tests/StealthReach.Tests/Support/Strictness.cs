using System.Runtime.CompilerServices;
using StealthReach.Analysis;

namespace StealthReach.Tests.Support;

/// <summary>Makes a replay that beats a proof fail whichever test meets it, in a child process too.</summary>
internal static class Strictness
{
    [ModuleInitializer]
    public static void Begin() => Environment.SetEnvironmentVariable(Refutation.StrictVariable, "1");
}
