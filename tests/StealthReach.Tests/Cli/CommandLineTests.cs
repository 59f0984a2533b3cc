using StealthReach.Cli;
using StealthReach.Cli.Arguments;
using StealthReach.Tests.Support;

namespace StealthReach.Tests.Cli;

public class CommandLineTests
{
    [Fact]
    public void Every_command_is_listed_and_runs_under_its_own_name()
    {
        string help = CommandRun.Of().Output;
        IEnumerable<Type> types = typeof(Subcommand)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(Subcommand)) && !type.IsAbstract);

        Assert.All(types.Select(type => ((Subcommand)Activator.CreateInstance(type)!).Name), name =>
        {
            Assert.Contains($"\n  {name} ", help);
            Assert.Contains($"stealthreach {name} ", CommandRun.Of(name, "--help").Output);
        });
    }

    [Fact]
    public void A_mistyped_command_is_refused()
    {
        CommandRun run = CommandRun.Of("analyse", "example:three-state");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("'analyse'", run.Error);
    }

    [Fact]
    public void A_limit_that_only_noise_with_an_alarm_can_cross_fails_the_check()
    {
        // Noise alone takes x to 2. A quiet monitor leaves only the last step, which adds at most 1.
        using var scratch = new Scratch();
        string model = scratch.Write(
            "model.yaml",
            """
            plant: {time: discrete, A: [[0.5]], B: [[1]], C: [[1], [1]]}
            noise: {process: {norm: 1}, sensor: {norm: 0.001}}
            controller: {K: [[0]]}
            observer: {L: [[0, 0]]}
            monitor: {Pi: [[10000, 0], [0, 10000]]}
            critical: [{name: high, state: x1, max: 1.5}]
            """
        );

        Assert.Equal(
            "safe",
            CommandRun
                .Of("analyze", model, "--attack", "1", "--json")
                .Json.GetProperty("results")[0]
                .GetProperty("verdict")
                .GetString()
        );
        Assert.Equal(1, CommandRun.Of("analyze", model, "--attack", "1", "--fail-on", "unsafe").ExitCode);
    }

    [Fact]
    public void The_warm_up_goes_through_both_kinds_of_bound()
    {
        var (distance, set) = WarmUp.Run(drawsTable: true);

        Assert.True(distance?.Distance > 0);
        Assert.NotNull(set);
    }
}
