using StealthReach.Analysis;
using StealthReach.Benchmarks.Soak;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Certificates;
using StealthReach.Proof.Claims;
using StealthReach.Proof.Monitors;
using StealthReach.Proof.Networks;
using StealthReach.Systems;
using StealthReach.Tests.Soundness;
using StealthReach.Tests.Support;
using StealthReach.Wiring;

namespace StealthReach.Tests.Wiring;

public class WiringTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_network_runs_as_the_printed_equations_do(bool isWhole) => RandomLoops.ForSeeds(150, seed =>
        {
            LoopModel model = isWhole ? new WholeLoop(seed).Model : new SoakLoop(seed).Model;
            Plant plant = model.Plant;
            var random = new Random(seed);
            double[] Draw(int size) => random.Uniform(1, size).Data;
            ScenarioStep Step(int _) =>
                new(Draw(plant.SensorCount), Draw(plant.ProcessNoiseCount), Draw(plant.SensorNoiseCount))
                {
                    Actuators = [.. Draw(plant.InputCount).Select(x => x > 0.6 ? 4 * (x - 0.8) : (double?)null)],
                    PlantError = Draw(plant.Uncertainty?.Entries(plant).Count ?? 0),
                };

            var oracle = new PlainReplay(model);
            foreach (SimulationSample sample in new Simulator(model).Run(Enumerable.Range(0, 12).Select(Step)))
            {
                PlainMoment plain = oracle.Step(sample.Signals);
                AssertNear(plain.State, sample.State.Zip(plant.OperatingPoint, (value, rest) => value - rest));
                AssertNear([.. plain.Command, .. plain.Applied], [.. sample.Command, .. sample.Input]);
                AssertNear([.. plain.Reading, .. plain.Residual], [.. sample.Reading, .. sample.Residual]);
                AssertNear([plain.Level], [sample.Monitor]);
            }
        });

    [Fact]
    public void Signals_that_are_defined_in_a_circle_are_refused()
    {
        var draft = new NetworkDraft();
        Wire[] both = draft.Declare("signal", 2);
        draft.Define(both, [new Linear(both[1]), new Clip(both[0], Interval.Within(1))]);

        Assert.Contains("circle", Assert.Throws<CertificateException>(() => new Replay(draft.Finish())).Message);
    }

    // p⁺ = p/2 + w and q⁺ = q/2, so p − q is followed by itself. Of p alone nothing is then known.
    [Fact]
    public void A_coordinate_that_is_forgotten_has_no_bound()
    {
        var draft = new NetworkDraft();
        Wire[] states = draft.Declare("state", 2);
        draft.Define(
            states,
            [new State((0.5 * (Form)states[0]) + draft.Source("w", 1)), new State(0.5 * (Form)states[1])]
        );
        Network network = draft.Finish() with
        {
            Layout = new StealthReach.Proof.Networks.Layout([new Coordinate(states[0], states[1])])
            {
                Forgotten = [new Coordinate(states[1])],
            },
        };

        EnclosedNetwork enclosed = Enclose.Whole(network, new Boxes(network, []));

        Assert.Equal([0.5, 1], enclosed.System.Matrix.Value.Data);
        Assert.Equal([1], enclosed.Rows((Form)states[0] - states[1])!.Value.Data);
        Assert.Null(enclosed.Rows(states[0]));
    }

    // A lie goes through two clips in a row. Whichever an alarm sees, that and those before it cannot be held.
    [Theory]
    [InlineData(0, true, true)]
    [InlineData(1, false, true)]
    [InlineData(2, false, false)]
    public void A_box_may_lean_only_on_alarms_that_do_not_see_its_clip(int watched, bool first, bool second)
    {
        var draft = new NetworkDraft();
        Wire lie = draft.Add("signal", new Forged(Form.Zero))[0];
        Wire once = draft.Add("signal", new Clip(lie, Interval.Within(1)))[0];
        Wire twice = draft.Add("signal", new Clip(once, Interval.Within(1)))[0];
        Wire[] chain = [lie, once, twice];
        Network network = draft.Finish().Holding([lie, once], out _) with
        {
            Assumed = [lie, once],
            Watches = [new Watch(new ThresholdAlarm([0.5]), [chain[watched]])],
        };
        bool IsProvable(Wire signal)
        {
            var premise = new Premise([new Box(network.Names[signal.Id], -0.9, 0.9)], []);
            var assumed = new AssumedNetwork(network, premise);
            return Record.Exception(() => assumed.Obligations(CancellationToken.None).ToArray()) is null;
        }

        Assert.Equal((first, second), (IsProvable(lie), IsProvable(once)));
    }

    private static void AssertNear(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected, actual, (p, q) => Math.Abs(p - q) <= 1e-9 * (1 + Math.Abs(p)));
}
