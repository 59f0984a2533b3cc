using StealthReach.Formats;
using StealthReach.Formats.Models;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Systems.Forms.Responses;

namespace StealthReach.Tests.Formats.Models;

/// <summary>E: B, on the plant 6 / (s + 2) in several forms.</summary>
public sealed class InputNoiseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("A: -2, B: 6, C: 1")]
    [InlineData("A: -2, B: 0.01, C: 600, D: 0")]
    [InlineData("transfer: {gain: 6, poles: -2}")]
    public void The_noise_moves_the_output_as_an_input_does(string plant)
    {
        ModelDocument read = Read(plant);
        Assert.Empty(read.Warnings);
        AssertAgrees(k => 3 * (1 - Math.Exp(-0.2 * k)), NoiseStep(read.Model.Plant, 30));
    }

    [Theory]
    [InlineData("D: 1", "plant.D")]
    [InlineData("uncertainty: {B: {relative: 0.1}}", "without its uncertainty")]
    public void What_the_noise_does_not_pass_gets_a_warning(string more, string warning) =>
        Assert.Contains(warning, Assert.Single(Read($"A: -2, B: 6, C: 1, {more}").Warnings), StringComparison.Ordinal);

    [Fact]
    public void A_disturbance_contradicts_it() =>
        Assert.Throws<InputException>(() => Read("transfer: {gain: 6, poles: -2}, disturbance: 1"));

    private ModelDocument Read(string plant) =>
        ModelFile.Read(
            scratch.Write(
                "model.yaml",
                $"plant: {{time: continuous, sampleTime: 0.1, E: B, {plant}}}\n"
                    + "noise: {process: {peak: 1}, sensor: {peak: 1}}"
            )
        );
}
