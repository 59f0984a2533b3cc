using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;
using StealthReach.Analysis;
using StealthReach.Formats.Models;
using StealthReach.Formats.Sdpa;
using StealthReach.Numerics.Sdp;
using StealthReach.Synthesis.Lmi;
using StealthReach.Synthesis.Requests;
using StealthReach.Systems;
using StealthReach.Tests.Support;
using StealthReach.Wording.Designs;
using static StealthReach.Tests.Support.Matrices;

namespace StealthReach.Tests.Synthesis.Lmi;

public class LmiSynthesisTests
{
    private static readonly LoopModel Paper = PaperLoop.Model;
    private static readonly LmiSettings Settings = new(3, new ObserverDisk(0, 0.99)) { Threads = 1 };
    private static readonly LmiSettings Distance = Settings with { Cost = LmiCost.Distance };

    public static TheoryData<int[], double, double, bool, double> PrintedOptima =>
        new()
        {
            { [2], 0.7, 0.5, false, 12.17011 },
            { [1, 2], 0.8, 0.8, false, 18.12427 },
            { [2, 3], 0.7, 0.3, true, 3.521598 },
            { [1, 2, 3], 0.9, 0.3, false, 20.21822 },
        };

    [Theory]
    [MemberData(nameof(PrintedOptima))]
    public void The_printed_SDP_has_the_reference_optimum(
        int[] sensors,
        double a,
        double b,
        bool isDistance,
        double optimum
    )
    {
        LmiSettings settings = (isDistance ? Distance : Settings) with { A = a, B = b };

        LmiCandidate design = Assert.Single(LmiSynthesis.Search(Paper, [new(sensors)], settings));

        AssertClose(optimum, design.Cost, 1e-6);
        AssertClose((3 - a) / (1 - a) * optimum, design.Bound, 1e-6);
        Assert.Equal((a, b, 1), (design.A, design.B, design.Lambda));
        AssertMeets(Paper, settings, design);
    }

    [Theory]
    [MemberData(nameof(PrintedOptima))]
    public void CSDP_agrees_on_the_exported_file(int[] sensors, double a, double b, bool isDistance, double optimum)
    {
        LmiSettings settings = isDistance ? Distance : Settings;
        AssertClose(optimum, Csdp(LmiSynthesis.Problem(Paper, [new(sensors)], settings with { A = a, B = b })), 1e-5);

        LmiCandidate searched = LmiSynthesis.Search(Paper, [new(sensors)], settings)[0];
        AssertClose(searched.Cost, Csdp(searched.Problem), 1e-4);
        Assert.True(searched.Bound < (3 - a) / (1 - a) * optimum);
    }

    [Theory]
    [InlineData("the paper's")]
    [InlineData("peaks")]
    [InlineData("no sensor noise")]
    [InlineData("no process noise")]
    [InlineData("narrow E, wide F")]
    [InlineData("no inputs")]
    [InlineData("unequal noises")]
    [InlineData("unstable")]
    [InlineData("slow")]
    public void Every_design_keeps_its_promises(string kind)
    {
        LoopModel model = Variant(kind);
        LmiSettings settings =
            kind == "slow" ? Distance with { ObserverDisk = new ObserverDisk(0, 0.99999) } : Distance;
        AttackSet[] family = kind == "unstable" ? [new(2)] : [new(1), new(2)];

        IReadOnlyList<LmiCandidate> designs = LmiSynthesis.Search(model, family, settings);

        Assert.NotEmpty(designs);
        Assert.Equal(designs.OrderBy(design => design.Bound), designs);
        Assert.All(designs, design => AssertMeets(model, settings, design));
    }

    [Theory]
    [InlineData("the paper's")]
    [InlineData("peaks")]
    [InlineData("narrow E, wide F")]
    public void The_bound_holds_the_true_stealthy_set_of_every_attack(string kind)
    {
        LoopModel model = Variant(kind);
        AttackSet[] family = [new(1), new(2), new(3)];

        LmiCandidate design = LmiSynthesis.Search(model, family, Distance)[0];

        var analyzer = new SecurityAnalyzer(
            Closed(model, design),
            new AnalysisOptions { Metrics = Metrics.Distance, BoundsOnly = true }
        );
        double reach = family.Max(set => 15 - analyzer.AnalyzeSet(set).Limits[0].Distance);
        Assert.InRange(Math.Sqrt(design.Bound), reach, 5 * reach);
    }

    [Fact]
    public void A_loop_that_can_shut_out_all_noise_still_gets_a_design()
    {
        LoopModel model = Paper with { ProcessNoise = NoiseBound.None };

        LmiCandidate design = LmiSynthesis.Search(model, [new(1)], Settings)[0];

        Assert.InRange(design.Bound, 0, 0.1);
        AssertMeets(model, Settings, design);
    }

    [Fact]
    public void The_observer_obeys_a_disk_off_the_origin()
    {
        LmiSettings settings = Settings with { ObserverDisk = new ObserverDisk(0.4, 0.2) };

        AssertMeets(Paper, settings, LmiSynthesis.Search(Paper, [new(2)], settings)[0]);
    }

    [Fact]
    public void Units_do_not_change_the_bound()
    {
        Plant plant = Paper.Plant;
        (Dense x, Dense perX) = (Dense.Diagonal([1e6, 1, 1e-6]), Dense.Diagonal([1e-6, 1, 1e6]));
        (Dense y, Dense perU) = (Dense.Diagonal([1e-5, 1e7, 1]), Dense.Diagonal([1e-8, 1e4]));
        var scaled = new Plant(
            (x * plant.A * perX).ToMatrix(),
            (x * plant.B * perU).ToMatrix(),
            (y * plant.C * perX).ToMatrix(),
            null,
            (1e3 * x).ToMatrix(),
            (1e3 * y).ToMatrix()
        );
        var model = new LoopModel(scaled, NoiseBound.NormSquared(1e-6), NoiseBound.NormSquared(1.7724538509e-6))
        {
            Limits = [new Limit("x1-low", [-1e-6, 0, 0], 15)],
            Performance = new Performance(Rows([0, 0, 0.25e12]), d1: Rows([0, 0, 1e9])),
        };

        double bound = LmiSynthesis.Search(model, [new(2)], Distance with { Gamma = 3e9 })[0].Bound;

        AssertClose(LmiSynthesis.Search(Paper, [new(2)], Distance)[0].Bound, bound, 5e-3);
        AssertClose(1e9 * LmiSynthesis.LeastGain(Paper)!.Value.Gain, LmiSynthesis.LeastGain(model)!.Value.Gain, 1e-3);
    }

    [Fact]
    public void Threads_do_not_change_the_designs()
    {
        double[] Entries(int threads) =>
            [
                .. LmiSynthesis
                    .Search(Paper, [new(1)], Settings with { Threads = threads })
                    .SelectMany(design => design.Controller.A.Data),
            ];

        Assert.Equal(Entries(1), Entries(4));
    }

    [Fact]
    public void One_constant_can_be_fixed_alone()
    {
        Assert.Equal(
            [0.75],
            LmiSynthesis.Search(Paper, [new(2)], Settings with { A = 0.75 }).Select(design => design.A).Distinct()
        );
        Assert.Equal(
            [0.25],
            LmiSynthesis.Search(Paper, [new(2)], Settings with { B = 0.25 }).Select(design => design.B).Distinct()
        );
    }

    [Fact]
    public void An_impossible_gain_gives_no_design_but_still_a_problem()
    {
        LmiSettings settings = Settings with { Gamma = 0.9 };

        Assert.Empty(LmiSynthesis.Search(Paper, [new(2)], settings));
        Assert.Equal(SdpStatus.Infeasible, SdpSolver.Solve(LmiSynthesis.Problem(Paper, [new(2)], settings)).Status);
    }

    [Fact]
    public void Large_plants_and_large_families_are_refused_with_the_reason()
    {
        static LoopModel Sized(int states, int sensors) =>
            new(
                new Plant(
                    Matrix<double>.Build.Dense(states, states),
                    Matrix<double>.Build.Dense(states, 3),
                    Matrix<double>.Build.Dense(sensors, states)
                ),
                NoiseBound.None,
                NoiseBound.None
            );

        Assert.Null(LmiSynthesis.WhyTooLarge(Sized(30, 5), AttackSet.UpTo(5, 1)));
        Assert.Contains("48 states", NoteWording.Of(LmiSynthesis.WhyTooLarge(Sized(48, 1), [new(1)])!));
        Assert.Contains(
            "1023 attack sets",
            NoteWording.Of(LmiSynthesis.WhyTooLarge(Sized(4, 10), AttackSet.UpTo(10, 10))!)
        );
    }

    [Theory]
    [Trait("Category", "Shared")]
    [InlineData("aircraft")]
    [InlineData("batch-reactor")]
    [InlineData("quadruple-tank")]
    [InlineData("stirred-tank")]
    [InlineData("two-area-grid")]
    public void Published_plants_get_a_design(string name)
    {
        LoopModel model = ModelFile.Load(SharedData.Path($"models/{name}.json"));
        LmiSettings settings = Settings with { Gamma = model.Performance!.Gamma!.Value };

        AssertMeets(model, settings, LmiSynthesis.Search(model, [new(2)], settings)[0]);
    }

    private static LoopModel Variant(string kind)
    {
        Plant plant = Paper.Plant;
        LoopModel With(Plant other) =>
            new(other, Paper.ProcessNoise, Paper.SensorNoise)
            {
                Limits = Paper.Limits,
                Performance = new Performance(Paper.Performance!.Cs),
            };

        return kind switch
        {
            "peaks" => Paper with
            {
                ProcessNoise = NoiseBound.Peak(1, 0, 0.3),
                SensorNoise = NoiseBound.Peak(0.5, 1, 0.1),
            },
            "unequal noises" => Paper with { ProcessNoise = NoiseBound.Norm(1e-3), SensorNoise = NoiseBound.Norm(1e2) },
            "no sensor noise" => Paper with { SensorNoise = NoiseBound.None },
            "no process noise" => Paper with { ProcessNoise = NoiseBound.None },
            "narrow E, wide F" => With(
                new Plant(
                    plant.A,
                    plant.B,
                    plant.C,
                    null,
                    Rows([1], [0], [1]),
                    Rows([1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 0])
                )
            ),
            "no inputs" => With(new Plant(plant.A, Matrix<double>.Build.Dense(3, 0), plant.C)),
            "unstable" => With(new Plant(1.25 * plant.A, plant.B, plant.C)),
            "slow" => With(
                new Plant(
                    ((1 - 1e-3) * Matrix<double>.Build.DenseIdentity(3)) + (1e-3 * plant.A),
                    1e-3 * plant.B,
                    plant.C,
                    null,
                    1e-3 * plant.E
                )
            ),
            _ => Paper,
        };
    }

    private static LoopModel Closed(LoopModel model, LmiCandidate design) =>
        model with
        {
            Controller = OutputFeedback.FromEffective(design.Controller, model.Plant),
            Observer = new Observer(design.L.ToMatrix()),
            Monitor = null,
        };

    private static void AssertMeets(LoopModel model, LmiSettings settings, LmiCandidate design)
    {
        var loop = new ClosedLoop(Closed(model, design));

        Assert.InRange(DesignCheck.Gain(loop.Model, default), 0, settings.Gamma);
        Assert.All(Spectrum.Eigenvalues(loop.A - (loop.L * loop.C)), pole =>
            Assert.InRange((pole - settings.ObserverDisk.Center).Magnitude, 0, settings.ObserverDisk.Radius)
        );
    }

    private static double Csdp(SdpProblem problem)
    {
        using var scratch = new Scratch();
        SdpaFile.Write(scratch.Path("p.dat-s"), problem, "A design problem");
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo("csdp", ["p.dat-s"])
                {
                    WorkingDirectory = scratch.Folder,
                    RedirectStandardOutput = true,
                }
            )!;
            string log = process.StandardOutput.ReadToEnd();
            return double.Parse(
                Regex.Match(log, @"Dual objective value: (\S+)").Groups[1].Value,
                CultureInfo.InvariantCulture
            );
        }
        catch (Win32Exception)
        {
            Assert.Skip("This test needs csdp, from Debian's coinor-csdp.");
            throw;
        }
    }
}
