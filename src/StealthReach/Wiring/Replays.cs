namespace StealthReach.Wiring;

/// <summary>What the searches and the simulations need of a loop's replay, beyond what a verdict does.</summary>
internal static class Replays
{
    extension(Excitation step)
    {
        /// <summary>η.</summary>
        public double[] SensorNoise => step.Samples[0];

        /// <summary>v.</summary>
        public double[] ProcessNoise => step.Samples[1];

        /// <summary>A step of a loop with honest inputs, on the model's own plant.</summary>
        public static Excitation Of(double[] lies, double[] processNoise, double[] sensorNoise) =>
            new(lies, [sensorNoise, processNoise], [], []);
    }

    extension(Replay replay)
    {
        /// <summary>Takes a step, and returns signals that stay as they are.</summary>
        public Moment Step(Excitation step)
        {
            replay.Advance(step);
            return replay.Now.Copy();
        }

        /// <summary>A copy that has taken one more step.</summary>
        public Replay After(Excitation step)
        {
            Replay copy = replay.Copy();
            copy.Advance(step);
            return copy;
        }

        /// <summary>Takes some steps.</summary>
        public Replay Through(IEnumerable<Excitation> steps)
        {
            foreach (Excitation step in steps)
            {
                replay.Advance(step);
            }

            return replay;
        }
    }
}
