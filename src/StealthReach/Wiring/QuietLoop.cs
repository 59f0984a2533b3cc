using static StealthReach.Wiring.LoopChanges;

namespace StealthReach.Wiring;

/// <summary>The loop that tunes a monitor: with no attack, no clipping and no error in the model.</summary>
internal static class QuietLoop
{
    /// <summary>
    /// The network, laid out to follow e if the residuals are wanted or the controller needs it, and then x and xc if
    /// the readings are wanted.
    /// </summary>
    public static Network Of(WiredLoop loop, bool residuals, bool readings)
    {
        LoopWires wires = loop.Wires;
        bool observes = residuals || loop.UsesEstimate;
        Network quiet = loop.Network.AttackFree() with { Watches = [], Limits = [], Assumed = [], Risk = null };
        Coordinate[] closed = [.. Coordinates([.. wires.States, .. wires.ControllerStates])];
        var layout = new Layout([.. observes ? EstimationErrors(wires) : [], .. readings ? closed : []])
        {
            Forgotten = readings ? [] : [.. Coordinates([.. wires.Estimates, .. wires.ControllerStates])],
            Unknowns = [.. wires.Sent, .. wires.Commands],
        };
        return (observes ? quiet : quiet.WithoutObserver(wires)) with { Layout = layout };
    }

    /// <summary>
    /// Holds some of what an alarm has filtered, now and at the steps before, the newest values first.
    /// </summary>
    /// <param name="loop">The loop, with the noise that is to act.</param>
    /// <param name="watcher">The alarm.</param>
    /// <param name="channels">Places among its sensors.</param>
    /// <param name="steps">How many steps are held.</param>
    public static (Network Network, Wire[] Held) Filtered(WiredLoop loop, Watcher watcher, int[] channels, int steps)
    {
        Network quiet = Of(loop, watcher.WatchesResidual, !watcher.WatchesResidual);
        var draft = new NetworkDraft(quiet);
        Wire[] memory = draft.Declare("filter", watcher.Alarm.FilterStates);
        (Form[] filtered, Form[] next) = watcher.Alarm.Filter(memory.Forms, loop.Wires.Of(watcher).Forms);
        draft.Define(memory, next.Select(form => new State(form)));
        Wire[] held = draft.Declare("filtered", steps * channels.Length);
        draft.Define(
            held,
            channels.Select(channel => filtered[channel]).Concat(held.Forms).Select(form => new State(form))
        );
        return (Following(draft.Finish(), [.. memory, .. held]), held);
    }

    /// <summary>
    /// Holds the residuals. Those of a reduced loop have the reduction's error, but for that of the inputs, which act
    /// alike on the large plant and on its observer.
    /// </summary>
    public static (Network Network, Wire[] Held) Residuals(WiredLoop loop)
    {
        LoopWires wires = loop.Wires;
        Network quiet = Of(loop, residuals: true, readings: false).Holding(wires.Residuals, out Wire[] held);
        Wire[] errors = loop.IsReduced ? [.. wires.StateErrors, .. wires.EstimateErrors] : [];
        int[] inputs = [.. wires.Applied.Concat(wires.Sent).Select(wire => wire.Id)];
        ModelError OfNoise(Form bounds) => new(bounds.Part(bounds.Variables.Except(inputs)));
        quiet = quiet.Defining(errors, errors.Select(error => OfNoise(loop.Network[error].Reads)));
        return (Following(quiet, held) with { Assumed = loop.IsReduced ? wires.Residuals : [] }, held);
    }

    private static Network Following(Network network, Wire[] states) =>
        network with
        {
            Layout = network.Layout! with { Coordinates = [.. network.Layout.Coordinates, .. Coordinates(states)] },
        };
}
