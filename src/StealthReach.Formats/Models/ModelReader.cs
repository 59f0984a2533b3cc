using MathNet.Numerics.LinearAlgebra;
using StealthReach.Formats.Models.Parts;
using StealthReach.Formats.Models.Tree;
using StealthReach.Systems;

namespace StealthReach.Formats.Models;

/// <summary>Turns the nodes of a model file into a model.</summary>
internal static class ModelReader
{
    public static LoopModel Read(Field root)
    {
        Section file = root.Section(ModelKeys.Model);
        Plant plant = PlantReader.Read(file.Required("plant", "time, and either transfer or A, B and C"));
        Section noise = file.Required("noise", "a bound for process and one for sensor, such as {norm: 0.1}")
            .Section(ModelKeys.Noise);
        var model = new LoopModel(
            plant,
            Noise(noise, "process", plant.ProcessNoiseCount),
            Noise(noise, "sensor", plant.SensorNoiseCount)
        )
        {
            Name = file["name"]?.Text(),
            Description = file["description"]?.Text(),
            Controller = file["controller"] is { } controller ? ControllerReader.Read(controller, plant) : null,
            Limits = file["critical"] is { } critical ? LimitReader.Read(critical, plant) : [],
            Performance = file["performance"] is { } performance
                ? Performance(performance.Section(ModelKeys.Performance), plant)
                : null,
        };
        foreach (
            (string key, NoiseBound bound) in new[] { ("process", model.ProcessNoise), ("sensor", model.SensorNoise) }
        )
        {
            if (bound.IsUnbounded && file["risk"] is null)
            {
                throw noise[key]!.Error(
                    $"noise.{key} is Gaussian and has no confidence, and the model has no risk. Say what is safe "
                        + "enough, as in risk: {probability: 1e-6, steps: 100000}."
                );
            }
        }

        if (file["observer"] is { } observer)
        {
            model = model with { Observer = Observer(observer.Section(ModelKeys.Observer), model) };
        }

        file.Empty("monitor")
            ?.Warn(
                "monitor is an empty list, which counts as left out, so the tightest quadratic monitor is designed and "
                    + "assumed. If the loop has no monitor, write monitor: none."
            );
        return model with
        {
            Monitors = file["monitor"] is { } monitor ? MonitorField.Read(monitor, model) : null,
            Risk = file["risk"] is { } risk ? ConditionFields.ReadRisk(risk, model) : null,
            Response = file["response"] is { } response ? ConditionFields.ReadResponse(response, plant) : null,
        };
    }

    private static NoiseBound Noise(Section noise, string key, int channels)
    {
        Field field = noise.Required(key, "a bound such as {norm: 0.1}, or {norm: 0} for no noise");
        Section bound = field.Section(ModelKeys.NoiseBound);
        string form = bound.Form(["peak"], ["norm"], ["normSquared"], ["weight"], ["std"], ["covariance"]);
        if (form is not ("std" or "covariance") && bound["confidence"] is { } stray)
        {
            throw stray.Error($"{stray.Key} goes with std or covariance. A {form} holds for every sample.");
        }

        if (channels > InputLimits.States && form is not ("norm" or "normSquared"))
        {
            throw field.Error(
                $"{field.Key} has {channels} channels, and above {InputLimits.States} it must be a norm. Or give "
                    + "plant.E with a column for each way in which noise enters."
            );
        }

        return field.Checked(() =>
            form switch
            {
                "peak" => NoiseBound.Peak(bound["peak"]!.EachChannel(channels)),
                "norm" => NoiseBound.Norm(bound["norm"]!.Number()),
                "normSquared" => NoiseBound.NormSquared(bound["normSquared"]!.Number()),
                "weight" => NoiseBound.Weight(bound["weight"]!.Square().ToMatrix()),
                "std" => Gaussian(bound, Variances(bound["std"]!.EachChannel(channels))),
                _ => Gaussian(bound, bound["covariance"]!.Square()),
            }
        );
    }

    private static Dense Variances(double[] deviations) => Dense.Diagonal(Array.ConvertAll(deviations, Variance));

    private static double Variance(double deviation) =>
        Require.NotNegative("std", deviation) == 0 || double.IsNormal(deviation * deviation)
            ? deviation * deviation
            : throw new ModelException(
                "std",
                $"std has {Text.Number(deviation)}, whose square is past the limits of floating point. Choose other "
                    + "units, or write 0 for no noise."
            );

    private static NoiseBound Gaussian(Section bound, Dense covariance) =>
        bound["confidence"] is { } confidence
            ? NoiseBound.Gaussian(covariance.ToMatrix(), confidence.Number())
            : NoiseBound.Gaussian(covariance.ToMatrix());

    private static Observer Observer(Section observer, LoopModel model)
    {
        Plant plant = model.Plant;
        if (observer.Form(["L"], ["kalman"]) == "L")
        {
            return new Observer(
                ControllerReader.OverStates(observer["L"]!, plant, plant.SensorCount, statesAreRows: true).ToMatrix()
            );
        }

        Section kalman = observer["kalman"]!.Section(ModelKeys.Weights);
        List<string> assumed = [];
        Dense Covariance(string key, NoiseBound noise, int channels)
        {
            Dense covariance = kalman[key]?.Square() ?? noise.AssumedCovariance(channels);
            if (kalman[key] is null && noise.Covariance(channels) is null)
            {
                assumed.Add($"{key} = {Describe(covariance)}");
            }

            return covariance;
        }

        Dense q = Covariance("Q", model.ProcessNoise, plant.ProcessNoiseCount);
        Dense r = Covariance("R", model.SensorNoise, plant.SensorNoiseCount);
        if (assumed.Count > 0)
        {
            kalman.Owner.Warn(
                $"The Kalman predictor takes {Text.List(assumed)}, as for noise that is spread evenly within its "
                    + "bounds. If the real monitor's observer is tuned otherwise, give its Q and R."
            );
        }

        return Lqg.KalmanPredictor(plant, q, r);
    }

    private static string Describe(Dense covariance)
    {
        const int MostEntries = 8;
        double[] variances = covariance.Diagonal();
        string list = string.Join(", ", variances.Take(MostEntries).Select(variance => Text.Number(variance)));
        list += variances.Length > MostEntries ? ", …" : "";
        return variances.Length == 1 ? list
            : !covariance.IsDiagonal ? $"a full matrix with the diagonal ({list})"
            : variances.Distinct().Count() == 1 ? $"{Text.Number(variances[0])} I"
            : $"diag({list})";
    }

    private static Performance Performance(Section performance, Plant plant)
    {
        Section? disk = performance["observerDisk"]?.Section(ModelKeys.ObserverDisk);
        return new Performance(Output(performance, plant))
        {
            Gamma = performance["gamma"]?.Number(),
            H2 = performance["h2"]?.Number(),
            SettlingTime = performance["settlingTime"]?.Number(),
            PoleRadius = performance["poleRadius"]?.Number(),
            SensitivityPeak = performance["sensitivityPeak"]?.Number(),
            ObserverDisk = disk is null
                ? null
                : new ObserverDisk(
                    disk["center"]?.Number() ?? 0,
                    disk.Required("radius", "a number such as 0.99").Number()
                ),
        };
    }

    private static Performance Output(Section performance, Plant plant)
    {
        if ((performance["Cs"] ?? performance["Ds"] ?? performance["D1"] ?? performance["D2"]) is null)
        {
            return new Performance();
        }

        Dense cs = performance
            .Required("Cs", $"how the {plant.ShownNoun}s enter the performance output")
            .Matrix(null, plant.ShownCount);
        Matrix<double>? Optional(string key, int columns) => performance[key]?.Matrix(cs.Rows, columns).ToMatrix();

        return new Performance(
            cs.ToMatrix(),
            Optional("Ds", plant.InputCount),
            Optional("D1", plant.SensorNoiseCount),
            Optional("D2", plant.ProcessNoiseCount)
        );
    }
}
