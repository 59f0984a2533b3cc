using StealthReach.Analysis.Bounds;
using StealthReach.Cli.Display;
using StealthReach.Proof.Arithmetic;
using StealthReach.Proof.Monitors;
using StealthReach.Proof.Networks;
using StealthReach.Reachability;
using StealthReach.Systems.Numbers;
using StealthReach.Wiring;

namespace StealthReach.Cli;

/// <summary>
/// On a small model nine tenths of the time go to the runtime, which loads types and compiles what could not be
/// compiled ahead: the vector kernels, and generic code over numbers. So while the main thread reads the arguments and
/// the model, another core bounds a tiny loop and draws a table. It makes no model, as the main thread does that.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (Environment.ProcessorCount > 1 && args is ["analyze" or "attack" or "protect", ..])
        {
            new Thread(() => Run(drawsTable: Array.IndexOf(args, "--json") < 0)) { IsBackground = true }.Start();
        }
    }

    public static (ProvedDistance? Distance, ProvedSet? Set) Run(bool drawsTable)
    {
        var one = new Matrix(1, 1, [1]);
        var numbers = new LoopNumbers(
            new PlantNumbers(0.1 * one, one, new(2, 1, [1, 1]), new(2, 1), one, Matrix.Identity(2)),
            [Interval.Around(0, null, null)],
            Noise.Ball(1, 0.1),
            Noise.Ball(2, 0.1),
            new ControlLaw(new(0, 0), new(0, 2), new(1, 0), new(1, 2), -0.05 * one)
        )
        {
            Observer = new(1, 2, [0.02, 0.02]),
            Watchers = [new Watcher(new QuadraticAlarm(Matrix.Identity(2)), [0, 1], WatchesResidual: true)],
            Limits = [new LimitNumbers("", [1], [0], 1, 1)],
        };
        var loop = new WiredLoop(numbers);
        var bounds = new SetBounds(new AttackedLoop(loop, new Threat([0], [])), new Effort());
        (ProvedDistance?, ProvedSet?) proved = (
            bounds.Distance(loop.Network.Limits[0]),
            bounds.Shape(Dense.Identity(1))
        );
        if (drawsTable)
        {
            DrawTable();
        }

        return proved;
    }

    private static void DrawTable()
    {
        new TextTable(["Name", ">Figure"], [["a b", Text.Number(0.5)]]).Write(TextWriter.Null);
        if (!Console.IsOutputRedirected)
        {
            _ = Terminal.Screen();
        }
    }
}
