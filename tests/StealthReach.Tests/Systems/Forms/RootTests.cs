using System.Numerics;
using StealthReach.Formats;
using StealthReach.Formats.Models;
using StealthReach.Systems;
using StealthReach.Systems.Forms;
using StealthReach.Tests.Support;
using static StealthReach.Tests.Systems.Forms.Responses;

namespace StealthReach.Tests.Systems.Forms;

/// <summary>Zeros and poles that are given as roots, and polynomials that do not define theirs.</summary>
public sealed class RootTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_delayed_pair_has_the_step_response_of_the_textbook()
    {
        // (s² + 4) / (s² + 2 s + 5) answers a step with 4/5 + e⁻ᵗ (cos 2t / 5 − 9 sin 2t / 10).
        var notch = new TransferFunction
        {
            ComplexZeros = [new(0, 2), new(0, -2)],
            ComplexPoles = [new(-1, -2), new(-1, 2)],
            Delay = 0.25,
        };
        static double Exact(double t) =>
            t < 0 ? 0 : 0.8 + (Math.Exp(-t) * ((0.2 * Math.Cos(2 * t)) - (0.9 * Math.Sin(2 * t))));

        Plant plant = Sampling.FromTransfer(TransferMatrix.Continuous([notch]), 0.1);
        AssertAgrees(k => Exact((0.1 * k) - 0.25), Step(plant, 60));
    }

    [Fact]
    public void Real_zeros_beside_slow_poles_keep_their_digits()
    {
        const int Steps = 5000;
        double[] poles = [0.999, 0.998, 0.997, 0.996, 0.995, 0.994];
        double[] signal = [.. Enumerable.Repeat(0.7, Steps)];
        foreach (double pole in poles)
        {
            // (z − 1) / (z − pole), run by itself.
            double state = 0;
            for (int k = 0; k < Steps; k++)
            {
                signal[k] += (pole - 1) * state;
                state += signal[k];
            }
        }

        var highPass = new TransferFunction
        {
            Gain = 0.7,
            Zeros = [1, 1, 1, 1, 1, 1],
            Poles = poles,
        };
        AssertAgrees(k => signal[k], Step(Sampling.FromTransfer(TransferMatrix.Discrete([highPass]), 1), Steps));
    }

    [Theory]
    [InlineData("[-3, -1+2i, -1-2i]")]
    [InlineData("[-1 - 2i, -3, -1 + 2i]")]
    [InlineData("\"[-3; -1.0e+00+2i; \u22121\u22122i]\"")]
    [InlineData("[(-1+2j), (-3+0j), (-1-2.j)]")]
    [InlineData("[-3+1e-16i, -1+2i, -1-2.000000000000001i]")]
    public void Roots_give_the_states_of_their_polynomial_also_after_saving(string poles)
    {
        Plant expected = ModelFile.Load(Write("continuous", "{num: [1, 0, 4], den: [1, 5, 11, 15]}")).Plant;
        LoopModel model = ModelFile.Load(Write("continuous", $"{{gain: 1, zeros: [2i, -2i], poles: {poles}}}"));
        Assert.InRange((model.Plant.A - (Dense)expected.A).MaxAbs(), 0, 1e-13);
        Assert.InRange((model.Plant.C - (Dense)expected.C).MaxAbs(), 0, 1e-13);
        foreach (string saved in new[] { scratch.Path("saved.yaml"), scratch.Path("saved.json") })
        {
            ModelFile.Save(model, saved);
            Plant copy = ModelFile.Load(saved).Plant;
            Assert.Equal(model.Plant.Transfer![0, 0].ComplexPoles, copy.Transfer![0, 0].ComplexPoles);
            Assert.Equal(model.Plant.C, copy.C);
        }
    }

    [Theory]
    [InlineData("poles: [-1+2i]", "-1+2i without its conjugate")]
    [InlineData("poles: [-1+2i, -1-2.001i]", "without its conjugate")]
    [InlineData("poles: [-1+2i, -1-2i, -1+2i]", "without its conjugate")]
    [InlineData("poles: [0 -2i, 2i]", "'0 -2i', which is not one root")]
    [InlineData("poles: [-1+2i -1-2i]", "commas")]
    [InlineData("poles: [-1+2i, -1-2i, []]", "a root such as")]
    [InlineData("poles: [1e999+2i, 1e999-2i]", "finite")]
    [InlineData("zeros: [2i, -2i], poles: -1", "improper")]
    public void Roots_that_could_be_misread_are_refused(string roots, string message)
    {
        string file = Write("continuous", $"{{gain: 1, {roots}}}");
        InputException error = Assert.Throws<InputException>(() => ModelFile.Load(file));
        Assert.Contains("line 1", error.Message, StringComparison.Ordinal);
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_library_refuses_a_root_without_its_conjugate() =>
        Assert.Throws<ModelException>(() => new TransferFunction { ComplexZeros = [Complex.ImaginaryOne] });

    [Theory]
    [InlineData("continuous", "{gain: 1, den: [1, 8, 28, 56, 70, 56, 28, 8, 1]}", null)]
    [InlineData("continuous", "{num: [1, 0, 4], den: [1, 0, 1, 0, 0]}", null)]
    [InlineData("discrete", "{num: [1, 2, 1], den: [1, -2.9, 2.8, -0.9]}", null)]
    [InlineData("discrete", "{gain: 1, den: [1, -2.9985, 2.9970005, -0.9985005]}", null)]
    [InlineData("discrete", "{gain: 1, den: [1, -3.9996, 5.99880006, -3.998800119996, 0.999600059996]}", "den")]
    [InlineData("discrete", "{num: [1, -4, 6, -4, 1], poles: [0.9999, 0.9999, 0.9999, 0.9999]}", "num")]
    public void Only_a_polynomial_that_loses_the_response_gets_a_warning(string time, string entry, string? key)
    {
        IReadOnlyList<string> warnings = ModelFile.Read(Write(time, entry)).Warnings;
        Assert.Equal(key is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, text => Assert.Contains($"a {key} that is too ill", text, StringComparison.Ordinal));
    }

    private string Write(string time, string entry) =>
        scratch.Write(
            "model.yaml",
            $"plant: {{time: {time}, sampleTime: 0.1, transfer: {entry}}}\n"
                + "noise: {process: {peak: 1}, sensor: {peak: 1}}"
        );
}
