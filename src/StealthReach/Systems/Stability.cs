using StealthReach.Systems.Forms;
using StealthReach.Systems.Large;

namespace StealthReach.Systems;

/// <summary>Refuses a loop that is unstable without any attack, and looks for the slip that made it so.</summary>
internal static class Stability
{
    // Closer to the unit circle than this, rounding cannot tell a stable pole from an unstable one.
    private const double Margin = 1e-11;

    // Each trial of a cure costs as much as the check itself.
    private const int MostTrials = 12;

    /// <summary>[A + B Dc C, B Cc; Bc C, Ac]: the attack-free dynamics of (x, xc).</summary>
    public static Dense Feedback(Dense a, Dense b, Dense c, StateSpace controller) =>
        Dense.Blocks([a + (b * controller.D * c), b * controller.C], [controller.B * c, controller.A]);

    /// <summary>Throws unless an observer is stable. A large plant is judged by its reduction.</summary>
    public static void RequireObserver(Plant plant, Dense l, ReducedPlant? reduced = null)
    {
        PlantNumbers numbers = reduced?.Numbers.Plant ?? plant.Matrices.ToProof();
        Dense a = numbers.A.ToDense();
        Dense correction = (reduced is null ? l : reduced.Numbers.Observer?.ToDense()) is { } gain
            ? gain * numbers.C.ToDense()
            : 0 * a;
        double radius = Radius(a - correction);
        if (!IsStable(radius))
        {
            string cure = ObserverCure(plant, a, correction);
            throw new ModelException(
                "observer",
                $"The observer is unstable without any attack: its error {Growth(radius, plant)}. {cure}. L enters "
                    + "as x̂⁺ = A x̂ + B u + L (y − C x̂)."
            );
        }
    }

    /// <summary>Throws unless a loop is stable. A large plant is judged by its reduction.</summary>
    public static void RequireLoop(Plant plant, Controller controller, ReducedPlant? reduced = null)
    {
        bool Cures(Func<Controller> change)
        {
            try
            {
                return IsStable(Radius(plant, change(), reduced));
            }
            catch (ModelException)
            {
                // The changed loop is ill-posed.
                return false;
            }
        }

        string Cure(Func<Controller> flipped, string name, string suspects) =>
            Cures(flipped) ? $"With the sign of {name} flipped it is stable." : $"Check {suspects} and plant.time.";

        double radius = Radius(plant, controller, reduced);
        if (IsStable(radius))
        {
            return;
        }

        string cure = controller switch
        {
            OutputFeedback { Pids.Count: > 0 } pid => PidCure(plant, pid, Cures),
            OutputFeedback other => Cure(() => other.Negated(), "the controller", "its gains, its time")
                + " The controller acts on the readings as they are, not on an error, so negative feedback needs a "
                + "minus sign in it.",
            _ => Cure(() => new StateFeedback(-((StateFeedback)controller).K), "K", "K")
                + " K enters as u = K x̂, so an LQR gain needs a minus sign.",
        };
        throw new ModelException(
            "controller",
            $"The loop is unstable without any attack: a disturbance {Growth(radius, plant)}. {cure}"
        );
    }

    public static bool IsStable(double radius) => radius < 1 - Margin;

    // Only an unstable pole is shown, so only that needs all its digits.
    private static double Radius(Dense a) =>
        Spectrum.RoughRadius(a) is var rough && rough < 1 - (2 * Margin) ? rough : Spectrum.Radius(a);

    private static double Radius(Plant plant, Controller controller, ReducedPlant? reduced)
    {
        PlantNumbers numbers = reduced?.Numbers.Plant ?? plant.Matrices.ToProof();
        Dense a = numbers.A.ToDense();
        Dense b = numbers.B.ToDense();
        return Radius(
            controller is StateFeedback gain
                ? a + (b * (reduced?.Rows(gain.K) ?? (Dense)gain.K))
                : Feedback(a, b, numbers.C.ToDense(), ((OutputFeedback)controller).Effective(plant))
        );
    }

    private static string Growth(double radius, Plant plant)
    {
        string pole = $"(a pole has magnitude {Text.Number(radius, 7)}, and all must be below 1)";
        if (!(radius > 1 + 1e-9))
        {
            return $"never dies out {pole}";
        }

        double steps = Math.Log(2) / Math.Log(radius);
        return steps < 1 ? $"more than doubles at each step {pole}"
            : plant is { SampleTime: { } period, TimeUnit: { } unit }
                ? $"doubles every {Text.Number(steps * period, 3)} {unit} {pole}"
            : $"doubles every {Text.Number(steps, 3)} steps {pole}";
    }

    private static string ObserverCure(Plant plant, Dense a, Dense correction)
    {
        if (IsStable(Radius(a + correction)))
        {
            return "With the sign of L flipped it is stable";
        }

        bool looksContinuous =
            plant is { Continuous: not null, SampleTime: { } period } && IsStable(Radius(a - (period * correction)));
        return looksContinuous
            ? "L looks like the gain of a continuous observer: sampleTime × L is stable. Design it for the sampled "
                + "plant, or write observer: {kalman: {Q, R}}"
            : "Check L and plant.time, or write observer: {kalman: {}} to have a gain computed";
    }

    private static string PidCure(Plant plant, OutputFeedback controller, Func<Func<Controller>, bool> cures)
    {
        const string Rule = "Kp is positive where raising the input raises the reading.";
        bool CuredBy(Func<Pid, double> factor) =>
            cures(() => controller.Retuned(plant, controller.Pids.Select(pid => pid.Times(factor(pid)))));

        if (controller.Pids.Take(MostTrials).FirstOrDefault(one => CuredBy(pid => pid == one ? -1 : 1)) is { } wrong)
        {
            return $"{wrong.Title} seems to act the wrong way: with its sign flipped the loop is stable. {Rule}";
        }

        if (controller.Pids.Count > 1 && CuredBy(_ => -1))
        {
            return $"The PIDs seem to act the wrong way: with all their signs flipped the loop is stable. {Rule}";
        }

        int[] divisors = [2, 5, 10, 100];
        return Array.Find(divisors, divisor => CuredBy(_ => 1.0 / divisor)) is > 0 and var enough
            ? $"The tuning is too aggressive for this plant: with every gain divided by {enough} the loop is stable. "
                + "Check the gains' units, and that Ti, Td and the plant have the same unit of time."
            : "Check the sign and the tuning of each PID, which sensor is paired with which input, and that every "
                + $"integrating or unstable part of the plant is under control. {Rule}";
    }
}
